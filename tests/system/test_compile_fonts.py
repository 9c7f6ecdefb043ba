"""Fonts as sources: what comes out is what FreeType draws, on one baseline, with nothing cut."""
import gzip
import os
from pathlib import Path

import freetype_direct as ft
import made_ttf
from font_kit import CompilerCase, bdf, drawn, read_v1, rim
from harness import DEJAVU, FONTS, NOTO_CJK, SHARED, X11_MISC, ZENHEI, needs_shared

ELL = ["#..", "#..", "###"]
TEE = ["###", ".#.", ".#."]
A = ord("A")


class Scalable(CompilerCase):
    def assert_as_freetype(self, glyphs, face, *flags):
        self.assertTrue(glyphs)
        self.assertEqual([code for code in glyphs if glyphs[code] != face.glyph(code, *flags)], [])

    def test_pixels_are_freetypes(self):
        for path, size, index, chars in ((DEJAVU, 11, 0, "latin1,cyrillic"),
                                         (DEJAVU, 90, 0, "ascii"),
                                         (ZENHEI, 24, 0, "0x4E00-0x5000"),
                                         (ZENHEI, 16, 2, "0x4E00-0x4F00"),
                                         (NOTO_CJK, 20, 2, "hiragana,0xAC00-0xAC80")):
            with self.subTest(path=path.name, size=size):
                self.compile(path, "--size", size, "--face", index, "--chars", chars)
                self.assert_as_freetype(self.glyphs("out.bf2"), ft.Face(path, size, index))

    def test_each_hinting_is_freetypes(self):
        seen = []
        for name, flags in (("mono", ft.TARGET_MONO), ("light", ft.TARGET_LIGHT | ft.NO_BITMAP),
                            ("none", ft.NO_HINTING | ft.NO_BITMAP)):
            glyphs = self.glyphs(DEJAVU, "--size", 13, "--hinting", name)
            self.assert_as_freetype(glyphs, ft.Face(DEJAVU, 13), flags)
            self.assertNotIn(glyphs, seen)
            seen.append(glyphs)

    def test_aspect_widens_the_outlines(self):
        for aspect, width in (("ntsc", 18), ("pal", 16)):
            self.assert_as_freetype(self.glyphs(DEJAVU, "--size", 12, "--aspect", aspect),
                                    ft.Face(DEJAVU, 12, width=width))

    def test_no_ink_is_clipped(self):
        face, text = ft.Face(DEJAVU, 16), "Ågj_⇧Ǻ\u0323"
        font = self.font(DEJAVU, "--size", 16, "--text", text, "--line-height", 16)
        self.assertIn("does not fit a line of 16 rows", self.said)
        for character in text:
            white = face.glyph(ord(character)).white
            self.assertEqual((font[character].white, font[character].halftone), (white, rim(white)))

    def test_size_is_the_em(self):
        board = ["#." * 6, ".#" * 6] * 6
        font = self.font(self.write("grid.ttf", made_ttf.ttf({A: board})), "--size", 16, "--chars",
                         A)
        self.assertEqual(font["A"].white, drawn(board))
        self.assertEqual((font.height, font.ascent, font["A"].advance), (18, 12, 13))
        self.assertIn("pixels per em", self.bobtool("compile", "--help").stdout)

    def test_height_takes_the_largest_size_that_fits(self):
        for height, options in ((16, ["--text", "Ågj_⇧Ǻ"]), (30, ["--tight", "--chars", "digits"])):
            fitted = self.compile(DEJAVU, "--height", height, *options)
            size = int(self.said.split("note: ")[1].split()[0])
            self.assertLessEqual(self.info("out.bf2")["fonts"][0]["height"], height)
            self.assertEqual(self.compile(DEJAVU, "--size", size, *options), fitted)
            for larger in (size + 1, size + 2):
                self.assertGreater(self.font(DEJAVU, "--size", larger, *options).height, height)
        self.refuses(X11_MISC / "10x20-KOI8-R.pcf.gz", "--height", 21, saying="at least 22 rows")

    def test_outlines(self):
        source = self.write("l.bdf", bdf({A: ELL}))
        for options, halftone, height in (([], rim(drawn(ELL)), 12),
                                          (["--outline", 4], rim(drawn(ELL), False), 12),
                                          (["--outline", "none"], set(), 10),
                                          (["--depth", 1], set(), 10)):
            font = self.font(source, *options)
            self.assertEqual((font["A"].white, font["A"].halftone, font["A"].advance, font.height),
                             (drawn(ELL), halftone, 4, height))

    def test_the_output_is_the_same_for_any_jobs_and_environment(self):
        def build(jobs, version):
            settings = {"FREETYPE_PROPERTIES": f"truetype:interpreter-version={version} "
                                               "autofitter:no-stem-darkening=0"}
            return [self.compile(DEJAVU, "--size", 12, "--chars", "0x20-0x52F", "--hinting",
                                 hinting,
                                 "--jobs", jobs, env=os.environ | (settings if version else {}))
                    for hinting in ("mono", "light")]

        self.assertEqual(build(1, None), build(2, 35))
        self.assertEqual(build(1, None), build(70, 40))

    def test_faces_by_number_and_name(self):
        source = self.write("two.ttc", made_ttf.collection({"Ell": {A: ELL}, "Tee Sans": {A: TEE}}))
        for face, rows in ((0, ELL), (1, TEE), ("tee sans", TEE), ("Tee Sans Regular", TEE)):
            self.assertEqual(self.font(source, "--face", face)["A"].white, drawn(rows))
        self.refuses(source, "--face", 2, saying=['0 "Ell Regular"', '1 "Tee Sans Regular"'])

    def test_woff_and_a_misleading_name(self):
        source = self.write("font.png", made_ttf.ttf({A: ELL}, flavor="woff"))
        self.assertEqual(self.font(source)["A"].white, drawn(ELL))

    def test_symbol_and_legacy_cmaps(self):
        source = self.write("symbol.ttf", made_ttf.ttf({0xF041: ELL}, platform=(3, 0)))
        for code in (0x41, 0xF041):
            self.assertEqual(self.glyphs(source, "--chars", code, "--hinting", "none")[code].white,
                             drawn(ELL))
            self.assertIn("0x41 gives U+F041", self.said)
        source = self.write("sjis.ttf", made_ttf.ttf({0x82A0: ELL}, platform=(3, 2)))
        self.assertEqual(self.font(source, "--chars", "all", "--hinting", "none")["あ"].white,
                         drawn(ELL))

    def test_variable_fonts(self):
        source = self.write("variable.ttf", made_ttf.variable_stem())
        for options, width, words in (([], 1, "default instance, Thin (Weight 100)"),
                                      (["--instance", "Bold"], 4, "Bold (Weight 700)"),
                                      (["--face", "bold"], 4, "Bold (Weight 700)"),
                                      (["--weight", 500], 3, "Weight 500")):
            font = self.font(source, "--hinting", "none", "--text", "I", *options)
            self.assertEqual(font["I"].white, drawn(["#" * width]))
            self.assertIn(words, self.said)
        self.refuses(source, "--instance", "Black", saying="Thin, Bold")
        self.refuses(source, "--weight", 950, saying="100 to 900")

    def test_embedded_bitmaps(self):
        for bits, dim, bright in ((1, 0, 1), (4, 7, 8)):
            rows = [[bright if pixel == "#" else dim for pixel in row] for row in ELL]
            source = self.write("strikes.otb", made_ttf.strikes({12: [[bright]], 18: rows}, bits))
            self.assertEqual(self.font(source, "--size", 18)["A"].white, drawn(ELL))
            self.refuses(source, "--size", 19, saying="only of 12, 18 px")
        self.assertEqual(self.font(source, "--height", 20)["A"].white, drawn(ELL))
        self.assertEqual(self.font(source, "--height", 19)["A"].white, {(0, 0)})
        source = self.write("both.ttf", made_ttf.strikes({16: rows}, 4, outlines=True))
        self.assertEqual(self.font(source, "--size", 16)["A"].white, drawn(ELL))
        self.assertEqual(self.font(source, "--size", 16, "--hinting", "none")["A"].white, {(0, 0)})

    def test_an_installed_family(self):
        bold = self.compile(FONTS / "truetype/dejavu/DejaVuSans-Bold.ttf")
        self.assertEqual(self.compile("dejavu sans"), self.compile(DEJAVU))
        for words in (["DejaVu Sans:bold"], ["DejaVu Sans Bold"], ["DejaVu Sans", "--weight", 700]):
            self.assertEqual(self.compile(*words), bold)
        self.assertEqual(self.compile("Noto Sans CJK KR", "--text", "直"),
                         self.compile(NOTO_CJK, "--face", 1, "--text", "直"))
        self.refuses("No Such Sans", saying="No Such Sans: no such file or installed font family")

    def test_a_chain_shares_one_baseline(self):
        own = self.write("own.bdf", bdf({ord("B"): ELL}))
        glyphs = self.glyphs(own, DEJAVU, ZENHEI, "--size", 20, "--text", "AB中")
        self.assertEqual(glyphs[A], ft.Face(DEJAVU, 20).glyph(A))
        self.assertEqual(glyphs[ord("B")].white, drawn(ELL))
        self.assertEqual(glyphs[ord("中")], ft.Face(ZENHEI, 20).glyph(ord("中")))


