"""bobsim itself: its ports, its state, its faults, its pins and its pictures."""
import os
import re
import shutil
import signal
import time
from pathlib import Path

from client import Client
from harness import BOBSIM, SOURCE, Case, Screen, run

STATUS = b"\x1b[1}"
CURSOR = b"\x1b[6n"
CRAWL = b"\x1bXMoving on\x1b\\\x1b[t"


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError("it never happened")
        time.sleep(0.02)


class Ports(Case):
    def test_clients_come_and_go_and_the_links_go_at_the_end(self):
        module = self.module()
        module.main.write_bytes(b"\x1b[3;4H")
        for _ in range(3):
            with Client(module.main) as main, Client(module.debug) as debug:
                self.assertEqual(main.ask(CURSOR, b"R"), b"\x1b[3;4R")
                debug.ask(b"\r", b"bob4>")
        self.assertEqual(module.stop(), 0)
        self.assertFalse(module.main.is_symlink() or module.debug.is_symlink())

    def test_what_a_client_left_unread_does_not_reach_the_next(self):
        module = self.module()
        with Client(module.main) as main:
            main.ask(b"\x1b[9}", b"P2")
        with Client(module.debug) as debug:  # the module has had a turn or two when it answers
            for _ in range(3):
                debug.ask(b"\r", b"bob4>")
        with Client(module.main) as main:
            self.assertEqual(main.ask(CURSOR, b"R"), b"\x1b[0;0R")

    def test_it_idles_without_the_processor(self):
        module = self.module()

        def ticks():
            fields = Path(f"/proc/{module.process.pid}/stat").read_text().split()
            return int(fields[13]) + int(fields[14])
        with Client(module.main):
            before = ticks()
            time.sleep(1)
            self.assertLess(ticks() - before, os.sysconf("SC_CLK_TCK") / 5)

    def test_a_killed_modules_links_are_replaced_but_a_file_is_not(self):
        module = self.module()
        module.process.kill()
        module.process.wait()
        with Client(self.module().main) as main:
            main.ask(STATUS, b"NTSC")
        (self.dir / "notes").write_text("mine")
        self.assertIn("notes: it exists", run(BOBSIM, "--main", "notes", status=1,
                                              cwd=self.dir).stderr)
        self.assertEqual((self.dir / "notes").read_text(), "mine")


class Pace(Case):
    def test_both_directions_take_their_time(self):
        with Client(self.module("--pace").main, 9600) as main:
            start = time.monotonic()
            main.ask(b"\0" * 288 + CURSOR, b"R")
            self.assertGreater(time.monotonic() - start, 0.3)
            start = time.monotonic()
            main.ask(STATUS * 12 + CURSOR, b"R")
            self.assertGreater(time.monotonic() - start, 0.3)

    def test_flash_takes_its_time(self):
        self.play(b"\x1b[56;1v\x1b[1v")
        with Client(self.module("--pace", "--spi0", "AT26DF081A").main, 9600) as main:
            start = time.monotonic()
            main.ask(b"\x1b[93;0;0|", b"\x06")
            self.assertGreater(time.monotonic() - start, 0.05)

    def test_a_client_at_the_wrong_rate_gets_garbage(self):
        module = self.module("--pace")
        with Client(module.main, 9600) as main:
            main.ask(b"\x1b[30w" + CURSOR + b"\x1b[60w" + STATUS, b"R")
            with Client(module.main, 19200):  # the rate belongs to the port
                garbage = main.read_until(b"\x80") + main.drain(0.2)
        self.assertNotIn(b"NTSC", garbage)

    def flood(self, straps, **flow):
        """How many of 300 commands survive, sent while the module waits."""
        with Client(self.module("--pace", "--straps", straps, name=str(flow)).main, 115200,
                    **flow) as main:
            main.send(b"\x1b[60w" + CURSOR * 300)
            replies = main.read_until(b"R")
            return (replies + main.ask(b"\x18" + STATUS, b"NTSC")).count(b"R")

    def test_only_flow_control_saves_a_flood(self):
        self.assertEqual(self.flood("HHHH", xon_xoff=True), 300)
        self.assertEqual(self.flood("LHHH", rts_cts=True), 300)
        self.assertLess(self.flood("LHHH"), 300)


class Faults(Case):
    def test_a_power_cut_gives_status_3_and_leaves_a_page_half_done(self):
        self.play(b"")
        flash = self.dir / "module/state/internal.bin"
        flash.write_bytes(bytes(len(flash.read_bytes())))
        (self.dir / "erase").write_bytes(b"\x1b[93;4;0|")
        done = run(BOBSIM, "--state", flash.parent, "--play", self.dir / "erase", "--cut-after", 2,
                   status=3)
        self.assertIn("power lost", done.stderr)
        self.assertEqual(flash.read_bytes().count(0xFF), 256 + 128)

    def test_noise_is_the_same_each_time(self):
        replies = [self.play(STATUS * 200, "--noise", rate)[1] for rate in ("0.01", "0.01", "0")]
        self.assertEqual(replies[0], replies[1])
        whole = [len(re.findall(rb"VF M00N DE v[\d.]{5} NTSC\r\n", reply)) for reply in replies]
        self.assertTrue(120 < whole[0] < 180 and whole[2] == 200, whole)

    def test_a_breach_fails_the_run(self):
        (self.dir / "fast").write_bytes(b"\x1b[56;1v\x1b[60;2v\x1b[1v\x1b[3210|")
        done = run(BOBSIM, "--play", self.dir / "fast", "--spi0", "AT45DB041B", status=1)
        self.assertIn("breach: AT45DB041B: clocked at 23961600 Hz", done.stderr)


