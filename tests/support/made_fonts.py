"""V1 fonts of random pixels and of any size, written here from the format's description."""
import random
import struct

WIDTH = 32


def padded(data):
    return data + bytes(-len(data) % 32)


def v1_font(name, glyphs, seed=1, height=32, last=True):
    """One font of 32-pixel glyphs from the space on; and a function giving a glyph's pixels."""
    pixmap = random.Random(seed).randbytes(4 * height * glyphs)
    metrics = b"".join(struct.pack("<HbBBB", n * WIDTH, 0, WIDTH * (n < glyphs), 0, 0)
                       for n in range(glyphs + 1))
    body = padded(metrics) + padded(pixmap)
    header = struct.pack("<12sIIHHBBBB4x", name.encode(), 0 if last else 32 + len(body),
                         4 * glyphs, glyphs, 0x20, height, height - 1, 0, 1)

    def points(character):
        rows = struct.unpack_from(f"<{height}I", pixmap, 4 * height * (ord(character) - 0x20))
        return {(x, y) for y, row in enumerate(rows) for x in range(WIDTH) if row >> x & 1}

    return header + body, points


def v1_image(size, seed=1):
    """One font, a little short of that many bytes."""
    return v1_font(f"size{seed}", (size - 96) // (4 * 64 + 6), seed, height=64)[0]
