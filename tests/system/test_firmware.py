"""The firmware as bobsim runs it, judged by netpbm. The commands are tested in tests/firmware."""
import struct

from harness import BLACK, HALFTONE, WHITE, Case, Screen, run

BARS = b"".join(b"\x1b[%d;5.r\x1b[%d;9-r\x1b[%d/r" % (x, x, colour)
                for x, colour in ((10, HALFTONE), (20, BLACK), (415, WHITE)))


def v1_font(name, rows, skip=0):
    """A V1 font whose one glyph, "A", is 8 pixels wide. Bit 0 of a row is the leftmost."""
    header = struct.pack("<12sIIHHBBBB4x", name, skip, 4, 1, ord("A"), len(rows), len(rows) - 1,
                         0, 1)
    metrics = struct.pack("<HbBBBH4x", 0, 0, 8, 0, 0, 8).ljust(32, b"\0")
    return header + metrics + struct.pack(f"<{len(rows)}I", *rows).ljust(32, b"\0")


class Firmware(Case):
    def dump(self, data, *options):
        screen, replies = self.play(data, *options)
        (self.dir / "dump.pgm").write_bytes(replies[replies.index(b"P2"):])
        self.assertLessEqual(max(map(len, replies.split(b"\n"))), 70)
        self.assertEqual(Screen.read(self.dir / "dump.pgm"), screen)
        return screen

    def test_netpbm_reads_the_screen_dump(self):
        screen = self.dump(BARS + b"\x1b[9}")
        kind = run("pamfile", self.dir / "dump.pgm").stdout
        self.assertIn("PGM plain, 416 by 208  maxval 3", kind)
        for x, colour in (10, HALFTONE), (20, BLACK), (415, WHITE):
            self.assertEqual(screen.points(colour), {(x, y) for y in range(5, 10)})

    def test_the_dump_follows_the_geometry_and_the_mirror(self):
        screen = self.dump(b"\x1b[21;0v\x1b[35;3v" + BARS + b"\x1b[9}", "--video", "pal")
        self.assertEqual((screen.width, screen.height), (480, 288))
        self.assertEqual(screen.points(), {(479 - 415, 287 - y) for y in range(5, 10)})

    def test_a_boot_script_draws_with_the_second_v1_font_in_flash(self):
        self.play(b"\x1bX\x1bQtwo\x1bR\x1b[zAA\x1b\\\x1b[8v\x1b[1v")
        with open(self.dir / "module/state/internal.bin", "r+b") as flash:
            flash.write(v1_font(b"one", [0xFF], skip=96) + v1_font(b"two", [0x01, 0x82]))
        screen, _ = self.play(b"")
        self.assertEqual(screen.points(), {(0, 0), (1, 1), (7, 1), (8, 0), (9, 1), (15, 1)})
