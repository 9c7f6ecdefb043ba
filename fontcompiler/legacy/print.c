#include "fontcompiler/legacy/print.h"

#include <string.h>

#include "firmware/legacy/memory.h"
#include "firmware/legacy/screen.h"

/* A terminal with no ROM and no port, which follows what is sent. */
struct shadow {
    struct legacy_board board;
    struct board_pins pins;
    struct legacy_terminal terminal;
    uint8_t *memory;
};

struct printer {
    const struct cs_legacy_set *set;
    const struct cs_legacy_part *part;
    struct shadow shadow;
    GString *out;
    size_t followed;      /* bytes of it that the shadow has had */
    int mode, users_mode; /* translation modes: the module's, or -1; and the text's own */
    struct cs_codes *missing;
    bool blank_if_missing;
    int columns, rows; /* that printing has reached */
};

static void ignore_reply(void *context, const uint8_t *bytes, uint32_t length)
{
    (void)context, (void)bytes, (void)length;
}

static void store(void *context, uint32_t offset, const uint8_t *bytes, uint32_t length)
{
    memcpy(((struct shadow *)context)->memory + offset, bytes, length);
}

static int64_t no_time(void *context)
{
    (void)context;
    return 0;
}

static void begin(struct printer *printer)
{
    const struct legacy_profile *profile = printer->set->profile;
    struct shadow *shadow = &printer->shadow;

    printer->out = g_string_new(NULL);
    printer->mode = -1;
    shadow->memory = g_malloc0(legacy_memory_size(profile));
    shadow->pins.video = BOARD_NTSC_VIDEO;
    shadow->board = (struct legacy_board){.profile = profile,
                                          .system_fonts = byte_source_of_memory("", 0),
                                          .pins = &shadow->pins,
                                          .memory = shadow->memory,
                                          .store = store,
                                          .microseconds = no_time,
                                          .context = shadow,
                                          .replies = {ignore_reply, NULL}};
    legacy_boot(&shadow->terminal, &shadow->board);
    memcpy((uint8_t *)legacy_custom_font(&shadow->terminal), printer->set->data,
           (size_t)profile->font_bytes);
}

static const struct legacy_terminal *follow(struct printer *printer)
{
    struct legacy_terminal *terminal = &printer->shadow.terminal;
    while (printer->followed < printer->out->len) {
        terminal->deaf_bytes = terminal->scroll_lag = 0;
        legacy_receive(terminal, (const uint8_t *)printer->out->str + printer->followed++, 1);
    }
    return terminal;
}

void cs_legacy_add_move(GString *out, const struct legacy_profile *profile, int column, int row)
{
    if (profile->flash_fonts)
        g_string_append_len(out, (const char[]){'\033', 'S', (char)column, (char)row}, 4);
    else
        g_string_append_printf(out, "{C%02d%02d", column, row);
}

static void use_mode(struct printer *printer, int mode)
{
    if (!printer->set->profile->flash_fonts && printer->mode != mode)
        g_string_append_printf(printer->out, "{T%d", mode);
    printer->mode = mode;
}

static void put(struct printer *printer, int mode, int byte)
{
    const struct legacy_terminal *terminal = follow(printer);
    printer->columns = MAX(printer->columns, terminal->x + 1);
    printer->rows = MAX(printer->rows, terminal->y + 1);
    use_mode(printer, mode);
    g_string_append_c(printer->out, (char)byte);
}

static bool put_picture(struct printer *printer, GError **error)
{
    const struct legacy_profile *profile = printer->set->profile;
    const struct cs_legacy_part *part = printer->part;
    const struct legacy_terminal *terminal = follow(printer);
    const int left = terminal->x, top = terminal->y, count = (int)part->tiles->len;
    const int right = left + part->columns, bottom = top + count / part->columns;
    /* Printing in its last cell makes the SV2000 scroll. */
    const bool corner =
        profile->flash_fonts && right == profile->columns && bottom == profile->rows;

    if (right > profile->columns || bottom > profile->rows ||
        (corner && part->tiles->data[count - 1] != profile->blank))
        return cs_fail(error, CS_ERROR_LIMIT,
                       "a picture of %dx%d cells at column %d, row %d %s the %s's screen of %dx%d; "
                       "print it further up or left",
                       part->columns, bottom - top, left, top, corner ? "would scroll" : "runs off",
                       profile->title, profile->columns, profile->rows);
    for (int i = 0; i < count - corner; i++) {
        if (i % part->columns == 0)
            cs_legacy_add_move(printer->out, profile, left, top + i / part->columns);
        put(printer, LEGACY_RAM_CODES, part->tiles->data[i]);
    }
    return true;
}

static int code_of(const struct printer *printer, uint32_t character)
{
    const GArray *characters = printer->part->characters;
    for (guint i = 0; i < characters->len; i++) {
        const struct cs_legacy_character *entry =
            &g_array_index(characters, struct cs_legacy_character, i);
        if (entry->character == character && legacy_can_print(printer->set->profile, entry->code))
            return entry->code;
    }
    return -1;
}

