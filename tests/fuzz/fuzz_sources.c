/* The bitmap sources that we read ourselves, and the whole compiler behind them. */
#include <string.h>
#include <zlib.h>

#include "fontcompiler/import/import.h"
#include "fontcompiler/project/recipe.h"
#include "tests/fuzz/fonts.h"

#define PNG_SIGNATURE_SIZE 8
#define PNG_CHUNK_OVERHEAD 12
#define PNG_AT_WIDTH 16
#define PNG_AT_HEIGHT 20
#define MOST_PICTURE_PIXELS 100000

static void compile(GBytes *bytes)
{
    static const struct {
        enum cs_option option;
        const char *value;
    } variations[] = {
        {CS_OPT_DEPTH, "2"},    {CS_OPT_DEPTH, "1"},        {CS_OPT_OUTLINE, "4"},
        {CS_OPT_BOLD, "1"},     {CS_OPT_ASPECT, "ntsc"},    {CS_OPT_SCALE, "2"},
        {CS_OPT_TIGHT, "true"}, {CS_OPT_MONOSPACE, "true"}, {CS_OPT_CENTER, "true"},
    };
    size_t size;
    const void *data = g_bytes_get_data(bytes, &size);
    g_autofree char *path = fuzz_file("source", data, size);
    g_autoptr(CsRecipe) recipe = cs_recipe_new();
    cs_recipe_add_source(recipe, path, false);
    const size_t choice = size % G_N_ELEMENTS(variations);
    cs_options_set(&recipe->options, variations[choice].option, variations[choice].value, NULL);
    g_autoptr(CsJob) job = cs_job_new();
    job->threads = 1;
    GError *error = NULL;
    g_autoptr(CsFont) font = cs_compile(recipe, job, &error);
    if (fuzz_outcome(font, &error))
        fuzz_export(font, size);
}

static void import(const struct cs_importer *importer, GBytes *bytes)
{
    if (g_bytes_get_size(bytes) == 0 || !importer->recognise(bytes))
        return;
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    const struct cs_options options = {0};
    struct cs_import import = {
        .bytes = bytes, .options = &options, .notes = notes, .warnings = notes};
    GError *error = NULL;
    g_autoptr(CsFont) font = importer->read(&import, &error);
    for (guint i = 0; i < notes->len; i++)
        fuzz_check_shown(notes->pdata[i]);
    if (!fuzz_outcome(font, &error))
        return;
    fuzz_accept();
    fuzz_check_shown(font->name);
    compile(bytes);
}

FUZZ_TARGET(bdf)
{
    g_autoptr(GBytes) bytes = fuzz_bytes(input);
    import(&cs_bdf_importer, bytes);
}

FUZZ_TARGET(hex)
{
    g_autoptr(GBytes) bytes = fuzz_bytes(input);
    import(&cs_hex_importer, bytes);
}

/* A whole file is 147 kB, so the input is its start: any lines that it lacks are made up. */
FUZZ_TARGET(mcm)
{
    enum {
        LINES = 1 + 256 * 64
    };
    const bool complete = fuzz_take_byte(input) % 8 == 0;
    GString *text = g_string_new_len((const char *)input->data, (gssize)input->size);
    size_t lines = 0;
    for (size_t i = 0; i < input->size; i++)
        lines += input->data[i] == '\n';
    for (; complete && lines < LINES; lines++)
        g_string_append(text, "01010101\n");
    g_autoptr(GBytes) bytes = g_bytes_new(text->str, text->len);
    g_string_free(text, TRUE);
    import(&cs_mcm_importer, bytes);
}

static uint32_t big_endian(const uint8_t *bytes)
{
    uint32_t value;
    memcpy(&value, bytes, sizeof value);
    return GUINT32_FROM_BE(value);
}

/* For the text in which a sheet describes its glyphs. Every chunk is given its right CRC. */
FUZZ_TARGET(png)
{
    if (input->size < PNG_AT_HEIGHT + 4 ||
        (uint64_t)big_endian(input->data + PNG_AT_WIDTH) * big_endian(input->data + PNG_AT_HEIGHT) >
            MOST_PICTURE_PIXELS)
        return;
    uint8_t *data = g_memdup2(input->data, input->size);
    for (size_t at = PNG_SIGNATURE_SIZE, length; input->size - at >= PNG_CHUNK_OVERHEAD;
         at += length + PNG_CHUNK_OVERHEAD) {
        length = big_endian(data + at);
        if (length > input->size - at - PNG_CHUNK_OVERHEAD)
            break;
        const uint32_t crc = GUINT32_TO_BE((uint32_t)crc32(0, data + at + 4, (uInt)length + 4));
        memcpy(data + at + 8 + length, &crc, sizeof crc);
    }
    g_autoptr(GBytes) bytes = g_bytes_new_take(data, input->size);
    import(&cs_png_importer, bytes);
}
