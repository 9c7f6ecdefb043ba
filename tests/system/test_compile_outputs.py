"""Every output format, and the commands join, info, preview and batch."""
import json
import random
import re

import freetype_direct as ft
from font_kit import CompilerCase, Glyph, bdf, drawn, png, read_v1, rim, rows_from
from harness import BOBTOOL, DEJAVU, SOURCE, X11_MISC, ZENHEI, run

ELL = ["#..", "#..", "###"]
A = ord("A")
SAMPLES = SOURCE / "tests/samples/compiler"
SERIF = DEJAVU.with_name("DejaVuSerif-Bold.ttf")


class Formats(CompilerCase):
    def test_v1_to_v2_to_v1_is_the_same_bytes(self):
        for options in ([], ["--depth", 1]):
            first = self.compile(DEJAVU, "--chars", "latin1", *options, to="f.b4f")
            self.compile("f.b4f")
            self.assertEqual(self.compile("out.bf2", "--name", "f", to="back.b4f"), first)

    def test_a_v1_glyph_covers_its_advance(self):
        font = self.font(DEJAVU, "--chars", "32,105", "--depth", 1)
        self.assertEqual([glyph.columns for glyph in font.glyphs.values()],
                         [(0, glyph.advance) for glyph in font.glyphs.values()])

    def test_a_module_font_keeps_its_depth_and_outline(self):
        source = self.write("l.bdf", bdf({A: ELL}))
        self.compile(source, "--depth", 1, to="one.bf2")
        self.compile(source, "--outline", 4, to="four.bf2")
        self.assertEqual(self.font("one.bf2").depth, 1)
        self.assertEqual(self.font("one.bf2", "--depth", 2), self.font(source))
        self.assertEqual(self.font("four.bf2"), self.font(source, "--outline", 4))
        self.assertEqual(self.font("four.bf2", "--outline", 8), self.font(source))

    def test_names(self):
        source = self.write("l.bdf", bdf({A: ELL}))
        for output, options, name in (("a-rather-long-name.b4f", [], "a-rather-lo"),
                                      ("字" * 12 + ".BF2", [], "字" * 10),
                                      ("x.bf2", ["--name", 'a"b\\'], 'a"b\\')):
            self.compile(source, *options, to=output)
            self.assertEqual(self.info(output)["fonts"][0]["name"], name)
        self.compile(source, "--name", "twelve-chars", to="x.b4f")
        self.assertIn('named "twelve-char"', self.said)

    def test_freetype_reads_our_bdf(self):
        self.compile(SERIF, "--size", 19, "--name", 'a"-\nb', to="f.bdf")
        ours, original = ft.Face(self.dir / "f.bdf"), ft.Face(SERIF, 19)
        self.assertEqual({code: ours.glyph(code) for code in ours.codes()},
                         {code: original.glyph(code) for code in range(32, 127)})

    def test_a_sheet_imports_back_without_loss(self):
        self.write("r.png", png(["#.+.", "..#.", "+..."], {".": 0, "+": 128, "#": 255}))
        for words in ([SERIF, "--chars", "latin1,0x300,0x1D400"], [DEJAVU, "--depth", 1],
                      ["r.png", "--center"]):
            self.compile(*words, to="sheet.png")
            self.assertEqual(self.compile("sheet.png"), self.compile(*words))
        self.assertEqual(run("pngtopam", self.dir / "sheet.png", text=False).stdout.split()[1:3],
                         [b"4", b"3"])

    def test_the_sample_sheet_and_map_still_open(self):
        font = self.font(SAMPLES / "sheet-1.png")
        self.assertEqual((font["L"].white, font["L"].halftone, font["L"].advance, font.height),
                         (drawn(ELL), rim(drawn(ELL)), 4, 12))
        self.bobtool("send", "--map", SAMPLES / "map-1.json", "中L", "-o", "bytes")
        self.assertEqual(self.read("bytes"), b"\x1bXmap\x1b\\\x1b[z\xc2\xa0L")

    def test_a_header_holds_the_image(self):
        self.write("main.c", '#include <stdio.h>\n#include "9 *.h"\n'
                             "int main(void)\n"
                             "{ fwrite(bob_font_9__, 1, BOB_FONT_9___SIZE, stdout); }\n")
        for embed, image in (("v2", "f.bf2"), ("v1", "f.b4f")):
            self.compile(DEJAVU, "--name", "*/ x", "--embed", embed, to="9 *.h")
            run("cc", "-Wall", "-Werror", "main.c", cwd=self.dir)
            self.assertEqual(run(self.dir / "a.out", text=False).stdout,
                             self.compile(DEJAVU, "--name", "*/ x", to=image))

    def test_max7456_both_ways(self):
        pick = random.Random(1).choice
        lines = ["".join(pick(["00", "01", "10"]) for _ in range(4)) if n % 64 < 54 else "01" * 4
                 for n in range(256 * 64)]
        text = "\r\n".join(["MAX7456", *lines]).encode()
        self.compile(self.write("osd.mcm", text))
        self.assertEqual(self.compile("out.bf2", to="back.mcm"), text)
        pixels = re.findall("..", "".join(lines[A * 64:A * 64 + 54]))
        rows = [pixels[at:at + 12] for at in range(0, 216, 12)]
        glyph = self.font("osd.mcm", "--chars", A)["A"]
        self.assertEqual((glyph.white, glyph.halftone), (drawn(rows, "10"), drawn(rows, "00")))
        self.refuses(self.write("short.mcm", text[:7 + 6400]), saying="cut short")

    def test_max7456_never_clips(self):
        self.compile(self.write("l.bdf", bdf({A: ELL})), to="l.mcm")
        self.assertEqual(self.font("l.mcm")["A"].white, drawn(ELL, left=4, top=-8))
        self.refuses(DEJAVU, "--size", 16, "--text", "W", to="f.mcm",
                     saying=["U+0057", "columns at the right"])
        self.refuses(DEJAVU, "--size", 16, "--text", "gÅ|", to="f.mcm", saying="rows at the bottom")
        self.refuses(DEJAVU, "--size", 9, "--text", "Ж", to="f.mcm", saying="U+0416")


