/* Font images on a module: loading them in a format that it reads, and single fonts. Notes and
 * progress go through the link's watch. */
#ifndef FONTCOMPILER_MODULE_INSTALL_H
#define FONTCOMPILER_MODULE_INSTALL_H

#include "firmware/font/font.h"
#include "fontcompiler/model/error.h"
#include "loader/host/device.h"

/* A .b4f or .bf2 file with every font checked. An error names the file. */
GBytes *cs_module_read_file(const char *path, GError **error);

struct cs_install_options {
    struct bob_load_options load;
    bool enable_device;
    bool add;          /* beside the device's fonts; one of the same name is replaced */
    bool check_screen; /* stock firmware: draw every glyph, and compare screen dumps */
};

struct cs_install_result {
    struct bob_load_result load;
    GBytes *image; /* as it was loaded */
    enum font_format format;
    bool converted; /* from V2 to V1, for stock firmware */
    unsigned font_count;
    GArray *fonts; /* struct wire_font: all that the device has now. NULL on stock firmware */
};

/* Anything that can be refused is refused before any font is erased. The result must be cleared
 * whether or not it succeeds. */
bool cs_module_install(struct bob_link *link, GBytes *image,
                       const struct cs_install_options *options, struct cs_install_result *result,
                       GError **error);
void cs_install_result_clear(struct cs_install_result *result);

/* Any device, for cs_module_remove(). */
#define CS_ANY_DEVICE UINT32_MAX

/* Removes the font of this name, or else of this index, and describes it. */
bool cs_module_remove(struct bob_link *link, uint32_t device, const char *font,
                      struct wire_font *removed, GError **error);

/* A device's fonts as one image: what was loaded, byte for byte, unless fonts have been added or
 * removed since. A mixture of V1 and V2 comes back as V2. */
GBytes *cs_module_read_back(struct bob_link *link, uint32_t device, GError **error);

/* Whether a device holds this image. On stock firmware this draws on the screen. */
bool cs_module_verify(struct bob_link *link, uint32_t device, GBytes *image, GError **error);

/* The commands that select a font by its name. Fails for a name that they cannot carry. */
char *cs_module_select_command(const char *name, GError **error);

#endif
