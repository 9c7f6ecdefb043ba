#include "firmware/terminal/parser.h"

static bool is_intermediate(uint8_t byte)
{
    return byte >= 0x20 && byte <= 0x2F;
}

void parser_interrupt(struct parser *parser)
{
    parser->state = PARSER_IN_TEXT;
    parser->utf8.missing = 0;
}

static void open_string(struct parser *parser, uint8_t opener)
{
    parser->state = PARSER_IN_STRING;
    parser->string_opener = opener;
    parser->string->length = 0;
}

/* A String ends only in the form that it began in, so that the other can be nested. */
static void feed_string(struct parser *parser, uint8_t byte)
{
    const uint8_t opener = parser->string_opener;
    const bool escaped = parser->state == PARSER_IN_STRING_AFTER_ESC;

    parser->state = PARSER_IN_STRING;
    if (byte == ASCII_CAN) {
        parser->string->length = 0;
        parser->state = PARSER_IN_TEXT;
    } else if (opener == ASCII_STX ? byte == ASCII_ETX
                                   : escaped && byte == (opener == 'X' ? '\\' : 'R')) {
        parser->state = PARSER_IN_TEXT;
    } else if (escaped && byte == opener) {
        /* The host has given up on the last one. */
        open_string(parser, opener);
    } else {
        if (escaped)
            string_append(parser->string, ASCII_ESC);
        if (byte == ASCII_ESC)
            parser->state = PARSER_IN_STRING_AFTER_ESC;
        else
            string_append(parser->string, byte);
    }
}

static void open_command(struct parser *parser)
{
    parser->state = PARSER_IN_COMMAND;
    parser->negative = parser->defective = false;
    parser->number = 0;
    parser->command.intermediate = 0;
    parser->command.count = 0;
    parser->command.given = 0;
}

static void feed_escape(struct parser *parser, uint8_t byte)
{
    const bool first = parser->state == PARSER_AFTER_ESC;

    if (first && byte == '[')
        open_command(parser);
    else if (first && (byte == 'X' || byte == 'Q'))
        open_string(parser, byte);
    else
        parser->state = is_intermediate(byte) ? PARSER_IN_OTHER_ESCAPE : PARSER_IN_TEXT;
}

static void end_argument(struct parser *parser)
{
    struct command *command = &parser->command;

    /* Modulo 2^32, because hosts print negative numbers as unsigned. */
    command->arguments[command->count] =
        (int32_t)(parser->negative ? 0u - parser->number : parser->number);
    parser->negative = false;
    parser->number = 0;
}

static void feed_argument(struct parser *parser, uint8_t byte)
{
    struct command *command = &parser->command;
    const uint16_t bit = (uint16_t)(1u << command->count);

    if (byte <= '9') {
        parser->number = parser->number * 10 + (uint32_t)(byte - '0');
        command->given |= bit;
    } else if (byte == ';' && command->count + 1 < COMMAND_MAX_ARGUMENTS) {
        end_argument(parser);
        command->count++;
    } else if (byte == '<' && !parser->negative && !(command->given & bit)) {
        parser->negative = true;
    } else {
        parser->defective = true;
    }
}

static enum parser_event feed_command(struct parser *parser, uint8_t byte)
{
    struct command *command = &parser->command;

    /* The manual prints its examples with spaces, and people copy them. */
    if (byte == ' ' || byte == ASCII_DEL)
        return PARSER_NOTHING;
    if (byte < '@') {
        if (command->intermediate)
            parser->defective = true;
        else if (is_intermediate(byte))
            command->intermediate = byte;
        else
            feed_argument(parser, byte);
        return PARSER_NOTHING;
    }
    end_argument(parser);
    command->count++;
    command->final = byte;
    parser->state = PARSER_IN_TEXT;
    return parser->defective || byte > ASCII_DEL ? PARSER_DEFECTIVE : PARSER_COMMAND;
}

static enum parser_event feed_control(struct parser *parser, uint8_t byte)
{
    parser->utf8.missing = 0;
    if (byte == ASCII_ESC)
        parser->state = PARSER_AFTER_ESC;
    else if (byte == ASCII_CAN)
        parser->state = PARSER_IN_TEXT;
    else if (byte == ASCII_STX && parser->stx_etx)
        open_string(parser, byte);
    else
        return PARSER_CONTROL;
    return PARSER_NOTHING;
}

enum parser_event parser_feed(struct parser *parser, uint8_t byte)
{
    if (parser->state == PARSER_IN_TEXT && byte >= ' ')
        return utf8_decode(&parser->utf8, byte) ? PARSER_CHARACTER : PARSER_NOTHING;
    if (byte == ASCII_NUL || byte == ASCII_XON || byte == ASCII_XOFF)
        return PARSER_NOTHING;
    if (parser->state == PARSER_IN_STRING || parser->state == PARSER_IN_STRING_AFTER_ESC)
        feed_string(parser, byte);
    else if (byte < ' ')
        return feed_control(parser, byte);
    else if (parser->state == PARSER_IN_COMMAND)
        return feed_command(parser, byte);
    else
        feed_escape(parser, byte);
    return PARSER_NOTHING;
}
