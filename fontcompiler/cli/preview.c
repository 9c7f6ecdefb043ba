#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "firmware/render/text.h"
#include "fontcompiler/cli/font_commands.h"
#include "fontcompiler/cli/preview_legacy.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/formats.h"
#include "fontcompiler/import/import.h"
#include "fontcompiler/import/installed.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/text.h"

#define MARGIN 2
#define ZOOM_MAX 32
#define SAMPLE_GLYPHS 96
#define SAMPLE_COLUMNS 16
#define RANGES_SHOWN 20

struct picture {
    struct frame frame;
    int zoom;
};

/* An image as it is; any other source compiled first. */
static GBytes *load_image(const struct cli_args *args, GError **error)
{
    const char *path = args->operands[0];
    g_autoptr(CsRecipe) recipe = cs_recipe_new();
    bool installed = cs_recipe_add_source(recipe, path, cs_installed_is_meant(path))->installed;
    g_autoptr(GBytes) bytes = installed ? NULL : cs_file_map(path, CS_SOURCE_BYTES_MAX, error);
    if (!installed && (!bytes || cs_image_recognise(bytes)))
        return g_steal_pointer(&bytes);
    g_autoptr(CsJob) job = cs_job_new();
    struct cs_source_info info;
    if (!cs_source_describe(recipe->sources->pdata[0], &info, error))
        return NULL;
    const char *text = info.kind == CS_SOURCE_SCALABLE ? cli_value(args, "text") : NULL;
    cs_source_info_clear(&info);
    if (!cs_options_set(&recipe->options, CS_OPT_TEXT, text, error) ||
        !cs_options_set(&recipe->options, CS_OPT_SIZE, cli_value(args, "size"), error))
        return NULL;
    g_autoptr(CsFont) font = cs_compile(recipe, job, error);
    return font ? cs_v2_encode_font(font, CS_COMPRESS_NONE, 0, error) : NULL;
}

static const struct font *choose_font(const GArray *fonts, const char *wanted, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < fonts->len; i++)
        g_ptr_array_add(names, g_array_index(fonts, struct font, i).name);
    struct cs_options options = {.of[CS_OPT_FACE].text = (char *)wanted};
    int index;
    return cs_import_choose_face(&(struct cs_import){.options = &options}, names, &index, error)
               ? &g_array_index(fonts, struct font, index)
               : NULL;
}

static char *sample_of(const struct font *font)
{
    GString *text = g_string_new(NULL);
    int count = 0;
    for (uint32_t code = font_next_code(font, ' '); code <= CS_CODE_MAX && count < SAMPLE_GLYPHS;
         code = font_next_code(font, code + 1)) {
        if (g_unichar_iscntrl(code) || !g_unichar_validate(code))
            continue;
        if (count++ % SAMPLE_COLUMNS == 0 && text->len > 0)
            g_string_append_c(text, '\n');
        g_string_append_unichar(text, code);
    }
    return g_string_free(text, FALSE);
}

static void warn_of_missing(const char *path, const struct font *font, const char *text)
{
    g_autoptr(CsCodes) missing = cs_codes_new();
    struct glyph glyph;
    cs_codes_add_text(missing, text);
    CS_EACH_CODE (code, missing)
        if (font_find(font, code, &glyph))
            cs_codes_remove(missing, code);
    g_autofree char *ranges = cs_codes_format(missing, RANGES_SHOWN);
    if (ranges[0])
        cli_warn("%s: the font lacks %s", path, ranges);
}

static bool draw(struct picture *picture, const struct font *font, const char *text, int mode,
                 GError **error)
{
    struct text_face face = {.font = font};
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    struct rect all = {0, -font->ascent, 1, 1 - font->ascent};
    int count = 0;
    for (; lines[count] && all.bottom < CS_PICTURE_SIDE_MAX; count++) {
        struct rect line;
        text_measure_utf8(&face, lines[count], strlen(lines[count]), &line);
        int down = count * font->height;
        all = (struct rect){MIN(all.left, line.left), MIN(all.top, line.top + down),
                            MAX(all.right, line.right), MAX(all.bottom, line.bottom + down)};
    }
    int64_t width = (int64_t)all.right - all.left + 2 * MARGIN;
    int64_t height = (int64_t)all.bottom - all.top + 2 * MARGIN;
    if (MAX(width, height) * picture->zoom > CS_PICTURE_SIDE_MAX ||
        width * height * picture->zoom * picture->zoom > CS_PICTURE_PIXELS_MAX)
        return cs_fail(error, CS_ERROR_LIMIT,
                       "the picture would be past the limit on size; use less text or zoom");
    frame_init(&picture->frame, g_new(struct frame_cell, FRAME_CELLS(width, height)), (int)width,
               (int)height);
    struct text_pen pen;
    text_pen_init(&pen, &picture->frame);
    pen.style = text_style_of_mode(mode);
    for (int i = 0; i < count; i++) {
        text_move(&pen, MARGIN - all.left, MARGIN - all.top + i * font->height);
        text_draw_utf8(&pen, &face, lines[i], strlen(lines[i]));
    }
    return true;
}

