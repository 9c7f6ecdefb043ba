"""A second reader of V2 font images, written from docs/format-v2.md and from nothing else.

It shares no code with the C reader, so that the tests can hold the writer to the page. Change it
only to follow the page. It is strict: what the page has a writer do, it insists on.
"""
import struct
import zlib
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

MAGIC = b"\x89BF2"
RAW, NIBBLE, TREE = range(3)
TRANSPARENT, HALFTONE, WHITE = ".+#"
NO_FALLBACK = 0xFFFFFFFF

MORE, BOXED = 1, 2
DRAWN = 3
CONTEXT_BITS = {RAW: (0,), NIBBLE: (4, 5), TREE: (6, 7, 8, 9)}
HEADER = struct.Struct("<4sIIBBBBIIHBBhBB32sIIIHH12s6sH")
DIRECTORY_ENTRY = struct.Struct("<IIHBB")

# A row is an int whose bit x is column x. A row decoder takes plane, y and the rows A, B and C.
RowDecoder = Callable[[int, int, int, int, int], int]


class Damaged(ValueError):
    """The bytes break a rule of the format."""


def require(holds: bool, rule: str) -> None:
    if not holds:
        raise Damaged(rule)


class Header(NamedTuple):
    magic: bytes
    crc: int
    length: int
    version: int
    flags: int
    depth: int
    codec: int
    glyph_count: int
    fallback: int
    height: int
    guide_shift: int
    zero_27: int
    ascent: int
    context_bits: int
    planes: int
    name: bytes
    shape_count: int
    block_count: int
    first_code: int
    guide_count: int
    model_size: int
    field_base: bytes
    field_bits: bytes
    zero_98: int


class Shape(NamedTuple):
    left: int
    top: int
    width: int
    height: int
    advance: int
    style: int


class Record(NamedTuple):
    code: int
    shape: Shape
    data: bytes


@dataclass(frozen=True)
class Glyph:
    shape: Shape
    rows: tuple[str, ...]  # the whole box, in TRANSPARENT, HALFTONE and WHITE

    def points(self, colour: str) -> set[tuple[int, int]]:
        """Where the pixels of one colour are, from the pen."""
        return {(x, y) for y, row in enumerate(self.rows, self.shape.top)
                for x, pixel in enumerate(row, self.shape.left) if pixel == colour}


class Bits:
    """A bit stream, with zeros past its end."""

    def __init__(self, data: bytes) -> None:
        self.rest = int.from_bytes(data, "little")

    def take(self, count: int) -> int:
        number = self.rest & ((1 << count) - 1)
        self.rest >>= count
        return number


def whole_bytes(bits: int) -> int:
    return (bits + 7) // 8


def signed(number: int) -> int:
    return number - 0x10000 if number & 0x8000 else number


def raw_rows(data: bytes, width: int) -> RowDecoder:
    bits = Bits(data)
    return lambda *_: bits.take(width)


def nibble_rows(data: bytes, width: int, model: bytes, context_bits: int) -> RowDecoder:
    bits = Bits(data)

    def decode(plane: int, _y: int, a: int, _b: int, _c: int) -> int:
        row = 0
        for x in range(0, width, 4):
            context = a >> x & 15
            if context_bits == 5:
                context += 16 * (row << 1 >> x & 1)
            entry = model[(plane << (context_bits + 6)) + (context << 6) + (bits.rest & 63)]
            row |= (entry & 15) << x
            bits.take(entry >> 5)
        return row & ((1 << width) - 1)

    return decode


def tree_rows(data: bytes, width: int, nodes: list[int], context_bits: int) -> RowDecoder:
    span, code = 0xFFFFFFFF, int.from_bytes(data[:4].ljust(4, b"\0"), "big")
    later_bytes = iter(data[4:])

    def pixel(chance: int) -> int:
        nonlocal span, code
        bound = (span >> 11) * chance
        bit = int(code >= bound)
        span, code = (span - bound, code - bound) if bit else (bound, code)
        while span < 1 << 24:
            span, code = span << 8, ((code << 8) + next(later_bytes, 0)) & 0xFFFFFFFF
        return bit

    def decode(plane: int, y: int, a: int, b: int, c: int) -> int:
        row = 0
        for x in range(width):
            context = ((row << 4 >> x & 15) | (a << 2 >> x & 63) << 4 | (b << 2 >> x & 63) << 10
                       | (c << 2 >> x & 63) << 16 | x % 32 << 22 | y % 32 << 27)
            root = (context >> 2 & 63) | (context >> 11 & 7) << 6
            node = nodes[(plane << context_bits) + root % (1 << context_bits)]
            while node >= 2048:
                node = nodes[(node >> 5) + (context >> node % 32 & 1)]
            row |= pixel(node) << x
        return row

    return decode


