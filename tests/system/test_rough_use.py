"""Every text input as people save it, every output where it cannot be written, and every limit."""
import gzip
import json
import os
import resource

from font_kit import CompilerCase, bdf, png
from harness import BOBSIM, BOBTOOL, HEEDING_PERMISSIONS, run

FONT = bdf({0x41: ["#.", "##"], 0x42: ["##", "#."], 0xE9: ["#"]})
HEX = "0041:0000000018242442427E424242420000\n00E9:00000C3000003C42427E4040423C0000\n"
PROJECT = json.dumps({"device": 4, "boot": "é", "fonts": [{"sources": ["a.bdf"]}]}, indent=1) + "\n"
MIB = 1 << 20


def limited(kind, most):
    return lambda: resource.setrlimit(kind, (most, most))


class AsSaved(CompilerCase):
    def same_for_every_form(self, name, text, *command, any_case=False):
        """FILE in the command is the input, and it prints its result or writes out.bf2."""
        def result(path, content):
            self.write(path, content)
            self.write("out.bf2", "")
            done = self.bobtool(*(path if word == "FILE" else word for word in command))
            return done.stdout, self.read("out.bf2")

        windows = "\ufeff" + text.replace("\n", "\r\n")
        forms = {"UTF-8 from Notepad": windows, "UTF-16 from Notepad": windows.encode("utf-16-le"),
                 "bare UTF-16": text.encode("utf-16-be"),
                 "blank lines": "\n" + text.replace("\n", "\n\n"), "no last line end": text[:-1]}
        if any_case:
            forms |= {"upper case": text.upper(), "lower case": text.lower()}
        expected = result(name, text)
        self.assertNotEqual(expected, ("", b""))
        self.write("My Fönts/a.bdf", FONT)
        for form, content in forms.items():
            with self.subTest(name, form=form):
                self.assertEqual(result(f"My Fönts/A COPY OF {name.upper()}", content), expected)

    def setUp(self):
        super().setUp()
        self.write("a.bdf", FONT)

    def test_sources(self):
        mcm = self.compile("a.bdf", to="a.mcm").decode().replace("\r", "").strip() + "\n"
        for name, text in (("b.bdf", FONT), ("b.hex", HEX), ("b.mcm", mcm)):
            self.same_for_every_form(name, text, "compile", "FILE", "-o", "out.bf2", any_case=True)

    def test_characters_and_projects(self):
        self.same_for_every_form("a.txt", "A\né\n", "compile", "a.bdf", "--chars-from", "FILE",
                                 "-o", "out.bf2")
        self.same_for_every_form("a.json", PROJECT, "build", "FILE", "-o", "out.bf2")

    def test_maps(self):
        for option, output in ((["--pack"], "m.b4f"), (["--target", "bob3"], "m.bin")):
            self.compile("a.bdf", *option, to=output)
            self.same_for_every_form("map.json", self.read(output + ".map.json").decode(), "send",
                                     "--map", "FILE", "Aé", "-o", "out.bf2")

    def test_companion_files(self):
        self.same_for_every_form("a.b4c", "\x1b[16;1v\n<CSI>40;19200v\n", "config", "show", "FILE")
        self.same_for_every_form("a.b4j", "<CSI>2J\né\n", "boot", "show", "FILE")
        self.same_for_every_form("a.b4j", "<CSI>2J\né\n", "send", "--file", "FILE", "-o", "out.bf2")
        self.write("My Fönts/a.b4c", self.read("a.b4c"))
        self.same_for_every_form("a.b4s", "Config=a.b4c\nDevice=1\n", "setup", "FILE", "--dry-run",
                                 "--json", any_case=True)


