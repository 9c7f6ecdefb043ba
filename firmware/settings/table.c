#include "firmware/settings/table.h"

#include <stddef.h>

#define REBOOT SETTING_NEEDS_REBOOT
#define CLEARS SETTING_CLEARS_SCREEN
#define HARDWARE SETTING_HARDWARE_ONLY
#define CHOICES(name, ...) static const struct setting_choice name[] = {__VA_ARGS__, {NULL, 0}}

CHOICES(off_on, {"off", 0}, {"on", 1});
CHOICES(automatic, {"auto", 0});
CHOICES(newlines, {"literal", 0}, {"cr", 1}, {"lf", 2}, {"both", 3});
CHOICES(standards, {"ntsc", 0}, {"pal", 1});
CHOICES(sources, {"local", 1}, {"genlock", 2}, {"auto", 3});
CHOICES(buffers, {"320x240", 0}, {"384x288", 1}, {"480x240", 2}, {"480x288", 3});
CHOICES(rates, {"auto", 0}, {"5MHz", 1}, {"5.375MHz", 2}, {"5.769MHz", 3}, {"6.25MHz", 4},
        {"6.818MHz", 5}, {"7.5MHz", 6}, {"8.33MHz", 7}, {"9.375MHz", 8});
CHOICES(mirrors, {"off", 0}, {"horizontal", 1}, {"vertical", 2}, {"both", 3});
CHOICES(bauds, {"synchronous", 0});
CHOICES(flows, {"none", 0}, {"xon-xoff", 1}, {"rts-cts", 2});
CHOICES(framings, {"8E1", 0}, {"8O1", 1}, {"8N1", 4}, {"7E1", 8}, {"7O1", 9}, {"8N2", 36});
CHOICES(spi_modes, {"pins", 4});
CHOICES(output_0, {"low", 0}, {"high", 1}, {"csync", 2}, {"vsync", 3});
CHOICES(output_1, {"low", 0}, {"high", 1}, {"hsync", 2}, {"vsync", 3});
CHOICES(output_2, {"low", 0}, {"high", 1}, {"hsync", 2}, {"cblank", 3});
CHOICES(output_3, {"low", 0}, {"high", 1}, {"csync", 2}, {"vblank", 3});
CHOICES(output_4, {"low", 0}, {"high", 1}, {"fast-blank", 2}, {"fast-blank-inverted", 3});
CHOICES(device_2, {"off", 0}, {"on", 1}, {"encoder", 2}, {"encoder-10", 10});

