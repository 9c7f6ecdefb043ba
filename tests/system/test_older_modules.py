"""The BOB-3, XBOB-E, SV2000 and BOB-II, from a source to the virtual screen."""
import json
import os
import random
import select
import shutil
import signal
import subprocess
import time

from harness import BOBSIM, BOBTOOL, DEJAVU, SOURCE, Case, Screen, run
from ink import read_bdf
from lines import DeadPort, Tap

CELLS = {"bob3": (12, 13), "xbob-e": (12, 13), "sv2000": (8, 12)}
SAMPLES = SOURCE / "tests/samples/older-modules-1"


def moved(points, across, down):
    return {(x + across, y + down) for x, y in points}


def speckles(width, height):
    dice = random.Random(width * height)
    return {(x, y) for y in range(height) for x in range(width) if dice.random() < 0.4}


class Older(Case):
    def picture(self, name, width, height, points):
        """White on black, by way of netpbm."""
        grey = bytes(255 * ((x, y) in points) for y in range(height) for x in range(width))
        pgm = b"P5 %d %d 255\n" % (width, height) + grey
        (self.dir / name).write_bytes(run("pnmtopng", input=pgm, text=False).stdout)

    def compile(self, model, *arguments, output="font.bin", **options):
        return self.bobtool("compile", *arguments, "--target", model, "-o", output, **options)

    def data(self, name="font.bin"):
        return (self.dir / name).read_bytes()

    def start(self, model, *options):
        return self.module("--model", model, "--screenshot", self.dir / "screen.pgm", *options)

    def white(self, module):
        """Switches it off. An SV2000 is first asked something, to know that it has caught up."""
        if "sv2000" in module.process.args:
            self.assertIn("SV2000 v1.3",
                          self.bobtool("status", "--port", module.main, "--model=sv2000").stdout)
        module.stop()
        return Screen.read(self.dir / "screen.pgm").points()

    def tap(self, module):
        tap = Tap(module.main)
        self.addCleanup(tap.close)
        return tap

    def dead_port(self):
        port = DeadPort()
        self.addCleanup(port.close)
        return port

    def assert_fails(self, status, words, *arguments):
        self.assertIn(words, self.bobtool(*arguments, status=status).stderr)


