#include "loader/host/device.h"

#include <string.h>

#include "loader/host/transfer.h"

#define SETTING_FIRST_DEVICE 56

struct bob_count bob_count(uint64_t number)
{
    struct bob_count count = {0};
    char digits[21];
    int length = g_snprintf(digits, sizeof digits, "%" G_GUINT64_FORMAT, number);
    for (int from = 0, to = 0; from < length; from++) {
        if (from > 0 && (length - from) % 3 == 0)
            count.text[to++] = ',';
        count.text[to++] = digits[from];
    }
    return count;
}

bool bob_fail_too_large(const struct bob_link *link, size_t size, uint32_t device, const char *part,
                        uint32_t capacity, GError **error)
{
    return bob_fail(error, BOB_ERROR_TOO_LARGE, link->port,
                    "the fonts are too large for device %u: they take %s bytes, and it holds %s. "
                    "Nothing was erased. Use a larger chip (--device), or make them smaller "
                    "('bobtool compile --fit %s')",
                    device, bob_count(size).text, bob_count(capacity).text, part);
}

uint32_t bob_device_used(const struct bob_device *device)
{
    return device->layout.pending ? 0 : wire_layout_size(&device->layout);
}

uint32_t bob_device_free(const struct bob_device *device)
{
    if (device->layout.pending || device->size == 0)
        return device->capacity;
    g_autoptr(GArray) runs = bob_free_runs(device, &device->layout);
    uint32_t room = 0;
    for (guint i = 0; i < runs->len; i++)
        room += g_array_index(runs, struct wire_extent, i).length;
    return room;
}

static bool check_number(const struct bob_link *link, uint32_t number, GError **error)
{
    if (number < FLASH_SPI_DEVICES || number == BOB_INTERNAL_DEVICE)
        return true;
    return bob_fail(error, BOB_ERROR_NO_DEVICE, link->port,
                    "there is no device %u: 0 to 2 are the SPI chips, and 4 is the internal flash",
                    number);
}

/* Without a record the contents are taken to end with the last font. */
static void trim_unrecorded(struct bob_device *device, const GArray *fonts)
{
    if (device->state != WIRE_DEVICE_UNRECORDED)
        return;
    struct wire_extent used = {0, 0};
    for (guint i = 0; i < fonts->len; i++) {
        const struct wire_font *font = &g_array_index(fonts, struct wire_font, i);
        if (font->device == device->number)
            used.length = MIN(device->size, MAX(used.length, font->offset + font->size));
    }
    device->layout = (struct wire_layout){0};
    if (used.length > 0)
        wire_layout_append(&device->layout, used, true);
}

static bool find_device(struct bob_link *link, uint32_t number, struct bob_device *device,
                        GError **error)
{
    if (!check_number(link, number, error) || !bob_request_device(link, number, device, error))
        return false;
    if (device->state == WIRE_DEVICE_OFF)
        return bob_fail(error, BOB_ERROR_DEVICE_OFF, link->port,
                        "device %u is off. Add --enable-device to turn it on", number);
    if (device->state == WIRE_DEVICE_ABSENT)
        return bob_fail(error, BOB_ERROR_NO_DEVICE, link->port,
                        "device %u is on, but no known flash chip answers there. Check the chip, "
                        "its wiring and the straps; 'bobtool status' lists the devices",
                        number);
    if (device->state != WIRE_DEVICE_UNRECORDED)
        return true;
    g_autoptr(GArray) fonts = bob_request_fonts(link, device->size, error);
    if (fonts)
        trim_unrecorded(device, fonts);
    return fonts != NULL;
}

bool bob_device_open(struct bob_link *link, uint32_t number, struct bob_device *device,
                     GError **error)
{
    if (!find_device(link, number, device, error))
        return false;
    return device->state != WIRE_DEVICE_TOO_NEW ||
           bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                    "device %u was written by newer firmware than the module has now. Upgrade the "
                    "module, or give up those fonts with 'bobtool erase'",
                    number);
}

static bool fill_status(struct bob_link *link, struct bob_status *status, GError **error)
{
    memcpy(status->version, link->session->version, sizeof status->version);
    status->newest_font_version = link->session->newest_font_version;
    uint32_t stored = 0;
    for (uint32_t i = 0; i < G_N_ELEMENTS(status->devices); i++) {
        uint32_t number = i < FLASH_SPI_DEVICES ? i : BOB_INTERNAL_DEVICE;
        if (!bob_request_device(link, number, &status->devices[i], error))
            return false;
        stored += bob_device_used(&status->devices[i]);
    }
    if (!(status->fonts = bob_request_fonts(link, stored, error)))
        return false;
    for (uint32_t i = 0; i < G_N_ELEMENTS(status->devices); i++)
        trim_unrecorded(&status->devices[i], status->fonts);
    return true;
}

struct bob_status *bob_status(struct bob_link *link, GError **error)
{
    g_autoptr(bob_status_t) status = g_new0(struct bob_status, 1);
    if (!bob_session_begin(link, error) || !bob_session_end(link, fill_status(link, status, error)))
        return NULL;
    return g_steal_pointer(&status);
}

void bob_status_free(struct bob_status *status)
{
    if (status && status->fonts)
        g_array_unref(status->fonts);
    g_free(status);
}