class Bitmap(CompilerCase):
    def test_legacy_charsets_become_unicode(self):
        for name, codec, sample in (("gb16st", "gb2312", "啊中齄"), ("jiskan16", "euc_jp", "あ亜腕"),
                                    ("hanglm16", "euc_kr", "가힝"), ("6x13-KOI8-R", "koi8_r", "AЖю"),
                                    ("6x13-ISO8859-2", "iso8859_2", "AŁž"),
                                    ("ter-u16n_cp1251", "cp1251", "Ђя"),
                                    ("8x16rk", "shift_jis", "ｱ")):
            with self.subTest(name):
                face = ft.Face(X11_MISC / f"{name}.pcf.gz")
                glyphs = self.glyphs(X11_MISC / f"{name}.pcf.gz", "--text", sample, "--strict")
                for character in sample:
                    own = int.from_bytes(character.encode(codec), "big")
                    self.assertEqual(glyphs[ord(character)],
                                     face.glyph(own & 0x7F7F if own > 0xFF else own))

    def test_a_bdfs_charset(self):
        for charset, own, code in ((("GB2312.1980", "0"), 12321, 0x554A),
                                   (("KOI8", "R"), 225, 0x410),
                                   (("Big5", "0"), 0xA440, 0x4E00),
                                   (("Adobe", "FontSpecific"), 200, 200)):
            self.assertEqual(list(self.glyphs(self.write("f.bdf", bdf({own: ELL}, charset)))),
                             [code])
        source = self.write("f.bdf", bdf({225: ELL}, ("Martian", "7")))
        self.refuses(source, saying=["Martian-7", "--charset"])
        self.assertEqual(list(self.glyphs(source, "--charset", "koi8-r")), [0x410])
        self.assertEqual(list(self.glyphs(source, "--charset", "unicode")), [225])

    def test_a_bdf_as_people_save_it(self):
        text = bdf({A: ELL, 0x1F600: TEE})
        clean = self.compile(self.write("clean.bdf", text))
        for content in ("\ufeff" + text, text.replace("\n", "\r\n"), text.replace("\n", "\r"),
                        "\nCOMMENT é\n" + text.replace("\n", " \t\n\n  "), text.lower(),
                        text.strip(),
                        text.encode("utf-16"), text.encode("utf-16-be"),
                        gzip.compress(text.encode()),
                        gzip.compress(text[:99].encode()) + gzip.compress(text[99:].encode())):
            self.assertEqual(self.compile(self.write("saved.bdf", content)), clean)

    def test_ink_outside_a_bdfs_box_is_reported(self):
        font = self.font(self.write("f.bdf", bdf({A: "DWIDTH 6 0\nBBX 5 1 0 0\nBITMAP\nFC"})))
        self.assertEqual(font["A"].white, drawn(["#####"]))
        self.assertRegex(self.said, r"f\.bdf: line 19: glyph U\+0041 .* dropped")

    def test_a_grey_bdf(self):
        source = self.write("f.bdf",
                            bdf({A: "DWIDTH 4 0\nBBX 3 1 0 0\nBITMAP\nF780"}, size="18 72 72 4"))
        self.assertEqual(self.font(source, "--size", 18)["A"].white, drawn(["#.#"]))
        self.refuses(source, "--size", 19, saying="only of 18 px")

    def test_unifont_hex_equals_its_pcf(self):
        lines = Path("/usr/share/unifont/unifont.hex").read_text().splitlines(keepends=True)
        glyphs = self.glyphs(self.write("u.hex", "".join(lines[32:127] + lines[0x4E00:0x4E40])))
        face = ft.Face(X11_MISC / "unifont.pcf.gz")
        self.assertEqual(len(glyphs), 95 + 64)
        self.assertEqual(glyphs, {code: face.glyph(code) for code in glyphs})

    def test_scale_and_aspect(self):
        source = self.write("l.bdf", bdf({A: ELL}))
        font = self.font(source, "--scale", 2, "--depth", 1)
        self.assertEqual(font["A"].white,
                         drawn(["##....", "##....", "##....", "##....", "######", "######"]))
        self.assertEqual((font.height, font.ascent, font["A"].advance), (20, 15, 8))
        font = self.font(source, "--aspect", "ntsc")
        self.assertEqual((font["A"].white, font["A"].advance),
                         (drawn(["##...", "##...", "#####"]), 6))

    @needs_shared
    def test_the_vendors_bdf_fonts(self):
        for path in sorted((SHARED / "bdf").iterdir()):
            with self.subTest(path.name):
                face = ft.Face(path)
                self.compile(path)
                self.assertEqual(self.glyphs("out.bf2"),
                                 {code: face.glyph(code) for code in face.codes()})

    @needs_shared
    def test_the_vendors_fonts_survive_v1_to_v2_to_v1(self):
        paths = sorted((SHARED / "b4f").iterdir())
        self.assertEqual(len(paths), 8)
        for path, compression in zip(paths, ["none", "fast", "best"] * 3):
            with self.subTest(path.name):
                self.compile(path, "--compress", compression)
                before, after = read_v1(path.read_bytes())[0], self.font("out.bf2")
                self.assertEqual(after, before)
                self.assertEqual([glyph.columns for glyph in after.glyphs.values()],
                                 [glyph.columns for glyph in before.glyphs.values()])