class CannotWrite(CompilerCase):
    """Each command that writes a file, into the folder `out`, over one that is precious."""

    def setUp(self):
        super().setUp()
        self.write("a.bdf", FONT)
        self.write("a.json", PROJECT)
        self.compile("a.bdf", to="a.bf2")
        self.port = self.module().main
        self.bobtool("load", "a.bf2", "--port", self.port)

    def each_fails(self, cause, folder_mode=0o755, **options):
        port = ("--port", self.port.resolve())
        for name, *command in (
                ("a.bf2", "compile", "a.bdf"), ("a.b4f", "compile", "a.bdf", "--pack"),
                ("a.bin", "compile", "a.bdf", "--target", "bob3"), ("a.bf2", "build", "a.json"),
                ("a.bf2", "join", "a.bf2"), ("a.png", "preview", "a.bf2"), ("", "batch", "a.bdf"),
                ("a.bin", "send", "Some text"), ("a.b4b", "boot", "show", "--text", "Some text"),
                ("a.bf2", "read", *port), ("a.png", "screenshot", *port),
                ("a.b4c", "config", "get", *port)):
            with self.subTest(command):
                precious = self.dir / self.write("out/" + (name or "a.bf2"), "precious")
                precious.parent.chmod(folder_mode)
                done = self.bobtool(*command, "-o", f"out/{name}", status=1, **options)
                precious.parent.chmod(0o755)
                self.assertIn(f"out/{precious.name}: cannot write it: {cause}", done.stderr)
                self.assertEqual(list(precious.parent.iterdir()), [precious])
                self.assertEqual(precious.read_text(), "precious")
                precious.unlink()

    def test_past_a_file_size_limit(self):
        self.each_fails("File too large", preexec_fn=limited(resource.RLIMIT_FSIZE, 4))

    def test_in_a_read_only_folder(self):
        self.launcher = HEEDING_PERMISSIONS
        self.each_fails("permission denied", folder_mode=0o555)

    def test_results_on_a_full_disk(self):
        for command in (["info", "a.bf2"], ["preview", "a.bf2"], ["status", "--port", self.port]):
            done = run("sh", "-c", '"$@" >/dev/full', "sh", BOBTOOL, *command, cwd=self.dir,
                       status=1)
            self.assertIn("cannot write to standard output", done.stderr)

    def test_the_virtual_module_past_a_file_size_limit(self):
        for option, path in (("--state", "new"), ("--screenshot", "new/a.pgm")):
            done = run(BOBSIM, "--play", os.devnull, option, path, cwd=self.dir, status=1,
                       preexec_fn=limited(resource.RLIMIT_FSIZE, 100))
            self.assertIn("cannot write it: File too large", done.stderr)
            self.assertEqual(os.listdir(self.dir / "new"), ["format"])


class PastTheLimits(CompilerCase):
    def refused(self, *command, saying, mebibytes=400):
        """ASan reserves terabytes of addresses, so there its own cap on resident memory is used."""
        cap = {"preexec_fn": limited(resource.RLIMIT_AS, mebibytes * MIB)}
        if b"__asan_init" in BOBTOOL.read_bytes():
            options = f"exitcode=99:quarantine_size_mb=8:hard_rss_limit_mb={mebibytes}"
            cap = {"env": os.environ | {
                "ASAN_OPTIONS": f"{options}:max_allocation_size_mb={mebibytes}"}}
        with self.subTest(command):
            self.assertIn(saying, self.bobtool(*command, status=1, **cap).stderr)

    def source_refused(self, name, content, *options, saying):
        self.refused("compile", self.write(name, content), *options, "-o", "out.bf2", saying=saying)

    def test_huge_files(self):
        self.write("a.bdf", FONT)
        with open(self.dir / "huge", "wb") as huge:
            huge.truncate(8192 * MIB)
        output, port = ("-o", "out.bf2"), ("--port", "none")
        for command in (("compile", "huge", *output), ("build", "huge"), ("info", "huge"),
                        ("join", "huge", *output), ("preview", "huge"), ("load", "huge", *port),
                        ("compile", "a.bdf", "--chars-from", "huge", *output),
                        ("send", "--file", "huge", *output), ("config", "show", "huge"),
                        ("send", "--map", "huge", "A", *output), ("boot", "show", "huge"),
                        ("setup", "huge", "--dry-run"), ("upgrade", "huge", *port),
                        ("load", "huge", "--model", "bob3", *port)):
            self.refused(*command, saying="larger than the limit")

    def test_input_that_never_ends(self):
        self.refused("config", "show", "/dev/zero", saying="limit of 1 MiB")
        self.refused("send", "--file", "/dev/zero", "-o", "out", saying="limit of 16 MiB")

    def test_small_files_that_ask_for_much(self):
        greys = {"#": 255}
        self.source_refused("a.gz", gzip.compress(bytes(MIB)) * 4096, saying="256 MiB")
        self.source_refused("a.png", png(["#"], greys, size=(32768, 32768)), "--cell", 8,
                            saying="100,000,000")
        text = png(["#"], greys, chunks={b"tEXt": b"a\0b"})
        self.source_refused("b.png", text.replace(b"\0\0\0\3tEXt", b"\x7e\0\0\3tEXt"),
                            saying="cut short")
        self.source_refused("a.bdf", FONT.replace("BBX 2 2", "BBX 32767 32767"), saying="32767x")
        self.source_refused("b.bdf", FONT.replace("CHARS 3", "CHARS 2000000000")[:-9],
                            saying="cut short")

    def test_projects(self):
        for text, limit in (('{"fonts":' + "[" * 100000, "32"),
                            ('{"fonts":[' + "0," * 4000000 + "0]}", "4,000,000"),
                            ('{"fonts":[' + "{}," * 100000 + "{}]}", "1024 fonts"),
                            ('{"fonts":[{"size":513}]}', "512"),
                            ('{"fonts":[{}],"boot":"' + "a" * MIB + '"}', "900")):
            self.refused("build", self.write("a.json", text), saying=limit)
