"""Glyphs as sets of points, read from and written to BDF and PNG without the product's help."""
import hashlib
import struct
import zlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

Points = frozenset[tuple[int, int]]

NEIGHBOURS = {"none": [], "4": [(-1, 0), (1, 0), (0, -1), (0, 1)],
              "8": [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]}


class Ink(NamedTuple):
    """A glyph whatever its box. Points count from the pen, and y grows downwards."""

    advance: int
    white: Points
    halftone: Points = frozenset()

    def outlined(self, outline: str) -> "Ink":
        near = frozenset((x + dx, y + dy) for x, y in self.white for dx, dy in NEIGHBOURS[outline])
        return self._replace(halftone=near - self.white)


def digest(glyphs: Mapping[int, Ink]) -> str:
    lines = [f"{code} {ink.advance} {sorted(ink.white)} {sorted(ink.halftone)}\n"
             for code, ink in sorted(glyphs.items())]
    return hashlib.sha256("".join(lines).encode()).hexdigest()


def bdf_characters(text: str) -> dict[int, str]:
    """The text of each character of a BDF, by its code."""
    bodies = [part.partition("\nENDCHAR")[0] for part in text.split("\nSTARTCHAR")[1:]]
    return {int(body.partition("\nENCODING ")[2].split(None, 1)[0]): body for body in bodies}


def bdf_ink(character: str) -> Ink:
    head, _, bitmap = character.partition("\nBITMAP")
    fields = {words[0]: words[1:] for words in map(str.split, head.splitlines()[1:])}
    width, height, left, bottom = map(int, fields["BBX"])
    white = frozenset((left + x, y) for y, row in enumerate(bitmap.split(), 1 - height - bottom)
                      for x, bit in enumerate(f"{int(row, 16):0{4 * len(row)}b}"[:width])
                      if bit == "1")
    return Ink(int(fields["DWIDTH"][0]), white)


def read_bdf(text: str) -> dict[int, Ink]:
    return {code: bdf_ink(character) for code, character in bdf_characters(text).items()}


def sheet_png(cells: Sequence[Ink], width: int, height: int) -> bytes:
    """Cells in rows of 16, in grey and alpha. A cell's pen is its bottom left pixel."""
    lines = [bytearray(2 * 16 * width) for _ in range((len(cells) + 15) // 16 * height)]
    for index, cell in enumerate(cells):
        for grey, points in ((128, cell.halftone), (255, cell.white)):
            for x, y in points:
                assert 0 <= x < width and -height < y <= 0, "ink outside its cell"
                at = 2 * (index % 16 * width + x)
                lines[(index // 16 + 1) * height - 1 + y][at:at + 2] = grey, 255
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", 16 * width, len(lines), 8, 4, 0, 0, 0),
              b"IDAT" + zlib.compress(b"".join(b"\0" + line for line in lines)), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks)