class Capacity(CompilerCase):
    def test_a_font_past_a_mebibyte(self):
        bits = random.Random(2).getrandbits
        shapes = {0x4E00 + n: [bits(32) for _ in range(64)] for n in range(4200)}
        self.write("big.bdf", bdf({code: "DWIDTH 32 0\nBBX 32 64 0 0\nBITMAP\n"
                                   + "\n".join(f"{row:08X}" for row in rows) for code,
                                   rows in shapes.items()}))
        self.assertGreater(len(self.compile("big.bdf", "--compress", "none")), 1 << 20)
        self.assertEqual(self.glyphs("out.bf2"),
                         {code: Glyph(32, rows_from(rows, 32, -63)) for code,
                          rows in shapes.items()})
        self.refuses("big.bdf", to="big.b4f", saying=["142,800 pixel columns", "65,535", "--pack"])

    def test_v1_holds_exactly_65535_columns(self):
        glyphs = {32 + n: "DWIDTH 255 0\nBBX 1 1 254 0\nBITMAP\n80" for n in range(257)}
        font = self.font(self.write("f.bdf", bdf(glyphs, ascent=1, descent=0)), "--depth", 1)
        self.assertEqual(font.glyphs[288].white, {(254, 0)})
        glyphs[289] = "DWIDTH 1 0\nBBX 0 0 0 0\nBITMAP"
        self.refuses(self.write("f.bdf", bdf(glyphs)), "--depth", 1, to="f.b4f", saying="65,536")

    def test_every_code_is_found_and_every_gap_gives_the_fallback(self):
        for count in (1, 255, 256, 257):
            for step in (1, 2):
                rows = {0x100 + step * n: f"#{n:09b}#".replace("0", ".").replace("1", "#")
                        for n in range(count)}
                self.compile(self.write("f.bdf", bdf({code: [row] for code, row in rows.items()})),
                             "--depth", 1, "--tight", "--fallback", "0x100")
                codes = range(0xFF, 0x102 + step * count)
                shown = self.bobtool("preview", "out.bf2", "--text",
                                     "".join(map(chr, codes))).stdout
                self.assertEqual(shown.strip(),
                                 "".join(rows.get(code, rows[0x100]) + "." for code in codes))

    def test_metrics_are_kept_or_refused(self):
        source = self.write("f.bdf", bdf({A: "DWIDTH 5 0\nBBX 1 1 -9 0\nBITMAP\n80",
                                          66: "DWIDTH 300 0\nBBX 1 1 0 0\nBITMAP\n80",
                                          67: "DWIDTH 5 0\nBBX 1 1 -200 0\nBITMAP\n80"}))
        self.compile(source)
        self.assertEqual([(glyph.advance, glyph.white)
                          for glyph in self.glyphs("out.bf2").values()],
                         [(5, {(-9, 0)}), (300, {(0, 0)}), (5, {(-200, 0)})])
        self.assertEqual(self.font(source, "--chars", A)["A"].white, {(-9, 0)})
        self.refuses(source, to="f.b4f", saying=["U+0042", "advance of 300", "255"])
        self.refuses(source, "--chars", 67, to="f.b4f",
                     saying=["U+0043", "left offset of -201", "-128"])
        self.refuses(DEJAVU, "--text", "😀", to="f.b4f", saying=["U+1F600", "--pack"])
        self.refuses(DEJAVU, "--size", 300, saying=["U+00", "255x255"])

    def test_fit_takes_the_quickest_compression_that_fits(self):
        words = [X11_MISC / "gb16st.pcf.gz", "--chars", "0x4E00-0x5400"]
        images = [self.compile(*words, "--compress", name) for name in ("none", "fast", "best")]
        for image, smaller in zip(images, images[1:]):
            self.assertEqual(self.compile(*words, "--fit", len(image)), image)
            self.assertEqual(self.compile(*words, "--fit", len(image) - 1), smaller)
        self.assertEqual(self.compile(*words, "--fit", "at45db041d"), images[0])
        self.refuses(*words, "--fit", 1000,
                     saying=[f"{len(images[2]):,} bytes", "would fit the internal"])
        self.refuses(X11_MISC / "gb16st.pcf.gz", "--pack", "--fit", "internal", to="f.b4f",
                     saying="63,488")
        self.refuses(*words, "--fit", "AT45DB41D", saying="did you mean AT45DB041D?", status=2)


