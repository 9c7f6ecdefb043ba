"""bobtool upgrade, against the virtual module's bootloader and against lrzsz."""
import json
import os
import random
import select
import subprocess
import tty

from harness import BOBTOOL, Case

FIRMWARE = random.Random(6).randbytes(300 * 128)  # block numbers pass 255


class Upgrade(Case):
    def setUp(self):
        super().setUp()
        (self.dir / "new.enc").write_bytes(FIRMWARE)

    def upgrade(self, port, *options, file="new.enc"):
        return json.loads(self.bobtool("upgrade", file, "-p", port, "--json", *options).stdout)

    def flashed(self, name="module"):
        return (self.dir / name / "state/firmware.bin").read_bytes()[:len(FIRMWARE)]

    def test_either_firmware_on_either_port(self):
        for model in ("bob4", "bob4-stock"):
            for port in ("main", "debug"):
                with self.module("--model", model, name=model + port) as module:
                    self.assertFalse(self.upgrade(getattr(module, port))["repaired"])
                self.assertEqual(self.flashed(model + port), FIRMWARE)

    def test_the_rate_changes_for_the_bootloader_and_back(self):
        (self.dir / "short.bin").write_bytes(FIRMWARE[:1000])
        with self.module("--pace") as module:
            self.assertEqual(self.upgrade(module.main, file="short.bin")["firmware"], "conscriptor")
        self.assertEqual(self.flashed()[:1024], FIRMWARE[:1000] + b"\xff" * 24)

    def test_a_noisy_line_costs_only_retries(self):
        with self.module("--noise", 0.0002) as module:
            self.assertGreater(self.upgrade(module.main)["retries"], 0)
        self.assertEqual(self.flashed(), FIRMWARE)

    def test_a_power_cut_is_repaired_and_the_settings_stay(self):
        self.play(b"\x1b[35;2v\x1b[1v")
        for options in ((), ("--repair",)):
            with self.module("--cut-after", 20) as module:
                failed = self.bobtool("upgrade", "new.enc", "-p", module.main, status=1)
                self.assertIn("upgrade it again", failed.stderr)
            with self.module() as module:
                self.assertTrue(self.upgrade(module.main, *options)["repaired"])
                self.assertEqual(self.bobtool("config", "get", "mirror", "-p", module.main).stdout,
                                 "vertical\n")
            self.assertEqual(self.flashed(), FIRMWARE)

    def test_a_wrong_file_is_refused_before_the_port_is_opened(self):
        for content, cause in ((b"", "empty"), (FIRMWARE[:-1], "cut short"),
                               (FIRMWARE * 5, "room for 180,224"), (b"<html>  " * 16, "text"),
                               (b"PK\3\4" + FIRMWARE[4:], "unpack"),
                               (b"\x7fELF" + FIRMWARE[4:], "ELF"),
                               (FIRMWARE, "no such port")):
            (self.dir / "bad.enc").write_bytes(content)
            self.assertIn(cause, self.bobtool("upgrade", "bad.enc", "-p", "none", status=1).stderr)


class Peer(Case):
    """The test is the bootloader's command line, on a pseudo-terminal of its own."""

    def await_text(self, text):
        heard = b""
        while text not in heard:
            self.assertTrue(select.select([self.line], [], [], 60)[0], f"{text} did not come")
            heard += os.read(self.line, 1)

    def start(self):
        (self.dir / "new.enc").write_bytes(FIRMWARE)
        self.line, port = os.openpty()
        self.addCleanup(os.close, self.line)
        self.addCleanup(os.close, port)
        tty.setraw(port)
        tool = subprocess.Popen([BOBTOOL, "upgrade", "new.enc", "--repair", "-p", os.ttyname(port)],
                                cwd=self.dir, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                text=True)
        self.addCleanup(tool.communicate)
        self.addCleanup(tool.kill)
        self.await_text(b"V#")
        os.write(self.line, b"Chip v1.0 \r\n>")
        self.await_text(b"S104000,#")
        return tool

    def test_lrzsz_receives_the_file(self):
        tool = self.start()
        # Through pipes, because rx flushes a terminal after each answer and can lose a quick block.
        with subprocess.Popen(["rx", "--with-crc", "--errors", "9000", "got.bin"], cwd=self.dir,
                              stdin=subprocess.PIPE, stdout=self.line, bufsize=0,
                              stderr=subprocess.DEVNULL) as rx:
            self.addCleanup(rx.kill)
            passed = b""
            while not passed.endswith(b"\4g#"):
                self.assertTrue(select.select([self.line], [], [], 60)[0])
                piece = os.read(self.line, 4096)
                passed += piece
                if piece != b"g#":
                    rx.stdin.write(piece)
        self.assertEqual((rx.returncode, (self.dir / "got.bin").read_bytes()), (0, FIRMWARE))
        self.assertGreater(len(passed), 303 * 133, "rx was to refuse some blocks")
        while tool.poll() is None:
            if select.select([self.line], [], [], 0.1)[0] and b"[1}" in os.read(self.line, 4096):
                os.write(self.line, b"VT M01N DE v4.3.5 NTSC\r\n")
        self.assertIn("now runs stock firmware: VT M01N DE v4.3.5", tool.stdout.read())

    def test_a_receiver_that_gives_up_ends_it(self):
        tool = self.start()
        os.write(self.line, b"C")
        self.await_text(FIRMWARE[112:128])
        os.write(self.line, b"\x18\x18")
        self.assertEqual(tool.wait(60), 1)
        self.assertIn("ended the transfer after 0 of", tool.stdout.read())

    def test_an_interrupt_tells_the_receiver_and_the_user(self):
        tool = self.start()
        os.write(self.line, b"C")
        self.await_text(FIRMWARE[112:128])
        tool.terminate()
        self.await_text(b"\x18\x18")
        self.assertEqual(tool.wait(60), 1)
        self.assertIn("upgrade it again to repair", tool.stdout.read())