class Spacing(CompilerCase):
    def setUp(self):
        super().setUp()
        self.write("f.bdf", bdf({ord("0"): ["#####"], ord("1"): ["#"], A: ["#" * 9],
                                 0x300: "DWIDTH 0 0\nBBX 1 1 -2 7\nBITMAP\n80"}))

    def advances(self, *options):
        self.made = self.font("f.bdf", *options)
        return [glyph.advance for glyph in self.made.glyphs.values()]

    def test_spacing(self):
        self.assertEqual(self.advances("--spacing", 2), [8, 4, 12, 0])
        self.assertEqual(self.advances("--spacing", -1), [5, 1, 9, 0])

    def test_fixed_digits_are_centred(self):
        self.assertEqual(self.advances("--fixed-digits"), [6, 6, 10, 0])
        self.assertEqual(self.made["1"].white, {(2, 0)})

    def test_monospace(self):
        self.assertEqual(self.advances("--monospace"), [10, 10, 10, 0])
        self.assertEqual(self.made["1"].white, {(4, 0)})
        self.assertEqual(self.advances("--advance", 8), [8, 8, 8, 0])
        self.assertEqual(len(self.made["A"].white), 9)

    def test_bold_and_raise(self):
        self.assertEqual(self.advances("--bold", "--raise", 3), [7, 3, 11, 0])
        self.assertEqual(self.made["1"].white, {(0, -3), (1, -3)})
        self.assertEqual(self.made["1"].halftone, rim({(0, -3), (1, -3)}))

    def test_boxed_gives_each_glyph_its_cell(self):
        self.compile("f.bdf", "--boxed", "--depth", 1)
        self.assertEqual(self.font("out.bf2")["1"].columns, (0, 2))

    def test_the_line(self):
        for options, line in ((["--tight"], (10, 8)), (["--line-height", 16], (16, 10)),
                              (["--line-height", 10], (10, 8)), (["--ascent", 12], (16, 12))):
            font = self.font("f.bdf", *options)
            self.assertEqual((font.height, font.ascent), line)


