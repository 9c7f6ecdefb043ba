/* The numbers of docs/format-v2.md, for the reader and the writer. */
#ifndef FIRMWARE_FONT_V2_FORMAT_H
#define FIRMWARE_FONT_V2_FORMAT_H

#define V2_MAGIC "\211BF2"
#define V2_MAGIC_SIZE 4
#define V2_ALIGNMENT 4

enum v2_header_offset {
    V2_AT_CRC = 4,
    V2_AT_LENGTH = 8, /* the CRC covers the font from here on */
    V2_AT_VERSION = 12,
    V2_AT_FLAGS = 13,
    V2_AT_DEPTH = 14,
    V2_AT_CODEC = 15,
    V2_AT_GLYPH_COUNT = 16,
    V2_AT_FALLBACK = 20,
    V2_AT_HEIGHT = 24,
    V2_AT_GUIDE_SHIFT = 26,
    V2_AT_ASCENT = 28,
    V2_AT_CONTEXT_BITS = 30,
    V2_AT_PLANES = 31,
    V2_AT_NAME = 32,
    V2_AT_SHAPE_COUNT = 64,
    V2_AT_BLOCK_COUNT = 68,
    V2_AT_FIRST_CODE = 72,
    V2_AT_GUIDE_COUNT = 76,
    V2_AT_MODEL_SIZE = 78,
    V2_AT_FIELD_BASES = 80,
    V2_AT_FIELD_BITS = 92,
    V2_HEADER_SIZE = 100,
};

enum v2_flag {
    V2_FLAG_MORE = 1,
    V2_FLAG_BOXED = 2,
};

enum v2_codec {
    V2_CODEC_RAW,
    V2_CODEC_NIBBLE,
    V2_CODEC_TREE,
};

enum v2_field {
    V2_FIELD_LEFT,
    V2_FIELD_TOP,
    V2_FIELD_WIDTH,
    V2_FIELD_HEIGHT,
    V2_FIELD_ADVANCE,
    V2_FIELD_STYLE,
    V2_FIELD_COUNT,
};

/* Where a glyph's halftone comes from, and whether its outermost pixels are left uncoded. */
enum v2_style {
    V2_STYLE_WHITE,
    V2_STYLE_OUTLINE_4,
    V2_STYLE_OUTLINE_8,
    V2_STYLE_DRAWN,
    V2_STYLE_HALFTONE_MASK = 3,
    V2_STYLE_MARGIN = 4,
};

enum v2_directory_entry {
    V2_ENTRY_CODE_BITS = 21, /* then 5 bits each for the widths of the gaps and of the lengths */
    V2_ENTRY_AT_OFFSET = 4,
    V2_ENTRY_AT_LEAST_LENGTH = 8,
    V2_ENTRY_AT_SHAPE_BITS = 10,
    V2_ENTRY_AT_COUNT = 11,
    V2_ENTRY_SIZE = 12,
};

#define V2_GUIDE_ENTRY_SIZE 4
#define V2_RECORD_FIELD_BITS_MAX 21

/* The nibble codec looks a symbol up by this many bits of the stream. */
#define V2_NIBBLE_CODE_BITS 6

/* The tree codec. A node below V2_TREE_CERTAIN is a leaf: the chance of a 0, out of that. */
#define V2_TREE_CHANCE_BITS 11
#define V2_TREE_CERTAIN (1u << V2_TREE_CHANCE_BITS)
#define V2_TREE_NODES_MAX 2048
#define V2_TREE_RANGE_MIN (1u << 24)

/* Where each part of a pixel's context starts: 4 pixels to its left, 6 of each of three guide
 * rows (from 2 columns to the left), and its column and row. */
enum v2_context_bit {
    V2_CONTEXT_LEFT = 0,
    V2_CONTEXT_ROW_A = 4,
    V2_CONTEXT_ROW_B = 10,
    V2_CONTEXT_ROW_C = 16,
    V2_CONTEXT_X = 22,
    V2_CONTEXT_Y = 27,
};

/* The index into the root of a tree that has `bits` (6 to 9) context bits. */
#define V2_TREE_ROOT(context, bits) \
    (((context) >> 2 & 0x3F) | ((context) >> 5 & ((1u << (bits)) - 0x40)))

#endif
