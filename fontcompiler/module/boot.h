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

/* A file's bytes as main port input: UTF-8 with no BOM, if it was in a wide encoding or had one.
 * Line ends are commands to a module, so they stay as they are. The error names the path. */
GBytes *cs_module_input(const char *path, GBytes *bytes, GError **error);

#endif
