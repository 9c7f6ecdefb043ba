/* Turns the main port's bytes into characters, control codes and commands. */
#ifndef FIRMWARE_TERMINAL_PARSER_H
#define FIRMWARE_TERMINAL_PARSER_H

#include "firmware/render/utf8.h"

enum control_code {
    ASCII_NUL = 0x00,
    ASCII_STX = 0x02,
    ASCII_ETX = 0x03,
    ASCII_BS = 0x08,
    ASCII_LF = 0x0A,
    ASCII_FF = 0x0C,
    ASCII_CR = 0x0D,
    ASCII_XON = 0x11,
    ASCII_XOFF = 0x13,
    ASCII_CAN = 0x18,
    ASCII_ESC = 0x1B,
    ASCII_DEL = 0x7F,
};

#define STRING_MAX 4096
#define COMMAND_MAX_ARGUMENTS 16

/* The String: text that a later command uses. Both ports fill it. */
struct string_buffer {
    uint32_t length;
    uint8_t bytes[STRING_MAX];
};

/* What does not fit is lost. */
static inline void string_append(struct string_buffer *string, uint8_t byte)
{
    if (string->length < STRING_MAX)
        string->bytes[string->length++] = byte;
}

/* ESC [ arguments intermediate final */
struct command {
    uint8_t final;
    uint8_t intermediate; /* 0 for none */
    uint8_t count;        /* of arguments, omitted ones included */
    uint16_t given;       /* bit n: argument n was not omitted */
    int32_t arguments[COMMAND_MAX_ARGUMENTS];
};

static inline int32_t command_argument(const struct command *command, int index, int32_t omitted)
{
    return command->given >> index & 1 ? command->arguments[index] : omitted;
}

enum parser_state {
    PARSER_IN_TEXT,
    PARSER_AFTER_ESC,
    PARSER_IN_OTHER_ESCAPE,
    PARSER_IN_COMMAND,
    PARSER_IN_STRING,
    PARSER_IN_STRING_AFTER_ESC,
};

enum parser_event {
    PARSER_NOTHING,
    PARSER_CHARACTER, /* parser->utf8.code */
    PARSER_CONTROL,   /* the byte itself */
    PARSER_COMMAND,   /* parser->command */
    PARSER_DEFECTIVE, /* a malformed command, which ends with this byte */
};

/* Starts as zeros, but for the first two. */
struct parser {
    struct string_buffer *string;
    bool stx_etx; /* STX and ETX enclose a String too */

    enum parser_state state;
    struct utf8_decoder utf8;
    uint8_t string_opener;
    bool negative, defective;
    uint32_t number;
    struct command command;
};

enum parser_event parser_feed(struct parser *parser, uint8_t byte);

/* Drops a character or a command that is half read. */
void parser_interrupt(struct parser *parser);

#endif
