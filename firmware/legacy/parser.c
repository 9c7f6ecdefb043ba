#include "firmware/legacy/parser.h"

#include <string.h>

#include "firmware/terminal/parser.h"

void legacy_parser_init(struct legacy_parser *parser, const struct legacy_profile *profile)
{
    memset(parser, 0, sizeof *parser);
    parser->profile = profile;
}

static uint8_t upper(uint8_t byte)
{
    return byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte;
}

/* 16 for anything that is no digit. */
static int digit_value(uint8_t byte)
{
    if (byte >= '0' && byte <= '9')
        return byte - '0';
    return upper(byte) >= 'A' && upper(byte) <= 'F' ? upper(byte) - 'A' + 10 : 16;
}

static void begin(struct legacy_parser *parser)
{
    parser->in_command = true;
    parser->command = NULL;
    parser->argument = parser->digits = parser->data_length = parser->bitmap_left = 0;
    parser->negative = parser->faulty = parser->data_has_ff = false;
    parser->recent = 0;
    memset(parser->name, 0, sizeof parser->name);
    memset(parser->values, 0, sizeof parser->values);
}

static enum legacy_event abandon(struct legacy_parser *parser, uint8_t byte)
{
    parser->in_command = false;
    if (byte == parser->profile->prefix)
        begin(parser);
    return LEGACY_UNKNOWN;
}

static enum legacy_event finish(struct legacy_parser *parser)
{
    const struct legacy_command *command = parser->command;

    parser->in_command = false;
    if (!command->arguments[0].notation)
        parser->values[0] = command->constant;
    parser->literal =
        parser->profile->model == LEGACY_BOB2 && command->setting == LEGACY_TRANSLATION;
    return parser->faulty ? LEGACY_OUT_OF_RANGE : LEGACY_COMMAND;
}

static bool wants_argument(const struct legacy_parser *parser)
{
    return parser->argument < LEGACY_ARGUMENTS &&
           parser->command->arguments[parser->argument].notation;
}

static enum legacy_event go_on(struct legacy_parser *parser)
{
    const struct legacy_command *command = parser->command;
    const bool more =
        wants_argument(parser) || command->end || parser->data_length < command->data_bytes;
    return more ? LEGACY_MORE : finish(parser);
}

static enum legacy_event feed_name(struct legacy_parser *parser, uint8_t byte)
{
    const size_t last = parser->name[0] ? 1 : 0;

    parser->name[last] = (char)(parser->profile->prefix == ASCII_ESC ? byte : upper(byte));
    for (const struct legacy_command *command = legacy_commands; byte && command->name; command++) {
        if (!(command->models & 1u << parser->profile->model) ||
            memcmp(command->name, parser->name, last + 1) != 0)
            continue;
        if (command->name[last + 1] != '\0')
            return LEGACY_MORE;
        parser->command = command;
        return go_on(parser);
    }
    return abandon(parser, byte);
}

static void add_digit(struct legacy_parser *parser, enum legacy_notation notation, uint8_t byte)
{
    const int base = notation == LEGACY_HEX || notation == LEGACY_SIGNED_HEX ? 16 : 10;
    const int digit = digit_value(byte);
    int32_t *value = &parser->values[parser->argument];

    if (notation == LEGACY_BYTE) {
        *value = byte;
    } else if (notation == LEGACY_SIGNED_HEX && parser->digits == 0) {
        parser->negative = byte == '-';
        parser->faulty |= byte != '-' && byte != '+';
    } else {
        *value = *value * base + (digit >= base ? 0 : parser->negative ? -digit : digit);
        parser->faulty |= digit >= base && notation != LEGACY_LAX_DECIMAL;
    }
}

static enum legacy_event feed_argument(struct legacy_parser *parser, uint8_t byte)
{
    const struct legacy_argument *argument = &parser->command->arguments[parser->argument];
    int32_t *value = &parser->values[parser->argument];

    if (byte == parser->profile->prefix && argument->notation != LEGACY_BYTE)
        return abandon(parser, byte);
    add_digit(parser, argument->notation, byte);
    if (++parser->digits == argument->length) {
        if (*value < argument->least || *value > argument->most) {
            *value = 0;
            parser->faulty = true;
        }
        parser->digits = 0;
        parser->argument++;
    }
    return go_on(parser);
}

/* A boot script may hold any byte in the bitmap of a {Y, its own terminator too. */
static void follow_script(struct legacy_parser *parser, uint8_t byte)
{
    if (parser->bitmap_left > 0) {
        parser->bitmap_left--;
        return;
    }
    parser->data_has_ff |= byte == 0xFF;
    parser->recent = parser->recent << 8 | upper(byte);
    if (parser->recent >> 16 == ('{' << 8 | 'Y')) {
        parser->bitmap_left = LEGACY_RAM_GLYPH_BYTES;
        parser->recent = 0;
    }
}

static enum legacy_event feed_data(struct legacy_parser *parser, uint8_t byte)
{
    const struct legacy_command *command = parser->command;

    if (command->end && byte == command->end && parser->bitmap_left == 0)
        return finish(parser);
    if (command->action == LEGACY_WRITE_SCRIPT)
        follow_script(parser, byte);
    if (parser->data_length < LEGACY_RAM_FONT_BYTES)
        parser->data[parser->data_length] = byte;
    if (parser->data_length <= LEGACY_RAM_FONT_BYTES)
        parser->data_length++;
    return go_on(parser);
}

enum legacy_event legacy_parser_feed(struct legacy_parser *parser, uint8_t byte)
{
    if (parser->literal) {
        /* ESC acts as the same command with the opposite value. */
        parser->literal = byte != ASCII_ESC;
        parser->values[0] = LEGACY_ASCII;
        return parser->literal ? LEGACY_TEXT : LEGACY_COMMAND;
    }
    if (!parser->in_command) {
        if (byte != parser->profile->prefix)
            return LEGACY_TEXT;
        begin(parser);
        return LEGACY_MORE;
    }
    if (!parser->command)
        return feed_name(parser, byte);
    return wants_argument(parser) ? feed_argument(parser, byte) : feed_data(parser, byte);
}
