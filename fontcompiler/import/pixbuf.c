/* Pictures other than PNG, through GdkPixbuf. */
#include <gdk-pixbuf/gdk-pixbuf.h>
#include <string.h>

#include "fontcompiler/import/lazy.h"
#include "fontcompiler/import/picture.h"

#define FUNCTIONS(X)                         \
    X(g_object_unref)                        \
    X(g_signal_connect_data)                 \
    X(gdk_pixbuf_format_get_name)            \
    X(gdk_pixbuf_format_is_scalable)         \
    X(gdk_pixbuf_get_height)                 \
    X(gdk_pixbuf_get_n_channels)             \
    X(gdk_pixbuf_get_rowstride)              \
    X(gdk_pixbuf_get_width)                  \
    X(gdk_pixbuf_apply_embedded_orientation) \
    X(gdk_pixbuf_read_pixels)                \
    X(gdk_pixbuf_loader_close)               \
    X(gdk_pixbuf_loader_get_format)          \
    X(gdk_pixbuf_loader_get_pixbuf)          \
    X(gdk_pixbuf_loader_new_with_type)       \
    X(gdk_pixbuf_loader_new)                 \
    X(gdk_pixbuf_loader_set_size)            \
    X(gdk_pixbuf_loader_write)

#define BLOCK_BYTES 4096

struct reader {
    struct {
        FUNCTIONS(CS_LAZY_MEMBER)
    } call;
    const struct cs_options *options;
    GdkPixbufLoader *loader;
    bool sized, resized;
    int rows_decoded;
    GError *refusal;
};

static void on_size(GdkPixbufLoader *loader, int width, int height, struct reader *reader)
{
    struct cs_extent extent = {MAX(1, width), MAX(1, height)};
    GdkPixbufFormat *format = reader->call.gdk_pixbuf_loader_get_format(loader);
    reader->sized = true;
    reader->resized = format && reader->call.gdk_pixbuf_format_is_scalable(format) &&
                      !cs_option_text(reader->options, CS_OPT_CELL);
    if (reader->refusal || !cs_picture_check_limits(extent, &reader->refusal) ||
        !cs_picture_check_glyph(reader->options, extent, reader->resized, &reader->refusal)) {
        /* This is how a loader is told to stop. */
        reader->call.gdk_pixbuf_loader_set_size(loader, 0, 0);
    } else if (reader->resized) {
        extent = cs_picture_resized(reader->options, extent, true);
        reader->call.gdk_pixbuf_loader_set_size(loader, extent.width, extent.height);
    }
}

static void on_rows(G_GNUC_UNUSED GdkPixbufLoader *loader, G_GNUC_UNUSED int x, G_GNUC_UNUSED int y,
                    G_GNUC_UNUSED int width, int height, struct reader *reader)
{
    reader->rows_decoded = MIN(reader->rows_decoded + height, G_MAXINT / 2);
}

/* Some loaders grumble on standard error at being stopped. */
static void ignore_log(G_GNUC_UNUSED const char *domain, G_GNUC_UNUSED GLogLevelFlags level,
                       G_GNUC_UNUSED const char *message, G_GNUC_UNUSED void *data)
{
}

static bool feed(struct reader *reader, GBytes *bytes, GError **cause)
{
    size_t size;
    const guchar *data = g_bytes_get_data(bytes, &size);
    for (size_t at = 0; at < size && !reader->refusal; at += BLOCK_BYTES)
        /* A write that fails closes the loader itself. */
        if (!reader->call.gdk_pixbuf_loader_write(reader->loader, data + at,
                                                  MIN(BLOCK_BYTES, size - at), cause))
            return false;
    return reader->call.gdk_pixbuf_loader_close(reader->loader, cause);
}

