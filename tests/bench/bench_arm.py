"""Drawing on the ARM image, at 2 cycles an instruction

A row is the difference between two runs of bobsim-arm, with and without the text. Its time is the
instructions at 2 cycles each, plus the SPI bytes at the default divider of 8, with no overlap, at
47.9232 MHz. Receiving and parsing are included. PROFILE=1 also prints where the instructions go.
"""
import math
import os
import random
import sys
import tempfile
from pathlib import Path

from arm import BOBSIM_ARM, Report
from harness import BOBSIM, BOBTOOL, X11_MISC, ZENHEI, Module, Screen, run
from table import Row

CLOCK_HZ = 47_923_200
CYCLES_PER_INSTRUCTION = 2
SPI_DIVIDER, XBOB4_SPI_DIVIDER = 8, 4
CHIP = ("--spi0", "AT45DB041D")
DATAFLASH, INTERNAL = 0, 4
HOME = "\x1b[H"
LEVEL_1 = [bytes([row, cell]).decode("gb2312") for row in range(0xB0, 0xD8)
           for cell in range(0xA1, 0xFA if row == 0xD7 else 0xFF)]


class Bench:
    """A module with one custom font at most."""

    def __init__(self, folder):
        self.dir = Path(folder)
        self.options = ("--state", self.dir / "state", *CHIP)
        run(BOBSIM, *self.options, "--play", "-", input=f"\x1b[56;1v\x1b[60;{SPI_DIVIDER}v\x1b[1v")

    def load(self, device, *recipe):
        run(BOBTOOL, "compile", *recipe, "-o", self.dir / "font.bf2")
        with Module(self.dir, *self.options) as module:
            run(BOBTOOL, "load", self.dir / "font.bf2", "--port", module.debug, "--device", device)

    def play(self, text, *options):
        done = run(BOBSIM_ARM, *self.options, "--play", "-", *options, input=text, encoding="utf-8")
        if "--profile" in options:
            print(done.stderr, file=sys.stderr)
        return Report.read(done.stderr)

    def cost(self, prelude, text, count, cycles_per_transfer=0):
        """Seconds for each of `count` things that the text draws, and how they are made up."""
        before = self.play(prelude)
        after = self.play(prelude + text, "--screenshot", self.dir / "screen.pgm",
                          *["--profile"] * bool(os.environ.get("PROFILE")))
        if not Screen.read(self.dir / "screen.pgm").points():
            raise AssertionError("nothing was drawn")
        instructions = (after.instructions - before.instructions) / count
        spi_bytes = (after.spi_bytes - before.spi_bytes) / count
        cycles = instructions * CYCLES_PER_INSTRUCTION + spi_bytes * 8 * SPI_DIVIDER
        cycles += (after.transfers - before.transfers) / count * cycles_per_transfer
        parts = f"{instructions:,.0f} instructions, {spi_bytes:,.0f} SPI bytes"
        if spi_bytes:
            faster = cycles - spi_bytes * 8 * (SPI_DIVIDER - XBOB4_SPI_DIVIDER)
            parts += f"; {CLOCK_HZ / faster:,.0f} a second at divider {XBOB4_SPI_DIVIDER}"
        return cycles / CLOCK_HZ, parts

    def rate(self, what, prelude, text, count, target=None):
        seconds, parts = self.cost(prelude, text, count)
        return Row(what, f"{1 / seconds:,.0f} a second ({parts})",
                   f"at least {target:,}" if target else "", target and 1 / seconds >= target)


def pages(characters, columns, lines):
    """Lines that fill the screen again and again, and never scroll it."""
    rows = ["".join(characters[at:at + columns]) for at in range(0, len(characters), columns)]
    return "".join(HOME + "\r\n".join(rows[at:at + lines]) for at in range(0, len(rows), lines))


def default_font(folder):
    bench = Bench(folder)
    text = random.Random(1).choices([chr(code) for code in range(0x21, 0x7F)], k=4000)
    yield bench.rate("characters in the default font", "\f", pages(text, 33, 15), len(text), 14000)
    # A scroll moves many words with each instruction, so two cycles apiece would flatter it.
    seconds, parts = bench.cost("\f\x1b[99;0H", "\n" * 50 + "A", 50, cycles_per_transfer=1)
    yield Row("scrolling 416x208 by a line, with a cycle more for each word moved",
              f"{seconds * 1000:.2f} ms ({parts})")


def cold_hanzi(folder, what, device, recipe, hanzi, size, target=None):
    """No character comes twice, and they come in no order."""
    bench = Bench(folder)
    bench.load(device, *recipe)
    text = random.Random(1).sample(hanzi, 1000)
    return bench.rate(what, "\f\x1b[8z", pages(text, 400 // size, 208 // (size + 8)), len(text),
                      target)


def large_hanzi(folder, codec):
    recipe = (ZENHEI, "--size", 24, "--chars", "ascii,gb2312", "--compress", codec)
    yield cold_hanzi(folder, f"24 px hanzi, cold, `{codec}`, DataFlash", DATAFLASH, recipe, LEVEL_1,
                     24)


def small_hanzi(folder, codec, device):
    # Only `best` gets all of level 1 into the internal flash.
    hanzi = LEVEL_1[::2] if (codec, device) == ("fast", INTERNAL) else LEVEL_1
    (Path(folder) / "hanzi.txt").write_text("".join(hanzi), encoding="utf-8")
    recipe = (X11_MISC / "wenquanyi_12pt.pcf", "--chars", "ascii", "--chars-from",
              Path(folder) / "hanzi.txt", "--compress", codec)
    where = "internal flash" if device == INTERNAL else "DataFlash"
    yield cold_hanzi(folder, f"16 px hanzi, cold, `{codec}`, {where}", device, recipe, hanzi, 16,
                     3840 if codec == "fast" else 1500)


def bitmap(folder):
    rings = bytes(255 * (math.hypot(x - 127, y - 127) % 18 < 3)
                  for y in range(255) for x in range(255))
    png = run("pnmtopng", input=b"P5 255 255 255\n" + rings, text=False).stdout
    (Path(folder) / "rings.png").write_bytes(png)
    bench = Bench(folder)
    bench.load(DATAFLASH, Path(folder) / "rings.png")
    whole_pal_screen = "\x1b[16;1v\x1b[21;0v\f\x1b[8z"
    yield bench.rate("a 255x255 bitmap, DataFlash", whole_pal_screen, (HOME + " ") * 5, 5)


def rows():
    jobs = [(default_font,), (large_hanzi, "fast"), (large_hanzi, "best"), (bitmap,),
            *[(small_hanzi, codec, device) for codec in ("fast", "best")
              for device in (DATAFLASH, INTERNAL)]]
    for job, *arguments in jobs:
        with tempfile.TemporaryDirectory(prefix="conscriptor-") as folder:
            yield from job(folder, *arguments)
