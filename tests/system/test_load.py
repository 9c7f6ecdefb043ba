"""bobtool's port commands against our firmware."""
import fcntl
import json
import os
import shutil
import signal
import subprocess
import time

from harness import BOBTOOL, DEJAVU, HEEDING_PERMISSIONS, Case, Screen, run
from lines import DeadPort, Tap
from made_fonts import v1_font, v1_image

CHIPS = ("--spi0", "AT45DB041D", "--spi1", "AT26DF081A", "--spi2", "AT45DB161D:binary")


class LoadCase(Case):
    def font(self, name, glyphs=40, seed=1):
        data, points = v1_font(name, glyphs, seed)
        (self.dir / f"{name}.b4f").write_bytes(data)
        return points

    def tap(self, port):
        tap = Tap(port)
        self.addCleanup(tap.close)
        return tap

    def result(self, *arguments, **options):
        return json.loads(self.bobtool(*arguments, "--json", **options).stdout)["results"][0]

    def names(self, port):
        return [font["name"] for font in self.result("status", "--port", port)["fonts"]]

    def drawn(self, port, font, text):
        self.bobtool("send", "--port", port, "--font", font, "<CSI>2J" + text)
        return self.screenshot(port).points()

    def fails(self, words, *arguments, status=1):
        self.assertRegex(self.bobtool(*arguments, status=status).stderr, words)


class Loading(LoadCase):
    def test_four_devices_at_once_by_both_ports_survive_a_power_cycle(self):
        module = self.module(*CHIPS)
        fonts = {device: self.font(f"on{device}", seed=device) for device in (0, 1, 2, 4)}
        for device in fonts:
            port = (module.main, module.debug)[device % 2]
            result = self.result("load", f"on{device}.b4f", "--port", port, "--device", device,
                                 "--enable-device")
            self.assertEqual((result["kind"], result["protocol"], result["verified"]),
                             (port.name, "fast", True))
        module.stop()
        module = self.module(*CHIPS)
        for device, points in fonts.items():
            port = (module.debug, module.main)[device % 2]
            self.assertEqual(self.drawn(port, f"on{device}", "A"), points("A"))
        devices = self.result("status", "--port", module.debug)["devices"]
        self.assertEqual([(d["part"], d["page_size"], d["used"]) for d in devices],
                         [("AT45DB041D", 264, 5408), ("AT26DF081A", 256, 5408),
                          ("AT45DB161D", 512, 5408), ("internal", 256, 5408)])

    def test_add_remove_read_verify_and_erase(self):
        port = self.module().main
        first, _ = self.font("first"), self.font("second", seed=2)
        self.bobtool("load", "first.b4f", "--port", port)
        self.assertIn("unchanged", self.bobtool("load", "first.b4f", "--port", port).stdout)
        self.bobtool("add", "second.b4f", "--port", port)
        second = self.font("second", seed=3)
        self.assertIn("Replacing", self.bobtool("add", "second.b4f", "--port", port).stderr)
        self.assertEqual(self.names(port), ["first", "second"])
        self.assertEqual(self.drawn(port, "8", "A"), first("A"))
        self.fails("differs", "verify", "first.b4f", "--port", port)
        self.fails('no custom font "third".*"first"', "remove", "third", "--port", port)
        self.bobtool("remove", "first", "--port", port)
        self.assertEqual(self.drawn(port, "second", "B"), second("B"))
        self.bobtool("verify", "second.b4f", "--port", port)
        self.bobtool("read", "--port", port, "-o", "back.b4f")
        self.assertEqual((self.dir / "back.b4f").read_bytes(),
                         (self.dir / "second.b4f").read_bytes())
        self.bobtool("erase", "--port", port)
        self.assertEqual(self.names(port), [])
        self.fails("holds no fonts", "read", "--port", port, "-o", "back.b4f")
        self.bobtool("read", "--port", port, "--raw", "-o", "raw.bin")
        self.assertEqual((self.dir / "raw.bin").read_bytes()[:63488], b"\xff" * 63488)

    def test_a_noisy_line_still_verifies(self):
        (self.dir / "big.b4f").write_bytes(v1_image(100000))
        module = self.module(*CHIPS, "--noise", "0.001")
        result = self.result("load", "big.b4f", "--port", module.main, "--device", 0,
                             "--enable-device")
        self.assertTrue(result["verified"] and result["retries"] > 0)
        stored = (self.dir / "module/state/spi0-AT45DB041D.bin").read_bytes()
        self.assertTrue(stored.startswith((self.dir / "big.b4f").read_bytes()))

    def test_several_ports_each_get_a_result(self):
        self.font("font")
        ports = [self.module(name="a").main, self.dir / "nowhere", self.module(name="b").debug]
        options = [word for port in ports for word in ("--port", port)]
        done = self.bobtool("load", "font.b4f", *options, "--json", status=1)
        log = json.loads(done.stdout)
        self.assertEqual([(r["port"], r["ok"], r.get("cause")) for r in log["results"]],
                         [(str(ports[0]), True, None), (str(ports[1]), False, "missing"),
                          (str(ports[2]), True, None)])
        self.assertIn("1 of 3 modules failed", done.stderr)
        self.assertEqual([self.names(port) for port in ports[::2]], [["font"], ["font"]])

    def test_progress_is_shown_only_on_a_terminal_with_rate_and_time_left(self):
        (self.dir / "font.b4f").write_bytes(v1_image(10000))
        module = self.module("--pace")
        terminal = DeadPort()
        self.addCleanup(terminal.close)
        subprocess.run([BOBTOOL, "load", "font.b4f", "--port", module.debug, "--baud", "115200"],
                       cwd=self.dir, stderr=terminal.slave, stdout=subprocess.DEVNULL, check=True)
        self.assertRegex(os.read(terminal.master, 4096), rb"Writing, [\d.]+ kB/s, 0:\d\d left")
        self.assertEqual(self.bobtool("verify", "font.b4f", "--port", module.debug).stderr, "")


