/* bobtool ports and status. */
#include <stdio.h>

#include "fontcompiler/cli/port/legacy.h"
#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/model/text.h"
#include "loader/host/ports.h"

static void print_ports_json(const GPtrArray *ports)
{
    cJSON *json = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(json, "ports");
    for (guint i = 0; i < ports->len; i++) {
        const struct bob_port *port = ports->pdata[i];
        cJSON *item = cJSON_CreateObject();
        cli_json_add_text(item, "port", port->path);
        cJSON_AddStringToObject(item, "description", port->description);
        if (port->serial_number)
            cJSON_AddStringToObject(item, "serial_number", port->serial_number);
        cJSON_AddBoolToObject(item, "permitted", port->permitted);
        cJSON_AddItemToArray(list, item);
    }
    cli_print_json(json);
}

static bool run_ports(const struct cli_args *args, GError **error)
{
    (void)error;
    g_autoptr(GPtrArray) ports = bob_ports_list();
    if (cli_has(args, "json")) {
        print_ports_json(ports);
        return true;
    }
    for (guint i = 0; i < ports->len; i++) {
        const struct bob_port *port = ports->pdata[i];
        printf("%-14s %s%s%s%s\n", port->path, port->description,
               port->serial_number ? ", serial number " : "",
               port->serial_number ? port->serial_number : "",
               port->permitted ? "" : " (no permission)");
    }
    if (ports->len == 0)
        cli_note("There are no serial ports. Plug in an adapter, or start a virtual module with "
                 "'bobsim --main PATH'.");
    return true;
}

const struct cli_command cli_ports_command = {
    .name = "ports",
    .usage = "[--json]",
    .summary = "list the serial ports",
    .options = {cli_json_options},
    .run = run_ports,
};

cJSON *cli_fonts_json(const GArray *fonts)
{
    cJSON *list = cJSON_CreateArray();
    for (guint i = 0; i < fonts->len; i++) {
        const struct wire_font *font = &g_array_index(fonts, struct wire_font, i);
        g_autofree char *crc = g_strdup_printf("%08x", font->crc);
        cJSON *item = cJSON_CreateObject();
        cJSON_AddNumberToObject(item, "index", font->index);
        cli_json_add_text(item, "name", font->name);
        cJSON_AddNumberToObject(item, "device", font->device);
        cJSON_AddStringToObject(item, "format", font->format == 1 ? "v1" : "v2");
        cJSON_AddNumberToObject(item, "glyphs", font->glyphs);
        cJSON_AddNumberToObject(item, "height", font->height);
        cJSON_AddNumberToObject(item, "depth", font->depth);
        cJSON_AddNumberToObject(item, "bytes", font->size);
        if (font->format != 1)
            cJSON_AddStringToObject(item, "crc", crc);
        cJSON_AddItemToArray(list, item);
    }
    return list;
}

void cli_fonts_table(GString *text, const GArray *fonts)
{
    g_string_append(text, "  index  device  format  glyphs  height      bytes  CRC       name\n");
    for (guint i = 0; i < fonts->len; i++) {
        const struct wire_font *font = &g_array_index(fonts, struct wire_font, i);
        g_autofree char *name = cs_text_printable(font->name);
        g_autofree char *crc = g_strdup_printf("%08x", font->crc);
        g_string_append_printf(text, "  %5u  %6u  V%-5u  %6s  %6u  %9s  %-8s  %s\n", font->index,
                               font->device, font->format, cs_grouped(font->glyphs).text,
                               font->height, cs_grouped(font->size).text,
                               font->format == 1 ? "-" : crc, *name ? name : "(none)");
    }
}

static const struct state {
    const char *word, *text;
} off = {"off", "off"}, absent = {"absent", "on, but no chip answers"}, ready = {"ready", ""},
  interrupted = {"interrupted", "; a load was interrupted: run it again"},
  too_new = {"too-new", "; written by newer firmware"};

