#include "fontcompiler/module/screen_check.h"

#include <string.h>

#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/install.h"
#include "loader/host/screen.h"

#define FIRST_CUSTOM_INDEX 8
#define USUAL_WIDTH 416
#define USUAL_HEIGHT 208
/* The whole screen as the window, cleared, in the mode that shows all three kinds of pixel. */
#define FRESH_SCREEN "\033[q\033[0m\033[65m\033[2J"

enum pixel {
    CLEAR,
    HALFTONE,
    WHITE,
    PIXEL_KINDS,
};

struct drawn {
    uint32_t code;
    int x, y; /* of its box */
    struct glyph glyph;
};

/* One screen of glyphs. */
struct page {
    int width, height;
    GArray *drawn;
    GString *commands;
    uint32_t next_code; /* the first that did not fit */
};

bool cs_screen_check_possible(const struct bob_link *link, GError **error)
{
    return !link->debug_port ||
           bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                    "stock firmware can be checked only by a screen dump, and only on its main "
                    "port; this is the debug port. Nothing was changed");
}

static bool is_drawable(uint32_t code, const struct glyph *glyph)
{
    return code >= ' ' && code != 0x7F && g_unichar_validate(code) && glyph->width > 0;
}

static void add_number(GString *commands, int number, char after)
{
    g_string_append_printf(commands, "%s%d%c", number < 0 ? "<" : "", ABS(number), after);
}

/* Each glyph has a place of its own, so that no cell can cover a neighbour's pixels. */
static void lay_out(struct page *page, const struct font *font, uint32_t code)
{
    int x = 0, y = 0;
    for (; code != FONT_NO_CODE; code = font_next_code(font, code + 1)) {
        struct glyph glyph;
        if (!font_find(font, code, &glyph) || !is_drawable(code, &glyph))
            continue;
        int lead = MAX(0, -glyph.left);
        int span = lead + MAX(glyph.advance, glyph.left + glyph.width);
        if (x > 0 && x + span > page->width) {
            x = 0;
            y += font->height;
        }
        if (y > 0 && y + font->height > page->height)
            break;
        struct drawn drawn = {code, x + lead + glyph.left, y, glyph};
        g_array_append_val(page->drawn, drawn);
        g_string_append(page->commands, "\033[");
        add_number(page->commands, x + lead, ';');
        add_number(page->commands, y - glyph.top, 'x');
        g_string_append_unichar(page->commands, code);
        x += span;
    }
    page->next_code = code;
}

/* Stock firmware's greys are unpublished, so each kind of pixel need only keep to one of its own.
 * greys[] holds those seen so far, or -1. */
static bool agrees(int greys[PIXEL_KINDS], enum pixel wanted, int seen)
{
    for (int kind = 0; kind < PIXEL_KINDS && greys[wanted] < 0; kind++)
        if (greys[kind] == seen)
            return false;
    if (greys[wanted] < 0)
        greys[wanted] = seen;
    return greys[wanted] == seen;
}

static bool is_on_screen(const struct font *font, const struct drawn *drawn,
                         const struct bob_screen *screen, int greys[PIXEL_KINDS])
{
    struct glyph_reader reader;
    glyph_reader_begin(&reader, font, &drawn->glyph);
    int rows = MIN(drawn->glyph.height, (int)screen->height - drawn->y);
    int columns = MIN(drawn->glyph.width, (int)screen->width - drawn->x);
    for (int y = 0; y < rows; y++) {
        uint32_t white[GLYPH_ROW_WORDS(UINT8_MAX)];
        const uint32_t *halftone = white + GLYPH_WORDS(drawn->glyph.width);
        glyph_reader_rows(&reader, white, 1);
        const uint8_t *seen = screen->pixels + (drawn->y + y) * screen->width + drawn->x;
        for (int x = 0; x < columns; x++) {
            enum pixel wanted = white[x / 32] >> x % 32 & 1      ? WHITE
                                : halftone[x / 32] >> x % 32 & 1 ? HALFTONE
                                                                 : CLEAR;
            if (!agrees(greys, wanted, seen[x]))
                return false;
        }
    }
    return true;
}

static bool compare(const struct bob_link *link, const struct font *font, const struct page *page,
                    const struct bob_screen *screen, GError **error)
{
    int greys[PIXEL_KINDS] = {-1, -1, -1};
    for (guint i = 0; i < page->drawn->len; i++) {
        const struct drawn *drawn = &g_array_index(page->drawn, struct drawn, i);
        if (is_on_screen(font, drawn, screen, greys))
            continue;
        g_autofree char *name = cs_text_printable(font->name);
        return bob_fail(error, BOB_ERROR_FLASH, link->port,
                        "the check failed: the module does not draw U+%04X of font \"%s\" as the "
                        "file has it. Load the file again; if that fails too, check the cable and "
                        "the power, and that no other font has this name",
                        drawn->code, name);
    }
    return true;
}

static bool check_font(struct bob_link *link, const struct font *font, const char *select,
                       struct page *page, GError **error)
{
    for (uint32_t code = font_next_code(font, 0); code != FONT_NO_CODE;) {
        g_array_set_size(page->drawn, 0);
        g_string_printf(page->commands, FRESH_SCREEN "%s", select);
        lay_out(page, font, code);
        if (!bob_send(link, page->commands->str, page->commands->len, NULL, error))
            return false;
        g_autofree struct bob_screen *screen = bob_screenshot(link, error);
        if (!screen)
            return false;
        /* A screen smaller than was supposed needs this page laid out again. */
        bool fitted = (int)screen->width >= page->width && (int)screen->height >= page->height;
        page->width = (int)screen->width;
        page->height = (int)screen->height;
        if (fitted && !compare(link, font, page, screen, error))
            return false;
        code = fitted ? page->next_code : code;
    }
    return true;
}

static bool is_sole_name(const GArray *fonts, const char *name)
{
    unsigned count = 0;
    for (guint i = 0; i < fonts->len; i++)
        count += strcmp(g_array_index(fonts, struct font, i).name, name) == 0;
    return *name && count == 1;
}

bool cs_screen_check(struct bob_link *link, GBytes *image, GError **error)
{
    g_autoptr(GArray) fonts = cs_image_open(image, error);
    if (!fonts || !cs_screen_check_possible(link, error))
        return false;
    g_autoptr(GArray) drawn = g_array_new(FALSE, FALSE, sizeof(struct drawn));
    g_autoptr(GString) commands = g_string_new(NULL);
    struct page page = {USUAL_WIDTH, USUAL_HEIGHT, drawn, commands, 0};
    for (guint i = 0; i < fonts->len; i++) {
        const struct font *font = &g_array_index(fonts, struct font, i);
        g_autofree char *select =
            is_sole_name(fonts, font->name) ? cs_module_select_command(font->name, NULL) : NULL;
        if (!select)
            select = g_strdup_printf("\033[%uz", FIRST_CUSTOM_INDEX + i);
        if (!check_font(link, font, select, &page, error))
            return false;
    }
    const char *tidy = FRESH_SCREEN "\033[0z";
    return bob_send(link, tidy, strlen(tidy), NULL, error);
}