static struct cs_font *to_font(struct reader *reader, struct cs_import *import, GdkPixbuf *stored,
                               GError **error)
{
    GdkPixbuf *pixbuf = reader->call.gdk_pixbuf_apply_embedded_orientation(stored);
    struct cs_extent extent = {reader->call.gdk_pixbuf_get_width(pixbuf),
                               reader->call.gdk_pixbuf_get_height(pixbuf)};
    struct cs_picture picture = {extent.width, extent.height,
                                 g_new(struct cs_shade, (size_t)extent.width * extent.height),
                                 reader->resized};
    int channels = reader->call.gdk_pixbuf_get_n_channels(pixbuf);
    size_t stride = (size_t)reader->call.gdk_pixbuf_get_rowstride(pixbuf);
    struct cs_shade *shade = picture.pixels;
    for (int y = 0; y < picture.height; y++) {
        const uint8_t *pixel = reader->call.gdk_pixbuf_read_pixels(pixbuf) + y * stride;
        for (int x = 0; x < picture.width; x++, pixel += channels)
            *shade++ = cs_shade_of(pixel, channels == 4 ? pixel[3] : 255);
    }
    reader->call.g_object_unref(pixbuf);
    /* Turning it upright may have changed what the options make of it. */
    const struct cs_options *options = reader->resized ? &(struct cs_options){0} : import->options;
    struct cs_font *font = cs_picture_check_glyph(options, extent, false, error)
                               ? cs_picture_to_font(import, &picture, error)
                               : NULL;
    g_free(picture.pixels);
    return font;
}

static void explain(struct reader *reader, const GError *cause, GError **error)
{
    GdkPixbufFormat *format = reader->call.gdk_pixbuf_loader_get_format(reader->loader);
    if (reader->refusal) {
        g_propagate_error(error, reader->refusal);
        return;
    }
    if (!format)
        return;
    g_autofree char *name = reader->call.gdk_pixbuf_format_get_name(format);
    g_autofree char *why = g_strdup(cause ? cause->message : "rows are missing");
    /* TGA has no signature, so all sorts of files pass for one. */
    if (reader->sized || strcmp(name, "tga") != 0)
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "the %s picture is damaged or cut short (%s); get a fresh copy", name,
                    g_strstrip(g_strdelimit(why, "\r\n", ' ')));
}

/* GdkPixbuf knows these by their extensions, and not always by their content. */
static const char *text_format_of(GBytes *bytes)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    g_autofree char *start = g_strndup(size ? data : "", MIN(size, BLOCK_BYTES));
    if (start[0] == 'P' && start[1] >= '1' && start[1] <= '6' && g_ascii_isspace(start[2]))
        return "pnm";
    if (strstr(start, "#define") && strstr(start, "_width") && strstr(start, "_bits"))
        return "xbm";
    return strstr(start, "<svg") && !strstr(start, "<html") ? "svg" : NULL;
}

struct cs_font *cs_import_other_picture(struct cs_import *import, GError **error)
{
    struct reader reader = {.options = import->options};
    if (!cs_lazy_load("libgdk_pixbuf-2.0.so.0", (const char *const[]){FUNCTIONS(CS_LAZY_NAME) NULL},
                      &reader.call, error))
        return NULL;
    const char *type = text_format_of(import->bytes);
    reader.loader = type ? reader.call.gdk_pixbuf_loader_new_with_type(type, NULL)
                         : reader.call.gdk_pixbuf_loader_new();
    if (!reader.loader) {
        g_set_error(error, CS_ERROR, CS_ERROR_SYSTEM,
                    "GdkPixbuf has no loader for %s pictures here; install one (on Debian, SVG's "
                    "is in librsvg2-common), or convert it to PNG",
                    type);
        return NULL;
    }
    reader.call.g_signal_connect_data(reader.loader, "size-prepared", G_CALLBACK(on_size), &reader,
                                      NULL, 0);
    reader.call.g_signal_connect_data(reader.loader, "area-updated", G_CALLBACK(on_rows), &reader,
                                      NULL, 0);
    g_autoptr(GError) cause = NULL;
    guint handler = g_log_set_handler("GdkPixbuf", G_LOG_LEVEL_WARNING, ignore_log, NULL);
    bool fed = feed(&reader, import->bytes, &cause) && !reader.refusal;
    g_log_remove_handler("GdkPixbuf", handler);
    GdkPixbuf *pixbuf = fed ? reader.call.gdk_pixbuf_loader_get_pixbuf(reader.loader) : NULL;
    struct cs_font *font = NULL;
    /* Some loaders call a picture whole when its file ends early. */
    if (pixbuf &&
        (reader.resized || reader.rows_decoded >= reader.call.gdk_pixbuf_get_height(pixbuf)))
        font = to_font(&reader, import, pixbuf, error);
    else
        explain(&reader, cause, error);
    reader.call.g_object_unref(reader.loader);
    return font;
}
