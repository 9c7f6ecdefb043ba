#include "fontcompiler/module/install.h"

#include <string.h>

#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/v1.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/screen_check.h"
#include "loader/host/requests.h"

/* Far past the largest chip, so that a file that is merely too large is told so. */
#define FILE_LIMIT (64 * CS_MIB)

static const struct font *font_at(const GArray *fonts, guint nth)
{
    return &g_array_index(fonts, struct font, nth);
}

static const struct wire_font *listed_at(const GArray *fonts, guint nth)
{
    return &g_array_index(fonts, struct wire_font, nth);
}

GBytes *cs_module_read_file(const char *path, GError **error)
{
    g_autoptr(GBytes) image = cs_file_read(path, FILE_LIMIT, error);
    if (!image)
        return NULL;
    g_autoptr(GArray) fonts = cs_image_open(image, error);
    if (!fonts) {
        g_prefix_error(error, "%s: ", path);
        return NULL;
    }
    return g_steal_pointer(&image);
}

char *cs_module_select_command(const char *name, GError **error)
{
    for (const char *at = name; *at; at++) {
        if (g_ascii_iscntrl(*at)) {
            g_set_error(error, CS_ERROR, CS_ERROR_USAGE, "a font's name cannot hold control codes");
            return NULL;
        }
    }
    return g_strdup_printf("\033X%s\033\\\033[z", name);
}

static bool rename_for_v1(const struct bob_link *link, GPtrArray *fonts, GError **error)
{
    for (guint i = 0; i < fonts->len; i++) {
        struct cs_font *font = fonts->pdata[i];
        g_autofree char *name = cs_font_name_for(font->name, FONT_V1);
        if (strcmp(name, font->name) == 0)
            continue;
        for (guint other = 0; other < fonts->len; other++)
            if (strcmp(name, ((struct cs_font *)fonts->pdata[other])->name) == 0)
                return cs_fail(error, CS_ERROR_LIMIT,
                               "two fonts would both be named \"%s\", since V1 keeps %d ASCII "
                               "characters: give them shorter names",
                               name, FONT_V1_NAME_MAX);
        bob_note(link->watch, "The font \"%s\" is named \"%s\" in V1", font->name, name);
        cs_font_set_name(font, name);
    }
    return true;
}

static GBytes *convert_to_v1(const struct bob_link *link, GBytes *image, GError **error)
{
    g_autoptr(GPtrArray) fonts = cs_image_decode(image, NULL, error);
    GBytes *converted =
        fonts && rename_for_v1(link, fonts, error) ? cs_v1_encode(fonts, error) : NULL;
    if (converted)
        bob_note(link->watch,
                 "The module has stock firmware, so the fonts were converted from V2 "
                 "to V1: %s bytes",
                 cs_grouped(g_bytes_get_size(converted)).text);
    else
        g_prefix_error(error,
                       "%s: the module has stock firmware, which reads only V1, and these V2 fonts "
                       "cannot be converted, so nothing was erased: ",
                       link->port);
    return converted;
}

static bool check_version(const struct bob_link *link, const GArray *fonts, GError **error)
{
    for (guint i = 0; i < fonts->len; i++) {
        const struct font *font = font_at(fonts, i);
        if (font->format == FONT_V2 && font->version > link->session->newest_font_version)
            return bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                            "the fonts are in V2 format version %u, and the module reads up to "
                            "version %u. Nothing was erased. Upgrade its firmware, or load V1",
                            font->version, link->session->newest_font_version);
    }
    return true;
}

static bool has_name(const GArray *fonts, const char *name)
{
    for (guint i = 0; *name && i < fonts->len; i++)
        if (strcmp(font_at(fonts, i)->name, name) == 0)
            return true;
    return false;
}

static bool add(struct bob_link *link, uint32_t device, const GArray *fonts,
                struct cs_install_result *result, GError **error)
{
    g_autoptr(bob_status_t) status = bob_status(link, error);
    if (!status)
        return false;
    g_autoptr(GArray) drops = g_array_new(FALSE, FALSE, sizeof(struct bob_range));
    for (guint i = 0; i < status->fonts->len; i++) {
        const struct wire_font *old = listed_at(status->fonts, i);
        if (old->device != device || !has_name(fonts, old->name))
            continue;
        struct bob_range range = bob_font_range(status, i);
        g_autofree char *name = cs_text_printable(old->name);
        g_array_append_val(drops, range);
        bob_note(link->watch, "Replacing the font \"%s\"", name);
    }
    return bob_edit(link, device, (const struct bob_range *)drops->data, drops->len, result->image,
                    &result->load, error);
}

