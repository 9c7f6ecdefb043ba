#include "tests/loader/rig.h"

#include <asm/termbits.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "fontcompiler/codec/v2.h"
#include "fontcompiler/export/v1.h"
#include "tests/support/check.h"

static bool line_is_open(const struct rig *rig)
{
    uint32_t baud = rig->port == BOARD_MAIN_PORT ? rig->baud : BOB_DEBUG_BAUD;
    return !rig->bank->supply.off && (rig->line_limit == 0 || baud <= rig->line_limit);
}

static size_t spoil(struct rig *rig, uint8_t *bytes, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        if (rig->noise == 0 || g_rand_double(rig->random) >= rig->noise)
            bytes[kept++] = bytes[i];
        else if (g_rand_boolean(rig->random))
            bytes[kept++] = bytes[i] ^ (uint8_t)g_rand_int_range(rig->random, 1, 256);
    }
    return kept;
}

static void send(void *context, enum board_port port, const uint8_t *bytes, uint32_t length)
{
    struct rig *rig = context;
    if (port != rig->port || rig->master < 0 || !line_is_open(rig))
        return;
    uint8_t *copy = g_memdup2(bytes, length);
    size_t kept = spoil(rig, copy, length);
    g_assert(write(rig->master, copy, kept) == (ssize_t)kept);
    g_free(copy);
}

static void configure(void *context, const struct board_setup *setup)
{
    ((struct rig *)context)->baud = setup->baud;
}

static void read_pins(void *context, struct board_pins *pins)
{
    (void)context;
    *pins = (struct board_pins){.straps = BOARD_DEFAULT_STRAPS, .video = BOARD_NTSC_VIDEO};
}

static void listen(struct rig *rig, int wait_ms)
{
    struct pollfd port = {rig->master, POLLIN, 0};
    uint8_t bytes[MODULE_POLL_BYTES];
    gint64 before = g_get_monotonic_time();
    bool ready = poll(&port, 1, wait_ms) > 0;
    rig->bank->supply.now_ns += (g_get_monotonic_time() - before) * 1000;
    size_t room = MIN(sizeof bytes, module_room(rig->module, rig->port));
    ssize_t count = ready ? read(rig->master, bytes, room) : 0;
    if (count <= 0)
        return;
    rig->received += (size_t)count;
    if (line_is_open(rig) && (rig->deaf_from == 0 || rig->received < rig->deaf_from))
        module_receive(rig->module, rig->port, bytes, (uint32_t)spoil(rig, bytes, (size_t)count));
}

static void *run(void *context)
{
    struct rig *rig = context;
    while (!rig->stop && !rig->bank->supply.off) {
        enum module_status status = module_poll(rig->module);
        if (status == MODULE_REBOOT)
            module_restart(rig->module);
        if (status == MODULE_WAITING)
            module_field(rig->module);
        listen(rig, status == MODULE_IDLE ? 10 : 0);
    }
    close(rig->master);
    rig->master = -1;
    return NULL;
}

struct rig *rig_new(const char *part)
{
    struct rig *rig = g_new0(struct rig, 1);
    rig->bank = sim_bank_new();
    rig->module = g_new(struct module, 1);
    rig->random = g_rand_new_with_seed(1);
    rig->board = (struct board){
        .context = rig,
        .system_fonts = byte_source_of_memory(NULL, 0),
        .flash = &rig->bank->hardware,
        .send = send,
        .configure = configure,
        .read_pins = read_pins,
    };
    if (part) {
        sim_bank_attach(rig->bank, 0, part);
        struct bob_link *link = rig_on(rig);
        REQUIRE(bob_set(link, 56, 1, NULL) && bob_save(link, NULL));
        rig_off(rig, link);
    }
    return rig;
}

void rig_free(struct rig *rig)
{
    CHECK_STR(rig->bank->supply.last_breach, "");
    sim_bank_free(rig->bank);
    g_rand_free(rig->random);
    g_free(rig->module);
    g_free(rig);
}

