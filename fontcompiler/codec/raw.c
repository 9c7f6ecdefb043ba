/* Pixels as they are, with no padding between rows. */
#include "fontcompiler/codec/bit_writer.h"
#include "fontcompiler/codec/codecs.h"

static uint8_t *encode(G_GNUC_UNUSED const struct codec *codec, const struct planes *planes,
                       uint8_t *out)
{
    struct bit_writer writer = {.at = out};
    for (int i = 0; i < planes->row_count; i++)
        for (int x = 0; x < planes->width; x += 32)
            bit_writer_put(&writer, planes->rows[i].pixels[x / 32], MIN(planes->width - x, 32));
    return bit_writer_finish(&writer);
}

void codec_make_raw(struct codec *codec)
{
    codec->id = V2_CODEC_RAW;
    codec->encode = encode;
}