/* Asks the firmware what it found, which is the last word on whether the fonts can be used. */
static bool list_installed(struct bob_link *link, uint32_t device, const GArray *fonts,
                           struct cs_install_result *result, GError **error)
{
    g_autoptr(bob_status_t) status = bob_status(link, error);
    if (!status) {
        bob_explain(error, "The load itself was complete");
        return false;
    }
    result->fonts = g_array_new(FALSE, FALSE, sizeof(struct wire_font));
    unsigned in_last_segment = 0, segment = 0;
    for (guint i = 0; i < status->fonts->len; i++) {
        const struct wire_font *font = listed_at(status->fonts, i);
        g_autofree char *name = cs_text_printable(font->name);
        if (font->device == device) {
            g_array_append_val(result->fonts, *font);
            in_last_segment = font->segment == segment ? in_last_segment + 1 : 1;
            segment = font->segment;
        } else if (has_name(fonts, font->name)) {
            bob_note(link->watch,
                     "Device %u also has a font named \"%s\": that name selects the "
                     "one with the lower index",
                     font->device, name);
        }
    }
    uint64_t starts = status->devices[MIN(device, FLASH_SPI_DEVICES)].layout.starts;
    unsigned listed = segment + 1 == (unsigned)__builtin_popcountll(starts) ? in_last_segment : 0;
    return listed >= fonts->len ||
           bob_fail(error, BOB_ERROR_REFUSED, link->port,
                    "the fonts are stored on device %u, but the module lists only %u of the %u, "
                    "and %u custom fonts in all. Remove some, so that each can have an index",
                    device, listed, fonts->len, status->fonts->len);
}

static bool install_fast(struct bob_link *link, const GArray *fonts,
                         const struct cs_install_options *options, struct cs_install_result *result,
                         GError **error)
{
    uint32_t device = options->load.device;
    bob_session_hurry(link);
    return check_version(link, fonts, error) &&
           (options->add ? add(link, device, fonts, result, error)
                         : bob_load(link, result->image, &options->load, &result->load, error)) &&
           list_installed(link, device, fonts, result, error);
}

/* Our firmware can be asked afterwards what the stock protocol left in its flash. */
static bool install_by_stock_protocol(struct bob_link *link, const GArray *fonts,
                                      const struct cs_install_options *options,
                                      struct cs_install_result *result, GError **error)
{
    if (!link->stock && !(bob_session_begin(link, error) &&
                          bob_session_end(link, check_version(link, fonts, error))))
        return false;
    if (!bob_load(link, result->image, &options->load, &result->load, error))
        return false;
    if (link->stock && !options->check_screen)
        return true;
    result->load.verified = cs_module_verify(link, options->load.device, result->image, error);
    return result->load.verified;
}

bool cs_module_install(struct bob_link *link, GBytes *image,
                       const struct cs_install_options *options, struct cs_install_result *result,
                       GError **error)
{
    *result = (struct cs_install_result){0};
    g_autoptr(GArray) fonts = cs_image_open(image, error);
    if (!fonts || (link->stock && options->check_screen && !cs_screen_check_possible(link, error)))
        return false;
    bool fast = options->add || !(link->stock || options->load.stock_protocol);
    /* Stock firmware cannot add, which beginning a session explains. */
    if (fast && link->stock)
        return bob_session_begin(link, error);
    result->font_count = fonts->len;
    result->converted = link->stock && font_at(fonts, 0)->format == FONT_V2;
    result->format = link->stock ? FONT_V1 : font_at(fonts, 0)->format;
    result->image = result->converted ? convert_to_v1(link, image, error) : g_bytes_ref(image);
    if (!result->image ||
        (options->enable_device && !bob_enable_device(link, options->load.device, error)))
        return false;
    if (!fast)
        return install_by_stock_protocol(link, fonts, options, result, error);
    return bob_session_begin(link, error) &&
           bob_session_end(link, install_fast(link, fonts, options, result, error));
}

