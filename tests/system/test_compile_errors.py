"""Bad input: each kind has its own message, and nothing is lost."""
import gzip

import made_ttf
from font_kit import CompilerCase, bdf, png
from harness import DEJAVU, HEEDING_PERMISSIONS, X11_MISC, ZENHEI

GOOD = bdf({65: ["#.", "##"], 66: ["##", "#."]})
GREYS = {".": 0, "#": 255}


class BadInput(CompilerCase):
    def setUp(self):
        super().setUp()
        self.write("good.bdf", GOOD)
        self.write("out.bf2", "precious")

    def test_missing_empty_and_of_the_wrong_kind(self):
        (self.dir / "folder").mkdir()
        for name, words in (("absent.ttf", "no such file"), ("folder", "it is a folder"),
                            (self.write("empty.ttf", ""), "empty"),
                            (self.write("notes.ttf", "Dear diary,\n" * 9), "not a font"),
                            (self.write("zeros.ttf", bytes(4096)), "not a font")):
            self.refuses(name, saying=[f"{name}: ", words])
            self.fails("info", name, saying=[f"{name}: ", words])
        self.fails("preview", "empty.ttf", saying="empty")
        self.refuses(self.write("p.json", '{"fonts": []}'), saying="bobtool build")

    def test_cut_short(self):
        files = {"f.ttf": DEJAVU.read_bytes(), "f.bdf": GOOD.encode(),
                 "f.woff": made_ttf.ttf({65: ["#"]}, flavor="woff"),
                 "f.pcf.gz": (X11_MISC / "6x10.pcf.gz").read_bytes(),
                 "f.pcf": gzip.decompress((X11_MISC / "6x10.pcf.gz").read_bytes()),
                 "f.png": png(["#..", "..."], GREYS), "f.hex": b"0041:" + b"18" * 16,
                 "f.b4f": self.compile(DEJAVU, to="whole.b4f"),
                 "f.bf2": self.compile(DEJAVU, to="whole.bf2")}
        for name, content in files.items():
            for share in (0.5, 0.9):
                with self.subTest(name=name, share=share):
                    self.refuses(self.write(name, content[:int(len(content) * share)]),
                                 saying=[f"{name}: ", "cut short"])
        self.refuses(self.write("f.pgm", b"P5 100 100 255\n\0"), saying="cut short")
        self.refuses(self.write("f.ttc", ZENHEI.read_bytes()[:200000]), saying="cut short")

    def test_a_bad_line_of_a_bdf_is_named(self):
        for old, new, words in (("BBX 2 2 0 0", "BBX 2 two 0 0", "line 17: BBX"),
                                ("\n80\n", "\n8G\n", "line 19: expected a row"),
                                ("ENCODING 65\n", "", "line 17: the glyph has no ENCODING"),
                                ("DWIDTH 3 0", "DWIDTH 99999999999 0", "line 16: DWIDTH"),
                                ("BBX 2 2", "BBX 30000 30000", "30000x30000"),
                                ("STARTCHAR c66\n", "", "line 22: a glyph has no STARTCHAR")):
            self.refuses(self.write("f.bdf", GOOD.replace(old, new, 1)), saying=["f.bdf: ", words])

    def test_a_damaged_png(self):
        content = bytearray(png(["#..", "..."], GREYS))
        content[45] ^= 1
        self.refuses(self.write("f.png", bytes(content)), saying="damaged")

    def test_newer_versions_are_refused(self):
        chunks = {b"tEXt": b"Conscriptor font\0version 2\n"}
        self.refuses(self.write("f.png", png(["#"], GREYS, chunks=chunks)), saying="version 2")
        self.write("m.json", '{"conscriptor-map": 2}')
        self.fails("send", "--map", "m.json", "A", "-o", "bytes", saying="version 2")

    def test_limits(self):
        with open(self.dir / "huge.ttf", "wb") as huge:
            huge.truncate(257 << 20)
        self.refuses("huge.ttf", saying="256 MiB")
        self.refuses("good.bdf", "--chars-from", "huge.ttf", saying="64 MiB")
        self.refuses(self.write("bomb.gz", gzip.compress(bytes(1 << 20)) * 257), saying="256 MiB")
        self.refuses(self.write("f.png", png(["#"], GREYS, size=(20000, 20000))), "--cell", 8,
                     saying="100,000,000")
        self.refuses(self.write("f.png", png(["#"], GREYS, size=(256, 9))), saying="--scale")
        self.refuses(self.write("f.pgm", b"P5 40000 40000 255\n" + bytes(9000)), saying="32,768")
        self.assertEqual(len(self.said.splitlines()), 1)
        self.refuses(self.write("f.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9000" '
                                         'height="9000"/>'), saying="9000x9000")
        self.refuses(self.write("f.png", png(["." * 600] * 600, GREYS, 0, 8)), "--cell", 1,
                     saying="300,000")

    def test_an_output_that_cannot_be_written(self):
        self.refuses("good.bdf", to="absent/f.bf2", saying="its folder does not exist")
        self.refuses("good.bdf", to="good.bdf", saying="also an input")
        self.refuses("good.bdf", "--format", "bf2", to="/dev/full", saying="disk is full")
        (self.dir / "f.b4f.map.json").mkdir()
        self.refuses("good.bdf", "--pack", to="f.b4f", saying="it is a folder")

    def test_forbidden_files(self):
        self.launcher = HEEDING_PERMISSIONS
        (self.dir / "out.bf2").chmod(0o400)
        self.refuses("good.bdf", saying="out.bf2: cannot write it: permission denied")
        (self.dir / "good.bdf").chmod(0)
        self.refuses("good.bdf", saying="good.bdf: cannot read it: permission denied")

    def test_wrong_usage(self):
        for words, message in ((["--sise", 12], "did you mean --size?"),
                               (["--size", "big"], "'big'"),
                               (["--size", 0], "from 1 to"),
                               (["--size", 9, "--height", 9], "give one"),
                               (["--outline", 5], "none, 4, 8"), (["--cell", "3x"], "12x18"),
                               (["--pack"], "V1 only"), (["--strict=no"], "takes no value"),
                               (["--jobs", 0], "--jobs"), (["--scale", "nan"], "factor")):
            self.refuses("good.bdf", *words, saying=message, status=2)
        self.refuses("good.bdf", to="f.txt", saying=".bf2", status=2)
        self.refuses("good.bdf", "--compress", "best", to="f.b4f", saying="V2 only", status=2)
        self.fails("compile", "good.bdf", saying="-o", status=2)
        self.fails("compile", "good.bdf", "-o", saying="needs a value", status=2)
        self.fails("compyle", saying="did you mean 'compile'?", status=2)
        self.fails(saying="Usage", status=2)

    def test_an_option_with_no_effect_is_reported(self):
        self.compile("good.bdf", "--cell", "2x2")
        self.assertIn("'cell' has no effect on a bitmap font", self.said)

    def test_help_and_version(self):
        self.assertIn("compile", self.bobtool("--help").stdout)
        self.assertRegex(self.bobtool("--version").stdout, r"^bobtool \d+\.\d+")
