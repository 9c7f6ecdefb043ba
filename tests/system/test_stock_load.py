"""The stock protocol: the vendor's own bytes, and bobtool against stock firmware."""
import json

from harness import DEJAVU, SHARED, Case, needs_shared
from lines import Tap
from made_fonts import v1_font, v1_image

STOCK = ("--model", "bob4-stock")
CHIP = ("--spi0", "AT45DB041D")
RECORDINGS = [(font, device, port) for font, device in (("font-target", 4), ("font-bob3", 0))
              for port in ("main", "debug")]
ACK, NAK = b"\x06", b"\x15"


def recording(font, device, port):
    return (SHARED / f"wire/{font}.dev{device}.{port}.bin").read_bytes()


class StockCase(Case):
    def setUp(self):
        super().setUp()
        data, self.points = v1_font("mine", 40)
        (self.dir / "mine.b4f").write_bytes(data)

    def tap(self, port):
        tap = Tap(port)
        self.addCleanup(tap.close)
        return tap

    def assert_installed(self, port):
        self.bobtool("send", "--port", port, "--font", "mine", "<CSI>2JG")
        self.assertEqual(self.screenshot(port).points(), self.points("G"))

    def fails(self, words, *arguments):
        self.assertRegex(self.bobtool(*arguments, status=1).stderr, words)


@needs_shared
class VendorsBytes(StockCase):
    def test_bobtool_sends_them_exactly(self):
        module = self.module(*STOCK, *CHIP)
        for font, device, port in RECORDINGS:
            with self.subTest(font=font, port=port):
                tap = self.tap(getattr(module, port))
                done = self.bobtool("load", SHARED / f"b4f/{font}.b4f", "--port", tap.path,
                                    "--device", device, "--enable-device")
                tap.close()
                start = tap.sent.index(b"\033[93;" if port == "main" else b"memory erase")
                self.assertEqual(tap.sent[start:], recording(font, device, port))
                self.assertIn("unverified", done.stdout)

    def test_replaying_them_installs_the_font_at_the_flush(self):
        for font, device, port in RECORDINGS:
            for model in ("bob4", "bob4-stock"):
                with self.subTest(font=font, port=port, model=model):
                    name = f"{font}-{port}-{model}"
                    data = recording(font, device, port)
                    flush = data.rindex(b"\033[92;" if port == "main" else b"memory flush")
                    options = (*CHIP, "--model", model, "--play-port", port)
                    self.play(b"\033[56;1v\033[1v", *CHIP, name=name)
                    self.play(data[:flush], *options, name=name)
                    self.assertEqual(self.stored(name, device), None)
                    _, replies = self.play(data, *options, name=name)
                    if port == "main":
                        self.assertEqual(replies.count(ACK), data.count(b"\033\\\033[91;") + 2)
                    self.assertEqual(self.stored(name, device),
                                     (SHARED / f"b4f/{font}.b4f").read_bytes())

    def stored(self, name, device):
        with self.module(*CHIP, name=name) as module:
            done = self.bobtool("read", "--port", module.main, "--device", device,
                                "-o", name + ".b4f", status=None)
        return (self.dir / f"{name}.b4f").read_bytes() if done.returncode == 0 else None