/* Among custom codes, CR is a glyph. */
static void put_control(struct printer *printer, uint32_t character)
{
    if (printer->set->profile->flash_fonts) {
        if (character == '\n')
            g_string_append_c(printer->out, '\r');
        g_string_append_c(printer->out, (char)character);
    } else if (character == '\r' || character == '\n') {
        use_mode(printer, MIN(printer->users_mode, LEGACY_OFFSET));
        g_string_append_c(printer->out, (char)follow(printer)->settings[LEGACY_RETURN]);
    }
}

static bool put_character(struct printer *printer, uint32_t character, GError **error)
{
    const struct legacy_profile *profile = printer->set->profile;
    const int code = code_of(printer, character);
    const bool control = character == '\r' || character == '\n' || character == '\b';
    const bool in_rom =
        !profile->flash_fonts && !printer->blank_if_missing && legacy_has_ascii(profile, character);

    if (character == ' ' && printer->part->columns)
        return put_picture(printer, error);
    if (control) {
        put_control(printer, character);
    } else if (code >= 0) {
        put(printer, LEGACY_RAM_CODES, code);
    } else if (character == ' ') {
        put(printer, LEGACY_RAM_CODES, profile->blank);
    } else if (in_rom) {
        put(printer, MIN(printer->users_mode, LEGACY_OFFSET), (int)character);
    } else {
        cs_codes_add(printer->missing, character);
        put(printer, LEGACY_ASCII, printer->blank_if_missing ? ' ' : '?');
    }
    return true;
}

/* The length of the command that starts here, or 0. */
static size_t put_command(struct printer *printer, const char *text, size_t length)
{
    struct legacy_parser parser;
    enum legacy_event event = LEGACY_MORE;
    size_t used = 0;

    if ((uint8_t)text[0] != printer->set->profile->prefix)
        return 0;
    legacy_parser_init(&parser, printer->set->profile);
    while (event == LEGACY_MORE && used < length)
        event = legacy_parser_feed(&parser, (uint8_t)text[used++]);
    if (event != LEGACY_COMMAND)
        return 0;
    if (parser.command->action == LEGACY_WRITE_CRAWL)
        use_mode(printer, printer->users_mode);
    g_string_append_len(printer->out, text, (gssize)used);
    if (parser.command->setting == LEGACY_TRANSLATION || parser.command->action == LEGACY_RESTART)
        printer->mode = printer->users_mode = parser.values[0];
    return used;
}

/* A byte that is not UTF-8 stands for itself. */
static size_t decode(const char *text, size_t length, uint32_t *character)
{
    *character = g_utf8_get_char_validated(text, (gssize)MIN(length, 4));
    if (*character <= CS_CODE_MAX)
        return (size_t)(g_utf8_next_char(text) - text);
    *character = (uint8_t)text[0];
    return 1;
}

static bool put_text(struct printer *printer, const char *text, size_t length, bool commands,
                     GError **error)
{
    const bool braces = commands && printer->set->profile->prefix == '{';
    for (size_t at = 0; at < length;) {
        const char next = at + 1 < length ? text[at + 1] : '\0';
        const size_t command = commands ? put_command(printer, text + at, length - at) : 0;
        uint32_t character;
        at += command;
        if (command)
            continue;
        at += (braces && text[at] == '{' && next == '{') || (text[at] == '\r' && next == '\n');
        at += decode(text + at, length - at, &character);
        if (!put_character(printer, character, error))
            return false;
    }
    return true;
}

GBytes *cs_legacy_translate(const struct cs_legacy_set *set, const struct cs_legacy_part *part,
                            GBytes *text, struct cs_codes *missing, GError **error)
{
    struct printer printer = {.set = set, .part = part, .missing = missing};
    begin(&printer);
    const bool done =
        put_text(&printer, g_bytes_get_data(text, NULL), g_bytes_get_size(text), true, error);
    if (printer.mode >= 0)
        use_mode(&printer, printer.users_mode);
    g_free(printer.shadow.memory);
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(printer.out);
    return done ? g_steal_pointer(&bytes) : NULL;
}

static void photograph(struct printer *printer, struct cs_legacy_preview *preview)
{
    const struct legacy_profile *profile = printer->set->profile;
    const int stride = legacy_screen_width(profile);
    uint8_t *pixels = g_malloc_n((gsize)stride, (gsize)legacy_screen_height(profile));

    legacy_screen_draw(follow(printer), pixels);
    *preview = (struct cs_legacy_preview){MAX(printer->columns, 1) * profile->cell_width,
                                          MAX(printer->rows, 1) * profile->cell_height, pixels};
    for (int y = 0; y < preview->height; y++)
        for (int x = 0; x < preview->width; x++)
            pixels[y * preview->width + x] = LEGACY_PIXEL_PART(pixels[y * stride + x]);
}

bool cs_legacy_preview(const struct cs_legacy_set *set, const struct cs_legacy_part *part,
                       const char *text, struct cs_codes *missing,
                       struct cs_legacy_preview *preview, GError **error)
{
    struct printer printer = {
        .set = set, .part = part, .missing = missing, .blank_if_missing = true};
    begin(&printer);
    const bool done = put_text(&printer, text, strlen(text), false, error);
    if (done)
        photograph(&printer, preview);
    g_free(printer.shadow.memory);
    g_string_free(printer.out, TRUE);
    return done;
}
