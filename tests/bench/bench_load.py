"""Loading, against bobsim --pace

Each time is that of the whole bobtool command, finding the module included.
"""
import tempfile
import time
from pathlib import Path

from harness import BOBSIM, BOBTOOL, Module, run
from made_fonts import v1_image
from table import Row

CHIP = ("--spi0", "AT45DB041D")
LINE_BYTES_PER_SECOND = 11520
CHIP_ON_AT_115200 = b"\033[56;1v\033[40;115200v\033[1v"


def module(folder, *options, settings=b""):
    folder.mkdir()
    (folder / "settings").write_bytes(settings)
    run(BOBSIM, "--state", folder / "state", "--play", folder / "settings", "--screenshot",
        folder / "screen.pgm")
    return Module(folder, "--state", folder / "state", "--pace", *options)


def load(font, *options):
    start = time.monotonic()
    run(BOBTOOL, "load", font, *options)
    return time.monotonic() - start


def image_file(folder, size, seed):
    path = folder / f"{size}-{seed}.b4f"
    path.write_bytes(v1_image(size, seed))
    return path


def line_rate(what, font, seconds, target=0.93):
    share = font.stat().st_size / LINE_BYTES_PER_SECOND / seconds
    return Row(what, f"{seconds:.1f} s, {share:.1%} of 115,200 baud", f"{target:.0%}",
               share >= target)


def large_loads(folder):
    font, other = image_file(folder, 400000, 1), image_file(folder, 400000, 2)
    with module(folder / "large", *CHIP, settings=CHIP_ON_AT_115200) as bob:
        debug = ("--port", bob.debug, "--device", 0)
        full = load(font, *debug)
        yield line_rate("400 kB into an empty AT45DB041D, debug port", font, full)
        again = load(font, *debug)
        yield Row("the same image again", f"{again:.2f} s, {again / full:.1%} of that", "under 5%",
                  again < full * 0.05)
        edited = bytearray(font.read_bytes())
        edited[200000] ^= 1
        font.write_bytes(edited)
        yield Row("the same with one pixel changed", f"{load(font, *debug):.2f} s")
        main = ("--port", bob.main, "--device", 0)
        yield line_rate("400 kB over other fonts, main port held at 115,200", other,
                        load(other, *main, "--baud", 115200, "--max-baud", 115200))
        yield line_rate("400 kB over other fonts, main port raised", font, load(font, *main))


def against_the_stock_protocol(folder):
    font = image_file(folder, 14000, 3)
    with module(folder / "stock", "--model", "bob4-stock") as bob:
        stock = load(font, "--port", bob.main)
    with module(folder / "fast") as bob:
        fast = load(font, "--port", bob.main)
    size = font.stat().st_size
    # A block is 320 characters of text in some 27 of commands, and then one of reply.
    floor = size / 256 * 348 / 960
    yield Row("a 14 kB V1 font from 9,600 baud, stock firmware",
              f"{stock:.1f} s, {stock / floor:.2f} times its bytes' time on the line")
    yield Row("the same, fast protocol", f"{fast:.2f} s, {stock / fast:.1f} times faster",
              "20 times", stock / fast >= 20)


def in_parallel(folder):
    font = image_file(folder, 60000, 4)
    modules = [module(folder / f"parallel{n}") for n in range(9)]
    try:
        one = load(font, "--port", modules[0].debug)
        eight = load(font, *(word for bob in modules[1:] for word in ("--port", bob.debug)))
    finally:
        for bob in modules:
            bob.stop()
    yield Row("60 kB into 8 modules at once, debug ports",
              f"{eight:.1f} s, {eight / one:.2f} times one", "1.2 times", eight <= 1.2 * one)


def with_noise(folder):
    font = image_file(folder, 60000, 5)
    with module(folder / "noisy", "--noise", "0.001") as bob:
        seconds = load(font, "--port", bob.debug)
    row = line_rate("60 kB at --noise 0.001, debug port", font, seconds)
    yield Row(row.what, row.result)


def rows():
    with tempfile.TemporaryDirectory(prefix="conscriptor-") as name:
        for part in (against_the_stock_protocol, in_parallel, with_noise, large_loads):
            yield from part(Path(name))
