"""Names and text stay text, in whatever they are written into."""
import json
import os
import re
import unittest

from font_kit import CompilerCase, bdf
from harness import SOURCE, run
from made_fonts import v1_font

FONT = bdf({0x41: ["#.", "##"], 0xE9: ["#"]})
TITLE = "\x1b]0;title\x07\x9b2J\r"
NOT_UTF8 = os.fsdecode(b"\xff")


def named_v1(name):
    return name.ljust(12, b"\0") + v1_font("", 2, height=2)[0][12:]


class Injection(CompilerCase):
    def setUp(self):
        super().setUp()
        self.write("a.bdf", FONT)

    def shown(self, *command, status=0):
        """What it prints, which must be UTF-8 with no control code but line feeds."""
        done = self.bobtool(*command, status=status, text=False)
        text = (done.stdout + done.stderr).decode()
        self.assertNotRegex(text, "[\x00-\x09\x0b-\x1f\x7f-\x9f]")
        return text

    def test_file_names_on_a_terminal(self):
        name = self.write(TITLE + NOT_UTF8 + ".bdf", FONT)
        for command in (("compile", name, "-o", TITLE + ".bf2"), ("info", TITLE + ".bf2"),
                        ("batch", name, "-o", "out")):
            self.assertIn("]0;title", self.shown(*command))
        self.assertIn("]0;title", self.shown("info", name, status=1))
        self.assertIn("]0;title", self.shown(TITLE, status=2))

    def test_what_a_module_holds_on_a_terminal_and_in_json(self):
        name = b'\x1b[2J"\\\xc2\x9b\xff'
        port = self.module(name=TITLE).main
        self.write("a.b4f", named_v1(name))
        self.assertIn('[2J"\\', self.shown("info", "a.b4f"))
        self.assertIn('[2J"\\', self.info("a.b4f")["fonts"][0]["name"])
        self.shown("load", "a.b4f", "--port", port)
        self.assertIn('[2J"\\', self.shown("status", "--port", port))
        report = self.bobtool("status", "--port", port, "--json", text=False).stdout
        self.assertIn('[2J"\\', json.loads(report)["results"][0]["fonts"][0]["name"])
        self.shown("remove", 8, "--port", port)

    def test_a_c_header(self):
        """The array holds the name to the byte, and the rest is only what we wrote."""
        for name in ('"};/*', "*/\\", "??/", "@name@"):
            self.compile("a.bdf", "--pack", "--format", "b4f", "--name", name, to="9*\n#error.b4f")
            self.compile("a.bdf", "--name", name + "\n#error", "--format", "h", to="9*\n#error.h")
            self.write("main.c", '#include <stdio.h>\n#include "map.h"\n#include "font.h"\n'
                                 "int main() { fputs(bob_map_9___error_fonts[0].name, stdout); }")
            (self.dir / "9*\n#error.b4f.map.h").rename(self.dir / "map.h")
            (self.dir / "9*\n#error.h").rename(self.dir / "font.h")
            run("cc", "-std=c99", "-Wall", "-Werror", "main.c", cwd=self.dir)
            self.assertEqual(run(self.dir / "a.out").stdout, name)
            saved = json.loads(self.read("9*\n#error.b4f.map.json"))
            self.assertEqual(saved["fonts"][0]["name"], name)

    def test_a_bdf(self):
        text = self.compile("a.bdf", "--name", 'a"\nCHARS 9', to="b.bdf").decode()
        self.assertEqual(re.findall("^CHARS .*", text, re.MULTILINE), ["CHARS 2"])

    def test_a_depfile(self):
        for name in ("a;touch b", "a\nb: c", "a=b", "a|b", "a(b)", "a\\"):
            self.refuses(self.write(name, FONT), "--depfile", "a.d", saying="a depfile cannot")
        self.refuses("a.bdf", "--depfile", "a.d", to="a%.bf2", saying="a depfile cannot")
        self.compile(self.write("a b:$(c #d.bdf", FONT), "--depfile", "a.d")
        self.assertEqual(self.read("a.d"), b"out.bf2: \\\n  a\\ b\\:$$(c\\ \\#d.bdf\n")

    def test_a_set_up_file(self):
        self.write("a.json", '{"device": 4, "fonts": [{"sources": ["a.bdf"]}]}')
        for name in ("a\nBoot=b.b4b\n#.bf2", "a\\b.bf2", NOT_UTF8 + ".bf2"):
            self.fails("build", "a.json", "-o", name, saying="a set-up file cannot")
        self.bobtool("build", "a.json", "-o", " #a=b .bf2")
        report = json.loads(self.bobtool("setup", " #a=b .b4s", "--dry-run", "--json").stdout)
        self.assertEqual(report["bytes"], len(self.read(" #a=b .bf2")))

    def test_a_modules_commands(self):
        erase = "\x1b\\\x1b[93;4;0|"
        self.fails("send", "--font", erase, "A", "-o", "out", saying="control codes", status=2)
        self.compile("a.bdf", "--pack", "--name", erase, to="a.b4f")
        self.bobtool("send", "--map", "a.b4f.map.json", "A", "-o", "out")
        self.assertRegex(self.read("out"), rb"\A\x1bX[ -~]*\x1b\\\x1b\[zA\Z")
        self.fails("boot", "show", "--text", erase, saying="pair up")

    def test_a_fonts_name_in_the_modules_own_report(self):
        module = self.module()
        self.bobtool("load", self.write("a.b4f", named_v1(b"\r\n  40 a 1 1"[:11])), "--port",
                     module.main)
        for port in (module.main, module.debug):
            self.assertEqual(self.bobtool("config", "get", "baud", "--port", port).stdout, "9600\n")


class Markup(unittest.TestCase):
    def test_the_editor_gives_gtk_only_plain_text(self):
        files = sorted((SOURCE / "conscriptor").rglob("*.c"))
        self.assertTrue(files)
        marked = re.compile(r'_markup\b|markup"|_set_tooltip_column\b')
        self.assertEqual([path.name for path in files if marked.search(path.read_text())], [])
