/* The host's end of the stock protocol, on both ports: see docs/stock-protocol.md. */
#include <string.h>

#include "loader/host/transfer.h"
#include "loader/wire/stock.h"

enum {
    LINE_TEXT = 56,
    MOST_REFUSALS = 25,
    REFUSALS_TO_GO_BACK = 10,
    MOST_ERASE_REFUSALS = 3,
    REPLY_MS = 1000,
    ERASE_REPLY_MS = 3000,
    /* The largest chips take about a minute, and stock firmware says nothing meanwhile. */
    CHIP_ERASE_MS = 120000,
    NUDGES = 3,
    SMALLEST_CHIP = 120 * 1024,
};

enum answer {
    FAILED,
    REFUSED,
    ACCEPTED,
};

struct step {
    const char *text;
    gint64 reply_ms; /* before the module is asked whether it is still there */
    gint64 busy_ms;  /* that it may then take to say so */
};

/* Timing marks, and the end of a banner, are no reply. */
static const char *main_reply(const GString *text)
{
    return text->str + strspn(text->str, "\f\r\n");
}

static bool has_main_reply(const GString *text, const void *context)
{
    (void)context;
    return *main_reply(text) != '\0';
}

/* After a reply that did not come, or made no sense, gets back in step with the module. */
static bool resynchronise(struct bob_link *link, GString *text, gint64 busy_ms, GError **error)
{
    const char *nudge = link->debug_port ? "\n" : "\030\033[1}";
    bob_text_test *done = link->debug_port ? bob_has_prompt : bob_has_banner;
    int heard = 0;
    for (int i = 0; i < NUDGES && heard == 0; i++) {
        gint64 deadline = bob_after_ms(i == 0 ? MAX(busy_ms, REPLY_MS) : REPLY_MS);
        if (!bob_serial_write(link->serial, nudge, strlen(nudge), error))
            return false;
        heard = bob_collect(link, text, done, NULL, deadline + bob_serial_time(link->serial, 40),
                            error);
    }
    if (heard == 0)
        return bob_fail_silent(link, error);
    /* A module that was only slow has more to say. */
    return heard > 0 && bob_serial_discard(link->serial, bob_after_ms(100), error);
}

static bool complains(const GString *text)
{
    g_autofree char *lower = g_ascii_strdown(text->str, -1);
    return strstr(lower, "error") || strstr(lower, "fail") || strstr(lower, "unknown") ||
           strchr(lower, WIRE_NAK);
}

static enum answer run_step(struct bob_link *link, struct step step, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    size_t length = strlen(step.text);
    gint64 deadline = bob_after_ms(step.reply_ms) + bob_serial_time(link->serial, length + 8);
    if (!bob_serial_write(link->serial, step.text, length, error))
        return FAILED;
    bob_text_test *done = link->debug_port ? bob_has_prompt : has_main_reply;
    int heard = bob_collect(link, text, done, NULL, deadline, error);
    if (heard < 0)
        return FAILED;
    bool clear = heard > 0 && (link->debug_port || *main_reply(text) == WIRE_ACK ||
                               *main_reply(text) == WIRE_NAK);
    if (!clear && !resynchronise(link, text, step.busy_ms, error))
        return FAILED;
    if (!link->debug_port)
        return *main_reply(text) == WIRE_ACK ? ACCEPTED : REFUSED;
    /* A late prompt may be the nudge's, after a lost line. For a block, that is not enough. */
    if (g_str_has_prefix(step.text, "str"))
        return clear ? ACCEPTED : REFUSED;
    return (clear || step.busy_ms > 0) && !complains(text) ? ACCEPTED : REFUSED;
}