static const struct state *state_of(const struct bob_device *device)
{
    if (device->size == 0)
        return device->state == WIRE_DEVICE_OFF ? &off : &absent;
    if (device->state == WIRE_DEVICE_TOO_NEW)
        return &too_new;
    return device->layout.pending ? &interrupted : &ready;
}

static void describe_device(const struct bob_device *device, GString *text, cJSON *list)
{
    cJSON *item = cJSON_CreateObject();
    cJSON_AddItemToArray(list, item);
    cJSON_AddNumberToObject(item, "device", device->number);
    cJSON_AddStringToObject(item, "state", state_of(device)->word);
    g_string_append_printf(text, "  %u  ", device->number);
    if (device->size > 0) {
        cJSON_AddStringToObject(item, "part", device->part);
        cJSON_AddNumberToObject(item, "page_size", device->page_size);
        cJSON_AddNumberToObject(item, "capacity", device->capacity);
        cJSON_AddNumberToObject(item, "used", bob_device_used(device));
        cJSON_AddNumberToObject(item, "free", bob_device_free(device));
        g_string_append_printf(
            text, "%s, %u-byte pages: %s of %s bytes used, %s free", device->part,
            device->page_size, cs_grouped(bob_device_used(device)).text,
            cs_grouped(device->capacity).text, cs_grouped(bob_device_free(device)).text);
    }
    g_string_append_printf(text, "%s\n", state_of(device)->text);
}

/* Its report has no published layout, so it is shown as it comes. */
static bool describe_stock(struct bob_link *link, struct cli_report *report, GError **error)
{
    g_autofree char *raw = bob_report(link, error);
    if (!raw)
        return false;
    g_autoptr(GString) shown = g_string_new(NULL);
    for (const char *at = raw; *at; at++)
        if (g_ascii_isprint(*at) || *at == '\n' || *at == '\t')
            g_string_append_c(shown, *at);
    g_strchomp(shown->str);
    cJSON_AddStringToObject(report->json, "report", shown->str);
    g_string_append_printf(report->text,
                           "Firmware: stock (V1 fonts, the stock protocol)\nIts own report:\n%s\n",
                           shown->str);
    return true;
}

static bool describe(struct bob_link *link, const void *data, struct cli_report *report,
                     GError **error)
{
    (void)data;
    g_string_append_printf(report->text, "%s: BOB-4, %s port at %s baud\n", link->port,
                           link->debug_port ? "debug" : "main", cs_grouped(link->baud).text);
    if (*link->banner) {
        g_string_append_printf(report->text, "Status: %s\n", link->banner);
        cJSON_AddStringToObject(report->json, "status", link->banner);
    }
    if (link->stock)
        return describe_stock(link, report, error);
    g_autoptr(bob_status_t) status = bob_status(link, error);
    if (!status)
        return false;
    g_autofree char *version = cs_text_printable(status->version);
    cJSON_AddStringToObject(report->json, "version", version);
    g_string_append_printf(
        report->text, "Firmware: Conscriptor %s (V1 and V2 fonts, the fast protocol)\nDevices:\n",
        version);
    cJSON *devices = cJSON_AddArrayToObject(report->json, "devices");
    for (size_t i = 0; i < G_N_ELEMENTS(status->devices); i++)
        describe_device(&status->devices[i], report->text, devices);
    cJSON_AddItemToObject(report->json, "fonts", cli_fonts_json(status->fonts));
    g_string_append(report->text, status->fonts->len ? "Custom fonts:\n" : "Custom fonts: none\n");
    if (status->fonts->len > 0)
        cli_fonts_table(report->text, status->fonts);
    return true;
}

static bool run_status(const struct cli_args *args, GError **error)
{
    if (cli_is_for_legacy(args))
        return cli_legacy_status(args, error);
    return cli_for_each_port(args, describe, NULL, error);
}

const struct cli_command cli_status_command = {
    .name = "status",
    .usage = "--port P...",
    .summary = "show a module's firmware, devices and fonts",
    .options = {cli_port_options, cli_json_options},
    .run = run_status,
};
