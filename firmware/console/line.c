#include "firmware/console/line.h"

#include "firmware/terminal/parser.h"

#define ASCII_CTRL_C 0x03
#define ASCII_CTRL_U 0x15

static void rub_out(struct console_line *line, uint16_t length, const struct output *echo)
{
    for (; line->length > length; line->length--)
        output_format(echo, "\b \b");
}

bool console_line_feed(struct console_line *line, uint8_t byte, const struct output *echo)
{
    const bool second_of_pair = line->after_cr && byte == ASCII_LF;

    if (byte == ASCII_NUL)
        return false;
    line->after_cr = byte == ASCII_CR;
    if (line->length == 0)
        line->too_long = false;
    if (byte == '\t')
        byte = ' ';

    if ((byte == ASCII_CR || byte == ASCII_LF) && !second_of_pair) {
        line->text[line->length] = '\0';
        line->length = 0;
        output_format(echo, "\r\n");
        return true;
    }
    if ((byte == ASCII_BS || byte == ASCII_DEL) && line->length > 0) {
        rub_out(line, (uint16_t)(line->length - 1), echo);
    } else if (byte == ASCII_CAN || byte == ASCII_CTRL_C || byte == ASCII_CTRL_U) {
        rub_out(line, 0, echo);
    } else if (byte >= ' ' && byte != ASCII_DEL) {
        line->too_long = line->too_long || line->length == CONSOLE_LINE_MAX;
        if (!line->too_long) {
            line->text[line->length++] = (char)byte;
            output_byte(echo, byte);
        }
    }
    return false;
}

static bool parts_words(char letter, char also)
{
    return letter == ' ' || (also && letter == also);
}

char *console_next_word(char **rest, char also)
{
    char *word = *rest;
    while (parts_words(*word, also))
        word++;
    char *end = word;
    while (*end && !parts_words(*end, also))
        end++;
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return word;
}
