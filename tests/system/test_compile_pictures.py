"""Pictures as sources."""
from font_kit import CompilerCase, drawn, png, rim
from harness import SHARED, needs_shared, run

ART = [".........", "..##+....", "..#..+#..", "........."]
GREYS = {".": 0, "+": 128, "#": 255}
SVG = ('<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4">'
       '<rect x="1" y="1" width="2" height="1"/></svg>')


def read_pam(path):
    """Rows of (grey, alpha) from 0 to 255, as netpbm decodes a PNG."""
    head, data = run("pngtopam", "-alphapam", path, text=False).stdout.split(b"ENDHDR\n", 1)
    words = head.split()
    width, depth, most = (int(words[words.index(key) + 1])
                          for key in (b"WIDTH", b"DEPTH", b"MAXVAL"))
    samples = data[::2] if most > 255 else [sample * 255 // most for sample in data]
    pixels = [samples[at:at + depth] for at in range(0, len(samples), depth)]
    shades = [((299 * p[0] + 587 * p[1] + 114 * p[2] + 500) // 1000 if depth == 4 else p[0], p[-1])
              for p in pixels]
    # pngtopam overlooks the one transparent colour of an RGB picture.
    content = path.read_bytes()
    if content[25] == 2 and b"tRNS" in content:
        key = content.split(b"tRNS")[1][:6]
        key, step = (key, 8) if most > 255 else (key[1::2], 4)
        shades = [(grey, 0 if data[n * step:].startswith(key) else 255) for n,
                  (grey, _) in enumerate(shades)]
    return [shades[at:at + width] for at in range(0, len(shades), width)]


class Pictures(CompilerCase):
    def bitmap(self, content, *options):
        font = self.font(self.write("picture", content), *options)
        self.assertEqual(list(font.glyphs), [0x20])
        return font[" "]

    def assert_shows(self, glyph, rows):
        self.assertEqual(glyph.white, drawn(rows))
        self.assertEqual(glyph.halftone, drawn(rows, "+"))

    def test_thirds(self):
        levels = {".": 0, "a": 84, "b": 85, "c": 170, "d": 171}
        self.assert_shows(self.bitmap(png([".abcd."], levels)), ["..++#."])
        self.assert_shows(self.bitmap(png([".abcd."], levels), "--white-level", 100, "--dark-level",
                                      1),
                          [".++##."])
        alphas = {"a": (255, 127), "b": (255, 128), "c": (0, 255)}
        self.assert_shows(self.bitmap(png(["abc"], alphas, 4)), [".#+"])
        self.assert_shows(self.bitmap(png(["abc"], alphas, 4), "--alpha-level", 200, "--no-invert"),
                          ["..+"])

    def test_every_depth_gives_the_same(self):
        rows, black, white = ["..#...#..", "....#...."], b"\0\0\0", b"\xff\xff\xff"
        for content in (png(rows, {".": 0, "#": 1}, 0, 1),
                        png(rows, {".": 0, "#": 1}, 3, 1, {b"PLTE": black + white}),
                        png(rows, {".": 1, "#": 0}, 3, 1, {b"PLTE": white + black}),
                        png(rows, {".": (0, 0, 0), "#": (255, 255, 255)}, 2),
                        png(rows, {".": 0x00FF, "#": 0xFF00}, 0, 16)):
            self.assert_shows(self.bitmap(content, "--depth", 1), rows)

    def test_hidden_white_is_not_ink(self):
        rows = [".#+."]
        indexed = png(rows, {".": 0, "#": 1, "+": 2}, 3, 2,
                      {b"PLTE": b"\xff" * 6 + bytes(3), b"tRNS": b"\0"})
        twin = png(rows, {".": (255, 255, 255, 0), "#": (255,) * 4, "+": (0, 0, 0, 255)}, 6)
        self.assert_shows(self.bitmap(indexed), rows)
        self.assert_shows(self.bitmap(twin), rows)

    def test_an_odd_colour_goes_by_its_luma(self):
        colours = {".": (0, 0, 0), "#": (255, 255, 255), "+": (0, 0xE3, 0)}
        self.assert_shows(self.bitmap(png(ART, colours, 2)), ART)

    def test_dark_ink_is_inverted_with_a_notice(self):
        on_white = png(ART, {".": 255, "+": 128, "#": 0})
        self.assert_shows(self.bitmap(on_white), ART)
        self.assertIn("inverted", self.said)
        self.assertEqual(self.bitmap(on_white, "--no-invert").white, drawn(ART, "."))
        self.assertEqual(self.bitmap(png(ART, GREYS), "--invert").white, drawn(ART, "."))
        self.assert_shows(self.bitmap(png([".#."], {".": (0, 0), "#": (0, 255)}, 4)), [".#."])
        self.assertIn("inverted", self.said)

    def test_a_frame_is_not_the_ground(self):
        framed = ["#" * 21, *["#" + "." * 19 + "#"] * 9, "#" + "." * 9 + "#" + "." * 9 + "#",
                  *["#" + "." * 19 + "#"] * 9, "#" * 21]
        self.assert_shows(self.bitmap(png(framed, GREYS)), framed)
        self.assert_shows(self.bitmap(png(framed, {".": 255, "#": 0})), framed)

    def test_centring_and_an_outline(self):
        cross = ["..#..", "..#..", "##.##", "..#..", "..#.."]
        font = self.font(self.write("cross.png", png(cross, GREYS)), "--center", "--outline", 8)
        white = drawn(cross, left=-2, top=-2)
        self.assertEqual((font[" "].white, font[" "].halftone), (white, rim(white)))
        self.assertEqual((font.height, font.ascent, font[" "].columns), (7, 3, (-3, 7)))

    def test_scale_and_aspect(self):
        small, large = ["#...", ".+.."], ["##......", "##......", "..++....", "..++...."]
        self.assert_shows(self.bitmap(png(small, GREYS), "--scale", 2), large)
        self.assert_shows(self.bitmap(png(large, GREYS), "--scale", "50%"), small)
        self.assert_shows(self.bitmap(png(large, GREYS), "--scale", "4x100"), small)
        self.assert_shows(self.bitmap(png(large, GREYS), "--height", 2), small)
        for aspect, width in (("ntsc", 14), ("pal", 12)):
            glyph = self.bitmap(png(["#...#...#"], GREYS), "--aspect", aspect)
            self.assertEqual(glyph.advance, width)
            self.assertEqual(glyph.white, {(width - 1 - x, y) for x, y in glyph.white})
            self.assertIn((width // 2, 0), glyph.white)

    def test_dither_keeps_the_mean(self):
        picture = png(["g" * 32] * 32, {"g": 64})
        self.assertAlmostEqual(len(self.bitmap(picture, "--dither", "--depth", 1).white), 256,
                               delta=20)
        self.assertAlmostEqual(len(self.bitmap(picture, "--dither").halftone), 512, delta=30)

    def test_a_sheet_with_margins_and_gaps(self):
        sheet = self.write("s.png",
                           png(["+++++++", "+#.+.#+", "+..+..+", "+++++++", "+..+..+", "+#.+..+",
                                "+++++++"], GREYS))
        font = self.font(sheet, "--cell", "2x2", "--margin", 1, "--gap", "1x1", "--first", "A",
                         "--baseline", 0)
        self.assertNotIn("warning", self.said)
        self.assertEqual({chr(code): glyph.white | glyph.halftone for code,
                          glyph in font.glyphs.items()},
                         {"A": {(0, 0)}, "B": {(1, 0)}, "C": {(0, 1)}, "D": set()})
        self.compile(sheet, "--cell", "3x3")
        self.assertIn("1 columns at the right and 1 rows at the bottom were left out", self.said)
        self.refuses(sheet, "--cell", "8x8", saying="holds no 8x8 cell")
        self.refuses(sheet, "--cell", "2x2", "--first", "0x10FFFF", saying="past U+10FFFF")

    def test_the_other_formats(self):
        rows = [pixel * 8 + "." * 24 for pixel in "." * 8 + "#" * 8 + "." * 16]
        grey = b"P5 32 32 255\n" + bytes(GREYS[pixel] for row in rows for pixel in row)
        for command in ("cat", "ppmtobmp", "pamtogif", "pnmtojpeg", "pamtotiff", "ppmtoxpm",
                        "pgmtopbm -threshold", "pgmtopbm -threshold | pbmtoxbm"):
            with self.subTest(command):
                content = run("sh", "-c", command, input=grey, text=False).stdout
                self.assert_shows(self.bitmap(content), rows)
                self.refuses(self.write("short", content[:len(content) * 2 // 3]), saying="short: ")

    def test_svg_is_drawn_at_its_final_size(self):
        self.assertEqual(self.bitmap(SVG).white, drawn(["....", ".##.", "....", "...."]))
        self.assertEqual(self.bitmap(SVG, "--height", 40).white,
                         {(x, y - 39) for x in range(10, 30) for y in range(10, 20)})

    @needs_shared
    def test_pngsuite_as_netpbm_reads_it(self):
        paths = sorted((SHARED / "pngsuite").glob("*.png"))
        self.assertEqual(len(paths), 51)
        for path in paths:
            with self.subTest(path.name):
                shades = read_pam(path)
                dark = 85 if all(alpha >= 128 for row in shades for _, alpha in row) else 0
                rows = ["".join("." if alpha < 128 or grey < dark else "#" if grey > 170 else "+"
                                for grey, alpha in row) for row in shades]
                self.assert_shows(self.bitmap(path.read_bytes(), "--no-invert"), rows)
