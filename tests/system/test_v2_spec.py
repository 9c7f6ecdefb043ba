"""What bobtool writes is what docs/format-v2.md says: a reader made from the page reads it back.

The expected pixels come from the sources, through this test alone, and never from the C reader.
"""
import functools
import json
import random
import re
import struct
import zlib

import v2_reader
from harness import DEJAVU, SOURCE, X11_MISC, Case, run
from ink import Ink, bdf_characters, bdf_ink, digest, read_bdf, sheet_png
from v2_reader import HALFTONE, NIBBLE, RAW, TREE, WHITE, Damaged, read_image

CODECS = {"none": RAW, "fast": NIBBLE, "best": TREE}
STYLES = {0, 1, 2, 3, 5, 6}
SAMPLES = SOURCE / "tests/samples/v2"
ASCII = range(0x20, 0x7F)


@functools.cache
def misc_fixed(name):
    """One of X11's fonts as BDF: the text before its characters, and each of them."""
    text = run("pcf2bdf", X11_MISC / f"{name}.pcf.gz").stdout
    return text.partition("\nCHARS ")[0], bdf_characters(text)


def fixed_ink(name, codes):
    return {code: bdf_ink(misc_fixed(name)[1][code]) for code in codes}


def hanzi():
    return [code for code in misc_fixed("18x18ja")[1] if 0x4E00 <= code <= 0x9FFF]


def outlined(glyphs, outline):
    return {code: ink.outlined(outline) for code, ink in glyphs.items()}


def ink_of(glyphs):
    return {code: Ink(glyph.shape.advance, frozenset(glyph.points(WHITE)),
                      frozenset(glyph.points(HALFTONE))) for code, glyph in glyphs.items()}


def styles_of(font):
    return {glyph.shape.style for glyph in font.walk().values()}


def cells_of_every_style(count, scale):
    """Cells of 12x22 times the scale. Some have an outline that the cell's edge cuts off."""
    width, height = 12 * scale, 22 * scale
    cell = {(x, -y) for x in range(width) for y in range(height)}
    cells = []
    for index, letter in enumerate(fixed_ink("10x20", ASCII[1:count + 1]).values()):
        white = {((x + 1) * scale + dx, (y - 5) * scale - dy) for x, y in letter.white
                 for dx in range(scale) for dy in range(scale)}
        if index % 6 in (1, 2):
            white |= {(x, 0) for x in range(width)}
        ink = Ink(width, frozenset(white)).outlined(("none", "4", "8")[index % 3])
        halftone = ink.halftone if index % 6 != 3 else {(x + 1, y + 1) for x, y in white} - white
        cells.append(ink._replace(halftone=frozenset(halftone & cell)))
    return cells, width, height


def with_crc(font):
    return bytes(font[:4] + zlib.crc32(font[8:]).to_bytes(4, "little") + font[8:])


def noise_font(codec, context_bits, chance):
    """A valid font with a random model and random data: a 37x35 glyph in each style."""
    roots = 2 << context_bits
    if codec == NIBBLE:
        model = bytes(chance.randrange(16) | chance.randint(1, 6) << 5 for _ in range(roots << 6))
    else:
        tests = [(roots + 2 * chance.randrange(256)) << 5 | root % 32 for root in range(roots)]
        leaves = [chance.randint(1, 2047) for _ in range(512)]
        model = struct.pack(f"<{roots + 512}H", *tests, *leaves)
    tables = model + bytes(sorted(STYLES)) + bytes(8)
    block_at = v2_reader.HEADER.size + len(tables) + v2_reader.DIRECTORY_ENTRY.size
    body = (tables + v2_reader.DIRECTORY_ENTRY.pack(0x41, block_at, 200, 8, 6) + bytes(range(6))
            + chance.randbytes(6 * 200))
    header = v2_reader.Header(
        magic=v2_reader.MAGIC, crc=0, length=v2_reader.HEADER.size + len(body), version=1, flags=0,
        depth=2, codec=codec, glyph_count=6, fallback=v2_reader.NO_FALLBACK, height=35,
        guide_shift=3, zero_27=0, ascent=34, context_bits=context_bits, planes=2, name=b"noise",
        shape_count=6, block_count=1, first_code=0x41, guide_count=1, model_size=len(model),
        field_base=struct.pack("<6h", 0, -34, 37, 35, 37, 0), field_bits=bytes([0, 0, 0, 0, 0, 8]),
        zero_98=0)
    return with_crc(v2_reader.HEADER.pack(*header) + body)


