#include "loader/target/fast.h"

#include <string.h>

#include "loader/wire/bytes.h"

enum {
    WORKING_INTERVAL_MS = 50,
    LOWEST_BAUD = 46,
    HIGHEST_BAUD = 1000000,
};

/* The reply is built over the request, so a handler reads all its arguments first. */
struct exchange {
    const uint8_t *in;
    uint32_t in_length;
    uint8_t *out;
    uint32_t out_length;
    struct store_device *device; /* for a request that starts with one */
};

static uint32_t now(const struct fast_session *session)
{
    return session->hooks->milliseconds(session->context);
}

static void send_message(struct fast_session *session, uint8_t *message, uint32_t length)
{
    message[0] |= WIRE_REPLY;
    wire_frame(message, length, session->hooks->send, session->context);
    session->spoke_ms = now(session);
}

static void send_notice(struct fast_session *session, enum wire_request type)
{
    uint8_t message[WIRE_REPLY_HEADER + WIRE_CRC_SIZE] = {(uint8_t)type};
    send_message(session, message, WIRE_REPLY_HEADER);
}

/* Lets the host tell long work from a dead line. */
static void keep_alive(struct fast_session *session)
{
    if (now(session) - session->spoke_ms >= WORKING_INTERVAL_MS + 160000 / session->baud)
        send_notice(session, WIRE_WORKING);
}

static void set_baud(struct fast_session *session, uint32_t baud)
{
    if (baud != session->baud)
        session->hooks->set_baud(session->context, baud);
    session->baud = baud;
}

static void put_text(uint8_t *out, const char *text, uint32_t size)
{
    memset(out, 0, size);
    for (uint32_t i = 0; i + 1 < size && text[i]; i++)
        out[i] = (uint8_t)text[i];
}

static enum wire_result hello(struct fast_session *session, struct exchange *x)
{
    x->out[0] = WIRE_FAST_VERSION;
    x->out[1] = session->hooks->newest_font_version;
    wire_put16(x->out + 2, session->line.buffer);
    wire_put32(x->out + 4, session->line.baud);
    put_text(x->out + 8, session->hooks->firmware_version, WIRE_FIRMWARE_VERSION_SIZE);
    x->out_length = 8 + WIRE_FIRMWARE_VERSION_SIZE;
    return WIRE_OK;
}

static enum wire_result close_session(struct fast_session *session, struct exchange *x)
{
    (void)x;
    session->active = false;
    return WIRE_OK;
}

static enum wire_result echo(struct fast_session *session, struct exchange *x)
{
    (void)session;
    if (x->in_length > WIRE_MAX_DATA)
        return WIRE_BAD_REQUEST;
    memmove(x->out, x->in, x->in_length);
    x->out_length = x->in_length;
    return WIRE_OK;
}

static enum wire_result change_rate(struct fast_session *session, struct exchange *x)
{
    uint32_t baud = wire_get32(x->in);
    if (session->line.debug_port || baud < LOWEST_BAUD || baud > HIGHEST_BAUD)
        return WIRE_BAD_REQUEST;
    session->next_baud = baud;
    return WIRE_OK;
}

static enum wire_result describe_device(struct fast_session *session, struct exchange *x)
{
    const struct store_device *device = store_device(session->store, x->in[0]);
    if (!device)
        return WIRE_NO_DEVICE;
    x->out[0] = (uint8_t)device->state;
    wire_put32(x->out + 1, device->flash.size);
    wire_put32(x->out + 5, device->capacity);
    wire_put16(x->out + 9, device->flash.page_size);
    wire_put16(x->out + 11, device->flash.erase_size);
    put_text(x->out + 13, device->flash.size ? flash_name(&device->flash) : "",
             WIRE_PART_NAME_SIZE);
    x->out_length = WIRE_DEVICE_SIZE;
    x->out_length += wire_layout_encode(&device->layout, x->out + x->out_length);
    return WIRE_OK;
}

static enum wire_result list_fonts(struct fast_session *session, struct exchange *x)
{
    uint32_t first = wire_get16(x->in), most = x->in[2];
    struct wire_font font = {0};
    for (uint32_t i = 0; i < most && i < WIRE_MAX_DATA / WIRE_FONT_SIZE; i++) {
        if (!session->hooks->font(session->context, first + i, &font))
            break;
        wire_font_encode(&font, x->out + x->out_length);
        x->out_length += WIRE_FONT_SIZE;
    }
    return WIRE_OK;
}

static bool is_inside(const struct store_device *device, uint32_t address, uint32_t length)
{
    return address <= device->flash.size && length <= device->flash.size - address;
}

static enum wire_result read_flash(struct fast_session *session, struct exchange *x)
{
    uint32_t address = wire_get32(x->in + 1), length = wire_get32(x->in + 5);
    if (length > WIRE_MAX_DATA || !is_inside(x->device, address, length))
        return WIRE_OUT_OF_RANGE;
    session->store->fault_address = address;
    x->out_length = length;
    return flash_read(&x->device->flash, address, x->out, length) ? WIRE_OK : WIRE_FLASH_FAULT;
}