class Finding(LoadCase):
    def test_an_unusual_rate_is_found_and_kept(self):
        self.play(b"\033[40;76800v\033[1v")
        module = self.module("--pace")
        self.font("font")
        result = self.result("load", "font.b4f", "--port", module.main)
        self.assertEqual(result["baud"], 76800)
        self.assertGreater(result["transfer_baud"], 76800)
        self.bobtool("status", "--port", module.main, "--baud", 76800)

    def test_finding_a_module_leaves_its_screen_and_cursor_alone(self):
        module = self.module("--pace")
        self.font("font")
        self.bobtool("send", "--port", module.main, "<CSI>2J<CSI>99;3HHello")
        before = self.screenshot(module.main), self.cursor(module)
        for port in (module.main, module.debug):
            self.bobtool("load", "font.b4f", "--port", port)
        self.assertEqual((self.screenshot(module.debug), self.cursor(module)), before)
        self.assertTrue(before[0].points())

    def cursor(self, module):
        reply = self.bobtool("send", "--port", module.main, "<CSI>6n").stdout
        self.assertRegex(reply, r"\A\033\[\d+;8R\Z")
        return reply

    def test_the_default_port_comes_from_the_environment(self):
        port = self.module().main
        self.assertIn("main port", self.bobtool("status", env={**os.environ,
                                                               "BOB_PORT": str(port)}).stdout)
        self.bobtool("status", env={**os.environ, "BOB_PORT": ""}, status=2)
        self.assertIsInstance(json.loads(self.bobtool("ports", "--json").stdout)["ports"], list)