class Compiling(Older):
    def test_the_data_is_laid_out_as_the_manuals_say(self):
        self.picture("two.png", 24, 13, {(0, 0), (11, 0), (8, 12), (13, 1)})
        self.compile("bob3", "two.png", "--cell", "12x13")
        first, second = b"\x80\x10" + bytes(22) + b"\x00\x80", b"\0\0\x40\0" + bytes(22)
        self.assertEqual(self.data(), first + second + bytes(61 * 26))

        self.picture("one.png", 8, 12, {(0, 0), (6, 11)})
        for order, top, bottom in (((), 0x80, 0x02), (("--lsb-first",), 0x01, 0x40)):
            self.compile("sv2000", "one.png", "--cell", "8x12", "--first", "65", *order)
            expected = bytearray(48 * 64)
            expected[1 * 64 + 1], expected[45 * 64 + 1] = top, bottom
            self.assertEqual(self.data(), expected)
        self.assertTrue(self.bobtool("preview", "font.bin", "--text", "A").stdout.startswith("#."))

        self.compile("sv2000", "one.png", output="font.h")
        self.assertEqual(self.data("font.h").count(b"0x"), 3072)

    def test_errors_name_the_glyphs_and_leave_no_file(self):
        self.picture("logo.png", 96, 104, speckles(96, 104))
        self.picture("full.png", 128, 108, {(127, 107)})
        for words, model, *arguments in (
                ("no room for U+005F;", "bob3", DEJAVU, "--chars", "0x20-0x5F"),
                ("12x13 in U+0057;", "xbob-e", DEJAVU, "--size", "16", "--text", "HW"),
                ("holds 256 glyphs", "sv2000", DEJAVU, "--chars", "ascii,0xA0-0x17F"),
                ("last 1 tiles", "bob3", "logo.png"),
                ("makes the SV2000 scroll", "sv2000", "full.png")):
            with self.subTest(words):
                self.assertIn(words, self.compile(model, *arguments, status=1).stderr)
        self.assertIn("no custom fonts", self.compile("bob2", DEJAVU, status=2).stderr)
        self.assertIn("for a BOB-4", self.compile("bob3", DEJAVU, "--pack", status=2).stderr)
        self.assertEqual(list(self.dir.glob("font*")), [])

    def test_blank_and_repeated_tiles_make_room(self):
        frame = {(x, y) for x in range(240) for y in range(130) if x in (0, 239) or y in (0, 129)}
        self.picture("frame.png", 240, 130, frame)
        self.compile("bob3", "frame.png", "--no-invert")
        screen, _ = self.play(b"{P" + self.data() + self.data("font.bin.print"), "--model", "bob3")
        self.assertEqual(screen.points(), frame)

    def test_existing_data_imports_bare_or_as_commands(self):
        dice = random.Random(1)
        ram = bytes(dice.randrange(256) & (0xF0 if i % 2 else 0xFF) for i in range(1638))
        flash = dice.randbytes(3072)
        blocks = b"".join(b"\x1b@" + flash[64 * i:64 * i + 64] + b"\0\x1b#" + bytes([96 + i] * 2)
                          for i in range(48))
        script = b"{N{Y02" + ram[:26] + b"|"
        for model, old, expected in (
                ("bob3", ram, ram), ("xbob-e", b"{P" + ram, ram), ("sv2000", flash, flash),
                ("sv2000", blocks, flash), ("bob3", script, bytes(52) + ram[:26] + bytes(1560))):
            with self.subTest(model=model, start=old[:2]):
                (self.dir / "old").write_bytes(old)
                self.bobtool("compile", "old", "--depth", "1", "-o", "bob4.b4f")
                self.compile(model, "bob4.b4f")
                self.assertEqual(self.data(), expected)
        (self.dir / "old").write_bytes(b"{P" + ram[:-1])
        self.assert_fails(1, "old: not a font", "compile", "old", "-o", "cut.bf2")

    def test_a_map_of_version_1_opens_and_a_stale_or_newer_one_does_not(self):
        shutil.copytree(SAMPLES, self.dir, dirs_exist_ok=True)
        self.bobtool("compile", "font.bin", "--face", "marks", "-o", "back.bdf")
        self.assertEqual(list(read_bdf(self.data("back.bdf").decode())), [0x416])
        self.assertIn("#" * 13 + ".", self.bobtool("preview", "font.bin", "--font", "bar").stdout)
        (self.dir / "font.bin").write_bytes(b"\x80" + self.data()[1:])
        self.assertIn("made for other data", self.bobtool("preview", "font.bin").stderr)
        good = json.loads(self.data("font.bin.map.json"))
        for words, change in (("version", {"conscriptor-glyph-map": 2}),
                              ("not a sound map", {"fonts": [{"characters": {"A": 63}}]}),
                              ("not a sound map", {"fonts": [{"columns": 2, "tiles": [0]}]})):
            (self.dir / "bad.json").write_text(json.dumps(good | change))
            self.assert_fails(1, words, "send", "--map", "bad.json", "-o", "out", "A")


