#include "conscriptor/bench/session/load.h"

#include <string.h>

#include "conscriptor/bench/session/showing.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/setup.h"

#define MOST_NAMED 6

struct load load_of(Document *document, const char *preview_text)
{
    return (struct load){
        .snapshot = snapshot_take(document),
        .device = cs_project_device(document_settings(document)),
        .text = g_strdup(preview_text),
        .font = document_font_index(document),
        .code = document_code(document),
    };
}

void load_clear(struct load *load)
{
    snapshot_free(load->snapshot);
    g_free(load->text);
    g_free(load->message);
    g_free(load->screen);
}

static bool is_kept(const GArray *kept, const char *name)
{
    for (unsigned i = 0; kept && i < kept->len; i++)
        if (strcmp(g_array_index(kept, struct font, i).name, name) == 0)
            return true;
    return false;
}

char *load_list_fonts(const struct bob_status *status, uint32_t device, const GArray *kept)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (unsigned i = 0; i < status->fonts->len; i++) {
        const struct wire_font *font = &g_array_index(status->fonts, struct wire_font, i);
        if (font->device == device && !is_kept(kept, font->name))
            g_ptr_array_add(names, cs_text_printable(font->name));
    }
    GString *list = g_string_new(NULL);
    for (unsigned i = 0; i < MIN(names->len, MOST_NAMED); i++)
        g_string_append_printf(list, "%s“%s”",
                               i == 0               ? ""
                               : i + 1 < names->len ? ", "
                                                    : " and ",
                               (const char *)names->pdata[i]);
    if (names->len > MOST_NAMED)
        g_string_append_printf(list, " and %u more", names->len - MOST_NAMED);
    return g_string_free(list, names->len == 0);
}

static void ask_of_stock(struct load *load)
{
    bool chip = load->device != BOB_INTERNAL_DEVICE;
    if (load->consents & LOAD_REPLACE)
        return;
    load->asks = LOAD_REPLACE | (chip ? LOAD_ENABLE : 0);
    load->message = g_strdup_printf(
        "This replaces every font on device %u. Stock firmware cannot say which those are%s.",
        load->device,
        chip ? ", or whether the device is on. Turning it on saves the settings and reboots" : "");
}

/* Turns the device on if it may, since only then can its fonts be seen. */
static bool ask(struct load *load, struct bob_link *link, GBytes *image, GError **error)
{
    if (link->stock) {
        ask_of_stock(load);
        return load->asks || !(load->consents & LOAD_ENABLE) ||
               bob_enable_device(link, load->device, error);
    }
    if (load->consents & LOAD_ENABLE && !bob_enable_device(link, load->device, error))
        return false;
    g_autoptr(bob_status_t) status = bob_status(link, error);
    g_autoptr(GArray) ours = status ? cs_image_open(image, error) : NULL;
    if (!ours)
        return false;
    g_autofree char *lost = load_list_fonts(status, load->device, ours);
    if (status_device(status, load->device)->state == WIRE_DEVICE_OFF) {
        load->asks = LOAD_ENABLE;
        load->message = g_strdup_printf(
            "Device %u is off. Turning it on saves the module's settings and reboots it.",
            load->device);
    } else if (lost && !load->add && !(load->consents & LOAD_REPLACE)) {
        load->asks = LOAD_REPLACE;
        load->message = g_strdup_printf(
            "This replaces %s on device %u, which the project does not have.", lost, load->device);
    }
    return true;
}

static char *describe(const struct load *load, const struct cs_install_result *result)
{
    size_t size = g_bytes_get_size(result->image);
    GString *text = g_string_new(NULL);
    g_string_printf(text,
                    result->load.unchanged ? "Device %u has %s already" : "Device %u now has %s",
                    load->device, result->font_count == 1 ? "the font" : "the fonts");
    g_string_append_printf(text, ": V%d, %s bytes", result->format, cs_grouped(size).text);
    if (!result->load.unchanged && result->load.sent < size)
        g_string_append_printf(text, ", of which %s were sent", cs_grouped(result->load.sent).text);
    g_string_append(text, result->load.verified
                              ? ". Verified."
                              : ". Unverified: stock firmware cannot read its flash back.");
    return g_string_free(text, FALSE);
}

static bool show(struct load *load, struct bob_link *link, const GPtrArray *fonts,
                 const struct cs_install_result *result, GError **error)
{
    if (link->stock && link->debug_port) {
        bob_note(link->watch,
                 "The preview is not printed: stock firmware takes text only on its main port");
        return true;
    }
    g_autofree char *input = showing_input(&(struct showing){load->snapshot->project, fonts, result,
                                                             load->text, load->font, load->code});
    if (bob_send(link, input, strlen(input), NULL, error) &&
        (link->stock || (load->screen = bob_screenshot(link, error))))
        return true;
    bob_explain(error, "The load itself was complete");
    return false;
}

bool load_run(struct load *load, struct worker *worker, GError **error)
{
    const struct snapshot *snapshot = load->snapshot;
    struct cs_job *job = worker_job(worker);
    g_autoptr(GPtrArray) fonts = snapshot_fonts(snapshot, job, error);
    g_autoptr(GBytes) image =
        fonts ? cs_setup_image(snapshot->project, fonts, snapshot->output, job, error) : NULL;
    struct bob_link *link = image ? worker_link(worker, error) : NULL;
    if (!link || !ask(load, link, image, error))
        return false;
    if (load->asks)
        return true;
    struct cs_install_options options = {.load.device = load->device,
                                         .add = load->add && !link->stock,
                                         .check_screen = load->check_screen};
    struct cs_install_result result;
    bool done = cs_module_install(link, image, &options, &result, error) &&
                show(load, link, fonts, &result, error);
    if (done)
        load->message = describe(load, &result);
    load->verified = result.load.verified;
    cs_install_result_clear(&result);
    return done;
}
