#include <png.h>
#include <string.h>

#include "fontcompiler/import/picture.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/sheet.h"

#define SIGNATURE_BYTES 8
#define CHUNK_BYTES_MAX (16 * CS_MIB)
#define CHUNKS_MAX 16

struct reader {
    struct cs_import *import;
    const uint8_t *at;
    size_t left;
    png_structp png;
    png_infop info;
    uint8_t *row;
    struct cs_picture picture;
    char *description; /* of a sheet that we wrote */
    GError **error;
};

static bool recognise(GBytes *bytes)
{
    size_t size;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    return size >= SIGNATURE_BYTES / 2 && png_sig_cmp(data, 0, SIGNATURE_BYTES / 2) == 0;
}

static void on_error(png_structp png, const char *message)
{
    struct reader *reader = png_get_error_ptr(png);
    if (reader->at)
        g_set_error(reader->error, CS_ERROR, CS_ERROR_INPUT,
                    "the PNG picture is damaged (%s); get a fresh copy", message);
    else
        g_set_error(reader->error, CS_ERROR, CS_ERROR_INPUT,
                    "the PNG picture is cut short; get a fresh copy");
    png_longjmp(png, 1);
}

/* They concern colour profiles and the like, which play no part here. */
static void on_warning(G_GNUC_UNUSED png_structp png, G_GNUC_UNUSED const char *message)
{
}

static void on_read(png_structp png, uint8_t *out, size_t count)
{
    struct reader *reader = png_get_io_ptr(png);
    /* libpng would first allocate and clear as much as a chunk claims to hold. */
    bool starts_chunk = png_get_io_state(png) & PNG_IO_CHUNK_HDR;
    if (count > reader->left || (starts_chunk && png_get_uint_32(reader->at) > reader->left)) {
        reader->at = NULL;
        png_error(png, "");
    }
    memcpy(out, reader->at, count);
    reader->at += count;
    reader->left -= count;
}

static void find_description(struct reader *reader)
{
    png_textp texts;
    int count = png_get_text(reader->png, reader->info, &texts, NULL);
    for (int i = 0; i < count && !reader->description; i++)
        if (strcmp(texts[i].key, CS_SHEET_KEYWORD) == 0)
            reader->description = g_strdup(texts[i].text);
}

/* Takes an interlaced picture pass by pass, so that only one row is ever held in colour. */
static void read_pixels(struct reader *reader)
{
    struct cs_picture *picture = &reader->picture;
    bool interlaced = png_get_interlace_type(reader->png, reader->info) != PNG_INTERLACE_NONE;
    for (int pass = 0; pass < (interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1); pass++) {
        int left = interlaced ? PNG_PASS_START_COL(pass) : 0;
        int top = interlaced ? PNG_PASS_START_ROW(pass) : 0;
        int across = interlaced ? PNG_PASS_COL_OFFSET(pass) : 1;
        int down = interlaced ? PNG_PASS_ROW_OFFSET(pass) : 1;
        for (int y = top; y < picture->height && left < picture->width; y += down) {
            png_read_row(reader->png, reader->row, NULL);
            const uint8_t *rgba = reader->row;
            for (int x = left; x < picture->width; x += across, rgba += 4)
                picture->pixels[(size_t)y * picture->width + x] = cs_shade_of(rgba, rgba[3]);
        }
    }
}

static bool read_chunks(struct reader *reader)
{
    png_structp png = reader->png;
    const struct cs_options *options = reader->import->options;
    png_set_read_fn(png, reader, on_read);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_chunk_malloc_max(png, CHUNK_BYTES_MAX);
    png_set_chunk_cache_max(png, CHUNKS_MAX);
    png_read_info(png, reader->info);
    if (!cs_option_text(options, CS_OPT_CELL))
        find_description(reader);
    struct cs_extent extent = {(int)png_get_image_width(png, reader->info),
                               (int)png_get_image_height(png, reader->info)};
    if (!cs_picture_check_limits(extent, reader->error) ||
        (!reader->description && !cs_picture_check_glyph(options, extent, false, reader->error)))
        return false;
    png_set_expand(png);
    png_set_strip_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    png_read_update_info(png, reader->info);
    reader->row = g_malloc(png_get_rowbytes(png, reader->info));
    reader->picture =
        (struct cs_picture){extent.width, extent.height,
                            g_new0(struct cs_shade, (size_t)extent.width * extent.height), false};
    read_pixels(reader);
    png_read_end(png, NULL);
    return true;
}

static bool decode(struct reader *reader)
{
    if (setjmp(png_jmpbuf(reader->png)))
        return false;
    return read_chunks(reader);
}

static struct cs_font *read_png(struct cs_import *import, GError **error)
{
    struct reader reader = {.import = import, .error = error};
    reader.at = g_bytes_get_data(import->bytes, &reader.left);
    reader.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader, on_error, on_warning);
    reader.info = png_create_info_struct(reader.png);
    struct cs_font *font = NULL;
    import->kind = CS_SOURCE_MODULE;
    if (decode(&reader))
        font = reader.description ? cs_sheet_to_font(&reader.picture, reader.description, error)
                                  : cs_picture_to_font(import, &reader.picture, error);
    png_destroy_read_struct(&reader.png, &reader.info, NULL);
    g_free(reader.row);
    g_free(reader.picture.pixels);
    g_free(reader.description);
    return font;
}

const struct cs_importer cs_png_importer = {recognise, read_png};