def read_planes(decode: RowDecoder, height: int, drawn: bool) -> tuple[list[int], list[int]]:
    """The coded area's white rows and its stored halftone rows."""
    white: list[int] = []
    halftone: list[int] = []

    def at(rows: list[int], y: int) -> int:
        return rows[y] if 0 <= y < height else 0

    for y in range(height + 1):
        if y < height:
            white.append(decode(0, y, at(white, y - 1), at(white, y - 2), at(white, y - 3)))
        if drawn and y > 0:
            halftone.append(decode(1, y - 1, at(halftone, y - 2), white[y - 1],
                                   at(white, y - 2) | at(white, y)))
    return white, halftone


def outline(white: list[int], corners: bool) -> list[int]:
    def widen(row: int) -> int:
        return row << 1 | row | row >> 1

    return [widen(above | row | below) if corners else above | widen(row) | below
            for above, row, below in zip([0, *white], white, [*white[1:], 0])]


def check_header(header: Header) -> None:
    require(header.depth in (1, 2) and header.planes in (1, 2), "depth or planes")
    require(header.context_bits in CONTEXT_BITS.get(header.codec, ()), "codec or context_bits")
    require(header.height >= 1, "height")
    require(header.guide_shift <= 21 and max(header.field_bits) <= 16, "guide_shift or field_bits")
    require(max(header.shape_count, header.block_count) <= 1 << 21, "shape_count or block_count")
    require(header.zero_27 == header.zero_98 == 0, "reserved bytes")
    require(header.name[-1] == 0 and 0 not in header.name.rstrip(b"\0"), "name")


