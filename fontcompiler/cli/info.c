#include <stdio.h>

#include "fontcompiler/cli/font_commands.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/device.h"
#include "fontcompiler/model/json.h"
#include "fontcompiler/model/text.h"

#define RANGES_SHOWN 6

static struct cs_codes *codes_of(const struct font *font)
{
    struct cs_codes *codes = cs_codes_new();
    for (uint32_t code = font_next_code(font, 0); code <= CS_CODE_MAX;
         code = font_next_code(font, code + 1))
        cs_codes_add(codes, code);
    return codes;
}

static void add_code(cJSON *object, const char *key, uint32_t code)
{
    cJSON_AddItemToObject(object, key,
                          code == FONT_NO_CODE ? cJSON_CreateNull() : cJSON_CreateNumber(code));
}

static void describe_font(cJSON *object, const struct font *font)
{
    g_autoptr(CsCodes) codes = codes_of(font);
    g_autofree char *name = cs_text_printable(font->name);
    g_autofree char *ranges = cs_codes_format(codes, G_MAXSIZE);
    uint32_t last = FONT_NO_CODE;
    CS_EACH_CODE (code, codes)
        last = code;
    cJSON_AddStringToObject(object, "name", name);
    cJSON_AddNumberToObject(object, "glyphs", (double)cs_codes_count(codes));
    cJSON_AddNumberToObject(object, "height", font->height);
    cJSON_AddNumberToObject(object, "ascent", font->ascent);
    cJSON_AddNumberToObject(object, "depth", font->depth);
    cJSON_AddNumberToObject(object, "bytes", font->bytes.size);
    cJSON_AddStringToObject(object, "compression", cs_compression_name(cs_image_compression(font)));
    add_code(object, "first", cs_codes_next(codes, 0));
    add_code(object, "last", last);
    add_code(object, "fallback", font->fallback);
    cJSON_AddStringToObject(object, "chars", ranges);
}

static void print_json(const GArray *fonts, size_t bytes)
{
    const struct font *font = &g_array_index(fonts, struct font, 0);
    const char *device = cs_device_smallest(bytes);
    g_autoptr(cJSON) root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "format", font->format == FONT_V1 ? "v1" : "v2");
    cJSON_AddNumberToObject(root, "bytes", (double)bytes);
    cJSON_AddItemToObject(root, "smallest_device",
                          device ? cJSON_CreateString(device) : cJSON_CreateNull());
    cJSON *list = cJSON_AddArrayToObject(root, "fonts");
    for (guint i = 0; i < fonts->len; i++)
        describe_font(cs_json_append_object(list), font + i);
    g_autofree char *text = cs_json_format(root);
    fputs(text, stdout);
}

static void print_text(const char *path, const GArray *fonts, size_t bytes)
{
    const struct font *font = &g_array_index(fonts, struct font, 0);
    const char *device = cs_device_smallest(bytes);
    cli_print("%s: V%d, %s bytes, %u font%s; smallest device: %s\n", path, font->format,
              cs_grouped(bytes).text, fonts->len, fonts->len == 1 ? "" : "s",
              device ? device : "none holds it");
    for (guint i = 0; i < fonts->len; i++, font++) {
        g_autoptr(CsCodes) codes = codes_of(font);
        g_autofree char *name = cs_text_printable(font->name);
        g_autofree char *ranges = cs_codes_format(codes, RANGES_SHOWN);
        size_t count = cs_codes_count(codes);
        printf("%3u \"%s\": %s glyph%s, height %d, ascent %d, depth %d, %s bytes", i, name,
               cs_grouped(count).text, count == 1 ? "" : "s", font->height, font->ascent,
               font->depth, cs_grouped(font->bytes.size).text);
        if (font->format == FONT_V2)
            printf(", compression %s", cs_compression_name(cs_image_compression(font)));
        printf("\n    %s\n", ranges);
    }
}

static bool info(const struct cli_args *args, GError **error)
{
    g_autoptr(GBytes) bytes = NULL;
    g_autoptr(GArray) fonts = cli_open_image(args->operands[0], &bytes, error);
    if (!fonts)
        return false;
    if (cli_has(args, "json"))
        print_json(fonts, g_bytes_get_size(bytes));
    else
        print_text(args->operands[0], fonts, g_bytes_get_size(bytes));
    return true;
}

static const struct cli_option options[] = {
    {"json", 0, NULL, "print JSON"},
    {0},
};

const struct cli_command cli_info_command = {
    .name = "info",
    .usage = "FILE [--json]",
    .summary = "describe the fonts in a .bf2 or .b4f",
    .options = {options},
    .min_operands = 1,
    .max_operands = 1,
    .run = info,
};