class Pins(Case):
    def test_video_and_adc(self):
        self.assertRegex(self.play(STATUS)[1], rb"VF .* NTSC")
        self.assertRegex(self.play(STATUS, "--video", "PAL")[1], rb"VT .* PAL")
        self.assertRegex(self.play(b"\x1b[6;0}", "--adc6", 123, "--adc7", 1023)[1], rb"123.*1023")

    def test_the_recovery_pin_is_held_only_at_power_up(self):
        self.play(b"\x1b[16;1v\x1b[1v")
        replies = self.play(STATUS + b"\x1b[16;1v\x1b[1v\x1b[3210|" + STATUS, "--recovery")[1]
        self.assertEqual(re.findall(rb"NTSC|PAL", replies), [b"NTSC", b"PAL"])

    def test_a_signal_plugs_the_video_in(self):
        module = self.module()
        with Client(module.debug) as debug:
            debug.ask(b"\r", b"bob4>")
            module.process.send_signal(signal.SIGUSR2)
            debug.read_until(b"Video input: NTSC")

    def test_as_an_spi_slave_it_answers_each_byte_with_one(self):
        sent = b"\xff\0\0" + CURSOR + bytes(200)
        replies = self.play(sent, "--straps", "LHLH")[1]
        self.assertEqual(len(replies), len(sent))
        self.assertEqual(replies.replace(b"\0", b""), b"\xff\x2a\x11\x1b[0;0R")

    def test_the_debug_port_can_be_played(self):
        self.assertIn(b"bob4>", self.play(b"help\r", "--play-port", "debug")[1])


class Pictures(Case):
    def test_fields_move_a_crawl(self):
        early, late = (self.play(CRAWL, "--fields", n)[0].points() for n in (100, 110))
        self.assertTrue(early)
        self.assertEqual(late, {(x - 20, y) for x, y in early})

    def colours(self, *command):
        return run(*command, cwd=self.dir, text=False).stdout

    def test_the_png_and_the_animations_last_frame_show_the_pgm(self):
        busy = b"".join(b"\x1b[%dm%c" % (64 + n * 7 % 16, 33 + n * n % 89) for n in range(400))
        screen, _ = self.play(busy + CRAWL, "--fields", 30, "--record", "film.gif")
        run(BOBSIM, "--play", "play.bin", "--fields", 30, "--screenshot", "a.PNG", cwd=self.dir)
        png = self.colours("pngtopnm", "a.PNG")
        frames = self.colours("giftopnm", "-image=all", "film.gif")
        self.assertTrue(frames.endswith(png))
        self.assertIn(len(frames) / len(png), range(15, 26))
        pixels = png[-3 * len(screen.pixels):]
        pairs = set(zip(screen.pixels, zip(pixels[0::3], pixels[1::3], pixels[2::3])))
        self.assertEqual(len(pairs), 4)
        self.assertLess({(2, (0, 0, 0)), (3, (255, 255, 255))}, pairs)

    def test_a_running_module_saves_its_screen_on_a_signal(self):
        module = self.module("--screenshot", self.dir / "now.pgm")
        with Client(module.main) as main:
            main.ask(b"Hello" + CURSOR, b"R")
        module.process.send_signal(signal.SIGUSR1)
        eventually((self.dir / "now.pgm").exists)
        self.assertEqual(Screen.read(self.dir / "now.pgm"), self.play(b"Hello", name="other")[0])


class State(Case):
    def refused(self, words):
        done = run(BOBSIM, "--state", "module/state", "--main", "port", status=1, cwd=self.dir)
        self.assertIn(words, done.stderr)

    def test_a_folder_of_version_1_still_opens(self):
        shutil.copytree(SOURCE / "tests/samples/bobsim-state-1", self.dir / "module/state")
        self.assertIn(b"PAL", self.play(STATUS)[1])

    def test_a_folder_that_is_in_use_or_newer_or_damaged_is_refused(self):
        module = self.module()
        self.refused("another virtual module is running")
        module.stop()
        os.truncate(self.dir / "module/state/internal.bin", 5)
        self.refused("internal.bin: it holds 5 bytes")
        (self.dir / "module/state/format").write_text("bobsim state 2\n")
        self.refused("a newer version")


class Usage(Case):
    def test_mistakes_are_named(self):
        for status, words, arguments in [
            (2, "nothing to do", ""),
            (2, "AT45DB041D", "--play x --spi1 AT45DB999"),
            (2, "has no ':binary'", "--play x --spi0 AT26DF161:binary"),
            (2, "bob4-stock", "--play x --model bob5"),
            (2, "from 0 to 1", "--play x --noise nan"),
            (2, "--cut-after takes", "--play x --cut-after 0"),
            (2, "--straps takes", "--play x --straps 9"),
            (2, ".png or .pgm", "--play x --screenshot x.jpg"),
            (2, "without ports", "--play x --main port"),
            (2, "different paths", "--main port --debug port"),
            (2, "put --play before it", "x"),
            (1, "x: cannot open it: No such file", "--play x --screenshot x.png"),
            (1, ".: cannot read it", "--play ."),
            (1, "no/x.png: cannot write it: No such file", "--screenshot no/x.png"),
            (1, "no/port: cannot make the link", "--main no/port"),
        ]:
            with self.subTest(arguments):
                done = run(BOBSIM, *arguments.split(), status=status, cwd=self.dir)
                self.assertIn(words, done.stderr)
                self.assertEqual(list(self.dir.iterdir()), [])

    def test_help_and_version(self):
        self.assertIn("--cut-after", run(BOBSIM, "--help").stdout)
        self.assertRegex(run(BOBSIM, "--version").stdout, r"\Abobsim \d+\.\d+")