const struct setting setting_table[SETTING_COUNT] = {
    {9, 0, "bob3-lock", "Refuse BOB-3 mode", 1, 0, 1, off_on},
    {10, 0, "stx-etx", "STX and ETX enclose a String too", 0, 0, 1, off_on},
    {11, 0, "newline", "Which of CR and LF does the work of both", 0, 0, 3, newlines},
    {16, CLEARS, "standard", "Video standard", 0, 0, 1, standards},
    {17, HARDWARE, "interlace", "Interlace the local video", 0, 0, 1, off_on},
    {18, 0, "video-source", "Make local video, or lock to the input", 3, 1, 3, sources},
    {19, 0, "follow-standard", "Take the standard of the video input", 1, 0, 1, off_on},
    {20, CLEARS, "high-rate", "Fastest pixel clock, not square pixels", 1, 0, 1, off_on},
    {21, CLEARS, "constrain", "Keep to the area that a CRT shows", 1, 0, 1, off_on},
    {22, REBOOT, "frame-buffer", "Largest display area", 3, 0, 3, buffers},
    {23, CLEARS, "pixel-rate", "Pixel clock, overriding high-rate", 0, 0, 8, rates},
    {24, CLEARS, "left", "First pixel of the display area", 0, -9999, 9999, automatic},
    {25, CLEARS, "width", "Pixels in a line, in steps of 16", 0, 0, 9999, automatic},
    {26, CLEARS, "top", "First line of the display area", 0, -9999, 9999, automatic},
    {27, CLEARS, "height", "Lines in the display area", 0, 0, 9999, automatic},
    {28, 0, "overlay", "Show the overlay", 1, 0, 1, off_on},
    {29, HARDWARE, "local-offset", "Shift over local video, in 13.47 ns", 54, 0, 128, NULL},
    {30, HARDWARE, "ntsc-edge", "Sharpness of edges in NTSC", 100000, 0, 100000, NULL},
    {31, HARDWARE, "pal-edge", "Sharpness of edges in PAL", 100000, 0, 100000, NULL},
    {32, CLEARS, "blink", "Allow blinking, at the cost of halftone", 0, 0, 1, off_on},
    {33, 0, "blink-period", "Blink cycle, in tenths of a second", 10, 2, 100, NULL},
    {34, 0, "blink-duty", "Percentage of the cycle that is white", 50, 1, 99, NULL},
    {35, 0, "mirror", "Flip the overlay", 0, 0, 3, mirrors},
    {36, CLEARS, "vbi-lines", "Lines taken from vertical blanking", 0, 0, 8, NULL},
    {40, REBOOT, "baud", "Bit rate of the main port", 9600, 46, 1000000, bauds},
    {41, REBOOT, "flow", "Flow control of the main port", 1, 0, 2, flows},
    {42, REBOOT, "uart", "Parity, data bits, stop bits and echo", 4, 0, 127, framings},
    {44, REBOOT, "spi-mode", "Clock mode as an SPI slave", 4, 0, 255, spi_modes},
    {48, HARDWARE, "l0", "Signal on pin L0", 0, 0, 3, output_0},
    {49, HARDWARE, "l1", "Signal on pin L1", 0, 0, 3, output_1},
    {50, HARDWARE, "l2", "Signal on pin L2", 0, 0, 3, output_2},
    {51, HARDWARE, "l3", "Signal on pin L3", 0, 0, 3, output_3},
    {52, HARDWARE, "l4", "Signal on pin L4", 0, 0, 3, output_4},
    {56, REBOOT, "device0", "Use a flash chip on SS0", 0, 0, 1, off_on},
    {57, REBOOT, "device1", "Use a flash chip on SS1", 0, 0, 1, off_on},
    {58, REBOOT, "device2", "Use a flash chip or an encoder on SS2", 0, 0, 1, device_2},
    {59, HARDWARE, "device3", "Use a device on SS3, which no module has", 0, 0, 1, off_on},
    {60, REBOOT, "divider0", "SPI clock of device 0: 47.9232 MHz over this", 8, 2, 255, NULL},
    {61, REBOOT, "divider1", "SPI clock of device 1: 47.9232 MHz over this", 8, 2, 255, NULL},
    {62, REBOOT, "divider2", "SPI clock of device 2: 47.9232 MHz over this", 8, 2, 255, NULL},
    {63, HARDWARE, "divider3", "SPI clock of device 3: 47.9232 MHz over this", 8, 2, 255, NULL},
};

static int plain_letter(char letter)
{
    if (letter >= 'A' && letter <= 'Z')
        return letter - 'A' + 'a';
    return letter == '_' ? '-' : letter;
}

bool setting_words_match(const char *a, const char *b)
{
    for (; plain_letter(*a) == plain_letter(*b); a++, b++)
        if (*a == '\0')
            return true;
    return false;
}

const struct setting *setting_numbered(int32_t number)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        if (setting_table[i].number == number)
            return &setting_table[i];
    return NULL;
}

const struct setting *setting_named(const char *name)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        if (setting_words_match(setting_table[i].name, name))
            return &setting_table[i];
    return NULL;
}

const char *setting_value_name(const struct setting *setting, int32_t value)
{
    for (const struct setting_choice *choice = setting->choices; choice && choice->name; choice++)
        if (choice->value == value)
            return choice->name;
    return NULL;
}

bool setting_accepts(const struct setting *setting, int32_t value)
{
    const bool reserved_parity = setting->number == SETTING_UART && (value & 7) > 4;
    if (value >= setting->least && value <= setting->most)
        return !reserved_parity;
    return setting_value_name(setting, value) != NULL;
}

bool setting_parse_number(const char *text, int32_t *value)
{
    const bool negative = *text == '-' || *text == '<';
    int32_t size = 0;

    text += negative;
    do {
        const int digit = *text - '0';
        if (digit < 0 || digit > 9 || size > (INT32_MAX - digit) / 10)
            return false;
        size = size * 10 + digit;
    } while (*++text);
    *value = negative ? -size : size;
    return true;
}

bool setting_parse_value(const struct setting *setting, const char *text, int32_t *value)
{
    for (const struct setting_choice *choice = setting->choices; choice && choice->name; choice++) {
        if (setting_words_match(choice->name, text)) {
            *value = choice->value;
            return true;
        }
    }
    return setting_parse_number(text, value) && setting_accepts(setting, *value);
}