struct bob_link *rig_on(struct rig *rig)
{
    rig->master = -1;
    module_boot(rig->module, &rig->board);
    rig->master = posix_openpt(O_RDWR | O_NOCTTY);
    REQUIRE(rig->master >= 0 && unlockpt(rig->master) == 0 &&
            ptsname_r(rig->master, rig->path, sizeof rig->path) == 0);
    /* Held open, so that the master never sees a hang-up; and raw, so that it hears no echo. */
    rig->slave = open(rig->path, O_RDWR | O_NOCTTY);
    REQUIRE(ioctl(rig->slave, TCSETS2, &(struct termios2){.c_cflag = CS8 | CREAD | B9600}) == 0);
    rig->received = 0;
    rig->stop = false;
    rig->thread = g_thread_new("module", run, rig);
    uint32_t baud = rig->port == BOARD_MAIN_PORT ? rig->baud : BOB_DEBUG_BAUD;
    struct bob_link *link = bob_connect(rig->path, baud, NULL, NULL);
    REQUIRE(link);
    return link;
}

void rig_off(struct rig *rig, struct bob_link *link)
{
    bob_link_close(link);
    rig->stop = true;
    g_assert(write(rig->slave, "", 1) <= 1);
    g_thread_join(rig->thread);
    close(rig->slave);
    sim_bank_power_up(rig->bank);
}

bool rig_install(struct rig *rig, GBytes *image, const struct cs_install_options *options,
                 struct bob_load_result *result, GError **error)
{
    struct bob_link *link = rig_on(rig);
    struct cs_install_result installed;
    bool done = cs_module_install(link, image, options, &installed, error);
    if (result)
        *result = installed.load;
    cs_install_result_clear(&installed);
    rig_off(rig, link);
    return done;
}

GBytes *rig_contents(struct rig *rig, uint32_t device)
{
    static struct store store;
    GByteArray *bytes = g_byte_array_new();
    struct byte_source segment;
    store_open(&store, &rig->bank->hardware, 1);
    for (uint32_t i = 0; store_segment(&store, device, i, &segment); i++) {
        /* Without a record, what counts is how far the fonts reach. */
        if (store_device(&store, device)->state == WIRE_DEVICE_UNRECORDED) {
            struct font_walk walk;
            struct font font;
            font_walk_begin(&walk, &segment);
            while (font_walk_next(&walk, &font) != FONT_END)
                continue;
            segment.size = walk.offset;
        }
        g_byte_array_set_size(bytes, bytes->len + segment.size);
        CHECK(segment.size == 0 ||
              byte_source_read(&segment, 0, bytes->data + bytes->len - segment.size, segment.size));
    }
    return g_byte_array_free_to_bytes(bytes);
}

bool rig_holds(struct rig *rig, uint32_t device, GBytes *image)
{
    g_autoptr(GBytes) contents = rig_contents(rig, device);
    return image ? g_bytes_equal(contents, image) : g_bytes_get_size(contents) == 0;
}

uint8_t *rig_cells(struct rig *rig, uint32_t device, uint32_t *size)
{
    bool internal = device == BOB_INTERNAL_DEVICE;
    *size = internal ? FLASH_INTERNAL_SIZE : rig->bank->sockets[device].size;
    return internal ? rig->bank->internal : rig->bank->sockets[device].cells;
}

GBytes *rig_font(const char *name, enum font_format format, uint32_t bytes, uint32_t seed)
{
    enum {
        WIDTH = 32,
        HEIGHT = 64,
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(CsFont) font = cs_font_new(name);
    font->height = HEIGHT;
    font->ascent = HEIGHT - 1;
    for (uint32_t n = 0; n * WIDTH * HEIGHT / 8 < bytes; n++) {
        struct cs_glyph glyph =
            cs_glyph_make(' ' + n, (struct cs_box){0, -font->ascent, WIDTH, HEIGHT}, WIDTH);
        for (int y = 0; y < HEIGHT; y++)
            glyph.bits[y * GLYPH_ROW_WORDS(WIDTH)] = g_rand_int(random);
        cs_font_put(font, glyph);
    }
    GBytes *image = format == FONT_V1 ? cs_v1_encode_font(font, NULL)
                                      : cs_v2_encode_font(font, CS_COMPRESS_NONE, 1, NULL);
    REQUIRE(image);
    return image;
}

GBytes *rig_random_bytes(uint32_t size, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    uint8_t *bytes = g_malloc(size);
    for (uint32_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)g_rand_int(random);
    return g_bytes_new_take(bytes, size);
}