static bool digest_range(struct fast_session *session, struct flash_device *flash, uint32_t address,
                         uint32_t length, struct wire_digest *digest)
{
    uint8_t bytes[256];
    for (uint32_t done = 0; done < length; done += sizeof bytes) {
        uint32_t step = length - done < sizeof bytes ? length - done : sizeof bytes;
        session->store->fault_address = address + done;
        if (!flash_read(flash, address + done, bytes, step))
            return false;
        wire_digest_add(digest, bytes, step);
        keep_alive(session);
    }
    return true;
}

static enum wire_result digest_blocks(struct fast_session *session, struct exchange *x)
{
    uint32_t address = wire_get32(x->in + 1), length = wire_get32(x->in + 5);
    uint32_t block = wire_get32(x->in + 9);
    if (!is_inside(x->device, address, length))
        return WIRE_OUT_OF_RANGE;
    if (length == 0 || block == 0 || (length - 1) / block >= WIRE_MAX_DATA / WIRE_DIGEST_SIZE)
        return WIRE_BAD_REQUEST;
    while (length > 0) {
        uint32_t step = length < block ? length : block;
        struct wire_digest digest = {0};
        if (!digest_range(session, &x->device->flash, address, step, &digest))
            return WIRE_FLASH_FAULT;
        wire_put32(x->out + x->out_length, digest.crc);
        wire_put32(x->out + x->out_length + 4, digest.rolling);
        x->out_length += WIRE_DIGEST_SIZE;
        address += step;
        length -= step;
    }
    return WIRE_OK;
}

static enum wire_result begin_run(struct fast_session *session, struct exchange *x)
{
    return store_write_begin(session->store, x->device, wire_get32(x->in + 1),
                             wire_get32(x->in + 5));
}

/* Bytes that have come before are passed over, so the host may repeat them, cut differently. */
static enum wire_result write_run(struct fast_session *session, struct exchange *x)
{
    const struct store_writer *writer = &session->store->writer;
    uint32_t address = wire_get32(x->in), length = x->in_length - 4;
    enum wire_result result = writer->stopped;
    if (result == WIRE_OK && address <= writer->next && writer->next - address < length) {
        uint32_t known = writer->next - address;
        result = store_write(session->store, x->in + 4 + known, length - known);
    }
    wire_put32(x->out, writer->next);
    x->out_length = 4;
    return result;
}

/* The same, with bytes from elsewhere on the run's own device. */
static enum wire_result copy_to_run(struct fast_session *session, struct exchange *x)
{
    struct store *store = session->store;
    const struct store_writer *writer = &store->writer;
    uint32_t address = wire_get32(x->in), source = wire_get32(x->in + 4);
    uint32_t length = wire_get32(x->in + 8);
    enum wire_result result = writer->stopped;
    while (result == WIRE_OK && address <= writer->next && writer->next - address < length) {
        uint32_t known = writer->next - address;
        uint32_t step = length - known < WIRE_MAX_DATA ? length - known : WIRE_MAX_DATA;
        if (!writer->device || !is_inside(writer->device, source, length))
            return WIRE_OUT_OF_RANGE;
        store->fault_address = source + known;
        if (!flash_read(&writer->device->flash, source + known, x->out, step))
            return WIRE_FLASH_FAULT;
        result = store_write(store, x->out, step);
        keep_alive(session);
    }
    wire_put32(x->out, writer->next);
    x->out_length = 4;
    return result;
}

static enum wire_result commit(struct fast_session *session, struct exchange *x)
{
    return store_commit(session->store, x->device, x->in + 1, x->in_length - 1);
}

static enum wire_result erase(struct fast_session *session, struct exchange *x)
{
    return store_erase(session->store, x->device, wire_get32(x->in + 1), wire_get32(x->in + 5));
}

/* A byte is a colour in its top two bits and a run of pixels, less one, in the others. */
static bool add_pixel(struct exchange *x, uint32_t limit, uint8_t colour)
{
    uint8_t *last = &x->out[x->out_length - 1];
    if (x->out_length > 4 && *last >> 6 == colour && (*last & 0x3F) < WIRE_LONGEST_RUN - 1)
        ++*last;
    else if (x->out_length < 4 + limit)
        x->out[x->out_length++] = (uint8_t)(colour << 6);
    else
        return false;
    return true;
}

