/* The two ports: their set-up, their receive buffers and flow control. */
#ifndef FIRMWARE_MODULE_PORTS_H
#define FIRMWARE_MODULE_PORTS_H

#include "firmware/module/module.h"

enum debug_level {
    DEBUG_SILENT = 0,
    DEBUG_STATUS = 1,   /* the video input, and faults */
    DEBUG_IGNORED = 2,  /* commands that were ignored */
    DEBUG_COMMANDS = 3, /* all commands */
    DEBUG_BYTES = 9,
};

/* From the straps and the settings. */
void ports_start(struct module *module, const struct board_pins *pins);

/* Gives the board ports.setup, after a change. */
void ports_reconfigure(struct module *module);

/* Sends even on a port that is lent to the loader. Its output does not. */
void ports_send(struct module *module, enum board_port port, const uint8_t *bytes, uint32_t length);

/* Asks the host to stop or go on, as the main port's buffer requires. */
void ports_regulate(struct module *module);

/* Lets a host that was asked to stop go on. */
void ports_release(struct module *module);

/* One line on the debug port, if its level is that high. */
__attribute__((format(printf, 3, 4))) void ports_log(struct module *module, enum debug_level level,
                                                     const char *format, ...);

static inline void ports_collect(const struct module *module)
{
    if (module->board->collect)
        module->board->collect(module->board->context);
}

static inline bool ports_is_lent(const struct module *module, enum board_port port)
{
    return fast_active(&module->session) && module->session_port == port;
}

static inline uint32_t ports_unread(const struct module *module, enum board_port port)
{
    return module->received[port].added - module->received[port].taken;
}

/* There must be something unread. */
static inline uint8_t ports_take(struct module *module, enum board_port port)
{
    struct receive_buffer *buffer = &module->received[port];
    return buffer->bytes[buffer->taken++ % MODULE_RECEIVE_BUFFER];
}

#endif
