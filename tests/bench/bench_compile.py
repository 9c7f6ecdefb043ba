"""Compiling, beside FreeType alone (the floor), otf2bdf and lv_font_conv"""
import gzip
import json
import shutil
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from fontTools.ttLib import TTCollection

from harness import BOBTOOL, BUILD, DEJAVU, NOTO_CJK, X11_MISC, ZENHEI, run
from table import Row

WORK = BUILD / "bench"
CJK = [(0x20, 0x7E), (0x4E00, 0x9FA5)]
LV_FONT_CONV = "lv_font_conv@1.5.3"


@dataclass
class Cost:
    seconds: float
    mib: float

    def __str__(self):
        return f"{self.seconds * 1000:,.1f} ms, {self.mib:.0f} MiB"


def race(commands, rounds):
    """The median cost of each command. They take turns, so that all meet the same machine."""
    runs = {name: [] for name in commands}
    for _ in range(rounds + 1):
        for name, command in commands.items():
            done = run(BUILD / "tests/bench/stopwatch", *command, cwd=WORK)
            status, seconds, kib = done.stdout.split()
            if int(status) not in ((0, 8) if command[0] == "otf2bdf" else (0,)):
                sys.exit(f"{command} failed:\n{done.stderr}")
            runs[name].append((float(seconds), int(kib) / 1024))
    # The first round only warms the file cache.
    return {name: Cost(*map(statistics.median, zip(*costs[1:]))) for name, costs in runs.items()}


def single_face(collection, family, name):
    """The peers cannot choose a face of a collection, so all get it as a file of its own."""
    if not (WORK / name).exists():
        faces = TTCollection(collection, lazy=True).fonts
        next(face for face in faces if face["name"].getDebugName(1) == family).save(WORK / name)
    return WORK / name


def unifont_bdf():
    if not (WORK / "unifont.bdf").exists():
        (WORK / "unifont.pcf").write_bytes(gzip.open(X11_MISC / "unifont.pcf.gz").read())
        run("pcf2bdf", "-o", "unifont.bdf", "unifont.pcf", cwd=WORK)
    return WORK / "unifont.bdf"


def lv_font_conv():
    program = WORK / "node_modules/.bin/lv_font_conv"
    if not program.exists() and shutil.which("npm"):
        run("npm", "install", "--prefix", WORK, LV_FONT_CONV, status=None)
    return program if program.exists() else None


def listed(ranges):
    return ",".join(f"{first:#x}-{last:#x}" for first, last in ranges)


def bobtool(font, size, ranges, *options):
    return [BOBTOOL, "compile", font, "--size", size, "--chars", listed(ranges), "-o", "out.bf2",
            *options]


def floor(font, size, ranges, threads):
    return [BUILD / "tests/bench/floor", font, 0, size, threads, *sum(ranges, ())]


def otf2bdf(font, size, ranges):
    return ["otf2bdf", "-p", size, "-r", 72, "-l", " ".join(f"{a}_{b}" for a, b in ranges),
            "-o", "out.bdf", font]


def ratio(what, ours, peer, most=None):
    value = ours.seconds / peer.seconds
    return Row(what, f"{value:.3g} (peer: {peer})", f"at most {most}" if most else "",
               value <= most if most else None)


def memory(what, cost):
    return Row(what, str(cost), "under 64 MiB", cost.mib < 64)


def cjk_rows(name, font, with_best):
    commands = {"bobtool": bobtool(font, 24, CJK, "--jobs", 2), "floor": floor(font, 24, CJK, 2),
                "otf2bdf": otf2bdf(font, 24, CJK)}
    if with_best:
        commands["best"] = bobtool(font, 24, CJK, "--jobs", 2, "--compress", "best")
    cost = race(commands, 11)
    yield memory(f"{name}: bobtool", cost["bobtool"])
    yield ratio(f"{name}: over the two-thread floor", cost["bobtool"], cost["floor"], 1.25)
    yield ratio(f"{name}: over otf2bdf", cost["bobtool"], cost["otf2bdf"])
    if program := lv_font_conv():
        peer = race({"lv": [program, "--font", font, "--size", 24, "-r", listed(CJK), "--format",
                            "bin", "--bpp", 1, "--no-kerning", "-o", "out.bin"]}, 1)["lv"]
        yield ratio(f"{name}: over lv_font_conv", cost["bobtool"], peer)
    else:
        yield Row(f"{name}: over lv_font_conv", "not run: npm could not install it")
    if with_best:
        yield ratio(f"{name}, best: over otf2bdf", cost["best"], cost["otf2bdf"], 4)


def unifont_rows():
    font = unifont_bdf()
    cost = race({"bobtool": [BOBTOOL, "compile", font, "--jobs", 2, "-o", "out.bf2"],
                 "floor": floor(font, 16, [(0, 0xFFFF)], 1)}, 11)
    yield memory("W3: bobtool", cost["bobtool"])
    yield ratio("W3: over the floor", cost["bobtool"], cost["floor"], 2)


def small_rows():
    cost = race({"bobtool": bobtool(DEJAVU, 16, CJK[:1]), "otf2bdf": otf2bdf(DEJAVU, 16, CJK[:1])},
                101)
    yield Row("W4: bobtool", str(cost["bobtool"]))
    yield ratio("W4: over otf2bdf", cost["bobtool"], cost["otf2bdf"], 1.5)


def scaling_rows(font):
    few, many = race({count: bobtool(font, 24, [(0x4E00, 0x4E00 + count - 1)], "--jobs", 2)
                      for count in (2090, 20900)}, 5).values()
    time, space = many.seconds / few.seconds, many.mib / few.mib
    yield Row("20,900 glyphs over 2,090", f"{time:.1f} times the time, {space:.1f} the memory",
              "at most 11", max(time, space) <= 11)


def size(what, most, *arguments):
    run(BOBTOOL, "compile", *arguments, "-o", "out.bf2", cwd=WORK)
    info = json.loads(run(BOBTOOL, "info", "--json", "out.bf2", cwd=WORK).stdout)
    return Row(what, f"{info['bytes']:,} bytes, {info['fonts'][0]['glyphs']:,} glyphs",
               f"at most {most:,}", info["bytes"] <= most)


def size_rows(font):
    w1 = [font, "--size", 24, "--chars", listed(CJK), "--compress"]
    yield size("W1, fast", 1150000, *w1, "fast")
    yield size("W1, best", 750000, *w1, "best")
    yield size("GB2312 level 1 and ASCII, Song 16 px, `--fit internal`", 63488,
               next(Path(X11_MISC).glob("wenquanyi_12pt.pcf*")), "--chars", "ascii,gb2312-1",
               "--fit", "internal")
    yield size("GB2312, Zen Hei 24 px, best", 540672 // 2, font, "--size", 24, "--chars", "gb2312",
               "--compress", "best")


def rows():
    WORK.mkdir(exist_ok=True)
    zenhei = single_face(ZENHEI, "WenQuanYi Zen Hei", "zenhei.ttf")
    yield from cjk_rows("W1", zenhei, True)
    yield from cjk_rows("W2", single_face(NOTO_CJK, "Noto Sans CJK SC", "noto.otf"), False)
    yield from unifont_rows()
    yield from small_rows()
    yield from scaling_rows(zenhei)
    yield from size_rows(zenhei)