struct bob_range bob_font_range(const struct bob_status *status, guint nth)
{
    const struct wire_font *font = &g_array_index(status->fonts, struct wire_font, nth);
    const struct wire_layout *layout =
        &status->devices[MIN(font->device, FLASH_SPI_DEVICES)].layout;
    uint32_t start = 0, size = 0, segments = 0;
    for (uint32_t i = 0; i < layout->count; i++) {
        segments += wire_layout_starts(layout, i);
        if (segments <= font->segment)
            start += layout->extents[i].length;
        else if (segments == font->segment + 1u)
            size += layout->extents[i].length;
    }
    /* The firmware's list may stop short of the segment, but then more than padding follows. */
    uint32_t end = size - font->offset - font->size < 32 ? size : font->offset + font->size;
    if (nth + 1 < status->fonts->len && font[1].device == font->device &&
        font[1].segment == font->segment)
        end = font[1].offset;
    return (struct bob_range){start + font->offset, end - font->offset};
}

bool bob_enable_device(struct bob_link *link, uint32_t device, GError **error)
{
    if (!check_number(link, device, error))
        return false;
    struct bob_device known = {.state = WIRE_DEVICE_OFF};
    if (device == BOB_INTERNAL_DEVICE)
        return true;
    /* The commands are plain text, which noise can spoil: where that shows, try again. */
    for (int tries = 0; tries < 3; tries++) {
        if (!link->stock &&
            (!bob_session_begin(link, error) ||
             !bob_session_end(link, bob_request_device(link, device, &known, error))))
            return false;
        if (known.state != WIRE_DEVICE_OFF || (link->stock && tries > 0))
            return true;
        bob_note(link->watch, "Turning device %u on, and rebooting the module", device);
        if (!bob_set(link, SETTING_FIRST_DEVICE + device, 1, error) || !bob_save(link, error) ||
            !bob_reboot(link, error))
            return false;
    }
    return bob_fail(error, BOB_ERROR_NO_DEVICE, link->port,
                    "device %u stays off. Check that the straps make the module an SPI master",
                    device);
}

bool bob_load(struct bob_link *link, GBytes *image, const struct bob_load_options *options,
              struct bob_load_result *result, GError **error)
{
    *result = (struct bob_load_result){0};
    if (!check_number(link, options->device, error))
        return false;
    if (g_bytes_get_size(image) == 0)
        return bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port, "there is nothing to load");
    if (link->stock || options->stock_protocol)
        return bob_load_stock(link, image, options, result, error);
    return bob_load_fast(link, image, options, result, error);
}

static bool erase_fast(struct bob_link *link, uint32_t number, GError **error)
{
    struct bob_device device;
    const struct wire_layout none = {0};
    bob_session_hurry(link);
    if (!find_device(link, number, &device, error) ||
        !bob_request_commit(link, number, &none, error))
        return false;
    struct bob_meter meter;
    bob_meter_start(&meter, link->watch, "Erasing", device.capacity);
    if (bob_request_erase(link, &device, (struct wire_extent){0, device.capacity}, &meter, error))
        return true;
    bob_explain(error, "Device %u shows no fonts, but not all of their bytes are erased", number);
    return false;
}

bool bob_erase(struct bob_link *link, uint32_t device, GError **error)
{
    if (!link->stock)
        return bob_session_begin(link, error) &&
               bob_session_end(link, erase_fast(link, device, error));
    g_autoptr(GBytes) nothing = g_bytes_new_static("", 0);
    struct bob_load_result result = {0};
    return check_number(link, device, error) &&
           bob_load_stock(link, nothing, &(struct bob_load_options){.device = device}, &result,
                          error);
}

static bool read_into(struct bob_link *link, uint32_t number, bool raw, GByteArray *bytes,
                      GError **error)
{
    struct bob_device device;
    bob_session_hurry(link);
    if (!(raw ? find_device : bob_device_open)(link, number, &device, error))
        return false;
    if (raw)
        device.layout = (struct wire_layout){.count = 1, .extents = {{0, device.size}}};
    g_byte_array_set_size(bytes, bob_device_used(&device));
    struct bob_meter meter;
    bob_meter_start(&meter, link->watch, "Reading", bytes->len);
    for (uint32_t i = 0, at = 0; at < bytes->len; at += device.layout.extents[i++].length)
        if (!bob_request_read(link, number, device.layout.extents[i], bytes->data + at, &meter,
                              error))
            return false;
    return true;
}

GBytes *bob_read(struct bob_link *link, uint32_t device, bool raw, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    if (!bob_session_begin(link, error) ||
        !bob_session_end(link, read_into(link, device, raw, bytes, error)))
        return NULL;
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

static bool verify(struct bob_link *link, uint32_t number, GBytes *image, GError **error)
{
    struct bob_device device;
    uint32_t difference, address;
    bob_session_hurry(link);
    if (!bob_device_open(link, number, &device, error))
        return false;
    size_t size = g_bytes_get_size(image), used = bob_device_used(&device);
    if (used == 0)
        return bob_fail(error, BOB_ERROR_FLASH, link->port,
                        "device %u holds no fonts. Load the file", number);
    if (!bob_compare(link, number, &device.layout, image, &difference, &address, error))
        return false;
    if (difference < MIN(size, used))
        return bob_fail(error, BOB_ERROR_FLASH, link->port,
                        "device %u differs from the file at byte %u (flash address 0x%06X). Load "
                        "the file to make them the same",
                        number, difference, address);
    return size == used ||
           bob_fail(error, BOB_ERROR_FLASH, link->port,
                    "device %u differs from the file: it holds %s bytes, and the file has %s. Load "
                    "the file to make them the same",
                    number, bob_count(used).text, bob_count(size).text);
}

bool bob_verify(struct bob_link *link, uint32_t device, GBytes *image, GError **error)
{
    return bob_session_begin(link, error) &&
           bob_session_end(link, verify(link, device, image, error));
}