class Printing(Older):
    def test_a_font_and_a_logo_reach_the_screen_exactly(self):
        text = "Б{é|Fj"
        self.bobtool("compile", DEJAVU, "--size", "8", "--text", text, "-o", "reference.bdf")
        reference = read_bdf(self.data("reference.bdf").decode())
        logo = speckles(61, 50)
        self.picture("logo.png", 61, 50, logo)
        (self.dir / "both.json").write_text(json.dumps({"fonts": [
            {"name": "text", "size": 8, "text": text, "sources": [str(DEJAVU)]},
            {"name": "logo", "sources": ["logo.png"]}]}))
        for model, (width, height) in CELLS.items():
            with self.subTest(model):
                self.bobtool("build", "both.json", "--target", model)
                module = self.start(model)
                port = "--port", module.main, "--model", model
                self.bobtool("load", "both.bin", *port)
                self.bobtool("send", *port, "--map", "both.bin.map.json",
                             text if model == "sv2000" else text.replace("{", "{{"))
                self.bobtool("send", *port, "--map", "both.bin.map.json", "--font", "logo",
                             "--at", "3,2", " ")
                white = self.white(module)
                line = {(x, y) for x, y in white if y < height}
                self.assertEqual(white - line, moved(logo, 3 * width, 2 * height))

                baseline = min(y for _, y in line) - min(y for ink in reference.values()
                                                         for _, y in ink.white)
                expected = set()
                for column, character in enumerate(text):
                    ink = reference[ord(character)]
                    left = min(x for x, _ in line if x >= column * width)
                    expected |= moved(ink.white, left - min(x for x, _ in ink.white), baseline)
                self.assertEqual(line, expected)
                preview = self.bobtool("preview", "both.bin", "--text", text).stdout.split()
                self.assertEqual({(x, y) for y, row in enumerate(preview)
                                  for x, mark in enumerate(row) if mark == "#"}, line)

    def translate(self, *arguments):
        done = self.bobtool("send", "--map", "font.bin.map.json", "-o", "out", *arguments)
        return self.data("out"), done.stderr

    def test_codes_that_are_also_controls(self):
        self.compile("bob3", DEJAVU, "--size", "10", "--chars", "0x41-0x54,0x7B")
        self.assertEqual(self.translate("{C0102NR{{T<CR>a{T1b A")[0],
                         b"{C0102{T4\r\x11\x14\x13{T0\ra{T1b{T4\x3f\0{T1")
        sent, messages = self.translate("é")
        self.assertEqual(sent, b"{T0?")
        self.assertIn("U+00E9", messages)

        self.picture("all.png", 128, 192, speckles(128, 192))
        self.assertIn("cannot print U+0008-U+000E, U+001B",
                      self.compile("sv2000", "all.png", "--cell", "8x12", "--first", "0").stderr)
        sent, messages = self.translate("--font", "2", "--at", "13,8", "{ÿ\t")
        self.assertEqual(sent, b"\x1b2\x1bS\r\x08{\xff?")
        self.assertIn("U+0009", messages)

    def test_the_screenshot_is_in_colour_as_png(self):
        for model, commands in (("bob2", b"{F2{E1H"), ("bob3", b"{F2{E1H")):
            run(BOBSIM, "--model", model, "--video", "none", "--play", "-", "--screenshot",
                self.dir / "s.png", input=commands, text=False)
            ppm = run("pngtopnm", self.dir / "s.png", text=False).stdout.split(b"\n", 3)[3]
            self.assertEqual({ppm[i:i + 3] for i in range(0, len(ppm), 3)},
                             {b"\0\xff\0", b"\xff\0\0", b"\0\0\0"})

    def test_states_of_version_1_boot(self):
        shutil.copytree(SAMPLES / "state", self.dir / "module/state")
        for model, pixels in (("bob3", 40), ("sv2000", 16)):
            self.assertEqual(len(self.play(b"", "--model", model)[0].points()), pixels)

    def test_the_encoder_counts_and_replies_are_printed(self):
        self.assertEqual(self.play(b"{W+00000005" + bytes(960) + b"{X", "--model", "xbob-e",
                                   "--pace", "--encoder", "-600")[1][-11:], b"{-00000595\r")
        module = self.start("xbob-e", "--video", "ntsc")
        self.assertEqual(self.bobtool("send", "--port", module.main, "--model", "xbob-e",
                                      "{W-00000042{S{X").stdout, "{ST VT M1 DE\n{-00000042\n")

    def test_the_bob2_takes_text_but_no_font(self):
        port = self.dead_port()
        self.bobtool("send", "--port", port.path, "--model", "bob2", "--at", "27,10", "{AHi")
        self.assertEqual(os.read(port.master, 99), b"{C2710{AHi")
        self.assert_fails(2, "no custom fonts", "load", "x", "--port", port.path, "--model", "bob2")