class Sending(LoadCase):
    def written(self, *arguments):
        self.bobtool("send", *arguments, "-o", "out.bin")
        return (self.dir / "out.bin").read_bytes()

    def test_tags_files_and_fonts_become_these_bytes(self):
        self.assertEqual(self.written("--font", "8x13", "<CSI>2Ja<b>", "<esc>X<CRLF>"),
                         b"\033X8x13\033\\\033[z\033[2Ja<b> \033X\r\n")
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
            (self.dir / "text.txt").write_bytes("Grüße <CR>\r\n".encode(encoding))
            self.assertEqual(self.written("--file", "text.txt"), "Grüße <CR>\r\n".encode())
        (self.dir / "BOOT.B4J").write_bytes("<CSI>2J\r\nHi<CR>\r\n".encode("utf-16"))
        self.assertEqual(self.written("--file", "BOOT.B4J"), b"\033[2JHi\r")
        (self.dir / "text.txt").write_bytes("\0Grüße".encode("cp1252"))
        self.fails("warning: text.txt: byte 3 is not UTF-8", "send", "--file", "text.txt", "-o",
                   "out.bin", status=0)
        self.fails("control codes", "send", "--font", "a\033\\", "x", "-o", "out.bin", status=2)

    def test_a_long_file_arrives_whole_by_either_port(self):
        data = b"\033[2J" + b"".join(b"line %d\r\n" % n for n in range(1500))
        (self.dir / "long.txt").write_bytes(data)
        expected, _ = self.play(data, name="reference")
        module = self.module()
        for port in (module.main, module.debug):
            self.bobtool("send", "--port", port, "--file", "long.txt")
            self.assertEqual(self.screenshot(port), expected)

    def test_a_packed_font_prints_through_its_map(self):
        for output, *more in (("plain.bf2",), ("packed.b4f", "--pack")):
            self.bobtool("compile", DEJAVU, "--size", 16, "--chars", "ascii,0x410-0x44F", "-o",
                         output, *more)
        port = self.module().main
        self.bobtool("load", "plain.bf2", "--port", port)
        expected = self.drawn(port, "plain", "Да ok")
        port = self.module("--model", "bob4-stock", name="stock").main
        self.bobtool("load", "packed.b4f", "--port", port)
        (table,) = self.dir.glob("packed*.map.json")
        self.bobtool("send", "--port", port, "--map", table, "<CSI>2JДа ok")
        self.assertEqual(self.screenshot(port).points(), expected)
        shutil.copytree(self.dir / "stock/state", self.dir / "copy/state")
        played, _ = self.play(self.written("--map", table, "<CSI>2JДа ok"), name="copy")
        self.assertEqual(played.points(), expected)
        self.assertIn("U+4E2D", self.bobtool("send", "--map", table, "中", "-o", "out.bin").stderr)

    def test_a_misspelt_font_is_named(self):
        self.fails('no font "8x31".*"8x13"', "send", "--port", self.module().main, "--font", "8x31",
                   "x")

    def test_a_png_has_the_same_picture_as_a_pgm(self):
        port = self.module().main
        self.bobtool("send", "--port", port, "Hello")
        self.bobtool("screenshot", "--port", port, "-o", "screen.png")
        run("sh", "-c", "pngtopnm screen.png | ppmtopgm > grey.pgm", cwd=self.dir)
        self.assertEqual(Screen.read(self.dir / "grey.pgm").points(255),
                         self.screenshot(port).points())


class BadInput(LoadCase):
    def test_a_bad_file_or_device_changes_nothing(self):
        module = self.module("--spi0", "AT45DB011D")
        self.font("font")
        self.bobtool("load", "font.b4f", "--port", module.main)
        flash = (self.dir / "module/state/internal.bin").read_bytes()
        for name, data in {"empty": b"", "short": v1_image(3000)[:-40], "other": b"text" * 99,
                           "large": v1_image(64000), "huge": v1_image(140000)}.items():
            (self.dir / name).write_bytes(data)
        for words, *arguments in [("missing: .*[Nn]o such", "missing"),
                                  ("empty: is empty", "empty"),
                                  ("short: .*cut short", "short"),
                                  ("other: is not a font", "other"),
                                  ("large: .*too large.*63,488", "large"),
                                  ("too large", "large", "--protocol", "stock"),
                                  ("off.*--enable-device", "font.b4f", "--device", 0)]:
            self.fails(words, "load", *arguments, "--port", module.main)
        self.fails("no device '3'", "load", "font.b4f", "--port", module.main, "--device", 3,
                   status=2)
        self.assertEqual((self.dir / "module/state/internal.bin").read_bytes(), flash)
        self.fails("too large.*134,112", "load", "huge", "--port", module.main, "--device", 0,
                   "--enable-device")
        self.fails("cannot write in its folder", "read", "--port", module.main, "-o", "no/file")
        self.fails("no known flash chip", "erase", "--port", module.main, "--device", 1,
                   "--enable-device")

    def test_each_kind_of_bad_port_has_its_own_message(self):
        port = DeadPort()
        self.addCleanup(port.close)
        self.font("font")
        self.fails("nowhere: no such port", "status", "--port", "nowhere")
        self.fails("font.b4f: this is not a serial port", "status", "--port", "font.b4f")
        self.fails(f"{port.path}: no module answers", "load", "font.b4f", "--port", port.path)
        fcntl.flock(port.slave, fcntl.LOCK_EX)
        self.fails(f"{port.path}: the port is busy", "status", "--port", port.path)
        os.chmod(port.path, 0)
        self.launcher = HEEDING_PERMISSIONS
        self.fails(f"{port.path}: permission denied", "status", "--port", port.path)


