"""The ARM image under its emulator: it loads, reboots and draws just as bobsim does."""
import contextlib
import json
import random
import subprocess

from arm import BOBSIM_ARM, Report
from client import Client
from harness import BOBSIM, DEJAVU, SHARED, SOURCE, ZENHEI, Case, Module, Screen, needs_shared, run

CHIPS = ("--spi0", "AT45DB041D", "--spi1", "AT26DF081A")
ENABLE_CHIPS = b"\x1b[56;1v\x1b[57;1v\x1b[1v"
CURSOR = b"\x1b[6n"


class ArmCase(Case):
    simulator = BOBSIM_ARM

    def play_on(self, program, data, *options):
        (self.dir / "play.bin").write_bytes(data)
        done = run(program, "--play", "play.bin", "--screenshot", "play.pgm", *options,
                   cwd=self.dir, text=False)
        return Screen.read(self.dir / "play.pgm"), done.stdout

    def assert_same_as_bobsim(self, data, *options):
        screen, replies = self.play_on(BOBSIM_ARM, data, *options)
        self.assertTrue((screen, replies) == self.play_on(BOBSIM, data, *options), replies[:200])
        return screen, replies


class Drawing(ArmCase):
    def test_the_splash_and_every_system_font_in_every_mode(self):
        self.assertTrue(self.assert_same_as_bobsim(b"")[0].points())
        text = b"".join(b"\x1b[%dz\x1b[%dm !Ag" % (n % 8, 64 + n * 5 % 16) for n in range(24))
        self.assertTrue(self.assert_same_as_bobsim(text)[0].points())

    def test_vectors_scrolling_crawl_and_blink(self):
        data = (b"\x1b[32;1v\x1b[5m" + b"line\r\n" * 20 + b"\x1b[200;100.r\x1b[60;0;300(r\x1b[!r"
                b"\x1b[3#r\x1b[0;0.r\x1b[415;207-r\x1b[3/r\x1bXCrawling\x1b\\\x1b[t\x1b[7w")
        for fields in 45, 76:
            self.assertTrue(self.assert_same_as_bobsim(data, "--fields", fields)[0].points())

    def test_the_pins_the_reports_and_the_console(self):
        replies = self.assert_same_as_bobsim(b"\x1b[1}\x1b[6;0}\x1b[5}", "--video", "pal", "--adc6",
                                             321, "--adc7", 654, "--straps", "LHLL")[1]
        self.assertRegex(replies, rb"(?s)VT .* PAL.*321.*654")
        replies = self.assert_same_as_bobsim(b"help\rspi\r", "--play-port", "debug")[1]
        self.assertIn(b"bob4>", replies)

    def test_a_reboot_is_a_reset_that_keeps_the_settings_and_the_unread_input(self):
        data = b"\x1b[16;1v\x1b[1v\x1b[21;0v\x1b[3210|\x1b[1}" + b"after " * 60
        self.assertRegex(self.assert_same_as_bobsim(data)[1], rb"\x11\x11VF .* PAL")

    def test_random_commands(self):
        chance = random.Random(1)
        commands = [b"x", b"H", b"m", b".r", b"-r", b"/r", b"L", b"M", b"X"]
        data = b"".join(b"\x1b[%d;%d%s%x" % (chance.randrange(300), chance.randrange(200),
                                             chance.choice(commands), chance.getrandbits(16))
                        for _ in range(300))
        self.assertTrue(self.assert_same_as_bobsim(data)[0].points())

    @needs_shared
    def test_the_streams_of_real_hosts(self):
        for stream in sorted((SHARED / "clients").glob("*.bin")):
            with self.subTest(stream.name):
                self.assert_same_as_bobsim(stream.read_bytes(), "--fields", 40)


