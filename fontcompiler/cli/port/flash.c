/* bobtool remove, read, verify and erase. */
#include <stdio.h>

#include "fontcompiler/cli/port/port.h"
#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "fontcompiler/module/install.h"

struct target {
    uint32_t device;
    const char *operand;
    GBytes *image;
    bool enable;
};

static bool prepare(struct bob_link *link, const struct target *target, GError **error)
{
    return !target->enable || bob_enable_device(link, target->device, error);
}

static bool remove_one(struct bob_link *link, const void *data, struct cli_report *report,
                       GError **error)
{
    const struct target *target = data;
    struct wire_font font;
    if (!cs_module_remove(link, target->device, target->operand, &font, error))
        return false;
    g_autofree char *name = cs_text_printable(font.name);
    cli_json_add_text(report->json, "name", font.name);
    cJSON_AddNumberToObject(report->json, "device", font.device);
    g_string_append_printf(report->text, "%s: removed font %u, \"%s\", from device %u\n",
                           link->port, font.index, name, font.device);
    return true;
}

static bool run_remove(const struct cli_args *args, GError **error)
{
    struct target target = {.device = CS_ANY_DEVICE, .operand = args->operands[0]};
    return cli_device(args, &target.device, error) &&
           cli_for_each_port(args, remove_one, &target, error);
}

static const struct cli_option remove_options[] = {
    {"device", 'd', "N", "look only on this device"},
    {0},
};

const struct cli_command cli_remove_command = {
    .name = "remove",
    .usage = "NAME|INDEX --port P... [--device N]",
    .summary = "remove one font, without touching the others",
    .details = "The fonts after it move down one index. Needs Conscriptor firmware.\n",
    .options = {cli_port_options, remove_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run_remove,
};

static void warn_of_extension(const char *path, GBytes *image)
{
    g_autoptr(GArray) fonts = cs_image_open(image, NULL);
    bool v1 = fonts && g_array_index(fonts, struct font, 0).format == FONT_V1;
    if (fonts && cs_path_has_extension(path, v1 ? ".bf2" : ".b4f"))
        cli_warn("%s holds %s, as the device does; 'bobtool compile' converts it", path,
                 v1 ? "V1 (.b4f)" : "V2 (.bf2)");
}

static bool run_read(const struct cli_args *args, GError **error)
{
    uint32_t device = BOB_INTERNAL_DEVICE;
    const char *path = cli_output(args, error);
    if (!path || !cli_device(args, &device, error))
        return false;
    g_autoptr(bob_link) link = cli_connect(args, error);
    if (!link || (cli_has(args, "enable-device") && !bob_enable_device(link, device, error)))
        return false;
    bool raw = cli_has(args, "raw");
    g_autoptr(GBytes) bytes =
        raw ? bob_read(link, device, true, error) : cs_module_read_back(link, device, error);
    if (!bytes ||
        !cs_file_save(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error))
        return false;
    if (!raw)
        warn_of_extension(path, bytes);
    cli_note("%s: %s bytes from device %u", path, cs_grouped(g_bytes_get_size(bytes)).text, device);
    return true;
}

static const struct cli_option read_options[] = {
    {"output", 'o', "OUT", "the file to write"},
    {"raw", 0, NULL, "every byte of the flash, as a chip programmer would read it"},
    {0},
};

const struct cli_command cli_read_command = {
    .name = "read",
    .usage = "--port P [--device N] -o OUT",
    .summary = "read a device's fonts back into a file",
    .details = "Needs Conscriptor firmware.\n",
    .options = {cli_port_options, cli_device_options, read_options},
    .run = run_read,
};

static bool verify_one(struct bob_link *link, const void *data, struct cli_report *report,
                       GError **error)
{
    const struct target *target = data;
    cli_json_add_text(report->json, "file", target->operand);
    cJSON_AddNumberToObject(report->json, "device", target->device);
    if (!prepare(link, target, error) ||
        !cs_module_verify(link, target->device, target->image, error))
        return false;
    if (link->stock)
        g_string_append_printf(report->text, "%s: the module draws %s, verified by screen dump\n",
                               link->port, target->operand);
    else
        g_string_append_printf(report->text, "%s: device %u holds %s, verified\n", link->port,
                               target->device, target->operand);
    return true;
}

static bool run_verify(const struct cli_args *args, GError **error)
{
    struct target target = {BOB_INTERNAL_DEVICE, args->operands[0], NULL,
                            cli_has(args, "enable-device")};
    if (!cli_device(args, &target.device, error))
        return false;
    g_autoptr(GBytes) image = cs_module_read_file(target.operand, error);
    target.image = image;
    return image && cli_for_each_port(args, verify_one, &target, error);
}

const struct cli_command cli_verify_command = {
    .name = "verify",
    .usage = "FILE --port P... [--device N]",
    .summary = "check that a device holds a file",
    .details =
        "On stock firmware this draws every glyph and reads the screen back: use the main port.\n",
    .options = {cli_port_options, cli_device_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run_verify,
};

static bool erase_one(struct bob_link *link, const void *data, struct cli_report *report,
                      GError **error)
{
    const struct target *target = data;
    cJSON_AddNumberToObject(report->json, "device", target->device);
    if (!prepare(link, target, error) || !bob_erase(link, target->device, error))
        return false;
    g_string_append_printf(report->text, "%s: erased device %u\n", link->port, target->device);
    return true;
}

static bool run_erase(const struct cli_args *args, GError **error)
{
    struct target target = {BOB_INTERNAL_DEVICE, NULL, NULL, cli_has(args, "enable-device")};
    return cli_device(args, &target.device, error) &&
           cli_for_each_port(args, erase_one, &target, error);
}

const struct cli_command cli_erase_command = {
    .name = "erase",
    .usage = "--port P... [--device N]",
    .summary = "erase all of a device's fonts",
    .options = {cli_port_options, cli_device_options, cli_json_options},
    .run = run_erase,
};