static enum answer send_block_lines(struct bob_link *link, const char *text, const char *command,
                                    bool again, GError **error)
{
    enum answer answer = ACCEPTED;
    /* A line that noise cut in two drew a prompt too many. */
    if (again && !bob_serial_discard(link->serial, bob_after_ms(20), error))
        return FAILED;
    if (again)
        answer = run_step(link, (struct step){"strclr\n", REPLY_MS, 0}, error);
    for (size_t at = 0; answer == ACCEPTED && at < strlen(text); at += LINE_TEXT) {
        g_autofree char *line = g_strdup_printf("str %.*s\n", LINE_TEXT, text + at);
        answer = run_step(link, (struct step){line, REPLY_MS, 0}, error);
    }
    return answer == ACCEPTED ? run_step(link, (struct step){command, REPLY_MS, 0}, error) : answer;
}

static enum answer offer_block(struct bob_link *link, uint32_t device, GBytes *image,
                               uint32_t address, bool again, GError **error)
{
    const uint8_t *block = (const uint8_t *)g_bytes_get_data(image, NULL) + address;
    uint32_t size = MIN(WIRE_BLOCK_SIZE, (uint32_t)g_bytes_get_size(image) - address);
    char text[WIRE_BLOCK_TEXT_SIZE + 1];
    text[wire_block_encode(block, size, text)] = '\0';
    uint32_t checksum = wire_block_checksum(block, size);
    g_autofree char *command =
        link->debug_port
            ? g_strdup_printf("memory write %u %u %u\n", device, address, checksum)
            : g_strdup_printf("\033X%s\033\\\033[91;%u;%u;%u|", text, device, address, checksum);
    return link->debug_port ? send_block_lines(link, text, command, again, error)
                            : run_step(link, (struct step){command, REPLY_MS, 0}, error);
}

static bool send_block(struct bob_link *link, uint32_t device, GBytes *image, uint32_t address,
                       uint32_t *retries, GError **error)
{
    for (int tries = 0; tries < MOST_REFUSALS; tries++, ++*retries) {
        /* Noise may have hidden the refusal of the block before, which the module still wants. */
        if (tries >= REFUSALS_TO_GO_BACK && address > 0 &&
            offer_block(link, device, image, address - WIRE_BLOCK_SIZE, true, error) == FAILED)
            return false;
        enum answer answer = offer_block(link, device, image, address, tries > 0, error);
        if (answer != REFUSED)
            return answer == ACCEPTED;
    }
    return bob_fail(error, BOB_ERROR_REFUSED, link->port,
                    "the module refused the block at address 0x%06X %d times. The device may end "
                    "there or be write-protected, or the line or the power supply may be poor",
                    address, MOST_REFUSALS);
}

static enum answer insist(struct bob_link *link, struct step step, uint32_t *retries,
                          GError **error)
{
    enum answer answer = run_step(link, step, error);
    for (int tries = 1; answer == REFUSED && tries < MOST_ERASE_REFUSALS; tries++, ++*retries)
        answer = run_step(link, step, error);
    return answer;
}

static bool erase(struct bob_link *link, uint32_t device, uint32_t *retries, GError **error)
{
    g_autofree char *command = link->debug_port ? g_strdup_printf("memory erase %u 0\n", device)
                                                : g_strdup_printf("\033[93;%u;0|", device);
    bool chip = device != BOB_INTERNAL_DEVICE;
    struct step step = {command, ERASE_REPLY_MS, chip && link->stock ? CHIP_ERASE_MS : REPLY_MS};
    struct bob_meter meter;
    bob_meter_start(&meter, link->watch, "Erasing", 0);
    enum answer answer = insist(link, step, retries, error);
    if (answer == FAILED)
        bob_explain(error, "Device %u may have been erased. Run the same command again", device);
    if (answer != REFUSED)
        return answer == ACCEPTED;
    return bob_fail(error, chip ? BOB_ERROR_DEVICE_OFF : BOB_ERROR_REFUSED, link->port,
                    "the module refused to erase device %u. %s", device,
                    chip ? "If it is off, add --enable-device; otherwise check that a chip is "
                           "fitted there, and is not write-protected"
                         : "Check its power supply, and reboot it");
}