class Loading(ArmCase):
    def load(self, file, port, *options):
        done = self.bobtool("load", file, "--port", port, "--json", *options)
        return json.loads(done.stdout)["results"][0]

    def load_reboot_and_draw(self, protocol, sources, text):
        """Each port loads each device. The second round's fonts are the ones that stay."""
        self.play(ENABLE_CHIPS)
        module = self.module(*CHIPS, "--model", "bob4-stock" if protocol == "stock" else "bob4")
        for turn in 0, 1:
            for index, device in enumerate((4, 0, 1)):
                port = (module.main, module.debug)[(turn + index) % 2]
                result = self.load(sources[(index + 1 - turn) % 3], port, "--device", device)
                self.assertEqual((result["kind"], result["protocol"]), (port.name, protocol))
        drawing = "".join(f"\x1b[{8 + n}z\x1b[{10 + 100 * n};{40 + 50 * n}x{words}"
                          for n, words in enumerate(text)).encode()
        with Client(module.main) as main:
            main.ask(b"\x1b[3210|", b"\x11")
            main.ask(drawing + CURSOR, b"R")
        screen = self.screenshot(module.main)
        module.stop()

        self.bobtool("join", *sources, "-o", f"all{sources[0][-4:]}")
        folder = self.dir / "reference"
        with Module(folder, "--state", folder / "state") as reference:
            self.bobtool("load", f"all{sources[0][-4:]}", "--port", reference.debug)
        self.assertTrue(screen == self.play_on(BOBSIM, drawing, "--state", "reference/state")[0])
        self.assertTrue(screen == self.assert_same_as_bobsim(drawing, "--state", "module/state",
                                                             *CHIPS)[0])
        self.assertEqual({x // 100 for x, _ in screen.points()}, {0, 1, 2})

    def compile(self, extension, *codecs):
        (self.dir / "text").write_text("中文字 Ag", encoding="utf-8")
        hanzi = ("--chars-from", "text") if extension == "bf2" else ()
        recipes = [(DEJAVU, "--size", 20), (ZENHEI, "--size", 24, "--chars", "0x41-0x67", *hanzi),
                   (SOURCE / "assets/reticles/ring.png", "--center", "--outline", 8)]
        names = [f"font{n}.{extension}" for n in range(3)]
        for n, recipe in enumerate(recipes):
            self.bobtool("compile", *recipe, *(("--compress", codecs[n]) if codecs else ()), "-o",
                         names[n])
        return names

    def test_the_fast_protocol_by_both_ports_into_each_kind_of_flash(self):
        self.load_reboot_and_draw("fast", self.compile("bf2", "none", "best", "fast"),
                                  ["Sans", "中文A", " "])

    def test_the_stock_protocol_by_both_ports_into_each_kind_of_flash(self):
        self.load_reboot_and_draw("stock", self.compile("b4f"), ["Sans", "Ag", " "])

    @contextlib.contextmanager
    def paced(self, *options):
        """Gives the main port of a paced module, and afterwards sets self.report."""
        with subprocess.Popen([BOBSIM_ARM, "--pace", "--main", "port", *options], cwd=self.dir,
                              text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as module:
            try:
                module.stdout.readline()
                yield self.dir / "port"
            finally:
                module.terminate()
            stderr = module.stderr.read()
        self.assertEqual(module.returncode, 0, stderr)
        self.report = Report.read(stderr)

    def test_nothing_is_lost_at_full_speed_while_the_internal_flash_is_programmed(self):
        self.bobtool("compile", ZENHEI, "--size", 24, "--chars", "0x4E00-0x4EFF", "-o", "font.bf2")
        with self.paced() as port:
            result = self.load("font.bf2", port, "--baud", 9600)
        self.assertGreater(result["transfer_baud"], 115200)
        self.assertEqual((result["verified"], self.report.lost_bytes), (True, 0))
        self.assertTrue(0 < self.report.stack <= self.report.worst_stack)

    def test_only_flow_control_saves_a_flood(self):
        for straps, flow in ("HHHH", {"xon_xoff": True}), ("LHHH", {"rts_cts": True}), ("LHHH", {}):
            with self.paced("--straps", straps) as port, Client(port, 115200, **flow) as main:
                replies = main.ask(b"\x1b[60w" + CURSOR * 600, b"R")
                replies += main.ask(bytes(0 if flow else 3000) + b"\x18\x1b[1}", b"NTSC")
            self.assertEqual((replies.count(b"R") == 600, self.report.lost_bytes == 0),
                             (bool(flow), bool(flow)))

    def test_a_stray_xoff_does_not_stall_a_slow_line(self):
        self.play(b"\x1b[42;68v\x1b[1v")  # with echo
        with self.paced("--state", "module/state") as port:
            with Client(port, 9600) as main:
                main.ask(b"\x13", b"\x13")
            with Client(port, 9600, xon_xoff=True) as main:
                main.ask(CURSOR, b"R")

    def test_a_power_cut_and_the_bootloader(self):
        run(BOBSIM_ARM, "--play", "-", "--cut-after", 1, input="\x1b[16;1v\x1b[1v", status=3)
        with Client(self.module().main) as main:
            main.ask(b"\x1b[3210;1|", b"boot loader")
            main.ask(b"g#\x1b[1}", b"NTSC")