static enum wire_result dump_screen(struct fast_session *session, struct exchange *x)
{
    uint32_t pixel = wire_get32(x->in), limit = wire_get16(x->in + 4);
    uint16_t width, height;
    session->hooks->screen_size(session->context, &width, &height);
    if (limit > WIRE_MAX_DATA || width == 0 || width > FAST_MAX_SCREEN_WIDTH)
        return WIRE_BAD_REQUEST;
    wire_put16(x->out, width);
    wire_put16(x->out + 2, height);
    x->out_length = 4;
    uint8_t row[FAST_MAX_SCREEN_WIDTH];
    for (uint32_t y = pixel / width, column = pixel % width; y < height; y++, column = 0) {
        session->hooks->screen_row(session->context, y, row);
        for (; column < width; column++)
            if (!add_pixel(x, limit, row[column] & 3))
                return WIRE_OK;
    }
    return WIRE_OK;
}

static enum wire_result print(struct fast_session *session, struct exchange *x)
{
    uint32_t offset = wire_get32(x->in), length = x->in_length - 4;
    if (!session->line.debug_port)
        return WIRE_BAD_REQUEST;
    if (offset <= session->printed && session->printed - offset < length) {
        uint32_t known = session->printed - offset;
        session->printed +=
            session->hooks->print(session->context, x->in + 4 + known, length - known);
    }
    wire_put32(x->out, session->printed);
    x->out_length = 4;
    return WIRE_OK;
}

static const struct {
    enum wire_result (*handle)(struct fast_session *session, struct exchange *x);
    uint8_t least_length;
    bool needs_device;
} requests[] = {
    [WIRE_HELLO] = {hello, 0, false},
    [WIRE_CLOSE] = {close_session, 0, false},
    [WIRE_ECHO] = {echo, 0, false},
    [WIRE_RATE] = {change_rate, 4, false},
    [WIRE_DEVICE] = {describe_device, 1, false},
    [WIRE_FONTS] = {list_fonts, 3, false},
    [WIRE_READ] = {read_flash, 9, true},
    [WIRE_DIGEST] = {digest_blocks, 13, true},
    [WIRE_BEGIN] = {begin_run, 9, true},
    [WIRE_WRITE] = {write_run, 4, false},
    [WIRE_COMMIT] = {commit, 1, true},
    [WIRE_ERASE] = {erase, 9, true},
    [WIRE_SCREEN] = {dump_screen, 6, false},
    [WIRE_PRINT] = {print, 4, false},
    [WIRE_COPY] = {copy_to_run, 12, false},
};

static enum wire_result dispatch(struct fast_session *session, uint8_t type, struct exchange *x)
{
    if (type >= sizeof requests / sizeof *requests || !requests[type].handle)
        return WIRE_UNKNOWN_REQUEST;
    if (x->in_length < requests[type].least_length)
        return WIRE_BAD_REQUEST;
    if (requests[type].needs_device && store_find(session->store, x->in[0], &x->device) != WIRE_OK)
        return WIRE_NO_DEVICE;
    return requests[type].handle(session, x);
}

static void answer(struct fast_session *session, uint8_t *message, uint32_t length)
{
    struct exchange x = {.in = message + WIRE_REQUEST_HEADER,
                         .in_length = length - WIRE_REQUEST_HEADER,
                         .out = message + WIRE_REPLY_HEADER};
    session->spoke_ms = now(session);
    session->next_baud = session->baud;
    enum wire_result result = dispatch(session, message[0], &x);
    if (result != WIRE_OK) {
        wire_put32(x.out, session->store->fault_address);
        x.out_length = result == WIRE_FLASH_FAULT ? 4 : 0;
    }
    message[2] = (uint8_t)result;
    send_message(session, message, WIRE_REPLY_HEADER + x.out_length);
    set_baud(session, session->active ? session->next_baud : session->line.baud);
    session->heard_ms = now(session);
}

void fast_begin(struct fast_session *session, struct store *store, const struct fast_line *line,
                const struct fast_hooks *hooks, void *context)
{
    memset(session, 0, sizeof *session);
    session->active = true;
    session->hooks = hooks;
    session->context = context;
    session->store = store;
    session->line = *line;
    session->baud = line->baud;
    /* The zero parts the greeting from any text before it. */
    hooks->send(context, (const uint8_t *)"", 1);
    session->deframer.message[0] = WIRE_HELLO;
    answer(session, session->deframer.message, WIRE_REQUEST_HEADER);
}

void fast_receive(struct fast_session *session, uint8_t byte)
{
    if (!session->active)
        return;
    struct wire_deframer *deframer = &session->deframer;
    enum wire_frame_event event = wire_deframe(deframer, byte);
    if (event == WIRE_FRAME_WHOLE) {
        answer(session, deframer->message, deframer->length);
    } else if (event == WIRE_FRAME_GARBLED) {
        send_notice(session, WIRE_GARBLED);
        fast_poll(session);
    }
}

void fast_poll(struct fast_session *session)
{
    if (!session->active)
        return;
    uint32_t silence = now(session) - session->heard_ms;
    if (silence >= WIRE_RATE_TIMEOUT_MS)
        set_baud(session, session->line.baud);
    if (silence >= wire_session_timeout_ms(session->line.baud))
        session->active = false;
}
