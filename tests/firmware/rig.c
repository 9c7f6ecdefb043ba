#include "tests/firmware/rig.h"

#include <string.h>

#include "tests/firmware/fonts.h"
#include "tests/support/check.h"

static void send_bytes(void *context, enum board_port port, const uint8_t *bytes, uint32_t length)
{
    g_string_append_len(((struct rig *)context)->sent[port], (const char *)bytes, length);
}

static void configure(void *context, const struct board_setup *setup)
{
    ((struct rig *)context)->setup = *setup;
}

static void set_rts(void *context, bool ready)
{
    ((struct rig *)context)->rts = ready;
}

static void read_pins(void *context, struct board_pins *pins)
{
    *pins = ((struct rig *)context)->pins;
}

struct rig *rig_new(void)
{
    static GBytes *fonts;
    struct rig *rig = g_new0(struct rig, 1);

    if (!fonts)
        fonts = system_fonts_image();
    rig->bank = sim_bank_new();
    rig->pins.straps = BOARD_DEFAULT_STRAPS;
    rig->board = (struct board){
        .context = rig,
        .system_fonts =
            byte_source_of_memory(g_bytes_get_data(fonts, NULL), (uint32_t)g_bytes_get_size(fonts)),
        .flash = &rig->bank->hardware,
        .send = send_bytes,
        .configure = configure,
        .set_rts = set_rts,
        .read_pins = read_pins,
    };
    for (int port = 0; port < BOARD_PORTS; port++)
        rig->sent[port] = g_string_new("");
    rig->module = g_new(struct module, 1);
    return rig;
}

void rig_free(struct rig *rig)
{
    CHECK_STR(rig->bank->supply.last_breach, "");
    for (int port = 0; port < BOARD_PORTS; port++)
        g_string_free(rig->sent[port], true);
    sim_bank_free(rig->bank);
    g_free(rig->module);
    g_free(rig);
}

void rig_burn(struct rig *rig, int device, GBytes *image)
{
    uint8_t *cells =
        device == FLASH_INTERNAL_DEVICE ? rig->bank->internal : rig->bank->sockets[device].cells;
    const size_t size = g_bytes_get_size(image);

    memcpy(cells, g_bytes_get_data(image, NULL), size);
    g_bytes_unref(image);
}

void rig_settle(struct rig *rig)
{
    do {
        rig->status = module_poll(rig->module);
        if (rig->status == MODULE_REBOOT) {
            rig->reboots++;
            module_restart(rig->module);
        }
    } while (rig->status == MODULE_BUSY || rig->status == MODULE_REBOOT);
}

void rig_power_up(struct rig *rig)
{
    sim_bank_power_up(rig->bank);
    memset(rig->module, 0xA5, sizeof *rig->module);
    module_boot(rig->module, &rig->board);
    rig_settle(rig);
}

void rig_fields(struct rig *rig, int count)
{
    for (int i = 0; i < count; i++) {
        module_field(rig->module);
        rig_settle(rig);
    }
}

void rig_send_bytes(struct rig *rig, enum board_port port, const void *bytes, size_t length)
{
    for (size_t sent = 0; sent < length && rig->status != MODULE_BOOTLOADER;) {
        const uint32_t taken = module_receive(rig->module, port, (const uint8_t *)bytes + sent,
                                              (uint32_t)MIN(length - sent, MODULE_POLL_BYTES));
        sent += taken;
        if (taken == 0)
            module_field(rig->module);
        rig_settle(rig);
    }
}

void rig_send(struct rig *rig, const char *text)
{
    rig_send_bytes(rig, BOARD_MAIN_PORT, text, strlen(text));
}

void rig_forget_output(struct rig *rig)
{
    for (int port = 0; port < BOARD_PORTS; port++)
        g_string_truncate(rig->sent[port], 0);
}

GByteArray *rig_screen(const struct rig *rig)
{
    const int width = module_screen_width(rig->module);
    const int height = module_screen_height(rig->module);
    GByteArray *pixels = g_byte_array_set_size(g_byte_array_new(), (guint)(width * height));

    for (int y = 0; y < height; y++)
        module_screen_row(rig->module, y, pixels->data + y * width);
    return pixels;
}
