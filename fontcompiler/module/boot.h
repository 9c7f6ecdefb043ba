/* Boot scripts. A script is the bytes that the module stores, as a C string: it ignores NUL. Its
 * text is the same with tags for control codes, where line breaks mean nothing. */
#ifndef FONTCOMPILER_MODULE_BOOT_H
#define FONTCOMPILER_MODULE_BOOT_H

#include "firmware/settings/table.h"
#include "fontcompiler/model/error.h"

/* Both give a script that is fit to store, in which every String has the form that nests. What is
 * doubtful is told in `warnings`, an array that frees its strings or NULL. */
char *cs_boot_check(const char *script, GPtrArray *warnings, GError **error);
char *cs_boot_from_text(const char *text, GPtrArray *warnings, GError **error);

/* In lines, for reading. Fails when the script is not UTF-8. */
char *cs_boot_to_text(const char *script, GError **error);

/* The main port input that makes a checked script the running one. */
char *cs_boot_commands(const char *script);

/* A .b4b holds a script and a .b4j its text. Under another name, a file with no ESC is text. */
char *cs_boot_read_file(const char *path, GPtrArray *warnings, GError **error);
bool cs_boot_write_file(const char *path, const char *script, GError **error);

/* A file to send as main port input, which must not be empty. A .b4j's tags are expanded. Any other
 * only loses its BOM or wide encoding: line ends are commands to a module, and stay as they are. */
GBytes *cs_module_read_input(const char *path, GError **error);

#endif