static void picture_row(const void *data, int y, uint8_t *pixels)
{
    const struct picture *picture = data;
    for (int x = 0; x < picture->frame.width * picture->zoom; x++)
        pixels[x] = (uint8_t)frame_pixel(&picture->frame, x / picture->zoom, y / picture->zoom);
}

static const struct cs_rgba over_video[] = {[COLOUR_TRANSPARENT] = {0x4A, 0x70, 0x98, 255},
                                            [COLOUR_HALFTONE] = {0x1E, 0x2D, 0x3D, 255},
                                            [COLOUR_BLACK] = {0, 0, 0, 255},
                                            [COLOUR_WHITE] = {255, 255, 255, 255}};

static bool write_png(const struct picture *picture, const char *path, GError **error)
{
    struct cs_png png = {.width = picture->frame.width * picture->zoom,
                         .height = picture->frame.height * picture->zoom,
                         .row = picture_row,
                         .data = picture};
    memcpy(png.palette, over_video, sizeof over_video);
    g_autoptr(GBytes) bytes = cs_png_encode(&png, error);
    return bytes &&
           cs_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

/* Two rows to a line of half blocks, which makes the pixels about square. */
static void print_in_colour(const struct frame *frame)
{
    for (int y = 0; y < frame->height; y += 2) {
        for (int x = 0; x < frame->width; x++) {
            struct cs_rgba upper = over_video[frame_pixel(frame, x, y)];
            struct cs_rgba lower = over_video[frame_pixel(frame, x, y + 1)];
            printf("\033[38;2;%d;%d;%d;48;2;%d;%d;%dm\u2580", upper.red, upper.green, upper.blue,
                   lower.red, lower.green, lower.blue);
        }
        puts("\033[m");
    }
}

static void print_plainly(const struct frame *frame)
{
    for (int y = MARGIN; y < frame->height - MARGIN; y++) {
        for (int x = MARGIN; x < frame->width - MARGIN; x++)
            putchar(".+x#"[frame_pixel(frame, x, y)]);
        putchar('\n');
    }
}

static bool show(const struct picture *picture, const char *output, GError **error)
{
    if (output)
        return write_png(picture, output, error);
    if (isatty(STDOUT_FILENO) && !g_getenv("NO_COLOR"))
        print_in_colour(&picture->frame);
    else
        print_plainly(&picture->frame);
    return true;
}

static bool preview(const struct cli_args *args, GError **error)
{
    const char *path = args->operands[0], *output = cli_value(args, "output");
    const char *given = cli_value(args, "text");
    struct picture picture = {.zoom = 1};
    int mode = RENDER_MODE_DEFAULT;
    if (!cli_int(args, "zoom", 1, ZOOM_MAX, &picture.zoom, error) ||
        !cli_int(args, "mode", RENDER_MODE_FIRST, RENDER_MODE_LAST, &mode, error))
        return false;
    if (output && !cs_path_has_extension(output, ".png"))
        return cs_fail(error, CS_ERROR_USAGE, "%s: a preview is a PNG; end its name in .png",
                       output);
    if (output && cs_file_same(output, path))
        return cs_fail(error, CS_ERROR_INPUT, "%s: it is also the input; choose another name",
                       path);
    if (given && !g_utf8_validate(given, -1, NULL))
        return cs_fail(error, CS_ERROR_USAGE, "--text is not valid UTF-8");
    if (cs_legacy_is_file(path)) {
        bool done =
            cli_draw_legacy(args, MARGIN, &picture.frame, error) && show(&picture, output, error);
        g_free(picture.frame.cells);
        return done;
    }
    g_autoptr(GBytes) image = load_image(args, error);
    if (!image)
        return false;
    g_autoptr(GArray) fonts = cs_image_open(image, error);
    const struct font *font = fonts ? choose_font(fonts, cli_value(args, "font"), error) : NULL;
    if (!font) {
        g_prefix_error(error, "%s: ", path);
        return false;
    }
    g_autofree char *sample = given ? NULL : sample_of(font);
    const char *text = given ? given : sample;
    warn_of_missing(path, font, text);
    bool shown = draw(&picture, font, text, mode, error) && show(&picture, output, error);
    g_free(picture.frame.cells);
    return shown;
}

static const struct cli_option options[] = {
    {"text", 't', "TEXT", "what to draw; it may have several lines. Default: the first glyphs"},
    {"output", 'o', "OUT.png", "default: draw in the terminal"},
    {"font", 0, "N|NAME", "a font of the image, counted from 0"},
    {"mode", 0, "N", "the render mode, 64 to 79. Default: 65"},
    {"zoom", 0, "N", "enlarge the PNG"},
    {"size", 0, "PX", "for a scalable font that has not been compiled"},
    {0},
};

const struct cli_command cli_preview_command = {
    .name = "preview",
    .usage = "FILE [--text TEXT] [-o OUT.png]",
    .summary = "draw text as the module will",
    .details = "FILE is a .bf2 or .b4f, or any source, which is compiled with the defaults.\n"
               "Into a pipe it prints # for white, + for halftone, x for black and . for video.\n",
    .options = {options},
    .min_operands = 1,
    .max_operands = 1,
    .run = preview,
};