class StockFirmware(StockCase):
    def test_both_ports_load_and_say_that_it_is_unverified(self):
        for port in ("main", "debug"):
            module = self.module(*STOCK, *CHIP, name=port)
            done = self.bobtool("load", "mine.b4f", "--port", getattr(module, port), "--device", 0,
                                "--enable-device")
            self.assertRegex(done.stderr, "unverified.*--verify")
            self.assert_installed(module.main)
            self.assertIn("stock", self.bobtool("status", "--port", getattr(module, port)).stdout)

    def test_v2_is_converted_and_never_sent(self):
        module = self.module(*STOCK)
        self.bobtool("compile", "mine.b4f", "--name", "mine", "-o", "mine.bf2")
        done = self.bobtool("load", "mine.bf2", "--port", module.main)
        self.assertIn("converted from V2 to V1", done.stderr)
        self.assert_installed(module.main)
        self.bobtool("compile", DEJAVU, "--size", 16, "--chars", "0x41,0x1F600", "-o", "far.bf2")
        self.fails("only V1.*nothing was erased", "load", "far.bf2", "--port", module.main)
        self.assert_installed(module.main)

    def test_what_cannot_work_is_refused_before_any_erase(self):
        module = self.module(*STOCK, "--spi0", "AT45DB011D")
        self.bobtool("load", "mine.b4f", "--port", module.main, "--device", 0, "--enable-device")
        (self.dir / "large.b4f").write_bytes(v1_image(140000))
        tap = self.tap(module.main)
        self.fails("too large.*63,488", "load", "large.b4f", "--port", tap.path)
        self.fails("too large.*135,168", "load", "large.b4f", "--port", tap.path, "--device", 0)
        self.fails("stock firmware.*join", "add", "mine.b4f", "--port", tap.path)
        self.fails("stock firmware", "read", "--port", tap.path, "-o", "back.b4f")
        self.assertNotIn(b"[93;", tap.sent)
        self.fails("--enable-device", "load", "mine.b4f", "--port", tap.path, "--device", 1)
        self.fails("main port", "load", "mine.b4f", "--port", module.debug, "--verify")
        self.fails("main port", "send", "--port", module.debug, "text")
        self.fails("main port", "screenshot", "--port", module.debug, "-o", "screen.png")

    def spoil_once(self, tap, marker, offset):
        """Changes one character of the second block's text."""
        def change(data):
            if marker in data and tap.sent.count(marker) == 2:
                tap.to_module = bytes
                at = data.index(marker) + offset
                return data[:at] + (b"!" if data[at] != ord("!") else b"#") + data[at + 1:]
            return data
        tap.to_module = change

    def test_a_refused_block_is_sent_again(self):
        for port, marker, offset in (("main", b"\033[91;", -30), ("debug", b"memory write", 19)):
            module = self.module(*STOCK, name=port)
            tap = self.tap(getattr(module, port))
            self.spoil_once(tap, marker, offset)
            done = self.bobtool("load", "mine.b4f", "--port", tap.path, "--json")
            tap.close()
            self.assertEqual(json.loads(done.stdout)["results"][0]["retries"], 1)
            self.assert_installed(module.main)

    def test_a_refusal_that_noise_hides_is_made_good(self):
        module = self.module(*STOCK)
        tap = self.tap(module.main)
        self.spoil_once(tap, b"\033[91;", -30)
        replies = iter([ACK])
        tap.to_host = lambda data: next(replies, NAK) if data == NAK else data
        self.bobtool("load", "mine.b4f", "--port", tap.path)
        tap.close()
        self.assertEqual(list(replies), [])
        self.assert_installed(module.main)

    def test_a_lost_or_garbled_reply_is_recovered_from(self):
        module = self.module(*STOCK)
        tap = self.tap(module.main)
        replies = iter([ACK, ACK, b"", ACK, b"\xf0junk"])
        tap.to_host = lambda data: next(replies, ACK) if data == ACK else data
        self.bobtool("load", "mine.b4f", "--port", tap.path)
        tap.close()
        self.assert_installed(module.main)

    def test_silence_says_that_the_font_is_incomplete_and_a_rerun_works(self):
        module = self.module(*STOCK)
        tap = self.tap(module.main)
        tap.to_module = lambda data: data if tap.sent.count(b"\033[91;") <= 3 else b""
        self.fails("stopped answering.*incomplete.*again", "load", "mine.b4f", "--port", tap.path)
        tap.close()
        self.bobtool("load", "mine.b4f", "--port", module.main)
        self.assert_installed(module.main)

    def test_the_screen_dump_finds_damage_that_the_checksum_misses(self):
        (self.dir / "mine.b4f").write_bytes(v1_font("mine", 90)[0])
        module = self.module(*STOCK)
        done = self.bobtool("load", "mine.b4f", "--port", module.main, "--verify")
        self.assertIn("verified by screen dump", done.stdout)
        tap = self.tap(module.main)
        tap.to_module = lambda data: (data[:12] + bytes([data[12] ^ 1]) + data[13:]
                                      if b"[91;4;11520;" in data else data)
        self.fails(r"does not draw U\+0075", "load", "mine.b4f", "--port", tap.path, "--verify")

    def test_our_firmware_reads_a_chip_that_has_no_record(self):
        self.play(b"\033[56;1v\033[1v", *CHIP)
        with open(self.dir / "module/state/spi0-AT45DB041D.bin", "r+b") as chip:
            chip.write((self.dir / "mine.b4f").read_bytes())
        module = self.module(*CHIP)
        self.assert_installed(module.main)
        (self.dir / "more.b4f").write_bytes(v1_image(2000))
        self.assertIn("mine", self.bobtool("add", "more.b4f", "--port", module.main, "--device",
                                           0).stdout)
        self.assert_installed(module.main)