void cs_install_result_clear(struct cs_install_result *result)
{
    g_clear_pointer(&result->image, g_bytes_unref);
    g_clear_pointer(&result->fonts, g_array_unref);
}

static bool fail_no_such_font(const struct bob_link *link, const GArray *fonts, const char *wanted,
                              GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < fonts->len; i++) {
        const struct wire_font *font = listed_at(fonts, i);
        g_autofree char *name = cs_text_printable(font->name);
        g_string_append_printf(names, "%s%u \"%s\" (device %u)", i > 0 ? ", " : "", font->index,
                               name, font->device);
    }
    g_autofree char *shown = cs_text_printable(wanted);
    return bob_fail(error, BOB_ERROR_REFUSED, link->port,
                    "there is no custom font \"%s\" to remove. The module has %s", shown,
                    fonts->len > 0 ? names->str : "none");
}

static bool find_font(const struct bob_link *link, const GArray *fonts, uint32_t device,
                      const char *wanted, guint *nth, GError **error)
{
    gint64 index = -1;
    if (!cs_text_to_int(wanted, &index))
        index = -1;
    unsigned named = 0, numbered = 0;
    for (guint i = 0; i < fonts->len; i++) {
        const struct wire_font *font = listed_at(fonts, i);
        if (device != CS_ANY_DEVICE && font->device != device)
            continue;
        if (strcmp(font->name, wanted) == 0) {
            named++;
            *nth = i;
        } else if (font->index == index && named == 0) {
            numbered++;
            *nth = i;
        }
    }
    if (named > 1)
        return bob_fail(error, BOB_ERROR_REFUSED, link->port,
                        "%u fonts have that name. Give the device, or the font's index from "
                        "'bobtool status'",
                        named);
    return named + numbered > 0 || fail_no_such_font(link, fonts, wanted, error);
}

static bool remove_font(struct bob_link *link, uint32_t device, const char *font,
                        struct wire_font *removed, GError **error)
{
    g_autoptr(bob_status_t) status = bob_status(link, error);
    guint nth = 0;
    if (!status || !find_font(link, status->fonts, device, font, &nth, error))
        return false;
    *removed = *listed_at(status->fonts, nth);
    struct bob_range range = bob_font_range(status, nth);
    struct bob_load_result result;
    return bob_edit(link, removed->device, &range, 1, NULL, &result, error);
}

bool cs_module_remove(struct bob_link *link, uint32_t device, const char *font,
                      struct wire_font *removed, GError **error)
{
    return bob_session_begin(link, error) &&
           bob_session_end(link, remove_font(link, device, font, removed, error));
}

bool cs_module_verify(struct bob_link *link, uint32_t device, GBytes *image, GError **error)
{
    g_autoptr(GArray) fonts = cs_image_open(image, error);
    if (!fonts)
        return false;
    if (link->stock) {
        g_autoptr(GBytes) v1 = font_at(fonts, 0)->format == FONT_V1
                                   ? g_bytes_ref(image)
                                   : convert_to_v1(link, image, error);
        return v1 && cs_screen_check(link, v1, error);
    }
    g_autoptr(GError) difference = NULL;
    if (bob_verify(link, device, image, &difference))
        return true;
    /* Fonts that were added or removed one by one differ from a file in the links between them. */
    if (g_error_matches(difference, BOB_ERROR, BOB_ERROR_FLASH)) {
        g_autoptr(bob_status_t) status = bob_status(link, NULL);
        bool alike = status && bob_device_used(&status->devices[MIN(device, FLASH_SPI_DEVICES)]) ==
                                   g_bytes_get_size(image);
        guint nth = 0;
        for (guint i = 0; alike && i < status->fonts->len; i++) {
            const struct wire_font *font = listed_at(status->fonts, i);
            if (font->device == device)
                alike = nth < fonts->len && strcmp(font->name, font_at(fonts, nth++)->name) == 0;
        }
        g_autoptr(GBytes) stored = alike ? cs_module_read_back(link, device, NULL) : NULL;
        if (stored && g_bytes_equal(stored, image))
            return true;
    }
    g_propagate_error(error, g_steal_pointer(&difference));
    return false;
}
