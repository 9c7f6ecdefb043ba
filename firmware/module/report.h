/* What the module tells about itself, on either port. */
#ifndef FIRMWARE_MODULE_REPORT_H
#define FIRMWARE_MODULE_REPORT_H

#include "firmware/module/module.h"

/* The version whose manual the command set follows. Hosts look for it in the status. */
#define REPORT_COMPATIBLE_VERSION "v4.3.5"

/* "VT M01N DE v4.3.5 NTSC", with no line end. */
void report_status(const struct module *module, const struct output *output);

void report_video_byte(const struct module *module, const struct output *output);

/* format is the second argument of ESC[6}. */
void report_adc(const struct module *module, int32_t format, const struct output *output);

/* As a plain PGM. */
void report_screen(const struct module *module, const struct output *output);

void report_configuration(struct module *module, const struct output *output);
void report_serial(const struct module *module, const struct output *output);
void report_spi(struct module *module, const struct output *output);

/* One line on the debug port; a catalogue's skipped(). */
void report_skipped_font(void *module, uint32_t device, const struct font *font,
                         enum font_status status);

#endif
