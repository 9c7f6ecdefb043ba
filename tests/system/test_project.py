"""bobtool build."""
import json
import os
import shutil

from font_kit import CompilerCase, bdf, drawn, read_v1, rim
from harness import BOBTOOL, DEJAVU, SOURCE, run

SAMPLES = SOURCE / "tests/samples/compiler"
ELL = ["#..", "#..", "###"]
STAR = {"code": "*", "advance": 5, "left": 1, "top": -14, "rows": ["+#+", "#.#"]}


class Projects(CompilerCase):
    def setUp(self):
        super().setUp()
        self.write("p/fonts/l.bdf", bdf({65: ELL, 66: ELL, 42: ELL}))

    def project(self, *fonts, **keys):
        return self.write("p/hud.json",
                          json.dumps({"conscriptor": 1, **keys, "fonts": fonts}, indent=1))

    def built(self, *fonts):
        self.bobtool("build", self.project(*fonts, format="b4f"))
        return read_v1(self.read("p/hud.b4f"))

    def test_the_same_bytes_as_compile_and_join(self):
        self.write("p/words.txt", "Жук")
        self.project({"name": "a", "size": 14, "chars": ["digits", 65], "chars-from": "words.txt",
                      "fixed-digits": True, "outline": 4, "sources": [str(DEJAVU)]},
                     {"name": "b", "depth": 1, "sources": [{"file": "fonts/l.bdf"}]},
                     output="../all.bf2")
        self.compile(DEJAVU, "--size", 14, "--chars", "digits,65", "--text", "Жук",
                     "--fixed-digits",
                     "--outline", 4, to="a.bf2")
        self.compile("p/fonts/l.bdf", "--depth", 1, to="b.bf2")
        self.bobtool("join", "a.bf2", "b.bf2", "-o", "joined.bf2")
        for folder, path in ((self.dir, "p/hud.json"), (self.dir / "p", "hud.json")):
            run(BOBTOOL, "build", path, cwd=folder)
            self.assertEqual(self.read("all.bf2"), self.read("joined.bf2"))

    def test_hand_edits_survive_any_options(self):
        for options in ({}, {"bold": True, "scale": 2, "chars": "65"}):
            font, = self.built({**options, "sources": ["fonts/l.bdf"], "deleted": "66",
                                "glyphs": [STAR]})
            self.assertEqual(sorted(font.glyphs), [42, 65])
            self.assertEqual((font["*"].white, font["*"].halftone, font["*"].advance),
                             (drawn(STAR["rows"], left=1, top=-14),
                              drawn(STAR["rows"], "+", 1, -14), 5))

    def test_a_font_with_no_source(self):
        font, = self.built({"line-height": 5, "ascent": 3, "glyphs": [{"code": "7", "rows": ELL}]})
        self.assertEqual((font.height, font.ascent, font["7"].advance, font["7"].white),
                         (5, 3, 3, drawn(ELL)))

    def test_a_source_has_options_and_characters_of_its_own(self):
        font, = self.built({"size": 20, "chars": "65-66", "sources": [
            {"file": "fonts/l.bdf", "chars": "66", "raise": 1, "outline": "4"},
            {"family": "DejaVu Sans"}]})
        self.assertEqual(font["A"], self.font(DEJAVU, "--size", 20)["A"])
        self.assertEqual(font["B"].halftone, rim(drawn(ELL, top=-3), corners=False))

    def test_the_sample_project_with_its_configuration_and_script(self):
        self.bobtool("build", SAMPLES / "project-1.json", "-o", "s.b4f")
        self.assertEqual([(font.name, sorted(font.glyphs)) for font in read_v1(self.read("s.b4f"))],
                         [("text", [0x2A, 0x4C]), ("dot", [0x20])])
        self.assertEqual(self.read("s.b4c"), b"\x1b[32;0v\x1b[40;115200v")
        self.assertEqual(self.read("s.b4b"), b"\x1b[2J\x1b[8zL*")
        self.assertEqual(self.read("s.b4s").split(),
                         [b"Font=s.b4f", b"Config=s.b4c", b"Boot=s.b4b", b"Device=4"])

    def test_ninja_follows_the_depfile(self):
        source = "p/a b#$.bdf"
        shutil.copy(self.dir / "p/fonts/l.bdf", self.dir / source)
        self.project({"sources": [source[2:]]})
        self.write("build.ninja", f"rule font\n command = {BOBTOOL} build $in -o $out --depfile d\n"
                                  " depfile = d\nbuild o.bf2: font p/hud.json\n")
        run("ninja", cwd=self.dir)
        self.assertIn("no work to do", run("ninja", "-n", cwd=self.dir).stdout)
        later = (self.dir / "o.bf2").stat().st_mtime + 9
        os.utime(self.dir / source, (later, later))
        self.assertIn("[1/1]", run("ninja", "-n", cwd=self.dir).stdout)

    def test_as_people_save_it(self):
        self.bobtool("build", self.project({"name": "é", "sources": ["fonts/l.bdf"]}))
        clean, text = self.read("p/hud.bf2"), self.read("p/hud.json").decode()
        for content in ("\ufeff" + text.replace("\n", "\r\n"), text.encode("utf-16")):
            self.bobtool("build", self.write("p/hud.json", content))
            self.assertEqual(self.read("p/hud.bf2"), clean)

    def test_an_error_has_its_place_and_the_nearest_name(self):
        for font, keys, words in (
                ({"sise": 9}, {}, 'hud.json:5: fonts[0].sise: unknown key; did you mean "size"?'),
                ({"hinting": "lite"}, {},
                 "fonts[0].hinting: 'lite' is not one of mono, light, none; did you mean light?"),
                ({"sources": [{"file": "x", "fase": 1}]}, {},
                 ':8: fonts[0].sources[0].fase: unknown key; did you mean "face"?'),
                ({"size": 1.5}, {}, "fonts[0].size: '1.5' is not a whole number"),
                ({"bold": "yes"}, {}, "true or false"),
                ({"size": 9, "height": 9}, {}, "give one"),
                ({"compress": "best"}, {}, "belongs at the top level"),
                ({"sources": [{}]}, {}, 'either "file" or "family"'),
                ({"glyphs": [{"code": 65, "rows": ["##", "#"]}]}, {},
                 ":10: fonts[0].glyphs[0].rows[1]: this row has 1"),
                ({"glyphs": [{"code": 65, "rows": ["#x"]}]}, {}, "column 2"),
                ({"glyphs": [STAR, STAR]}, {}, "U+002A is drawn twice"),
                ({}, {"config": {"bawd": 9600}}, "baud"),
                ({}, {"config": {"baud": 7}}, ":4: config.baud"),
                ({}, {"boot": "x" * 901}, "900"),
                ({}, {"device": 5}, "0 to 4"),
                ({}, {"conscriptor": 2, "novelty": 1}, "version 2"),
                ({}, {"pack": True, "output": "x.bf2"}, "V1 only"),
                ({}, {}, "fonts[0]: the font has no glyphs"),
                ({"sources": ["absent.ttf"]}, {}, "p/absent.ttf: cannot read it")):
            with self.subTest(words):
                self.fails("build", self.project(font, **keys), saying=["p/hud.json", words])

    def test_bad_json(self):
        for text, words in (("", "empty"), ('{"fonts": [\n{},\n]}', ":3: not valid JSON"),
                            ('{"fonts": [', "cut short"), ("[]", "an object"),
                            ("{}", '"fonts" is missing'),
                            ('{"fonts": [], "fonts": []}', "twice"), ('{"fonts": []}', "no font"),
                            ('{"output": "a\\u0000b"}', "\\u0000"), ("[" * 100000, "limit of 32"),
                            ("[" + "0," * 4000001, "4,000,000")):
            with self.subTest(words):
                self.fails("build", self.write("bad.json", text), saying=["bad.", words])