static bool flush(struct bob_link *link, uint32_t device, uint32_t *retries, GError **error)
{
    g_autofree char *command = link->debug_port ? g_strdup_printf("memory flush %u 1\n", device)
                                                : g_strdup_printf("\033[92;%u;1|", device);
    enum answer answer = insist(link, (struct step){command, ERASE_REPLY_MS, 0}, retries, error);
    if (answer != REFUSED)
        return answer == ACCEPTED;
    return bob_fail(error, BOB_ERROR_REFUSED, link->port,
                    "the module refused to finish the load. Check its power supply and the cable");
}

/* The report's layout is unpublished, but any chip that it names is fitted, so the largest of them
 * is a safe limit. NULL when it names none. */
static const struct flash_part *largest_part_named(const char *report)
{
    const struct flash_part *largest = NULL;
    for (const struct flash_part *part = flash_parts; part < flash_parts + FLASH_PART_COUNT; part++)
        if (strcasestr(report, part->name) &&
            (!largest || flash_part_size(part) > flash_part_size(largest)))
            largest = part;
    return largest;
}

static bool check_size(struct bob_link *link, size_t size, const struct bob_load_options *options,
                       GError **error)
{
    if (!link->stock) {
        struct bob_device device;
        if (!bob_session_begin(link, error) ||
            !bob_session_end(link, bob_device_open(link, options->device, &device, error)))
            return false;
        return size <= device.capacity ||
               bob_fail_too_large(link, size, options->device, device.part, device.capacity, error);
    }
    if (options->device == BOB_INTERNAL_DEVICE)
        return size <= FLASH_INTERNAL_FONTS_SIZE ||
               bob_fail_too_large(link, size, options->device, "internal",
                                  FLASH_INTERNAL_FONTS_SIZE, error);
    const struct flash_part *part = options->part;
    if (!part && size > SMALLEST_CHIP) {
        g_autofree char *report = bob_report(link, error);
        if (!report)
            return false;
        if (!(part = largest_part_named(report)))
            bob_note(link->watch, "The module does not name its chip, so whether the fonts fit is "
                                  "not known beforehand; --part names it");
    }
    part = part ? part : flash_part_named("AT45DB642D");
    return size <= flash_part_size(part) ||
           bob_fail_too_large(link, size, options->device, part->name, flash_part_size(part),
                              error);
}

static bool send_blocks(struct bob_link *link, GBytes *image, uint32_t device,
                        struct bob_load_result *result, GError **error)
{
    uint32_t size = (uint32_t)g_bytes_get_size(image);
    struct bob_meter meter;
    bob_meter_start(&meter, link->watch, "Writing", size);
    while (result->sent < size) {
        uint32_t step = MIN(WIRE_BLOCK_SIZE, size - result->sent);
        if (!send_block(link, device, image, result->sent, &result->retries, error))
            return false;
        result->sent += step;
        bob_meter_add(&meter, step);
    }
    return true;
}

bool bob_load_stock(struct bob_link *link, GBytes *image, const struct bob_load_options *options,
                    struct bob_load_result *result, GError **error)
{
    result->baud = link->baud;
    if (options->keep_old)
        return bob_fail(error, BOB_ERROR_UNSUPPORTED, link->port,
                        "the stock protocol starts by erasing the old fonts. Leave out --keep-old");
    if (!check_size(link, g_bytes_get_size(image), options, error) ||
        !bob_serial_discard(link->serial, 0, error) ||
        !erase(link, options->device, &result->retries, error))
        return false;
    if (send_blocks(link, image, options->device, result, error) &&
        flush(link, options->device, &result->retries, error))
        return true;
    bob_explain(error,
                "The load is incomplete: device %u was erased, and has no usable fonts. Run the "
                "same command again",
                options->device);
    return false;
}
