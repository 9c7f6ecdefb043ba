/* A module's settings and boot script: reading, changing and saving them. */
#ifndef FONTCOMPILER_MODULE_CONFIGURE_H
#define FONTCOMPILER_MODULE_CONFIGURE_H

#include "fontcompiler/module/config.h"
#include "loader/host/link.h"

struct cs_module_settings {
    struct cs_config config;
    char boot[BOOT_SCRIPT_MAX + 1];
};

struct cs_module_state {
    struct cs_module_settings running, stored;
};

/* BOB_ERROR_UNSUPPORTED on stock firmware, whose report has no published layout. */
bool cs_module_read_state(struct bob_link *link, struct cs_module_state *state, GError **error);

/* Done in this order. */
struct cs_change {
    bool defaults; /* of the boot script too */
    struct cs_config config;
    const char *boot; /* a checked script, or NULL */
    bool save;        /* all that is running, not only what is changed here */
    bool reboot;
};

struct cs_change_result {
    bool verified; /* by reading it all back, which stock firmware cannot do */
    bool needs_reboot;
    struct cs_config stored; /* as far as it is known */
};

/* Whether this firmware can take the change on this port. */
bool cs_module_can_change(const struct bob_link *link, const struct cs_change *change,
                          GError **error);

/* Nothing is saved that did not read back as it should. */
bool cs_module_change(struct bob_link *link, const struct cs_change *change,
                      struct cs_change_result *result, GError **error);

/* Whether the link will still work once the module has booted with these settings. */
bool cs_module_stays_reachable(const struct bob_link *link, const struct cs_config *stored);

/* Follows the module to the stored rate. Unlike bob_reboot() it then sends nothing, where that can
 * be helped, since any byte can clear the screen that a boot script leaves. */
bool cs_module_reboot(struct bob_link *link, const struct cs_config *stored, GError **error);

#endif