class V2Case(Case):
    def write_bdf(self, name, codes):
        """Writes part of a font as source.bdf. `codes` maps each new code to the font's own."""
        head, characters = misc_fixed(name)
        text = f"{head}\nCHARS {len(codes)}\n"
        for code, old in codes.items():
            body = characters[old].replace(f"\nENCODING {old}\n", f"\nENCODING {code}\n")
            text += f"STARTCHAR{body}\nENDCHAR\n"
        (self.dir / "source.bdf").write_text(text + "ENDFONT\n")
        return read_bdf(text)

    def write_text_font(self):
        """Just enough glyphs that each codec's model pays for itself."""
        return self.write_bdf("18x18ja", {code: code for code in [*ASCII[:40], *hanzi()[:120]]})

    def write_sheet(self, cells, width, height):
        """Returns the arguments that compile the sheet, and its glyphs."""
        (self.dir / "sheet.png").write_bytes(sheet_png(cells, width, height))
        return (["sheet.png", "--cell", f"{width}x{height}", "--first", "0x100",
                 "--chars", f"0x100-{0xFF + len(cells)}"],
                dict(enumerate(cells, 0x100)))

    def compile(self, *arguments, out="out.bf2"):
        self.bobtool("compile", *arguments, "-o", out)
        font, = self.read(out)
        return font

    def read(self, name):
        data = (self.dir / name).read_bytes()
        fonts = read_image(data)
        self.assertEqual(sum(font.header.length for font in fonts), len(data))
        return fonts

    def assert_same(self, found, expected):
        self.assertEqual(sorted(found), sorted(expected))
        for code, ink in expected.items():
            self.assertEqual(found[code], ink, hex(code))

    def assert_holds(self, font, expected):
        """The walk gives these glyphs; the guide finds each of them, and nothing beside them."""
        glyphs = font.walk()
        self.assert_same(ink_of(glyphs), expected)
        for code in {0, 0x10FFFF, *(code + step for code in glyphs for step in (-1, 0, 1))}:
            self.assertEqual(font.find(code), glyphs.get(code), hex(code))

    def check_codecs(self, arguments, expected):
        """Compiles with each codec, insisting that it was really used, and returns the fonts."""
        fonts = []
        for compress, codec in CODECS.items():
            with self.subTest(arguments=arguments, compress=compress):
                fonts.append(self.compile(*arguments, "--compress", compress))
                self.assertEqual(fonts[-1].header.codec, codec)
                self.assert_holds(fonts[-1], expected)
        return fonts


