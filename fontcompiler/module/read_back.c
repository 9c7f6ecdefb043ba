#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/v1.h"
#include "fontcompiler/module/install.h"
#include "loader/host/session.h"

static GBytes *as_v2(const struct font *font, GError **error)
{
    if (font->format == FONT_V2)
        return cs_image_extract(font);
    g_autoptr(CsFont) decoded = cs_image_decode_font(font, NULL, error);
    return decoded ? cs_v2_encode_font(decoded, CS_COMPRESS_FAST, 0, error) : NULL;
}

/* Chains the fonts that the module lists, which may lie in several segments. */
static GBytes *reassemble(const struct bob_link *link, const struct bob_status *status,
                          uint32_t device, GBytes *contents, GError **error)
{
    struct byte_source source = byte_source_of_memory(g_bytes_get_data(contents, NULL),
                                                      (uint32_t)g_bytes_get_size(contents));
    g_autoptr(GArray) fonts = g_array_new(FALSE, FALSE, sizeof(struct font));
    unsigned v2_count = 0;
    for (guint i = 0; i < status->fonts->len; i++) {
        struct font font;
        if (g_array_index(status->fonts, struct wire_font, i).device != device ||
            font_open(&font, &source, bob_font_range(status, i).offset) != FONT_OK)
            continue;
        g_array_append_val(fonts, font);
        v2_count += font.format == FONT_V2;
    }
    if (fonts->len == 0) {
        bob_set_error(error, BOB_ERROR_FLASH, link->port,
                      "device %u holds no fonts. 'bobtool status' shows where there are some, and "
                      "--raw reads the flash whatever is in it",
                      device);
        return NULL;
    }
    if (v2_count > 0 && v2_count < fonts->len)
        bob_note(link->watch, "The device has V1 and V2 fonts, so all are saved as V2");
    g_autoptr(GPtrArray) images = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    for (guint i = 0; i < fonts->len; i++) {
        const struct font *font = &g_array_index(fonts, struct font, i);
        GBytes *image = v2_count > 0 ? as_v2(font, error) : cs_image_extract(font);
        if (!image)
            return NULL;
        g_ptr_array_add(images, image);
    }
    return v2_count > 0 ? cs_v2_join(images) : cs_v1_join(images);
}

GBytes *cs_module_read_back(struct bob_link *link, uint32_t device, GError **error)
{
    if (!bob_session_begin(link, error))
        return NULL;
    g_autoptr(GBytes) contents = bob_read(link, device, false, error);
    g_autoptr(bob_status_t) status = contents ? bob_status(link, error) : NULL;
    if (!bob_session_end(link, status != NULL) || !status)
        return NULL;
    g_autoptr(GArray) fonts = cs_image_open(contents, NULL);
    if (fonts && status->devices[MIN(device, FLASH_SPI_DEVICES)].layout.starts == 1)
        return g_steal_pointer(&contents);
    return reassemble(link, status, device, contents, error);
}
