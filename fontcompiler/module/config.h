/* A choice of the module's settings, as people write them and as a .b4c file holds them. */
#ifndef FONTCOMPILER_MODULE_CONFIG_H
#define FONTCOMPILER_MODULE_CONFIG_H

#include "firmware/settings/table.h"
#include "fontcompiler/model/error.h"

/* By number. All zero is no settings at all. */
struct cs_config {
    bool given[SETTING_NUMBERS];
    int32_t values[SETTING_NUMBERS];
};

#define CS_EACH_SETTING(each)                                                                  \
    for (const struct setting *(each) = setting_table; (each) < setting_table + SETTING_COUNT; \
         (each)++)

struct cs_config cs_config_from(const bool given[SETTING_NUMBERS],
                                const int32_t values[SETTING_NUMBERS]);

/* Every setting, at its default. */
struct cs_config cs_config_defaults(void);

void cs_config_put(struct cs_config *config, uint32_t number, int32_t value);
void cs_config_merge(struct cs_config *config, const struct cs_config *from);
unsigned cs_config_count(const struct cs_config *config);

/* By name or number. These two fail with CS_ERROR_USAGE. */
const struct setting *cs_setting_find(const char *name, GError **error);
bool cs_config_assign(struct cs_config *config, const char *name, const char *value,
                      GError **error);

/* The value's name, or else its digits. */
struct cs_setting_text {
    char text[24];
};
struct cs_setting_text cs_setting_text(const struct setting *setting, int32_t value);

/* "off, on" or "auto, 0 to 9999". The caller frees it. */
char *cs_setting_range(const struct setting *setting);

/* Whether some valid value has no name. */
bool cs_setting_is_numeric(const struct setting *setting);

/* The v commands that make these settings: what a .b4c file holds. */
char *cs_config_commands(const struct cs_config *config);

/* Adds the file's settings. Tags may stand for its control codes. What is passed over is told in
 * `warnings`, an array that frees its strings or NULL. */
bool cs_config_read_file(const char *path, struct cs_config *config, GPtrArray *warnings,
                         GError **error);
bool cs_config_write_file(const char *path, const struct cs_config *config, GError **error);

#endif
