"""Makes small fonts and pictures, and reads the compiler's outputs without the compiler's code."""
import json
import struct
import zlib
from dataclasses import dataclass, field

from harness import Case

RIGHT_EDGE = 1024


def rows_from(rows, right, top):
    """Rows of bits that end at column `right`, in a form that compares equal whatever the box."""
    return tuple((top + y, row << RIGHT_EDGE - right) for y, row in enumerate(rows) if row)


def rows_of(points):
    rows = {}
    for x, y in points:
        rows[y] = rows.get(y, 0) | 1 << RIGHT_EDGE - 1 - x
    return tuple(sorted(rows.items()))


def points_of(rows):
    points = set()
    for y, row in rows:
        while row:
            points.add((RIGHT_EDGE - row.bit_length(), y))
            row ^= 1 << row.bit_length() - 1
    return points


@dataclass(frozen=True)
class Glyph:
    """Pixels count from the pen, with y down and capitals standing on row 0."""

    advance: int
    white_rows: tuple
    halftone_rows: tuple = ()
    columns: tuple = field(default=(), compare=False)

    @property
    def white(self):
        return points_of(self.white_rows)

    @property
    def halftone(self):
        return points_of(self.halftone_rows)


def drawn(rows, mark="#", left=0, top=None):
    top = 1 - len(rows) if top is None else top
    return {(left + x, top + y) for y, row in enumerate(rows)
            for x, pixel in enumerate(row) if pixel == mark}


def rim(points, corners=True):
    steps = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if corners or not (x and y)]
    return {(x + dx, y + dy) for x, y in points for dx, dy in steps} - points


@dataclass
class Font:
    name: str = field(compare=False)
    height: int
    ascent: int
    depth: int
    glyphs: dict

    def __getitem__(self, character):
        return self.glyphs[ord(character)]


def read_v1(data):
    """The fonts of a V1 image."""
    name, skip, _, count, first, height, ascent, log_depth, _ = struct.unpack_from(
        "<12sIIHHBBBB", data)
    depth, pixmap, glyphs = 1 << log_depth, 32 + (6 * count + 6 + 31) // 32 * 32, {}
    for n in range(count):
        x, left, advance, _, right = struct.unpack_from("<HbBHH", data, 32 + 6 * n)
        planes = {1: set(), 2: set()}
        for bit in range(x * depth, right * depth, depth):
            for y in range(height):
                byte = data[pixmap + 4 * (bit // 32 * height + y) + bit % 32 // 8]
                value = byte >> bit % 8 & (1 << depth) - 1
                if value:
                    planes[1 if depth == 2 and value == 1 else 2].add(
                        (left + bit // depth - x, y - ascent))
        if advance or right > x:
            glyphs[first + n] = Glyph(advance, rows_of(planes[2]), rows_of(planes[1]),
                                      (left, right - x))
    font = Font(name.split(b"\0")[0].decode(), height, ascent, depth, glyphs)
    return [font, *(read_v1(data[skip:]) if skip else [])]


def read_bdf(path):
    """The glyphs of a BDF font that the compiler wrote."""
    glyphs = {}
    for block in path.read_text().split("\nSTARTCHAR ")[1:]:
        words = block.split()
        width, height, left, bottom = map(int, words[10:14])
        rows = [int(row, 16) for row in words[15:15 + height]]
        glyphs[int(words[2])] = Glyph(
            int(words[7]), rows_from(rows, left + (width + 7) // 8 * 8, 1 - bottom - height))
    return glyphs


def bdf(glyphs, charset=("ISO10646", "1"), ascent=8, descent=2, size="10 72 72"):
    """Takes {code: rows of # and .}, or in place of rows the glyph's own lines from DWIDTH on."""
    lines = ["STARTFONT 2.1", "FONT test", f"SIZE {size}", "FONTBOUNDINGBOX 8 10 0 -2",
             "STARTPROPERTIES 5", f"PIXEL_SIZE {size.split()[0]}", f"FONT_ASCENT {ascent}",
             f"FONT_DESCENT {descent}", f'CHARSET_REGISTRY "{charset[0]}"',
             f'CHARSET_ENCODING "{charset[1]}"', "ENDPROPERTIES", f"CHARS {len(glyphs)}"]
    for code, rows in glyphs.items():
        lines += [f"STARTCHAR c{code}", f"ENCODING {code}", "SWIDTH 500 0"]
        if isinstance(rows, str):
            lines.append(rows)
        else:
            width = len(rows[0])
            lines += [f"DWIDTH {width + 1} 0", f"BBX {width} {len(rows)} 0 0", "BITMAP"]
            lines += [pack_bits([pixel == "#" for pixel in row], 1).hex() for row in rows]
        lines.append("ENDCHAR")
    return "\n".join([*lines, "ENDFONT", ""])


def pack_bits(samples, bits):
    text = "".join(f"{sample:0{bits}b}" for sample in samples)
    text += "0" * (-len(text) % 8)
    return int(text, 2).to_bytes(len(text) // 8, "big")


def png_chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def png(rows, colours, colour_type=0, bits=8, chunks=None, size=None):
    """`colours` gives each character of the rows its sample or samples."""
    def samples(row):
        return [sample for pixel in row for sample in
                (colours[pixel] if isinstance(colours[pixel], tuple) else [colours[pixel]])]

    header = struct.pack(">IIBBBBB", *(size or (len(rows[0]), len(rows))), bits, colour_type, 0, 0,
                         0)
    data = zlib.compress(b"".join(b"\0" + pack_bits(samples(row), bits) for row in rows))
    return b"\x89PNG\r\n\x1a\n" + b"".join(png_chunk(*chunk) for chunk in [
        (b"IHDR", header), *(chunks or {}).items(), (b"IDAT", data), (b"IEND", b"")])


class CompilerCase(Case):
    """self.said is what the last command printed on standard error."""

    said = ""

    def write(self, name, content):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name):
        return (self.dir / name).read_bytes()

    def compile(self, *arguments, to="out.bf2", **options):
        self.said = self.bobtool("compile", *arguments, "-o", to, **options).stderr
        return self.read(to)

    def font(self, *arguments):
        return read_v1(self.compile(*arguments, to="out.b4f"))[0]

    def glyphs(self, *arguments):
        """White pixels only, but quick and of any number."""
        self.compile(*arguments, to="out.bdf")
        return read_bdf(self.dir / "out.bdf")

    def info(self, name):
        return json.loads(self.bobtool("info", name, "--json").stdout)

    def fails(self, *arguments, saying=(), status=1):
        """Insists on the status and the words, and that no file was made or changed."""
        def files():
            return {path: path.lstat().st_mtime_ns for path in self.dir.rglob("*")}

        before = files()
        done = self.bobtool(*arguments, status=status)
        self.said = done.stderr
        for words in [saying] if isinstance(saying, str) else saying:
            self.assertIn(words, self.said)
        self.assertEqual((files(), done.stdout), (before, ""))

    def refuses(self, *arguments, to="out.bf2", **expected):
        self.fails("compile", *arguments, "-o", to, **expected)