class Characters(CompilerCase):
    def test_lists(self):
        glyphs = self.glyphs(DEJAVU, "--chars", "0x41, 66,U+0043,u+44-46", "--chars", "digits")
        self.assertEqual("".join(map(chr, glyphs)), "0123456789ABCDEF")
        self.assertEqual(list(self.glyphs(DEJAVU)), list(range(0x20, 0x7F)))
        self.refuses(DEJAVU, "--chars", "gb2321", saying="did you mean gb2312?", status=2)
        self.refuses(DEJAVU, "--chars", "0x7E-0x20", saying="backwards", status=2)
        self.refuses(DEJAVU, "--chars", "0x110000", saying="U+10FFFF", status=2)

    def test_missing_characters_are_reported_and_not_stored(self):
        self.assertEqual(list(self.glyphs(DEJAVU, "--chars", "65,0x4E2D,0x5000-0x6000")), [A])
        self.assertIn("4,098 characters are missing: U+4E2D, U+5000-U+6000", self.said)
        self.refuses(DEJAVU, "--text", "A中", "--strict", saying="U+4E2D")
        self.refuses(DEJAVU, "--text", "中", saying="would be empty")

    def test_chars_from(self):
        for content, options in ((b"\xef\xbb\xbfA\r\n\xf0\x9f\x98\x80", []),
                                 *(("A\r\n😀".encode(name), []) for name in
                                   ("utf-16", "utf-16-le", "utf-16-be", "utf-32")),
                                 ("A😀".encode("gb18030"), ["--encoding", "GB18030"])):
            glyphs = self.glyphs(DEJAVU, "--chars-from", self.write("t.txt", content), "--strict",
                                 *options)
            self.assertEqual(list(glyphs), [A, 0x1F600])
        self.assertEqual(list(self.glyphs(DEJAVU, "--chars", 66, "--chars-from",
                                          self.write("t.txt", "A"))),
                         [A, 66])
        self.refuses(DEJAVU, "--chars-from", self.write("t.txt", b"A\xe9B"),
                     saying=["t.txt", "byte offset 1", "--encoding"])
        self.refuses(DEJAVU, "--chars-from", "t.txt", "--encoding", "Martian", saying="Martian",
                     status=2)