class Commands(CompilerCase):
    def setUp(self):
        super().setUp()
        self.write("l.bdf", bdf({A: ELL, 67: ["#"]}))

    def test_join_and_info(self):
        self.compile("l.bdf", to="one.b4f")
        self.compile("l.bdf", "--depth", 1, "--chars", A, to="two.bf2")
        for output, kind in (("all.b4f", "v1"), ("all.bf2", "v2")):
            self.bobtool("join", "one.b4f", "two.bf2", "-o", output)
            info = self.info(output)
            self.assertEqual((info["format"], info["bytes"]), (kind, len(self.read(output))))
            self.assertEqual([[font[key] for key in ("name", "glyphs", "height", "ascent", "depth")]
                              for font in info["fonts"]],
                             [["one", 2, 12, 8, 2], ["two", 1, 10, 7, 1]])
        self.assertEqual(self.compile("all.bf2", to="again.b4f"), self.read("all.b4f"))
        self.assertEqual(self.font("all.bf2", "--face", "two"), read_v1(self.read("all.b4f"))[1])
        self.assertIn('"two": 1 glyph', self.bobtool("info", "all.b4f").stdout)
        self.refuses("all.bf2", to="all.bdf", saying="--face")
        self.fails("join", "one.b4f", "l.bdf", "-o", "x.bf2", saying="l.bdf: is not a font image")

    def test_the_summary_names_the_compression_that_was_kept(self):
        self.compile("l.bdf", "--compress", "best")
        self.assertEqual(self.info("out.bf2")["fonts"][0]["compression"], "none")
        self.assertIn("(compression: none)", self.said)

    def test_preview(self):
        self.compile("l.bdf", "--tight")
        shown = self.bobtool("preview", "out.bf2", "--text", "AC").stdout.split()
        self.assertEqual(drawn(shown), drawn(["", ".#", ".#", ".###.#", ""]))
        self.assertEqual((len(shown), drawn(shown, "+")), (5, rim(drawn(shown))))
        self.bobtool("preview", "out.bf2", "--text", "AC", "-o", "p.png")
        width, height, _, data = re.match(rb"P6\s(\d+)\s(\d+)\s(\d+)\s(.*)", run(
            "pngtopam", self.dir / "p.png", text=False).stdout, re.DOTALL).groups()
        white = {(at % int(width) - 2, at // int(width) + 3 - int(height))
                 for at in range(len(data) // 3) if data[3 * at] == 255}
        self.assertEqual(white, drawn(shown))
        self.assertIn("lacks U+005A", self.bobtool("preview", "l.bdf", "--text", "Z").stderr)

    def test_standard_output_is_written_and_not_replaced(self):
        self.bobtool("compile", "l.bdf", "--name", "l", "-o", "out.bf2")
        for name in ("-", "/dev/stdout"):
            self.write("log", "kept")
            run("sh", "-c", '"$@" >>log', "sh", BOBTOOL, "compile", "l.bdf", "--name", "l",
                "--format", "bf2", "-o", name, cwd=self.dir)
            self.assertEqual(self.read("log"), b"kept" + self.read("out.bf2"))

    def test_a_batch_goes_on_past_a_bad_file(self):
        self.write("in/bad.ttf", DEJAVU.read_bytes()[:5000])
        self.write("in/l.bdf", self.read("l.bdf"))
        self.write("in/README", "not a font")
        done = self.bobtool("batch", "in", "l.bdf", ZENHEI, "--sizes", "12,40", "--chars",
                            "65,0x4E00-0x5000",
                            "--compress", "none", "-o", "out/fonts", status=1)
        self.assertIn("in/bad.ttf: the font is cut short", done.stderr)
        self.assertIn("[5/5] wqy-zenhei-40.bf2", done.stderr)
        self.assertEqual(done.stderr.count("took face 0"), 1)
        table = [line.split() for line in done.stdout.splitlines()[1:]]
        self.assertEqual([(row[0], row[1], row[3][:2]) for row in table],
                         [("bad.bf2", "-", "fa"), ("l.bf2", "1", "in"), ("l_2.bf2", "1", "in"),
                          ("wqy-zenhei-12.bf2", "514", "in"), ("wqy-zenhei-40.bf2", "514", "AT")])
        self.assertEqual({path.name: path.stat().st_size
                          for path in (self.dir / "out/fonts").iterdir()},
                         {row[0]: int(row[2]) for row in table[1:]})
        self.assertEqual(self.read("out/fonts/l.bf2"),
                         self.compile("l.bdf", "--chars", A, "--compress", "none", to="l.bf2"))

    def test_a_batchs_v1_names_keep_their_sizes(self):
        self.bobtool("batch", DEJAVU, "--sizes", "9,12", "--format", "b4f", "-o", ".")
        self.assertEqual([self.info(f"DejaVuSans-{size}.b4f")["fonts"][0]["name"]
                          for size in (9, 12)],
                         ["DejaVuSan-9", "DejaVuSa-12"])


class Packing(CompilerCase):
    def test_300_characters_fit_the_internal_flash(self):
        chosen = "".join(map(chr, random.Random(3).sample(range(0x4E00, 0x9FA5), 300)))
        self.compile(ZENHEI, "--size", 16, "--chars", "ascii", "--chars-from",
                     self.write("t.txt", chosen),
                     "--pack", "--fit", "internal", to="few.b4f")
        part, = json.loads(self.read("few.b4f.map.json"))["fonts"]
        self.assertEqual(part["characters"], sorted(map(ord, chosen)))

    def test_the_header_and_send_agree_on_all_of_gb2312(self):
        self.compile(ZENHEI, "--size", 16, "--depth", 1, "--chars", "ascii,gb2312", "--pack",
                     "--fit", "AT45DB041D", "--name", 'q"??/', to="song.b4f")
        parts = json.loads(self.read("song.b4f.map.json"))["fonts"]
        self.assertGreater(len(parts), 1)
        codes = [A, *(code for part in parts for code in part["characters"])]
        self.assertEqual(len(codes), 1 + 7445)
        random.Random(4).shuffle(codes)
        self.write("main.c", r"""#include <stdio.h>
            #include "song.b4f.map.h"
            int main(void) {
                int font = 0, selected = -1;
                unsigned code;
                uint8_t bytes[3];
                printf("\033X%s\033\\\033[z", bob_map_song_fonts[selected = 0].name);
                while (scanf("%u", &code) == 1) {
                    int count = bob_map_song_lookup(code, &font, bytes);
                    if (font != selected)
                        printf("\033X%s\033\\\033[z", bob_map_song_fonts[selected = font].name);
                    fwrite(count ? bytes : (const uint8_t *)"?", 1, count ? count : 1, stdout);
                }
            }""")
        run("cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "main.c", cwd=self.dir)
        codes.append(0x1F600)
        said = self.bobtool("send", "--map", "song.b4f.map.json", "--file",
                            self.write("t.txt", "".join(map(chr, codes))), "-o", "bytes").stderr
        self.assertIn("U+1F600", said)
        self.assertEqual(run(self.dir / "a.out", input=" ".join(map(str, codes)).encode(),
                             text=False).stdout,
                         self.read("bytes"))