class Loading(Older):
    def setUp(self):
        super().setUp()
        self.logo = speckles(36, 39)
        self.picture("logo.png", 36, 39, self.logo)

    def test_the_wire_bytes_of_a_bob3_and_its_boot_script(self):
        self.compile("bob3", "logo.png")
        font = self.data()
        module = self.start("bob3")
        tap = self.tap(module)
        load = "load", "font.bin", "--port", tap.path, "--model", "bob3"
        self.assertIn("It fits the boot script", self.bobtool(*load).stderr)
        self.bobtool(*load, "--glyphs", "1,62")
        self.bobtool(*load, "--boot", "--boot-text", "{T4<BS>")
        script = b"".join(b"{Y%02d" % i + font[26 * i:26 * i + 26] for i in range(9))
        self.assertEqual(bytes(tap.sent),
                         b"{S{P" + font + b"{S"
                         + b"{S{Y01" + font[26:52] + b"{Y62" + bytes(26) + b"{S"
                         + b"{S{P" + font + b"{N" + script + b"{T4\b|{S")
        tap.close()
        module.stop()
        screen, _ = self.play(self.data("font.bin.print"), "--model", "bob3")
        self.assertEqual(screen.points(), self.logo)

    def test_the_xbob_e_has_a_smaller_boot_script(self):
        self.compile("xbob-e", "logo.png")
        module = self.start("xbob-e")
        tap = self.tap(module)
        load = "load", "font.bin", "--port", tap.path, "--model", "xbob-e", "--boot"
        self.assert_fails(1, "270 bytes with these 9 glyphs, and the XBOB-E's holds 256", *load)
        self.assert_fails(1, "cannot hold '|'", *load, "--glyphs", "0", "--boot-text", "a|b")
        self.assertEqual(tap.sent, b"")
        self.bobtool(*load, "--glyphs", "0-7")
        tap.to_module = lambda data: data.replace(b"{Y", b"{Z")
        self.assert_fails(1, "has no {Y command", *load, "--glyphs", "0")
        tap.close()
        module.stop()
        self.assertEqual(self.play(b"{T4\0", "--model", "xbob-e")[0].points(),
                         {(x, y) for x, y in self.logo if x < 12 and y < 13})

    def test_it_finds_the_rate_and_obeys_xoff(self):
        self.compile("bob3", "logo.png")
        module = self.start("bob3", "--pace", "--baud", "153600")
        port = "--port", module.main, "--model", "bob3"
        report = json.loads(self.bobtool("load", "font.bin", *port, "--json").stdout)
        self.assertEqual(report["baud"], 153600)
        (self.dir / "all").write_bytes(b"{A17{P" + self.data() + self.data("font.bin.print"))
        self.bobtool("send", *port, "--baud", "153600", "--file", "all")
        self.assertEqual(self.white(module), self.logo)

    def test_a_load_follows_one_that_was_cut_off(self):
        self.compile("xbob-e", "logo.png")
        module = self.start("xbob-e")
        port = "--port", module.main, "--model", "xbob-e"
        self.bobtool("send", *port, "{Pcut off")
        self.bobtool("load", "font.bin", *port)
        self.bobtool("send", *port, "--file", "font.bin.print")
        self.assertEqual(self.white(module), self.logo)

    def test_the_wire_bytes_and_waits_of_a_part_of_an_sv2000s_font(self):
        self.compile("sv2000", "logo.png")
        font, port, heard = self.data(), self.dead_port(), b""
        started = time.monotonic()
        done = self.bobtool("load", "font.bin", "--port", port.path, "--model", "sv2000",
                            "--slot", "3", "--glyphs", "130")
        self.assertGreater(time.monotonic() - started, 12 * (71 / 960 + 0.020))
        self.assertIn("nothing was heard", done.stderr)
        while select.select([port.master], [], [], 0)[0]:
            heard += os.read(port.master, 4096)
        self.assertEqual(heard, b"".join(
            bytes([27, 64, *font[64 * block:64 * block + 64], 0, 27, 35, 96 + block, 96 + block])
            for block in range(2, 48, 4)))

    def test_an_interrupt_stops_a_load(self):
        self.compile("sv2000", "logo.png")
        port = self.dead_port()
        with subprocess.Popen([BOBTOOL, "load", "font.bin", "--port", port.path, "--model",
                               "sv2000"], cwd=self.dir, stderr=subprocess.PIPE) as process:
            os.read(port.master, 1)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(60), 1)

    def test_the_wrong_module_or_option_is_refused(self):
        self.compile("bob3", "logo.png")
        port = "--port", self.dead_port().path
        load = "load", "font.bin", *port
        self.assert_fails(1, "name the module with --model", *load)
        self.assert_fails(1, "--target sv2000", *load, "--model", "sv2000")
        self.assert_fails(1, "not an older module's", "load", "logo.png", *port, "--model", "bob3")
        self.assert_fails(2, "--slot is not for the BOB-3", *load, "--model=bob3", "--slot=2")
        self.assert_fails(2, "0 to 62", *load, "--model=bob3", "--glyphs=63")
        self.assert_fails(2, "no rate of 76800", *load, "--model=xbob-e", "--baud=76800")
        self.assert_fails(1, "runs off", "send", *port, "--map=font.bin", "--at=38,0", " ")
        self.assert_fails(1, "no XBOB-E answers", *load, "--model", "xbob-e")