class Faults(LoadCase):
    def test_a_chip_that_ignores_writes_fails_with_an_address(self):
        self.font("font")
        module = self.module("--spi0", "AT45DB041D:readonly", "--spi1", "AT26DF081A:readonly")
        for device in (0, 1):
            self.fails("address 0x[0-9A-F]{6}.*power", "load", "font.b4f", "--port", module.main,
                       "--device", device, "--enable-device")

    def test_after_any_power_cut_the_screen_shows_the_old_font_or_the_new(self):
        old = self.font("font", glyphs=4, seed=1)
        module = self.module(name="before")
        self.bobtool("load", "font.b4f", "--port", module.main)
        module.stop()
        new = self.font("font", glyphs=4, seed=2)
        for cut in range(1, 99):
            shutil.copytree(self.dir / "before/state", self.dir / f"cut{cut}/state")
            module = self.module("--cut-after", cut, name=f"cut{cut}")
            done = self.bobtool("load", "font.b4f", "--port", module.main, status=None)
            self.assertEqual(module.stop() == 3, done.returncode == 1)
            screen, _ = self.play(b"\033[8z\033[2J#", name=f"cut{cut}")
            if done.returncode == 0:
                break
            self.assertRegex(done.stderr, "Device 4 .*holds.*again")
            self.assertIn(screen.points(), (old("#"), new("#")))
        self.assertEqual((screen.points(), cut > 4), (new("#"), True))

    def start_long_load(self, module):
        (self.dir / "big.b4f").write_bytes(v1_image(60000))
        load = subprocess.Popen([BOBTOOL, "load", "big.b4f", "--port", module.main, "--max-baud",
                                 "115200"], cwd=self.dir, stderr=subprocess.PIPE, text=True)
        self.addCleanup(load.kill)
        flash = self.dir / "module/state/internal.bin"
        while flash.read_bytes()[4000:4100] == b"\xff" * 100 and load.poll() is None:
            time.sleep(0.02)
        return load

    def test_ctrl_c_says_where_things_stand_and_the_load_resumes(self):
        module = self.module("--pace")
        load = self.start_long_load(module)
        self.fails("busy", "status", "--port", module.main)
        load.send_signal(signal.SIGINT)
        self.assertRegex(load.communicate()[1], "interrupted. Device 4 still holds.*resume")
        self.assertEqual(load.returncode, 1)
        self.assertLess(self.result("load", "big.b4f", "--port", module.main)["sent"], 57000)

    def test_the_rate_comes_back_when_the_host_is_killed(self):
        module = self.module("--pace")
        load = self.start_long_load(module)
        load.kill()
        load.communicate()
        status = self.result("status", "--port", module.main, "--baud", 9600)
        self.assertEqual(status["fonts"], [])

    def test_an_edit_sends_only_what_differs(self):
        tap = self.tap(self.module().main)
        image = bytearray(v1_image(60000))
        for _ in range(2):
            tap.sent.clear()
            image[30000] ^= 1
            (self.dir / "font.b4f").write_bytes(image)
            self.bobtool("load", "font.b4f", "--port", tap.path)
        self.assertLess(len(tap.sent), 1500)