class Compiled(V2Case):
    def test_depths_and_outlines(self):
        source = self.write_text_font()
        for depth, outline in (1, "none"), (2, "none"), (2, "4"), (2, "8"):
            grown = int(outline != "none")
            arguments = ["source.bdf", "--depth", depth, "--outline", outline]
            for font in self.check_codecs(arguments, outlined(source, outline)):
                header = font.header
                self.assertEqual((header.depth, header.planes, font.boxed), (depth, 1, False))
                self.assertEqual((header.height, header.ascent), (18 + 2 * grown, 14 + grown))

    def test_a_small_font_stays_raw(self):
        source = self.write_bdf("6x13", {0x41: 0x41, 0x67: 0x67})
        for compress in CODECS:
            font = self.compile("source.bdf", "--compress", compress, "--name", "Größe",
                                "--fallback", "0x67")
            self.assertEqual((font.header.codec, font.name, font.header.fallback),
                             (RAW, "Größe", 0x67))
            self.assert_holds(font, outlined(source, "8"))

    def test_sparse_codes(self):
        codes = sorted(random.Random(1).sample(hanzi(), 150))
        source = self.write_bdf("18x18ja", dict(zip(codes, codes)))
        for font in self.check_codecs(["source.bdf"], outlined(source, "8")):
            self.assertGreater(len(set(font.guide)), 2)

    def test_codes_from_the_first_to_the_last(self):
        far = sorted(random.Random(1).sample(range(0x20000, 0x2A6E0), 120))
        codes = [0, 0xFFFD, 0x10000, *far, 0x10FFFF]
        source = self.write_bdf("18x18ja", dict(zip(codes, hanzi())))
        self.check_codecs(["source.bdf"], outlined(source, "8"))

    def rendered(self, *arguments):
        """A scalable font's pixels, by way of BDF, which no V2 code touches."""
        self.bobtool("compile", *arguments, "-o", "source.bdf")
        return read_bdf((self.dir / "source.bdf").read_text())

    def test_a_proportional_font(self):
        arguments = [DEJAVU, "--size", 48, "--outline", "4"]
        self.check_codecs(arguments, outlined(self.rendered(*arguments), "4"))

    def test_the_widest_contexts(self):
        arguments = [DEJAVU, "--size", 96, "--chars", "latin1", "--depth", 1]
        source = self.rendered(*arguments)
        for compress, context_bits in ("fast", 5), ("best", 9):
            font = self.compile(*arguments, "--compress", compress)
            self.assertEqual(font.header.context_bits, context_bits)
            for code in sorted(source)[::5]:
                self.assertEqual(ink_of({code: font.find(code)}), {code: source[code]})

    def test_every_style_in_glyphs_past_32_pixels(self):
        for font in self.check_codecs(*self.write_sheet(*cells_of_every_style(48, 4))):
            self.assertTrue(font.boxed)
            self.assertEqual({glyph.shape for glyph in font.walk().values()},
                             {(0, -87, 48, 88, 48, style) for style in STYLES})

    def test_the_largest_box_and_the_thinnest(self):
        def rings(width, height):
            band = {(x, -y): (x * x + y * y) // 900 % 3
                    for x in range(width) for y in range(height)}
            return Ink(255, *(frozenset(point for point in band if band[point] == colour)
                              for colour in (0, 1)))

        cells = [rings(*size) for size in ((255, 255), (255, 1), (1, 255), (255, 2), (1, 1))]
        self.check_codecs(*self.write_sheet(cells, 255, 255))

    def test_a_font_from_v1_keeps_its_boxes(self):
        source = outlined(self.write_text_font(), "8")
        self.bobtool("compile", "source.bdf", "-o", "stock.b4f")
        fonts = self.check_codecs(["stock.b4f"], source)
        self.assertEqual([font.boxed for font in fonts], [True] * 3)
        boxes = [{code: glyph.shape[:4] for code, glyph in font.walk().items()} for font in fonts]
        self.assertEqual(boxes[1:], boxes[:1] * 2)

    def test_joined_fonts(self):
        source = self.write_text_font()
        parts = {"best": "4", "none": "8", "fast": "none"}
        for compress, outline in parts.items():
            self.compile("source.bdf", "--compress", compress, "--outline", outline,
                         out=f"{compress}.bf2")
        self.bobtool("join", *(f"{name}.bf2" for name in parts), "-o", "all.bf2")
        fonts = self.read("all.bf2")
        self.assertEqual([(font.name, font.header.codec) for font in fonts],
                         [(name, CODECS[name]) for name in parts])
        for font in fonts:
            self.assert_holds(font, outlined(source, parts[font.name]))


class Noise(V2Case):
    def test_both_readers_agree_on_what_our_writer_never_writes(self):
        """Such as a pixel in both planes, ones past a row's end, and tests of every context bit."""
        for codec in NIBBLE, TREE:
            for context_bits in v2_reader.CONTEXT_BITS[codec]:
                with self.subTest(codec=codec, context_bits=context_bits):
                    data = noise_font(codec, context_bits, random.Random(context_bits))
                    (self.dir / "noise.bf2").write_bytes(data)
                    self.assert_holds(self.compile("noise.bf2", "--compress", "none"),
                                      ink_of(v2_reader.Font(data).walk()))


