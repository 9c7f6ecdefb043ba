/* The video input, the display area, and what a monitor shows of the frame. */
#ifndef FIRMWARE_MODULE_VIDEO_H
#define FIRMWARE_MODULE_VIDEO_H

#include "firmware/module/module.h"

void video_start(struct module *module, enum board_video input);

/* After any setting has changed. A new geometry clears the screen. */
void video_follow_settings(struct module *module);

/* Clears the whole frame, whatever the window. */
void video_clear(struct module *module);

void video_field(struct module *module);

#endif
