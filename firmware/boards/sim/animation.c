#include "firmware/boards/sim/animation.h"

#include <stdbool.h>
#include <string.h>

#include "loader/wire/bytes.h"

enum {
    TICK_NS = 10000000, /* GIF counts hundredths of a second */
    LEAST_TICKS = 2,
    MOST_CODES = 4096,
};

struct sim_animation {
    GByteArray *frames;         /* all but the last */
    int32_t width, height;      /* of the largest of those */
    struct sim_picture pending; /* the last, whose length is not yet known */
    int64_t pending_since, latest;
};

/* Packs codes into GIF's blocks of 255 bytes. */
struct packer {
    GByteArray *out;
    uint32_t bits, count;
    uint8_t block[256]; /* its length, then its bytes */
};

static void flush_block(struct packer *packer)
{
    g_byte_array_append(packer->out, packer->block, packer->block[0] + 1u);
    packer->block[0] = 0;
}

static void pack(struct packer *packer, uint32_t code, uint32_t width)
{
    packer->bits |= code << packer->count;
    for (packer->count += width; packer->count >= 8; packer->count -= 8, packer->bits >>= 8) {
        packer->block[++packer->block[0]] = (uint8_t)packer->bits;
        if (packer->block[0] == 255)
            flush_block(packer);
    }
}

static void write_lzw(GByteArray *out, const uint8_t *pixels, size_t count, uint8_t depth)
{
    const uint32_t clear = 1u << depth, end = clear + 1;
    const size_t table_size = sizeof(uint16_t) * MOST_CODES << depth;
    uint16_t *longer = g_malloc0(table_size); /* for each string and pixel, the string they make */
    struct packer packer = {.out = out};
    uint32_t newest = end, string = pixels[0];

    g_byte_array_append(out, &depth, 1);
    pack(&packer, clear, g_bit_storage(newest));
    for (size_t i = 1; i < count; i++) {
        uint16_t *entry = &longer[string << depth | pixels[i]];
        if (*entry != 0) {
            string = *entry;
            continue;
        }
        pack(&packer, string, g_bit_storage(newest));
        *entry = (uint16_t)++newest;
        string = pixels[i];
        if (newest == MOST_CODES - 1) {
            pack(&packer, clear, g_bit_storage(newest));
            memset(longer, 0, table_size);
            newest = end;
        }
    }
    pack(&packer, string, g_bit_storage(newest));
    pack(&packer, end, g_bit_storage(newest + 1));
    pack(&packer, 0, 7);
    if (packer.block[0] > 0)
        flush_block(&packer);
    flush_block(&packer); /* an empty one ends them */
    g_free(longer);
}

static void write_frame(GByteArray *out, const struct sim_picture *picture, int64_t ticks)
{
    const size_t count = (size_t)picture->width * picture->height;
    uint8_t used = 3;
    for (size_t i = 0; i < count; i++)
        used |= picture->pixels[i];
    const uint8_t depth = (uint8_t)g_bit_storage(used);

    uint8_t timing[] = {0x21, 0xF9, 4, 2 << 2 /* cleared afterwards */, 0, 0, 0, 0};
    uint8_t place[] = {0x2C, 0, 0, 0, 0,
                       0,    0, 0, 0, (uint8_t)(0x80 /* own palette */ | (depth - 1))};
    wire_put16(timing + 4, (uint16_t)CLAMP(ticks, LEAST_TICKS, UINT16_MAX));
    wire_put16(place + 5, (uint16_t)picture->width);
    wire_put16(place + 7, (uint16_t)picture->height);
    g_byte_array_append(out, timing, sizeof timing);
    g_byte_array_append(out, place, sizeof place);
    for (int i = 0; i < 1 << depth; i++) {
        const struct sim_colour *colour = &picture->palette[i];
        const uint8_t rgb[] = {colour->red, colour->green, colour->blue};
        g_byte_array_append(out, rgb, sizeof rgb);
    }
    write_lzw(out, picture->pixels, count, depth);
}

struct sim_animation *sim_animation_new(void)
{
    struct sim_animation *animation = g_new0(struct sim_animation, 1);
    animation->frames = g_byte_array_new();
    return animation;
}

void sim_animation_free(struct sim_animation *animation)
{
    if (!animation)
        return;
    sim_picture_clear(&animation->pending);
    g_byte_array_unref(animation->frames);
    g_free(animation);
}

void sim_animation_add(struct sim_animation *animation, const struct sim_picture *picture,
                       int64_t nanoseconds)
{
    struct sim_picture *pending = &animation->pending;
    const size_t count = (size_t)picture->width * picture->height;
    const int64_t now = animation->latest = nanoseconds / TICK_NS;
    if (!pending->pixels) {
        animation->pending_since = now;
    } else if (pending->width == picture->width && pending->height == picture->height &&
               memcmp(pending->pixels, picture->pixels, count) == 0 &&
               memcmp(pending->palette, picture->palette, sizeof picture->palette) == 0) {
        return;
    } else if (now - animation->pending_since >= LEAST_TICKS) {
        write_frame(animation->frames, pending, now - animation->pending_since);
        animation->width = MAX(animation->width, pending->width);
        animation->height = MAX(animation->height, pending->height);
        animation->pending_since = now;
    }
    sim_picture_resize(pending, picture->width, picture->height);
    memcpy(pending->pixels, picture->pixels, count);
    memcpy(pending->palette, picture->palette, sizeof picture->palette);
}

GBytes *sim_animation_gif(const struct sim_animation *animation)
{
    static const uint8_t loop_for_ever[] = "\x21\xFF\x0BNETSCAPE2.0\x03\x01\0\0";
    const struct sim_picture *pending = &animation->pending;
    uint8_t header[13] = "GIF89a";
    wire_put16(header + 6, (uint16_t)MAX(animation->width, pending->width));
    wire_put16(header + 8, (uint16_t)MAX(animation->height, pending->height));

    GByteArray *out = g_byte_array_new();
    g_byte_array_append(out, header, sizeof header);
    g_byte_array_append(out, loop_for_ever, sizeof loop_for_ever);
    g_byte_array_append(out, animation->frames->data, animation->frames->len);
    write_frame(out, pending, animation->latest - animation->pending_since);
    g_byte_array_append(out, (const uint8_t *)";", 1);
    return g_byte_array_free_to_bytes(out);
}