class Example(V2Case):
    """The page's own example, taken from the page."""

    def setUp(self):
        super().setUp()
        section = (SOURCE / "docs/format-v2.md").read_text().partition("\n## Example\n")[2]
        picture, listing = re.findall(r"```text\n(.*?)```", section, re.DOTALL)
        self.data = b""
        for line in listing.splitlines():
            offset, digits = line.partition("|")[0].split(None, 1)
            self.assertEqual(int(offset), len(self.data))
            self.data += bytes.fromhex(digits)
        letters, *rows = map(str.split, picture.splitlines())
        self.pictures = {ord(letter): tuple(row[column] for row in rows if column < len(row))
                         for column, letter in enumerate(letters)}

    def test_the_bytes_give_the_pictures(self):
        font, = read_image(self.data + b"\xFF" * 8)
        self.assertEqual((font.name, font.header.height, font.header.ascent), ("Tiny", 5, 3))
        glyphs = font.walk()
        self.assertEqual({code: glyph.rows for code, glyph in glyphs.items()}, self.pictures)
        self.assertEqual([glyph.shape for glyph in glyphs.values()],
                         [(-1, -3, 5, 5, 4, 6), (0, -2, 3, 3, 4, 3)])

    def test_bobtool_reads_them_alike(self):
        (self.dir / "tiny.bf2").write_bytes(self.data)
        self.assert_holds(self.compile("tiny.bf2"), ink_of(v2_reader.Font(self.data).walk()))

    def test_any_changed_or_missing_byte_is_refused(self):
        for at, byte in enumerate(self.data):
            self.assertRaises(Damaged, read_image, self.data[:at])
            self.assertRaises(Damaged, read_image,
                              self.data[:at] + bytes([byte ^ 1]) + self.data[at + 1:])

    def test_both_readers_refuse_a_broken_rule_under_a_good_crc(self):
        faults = {"version": (12, 2), "depth": (14, 1), "codec": (15, 3), "height": (24, 0),
                  "guide_shift": (26, 22), "planes": (31, 1), "shape index": (64, 1),
                  "field_bits": (96, 17), "style": (101, 0x43), "outside": (118, 3)}
        for rule, (at, byte) in faults.items():
            with self.subTest(rule):
                data = bytearray(self.data)
                data[at] = byte
                data = with_crc(data)
                self.assertRaises(Damaged, lambda: v2_reader.Font(data).walk())
                (self.dir / "bad.bf2").write_bytes(data)
                self.bobtool("compile", "bad.bf2", "-o", "bad.bdf", status=1)


class Samples(V2Case):
    """Images as released, which must open for ever. Never write them again."""

    def samples(self):
        expected = json.loads((SAMPLES / "expected.json").read_text())
        for name, codec in ("raw", RAW), ("nibble", NIBBLE), ("tree", TREE):
            yield SAMPLES / f"{name}.bf2", codec, expected

    def test_the_second_reader_opens_them(self):
        for path, codec, expected in self.samples():
            fonts = self.read(path)
            self.assertEqual({font.header.codec for font in fonts}, {codec})
            self.assertEqual(set().union(*map(styles_of, fonts)), STYLES)
            self.assertEqual([{"name": font.name, "glyphs": font.header.glyph_count,
                               "height": font.header.height, "ascent": font.header.ascent,
                               "depth": font.header.depth, "sha256": digest(ink_of(font.walk()))}
                              for font in fonts], expected)

    def test_bobtool_opens_them(self):
        fields = ("name", "glyphs", "height", "ascent", "depth")
        for path, _, expected in self.samples():
            listed = json.loads(self.bobtool("info", path, "--json").stdout)["fonts"]
            self.assertEqual([[font[field] for field in fields] for font in listed],
                             [[font[field] for field in fields] for font in expected])
            for face, font in enumerate(expected):
                with self.subTest(path.name, face=face):
                    # BDF has no halftone, so that comes back through a raw font.
                    raw = ink_of(self.compile(path, "--face", face, "--compress", "none").walk())
                    self.assertEqual(digest(raw), font["sha256"])
                    self.bobtool("compile", path, "--face", face, "-o", "out.bdf")
                    self.assert_same(read_bdf((self.dir / "out.bdf").read_text()),
                                     outlined(raw, "none"))