class Font:
    """The font at the start of some bytes."""

    def __init__(self, data: bytes) -> None:
        require(data[:4] == MAGIC, "magic")
        require(len(data) >= HEADER.size, "length")
        self.header = header = Header(*HEADER.unpack_from(data))
        require(header.version == 1, "version")
        require(HEADER.size <= header.length <= len(data) and header.length % 4 == 0, "length")
        self.data = data[:header.length]
        require(zlib.crc32(self.data[8:]) == header.crc, "CRC")
        check_header(header)
        self.name = header.name.rstrip(b"\0").decode()
        self.boxed = bool(header.flags & BOXED)

        self.shape_size = whole_bytes(sum(header.field_bits))
        self.shapes_at = HEADER.size + header.model_size
        guide_at = self.shapes_at + header.shape_count * self.shape_size
        directory_at = guide_at + (header.guide_count + 1) * 4
        self.blocks_at = directory_at + header.block_count * DIRECTORY_ENTRY.size
        self.model = self._bytes(HEADER.size, header.model_size)
        self.nodes = [low | high << 8 for low, high in zip(self.model[::2], self.model[1::2])]
        self.guide = [index for index, in struct.iter_unpack(
            "<I", self._bytes(guide_at, directory_at - guide_at))]
        self.directory = list(DIRECTORY_ENTRY.iter_unpack(
            self._bytes(directory_at, self.blocks_at - directory_at)))
        self.block_codes = [entry[0] & 0x1FFFFF for entry in self.directory]
        self._check_model()
        self._check_guide()

    def find(self, code: int) -> Glyph | None:
        """Looks one glyph up through the guide."""
        step = (code - self.header.first_code) >> self.header.guide_shift
        if not 0 <= step < self.header.guide_count or not self.directory:
            return None
        block = bisect_right(self.block_codes, code, self.guide[step], self.guide[step + 1] + 1) - 1
        return next((self._decode(record) for record in self._block(block)
                     if record.code == code), None)

    def walk(self) -> dict[int, Glyph]:
        """Every glyph by its code, without the guide."""
        records = [record for block in range(len(self.directory)) for record in self._block(block)]
        codes = [record.code for record in records]
        require(len(codes) == self.header.glyph_count, "glyph_count")
        require(codes == sorted(set(codes)) and max(codes, default=0) <= 0x10FFFF, "codes")
        require(min(codes, default=0) == self.header.first_code, "first_code")
        drawn = any(record.shape.style == DRAWN for record in records)
        require(self.header.planes == 1 + drawn, "planes")
        return {record.code: self._decode(record) for record in records}

    def _bytes(self, start: int, size: int) -> bytes:
        require(start + size <= len(self.data), "a part ends outside the font")
        return self.data[start:start + size]

    def _check_model(self) -> None:
        roots = self.header.planes << self.header.context_bits
        if self.header.codec == RAW:
            require(not self.model, "model_size")
        elif self.header.codec == NIBBLE:
            require(len(self.model) == roots << 6, "model_size")
            require(all(not entry & 16 and 1 <= entry >> 5 <= 6 for entry in self.model), "entry")
        else:
            require(len(self.model) % 2 == 0 and roots <= len(self.nodes) <= 2048, "model_size")
            require(all(0 < node < 2048 or index < node >> 5 < len(self.nodes) - 1 and node >= 2048
                        for index, node in enumerate(self.nodes)), "node")

    def _check_guide(self) -> None:
        for step, block in enumerate(self.guide):
            code = self.header.first_code + (step << self.header.guide_shift)
            require(block == max(bisect_right(self.block_codes, code) - 1, 0), "guide")

    def _shape(self, index: int) -> Shape:
        require(index < self.header.shape_count, "shape index")
        bits = Bits(self._bytes(self.shapes_at + index * self.shape_size, self.shape_size))
        bases = struct.unpack("<6H", self.header.field_base)
        left, top, *rest = ((base + bits.take(count)) % 0x10000
                            for base, count in zip(bases, self.header.field_bits))
        shape = Shape(signed(left), signed(top), *rest)
        require(max(shape.width, shape.height) <= 255, "box")
        require(shape.style in (0, 1, 2, 3, 5, 6), "style")
        require(shape.style == 0 or self.header.depth == 2, "style needs depth 2")
        require(shape.style != DRAWN or self.header.planes == 2, "style needs planes 2")
        require(shape.style < 5 or min(shape.width, shape.height) >= 3, "style needs a box of 3x3")
        return shape

    def _block(self, index: int) -> Iterator[Record]:
        packed, start, least_length, shape_bits, count = self.directory[index]
        widths = (packed >> 21 & 31, packed >> 26 & 31, shape_bits)
        require(max(widths) <= 21 and packed >> 31 == 0 and count > 0, "directory entry")
        require(start >= self.blocks_at, "block start")
        records_size = whole_bytes(count * sum(widths))
        bits = Bits(self._bytes(start, records_size))
        code, data_at = self.block_codes[index] - 1, start + records_size
        for position in range(count):
            gap, extra, shape = (bits.take(width) for width in widths)
            require(position > 0 or gap == 0, "first gap")
            code += 1 + gap
            yield Record(code, self._shape(shape), self._bytes(data_at, least_length + extra))
            data_at += least_length + extra

    def _row_decoder(self, data: bytes, width: int) -> RowDecoder:
        if self.header.codec == NIBBLE:
            return nibble_rows(data, width, self.model, self.header.context_bits)
        if self.header.codec == TREE:
            return tree_rows(data, width, self.nodes, self.header.context_bits)
        return raw_rows(data, width)

    def _decode(self, record: Record) -> Glyph:
        shape = record.shape
        margin = int(shape.style in (5, 6))
        decode = self._row_decoder(record.data, shape.width - 2 * margin)
        white, halftone = read_planes(decode, shape.height - 2 * margin, shape.style == DRAWN)
        if margin:
            white = [0, *(row << 1 for row in white), 0]
        if shape.style == 0:
            halftone = [0] * shape.height
        elif shape.style != DRAWN:
            halftone = outline(white, corners=shape.style in (2, 6))
        return Glyph(shape, tuple(
            "".join(WHITE if lit >> x & 1 else HALFTONE if dim >> x & 1 else TRANSPARENT
                    for x in range(shape.width)) for lit, dim in zip(white, halftone)))


def read_image(data: bytes) -> list[Font]:
    """The fonts of an image. Raises Damaged at the first fault, and does not look behind it."""
    fonts = [Font(data)]
    while fonts[-1].header.flags & MORE:
        data = data[fonts[-1].header.length:]
        fonts.append(Font(data))
    return fonts
