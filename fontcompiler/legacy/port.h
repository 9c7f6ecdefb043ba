/* An older module on the end of a serial port. */
#ifndef FONTCOMPILER_LEGACY_PORT_H
#define FONTCOMPILER_LEGACY_PORT_H

#include "fontcompiler/legacy/set.h"
#include "loader/host/serial.h"

struct cs_legacy_port {
    struct bob_serial *serial;
    const struct legacy_profile *profile;
    bool answers; /* the module has been heard from */
    char status[64];
};

/* A BOB-3 or an XBOB-E is looked for at each of its rates. With a baud given, one that does not
 * answer is taken to be wired one way only. The others are not asked. */
struct cs_legacy_port *cs_legacy_connect(const char *path, const struct legacy_profile *profile,
                                         uint32_t baud, const struct bob_watch *watch,
                                         GError **error);
void cs_legacy_port_close(struct cs_legacy_port *port);

/* Fills port->status, or fails when the module is silent. */
bool cs_legacy_identify(struct cs_legacy_port *port, GError **error);

/* Sends text and commands, with the pauses that they need, and waits until a module that answers
 * has carried them out. Adds its answers to `replies`. Progress is reported under `stage`. */
bool cs_legacy_send(struct cs_legacy_port *port, GBytes *bytes, const char *stage, GString *replies,
                    GError **error);

struct cs_legacy_load {
    int slot;           /* of an SV2000's fonts, from 1 */
    const bool *glyphs; /* by code, those to send; NULL for the whole font */
    bool boot;          /* also replace the boot script with the glyphs in use, or with those */
    GBytes *boot_text;  /* or NULL: more for the script, after them */
};

/* The bytes of a load. Fails, saying by how much, when a boot script is too long. */
GBytes *cs_legacy_load_bytes(const struct cs_legacy_set *set, const struct legacy_profile *profile,
                             const struct cs_legacy_load *load, GError **error);

bool cs_legacy_load(struct cs_legacy_port *port, const struct cs_legacy_set *set,
                    const struct cs_legacy_load *load, GError **error);

/* Whether the glyphs in use would go into the boot script. */
bool cs_legacy_fits_script(const struct cs_legacy_set *set, const struct legacy_profile *profile);

typedef struct cs_legacy_port CsLegacyPort;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsLegacyPort, cs_legacy_port_close)

#endif
