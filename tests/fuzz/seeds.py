"""Usage: seeds.py FOLDER. Writes each target's first inputs and its dictionary, from our fixtures.

Every seed is sound, so that the fuzzer starts behind the parsers' first checks."""
import base64
import json
import re
import struct
import sys
import tempfile
from pathlib import Path

from harness import BOBTOOL, SOURCE, run
from made_fonts import v1_font

SAMPLES = SOURCE / "tests/samples"
OLDER_MODELS = ("bob3", "xbob-e", "bob2", "sv2000")
# The actions of fuzz_ports.c.
OTHER_PORT, FIELD, POWER_CYCLE, PAUSE = b"\xff\x00", b"\xff\x01", b"\xff\x02", b"\xff\xfd"

PROJECT = {
    "conscriptor": 1, "device": 4, "config": {"baud": 115200}, "boot": ["<CSI>2J", "Ready"],
    "fonts": [{"name": "drawn", "line-height": 9, "ascent": 6, "fallback": "A", "glyphs": [
        {"code": "A", "advance": 5, "rows": [".+++.", "+###+", "+#+#+", "+###+", ".+++."]},
        {"code": "U+0042", "left": -1, "top": -3, "rows": ["#.#", ".#.", "#.#"]},
        {"code": 0x44, "rows": ["#" * 34, "#+" * 17]}]}]}
WITH_SOURCES = {
    "output": "out/a.b4f", "format": "b4f", "pack": True, "fit": "internal",
    "fonts": [{"size": 16, "chars": ["ascii", "0xB0"], "text": "高", "deleted": "0x60",
               "chars-from": ["a.txt"], "sources": ["../a.ttf", {"family": "Sans", "size": 9}]}]}
HEX = (b"0041:0000000018242442427E424242420000\n"
       b"9AD8:02000100FFFE00000FE008200FE000007FFC40044FE4482448244FE440144008\n")

# A dictionary is the short strings in these files of the parser's source.
PARSERS = {
    "bdf": "fontcompiler/import/bdf.c", "png": "fontcompiler/import/sheet.c",
    "mcm": "fontcompiler/import/mcm.c", "chars": "fontcompiler/model/[co]*.c",
    "project": "fontcompiler/project/* fontcompiler/model/option_table.c firmware/settings/table.c",
    "map": "fontcompiler/export/map.c", "legacy-font": "fontcompiler/legacy/map.c",
    "companions": "loader/host/tags.c fontcompiler/module/setup_file.c",
    "replies": "loader/host/[lstu]*.c fontcompiler/module/configure.c",
    **dict.fromkeys(("bob4", "bob4-stock"), "firmware/console/*.c firmware/settings/table.c"),
    **dict.fromkeys(OLDER_MODELS, "firmware/legacy/commands.c")}
WORDS = [b"-1", b"255", b"256", b"32767", b"-32768", b"65536", b"2147483647", b"<2147483647",
         b"4294967296", b"0x10FFFF", b"\r\n", b"\xef\xbb\xbf", b"\xff\xfe", b"\xe9\xab\x98",
         b"\xc2\x9b", b"\\u001b", b"\x1b[", b"\x1bX", b"\x1b\\", b"\x1bQ", b"\x1bR"]


def compiled(folder):
    """The same few glyphs in every format that we write."""
    (folder / "a.json").write_text(json.dumps(PROJECT))
    (folder / "a.hex").write_bytes(HEX)
    run(BOBTOOL, "build", "a.json", "-o", "a.bf2", cwd=folder)
    made = {"a.hex": HEX}
    for name, *arguments in (
            ("a.b4f", "a.bf2"), ("a.bdf", "a.bf2"), ("a.png", "a.bf2"),
            ("b.bf2", "a.hex", "--outline", "4"), ("b.bdf", "a.hex"),
            ("b.b4f", "a.hex", "--pack", "--depth", "1"), ("a.mcm", "a.bf2", "--chars", "0x41"),
            ("bob3.bin", "a.bf2", "--chars", "0x41,0x42", "--target", "bob3"),
            ("sv2000.bin", "a.bf2", "--chars", "0x41,0x42", "--target", "sv2000")):
        run(BOBTOOL, "compile", *arguments, "-o", name, cwd=folder)
    run(BOBTOOL, "join", "a.bf2", "b.bf2", "-o", "both.bf2", cwd=folder)
    return made | {path.name: path.read_bytes() for path in folder.iterdir()}


def untagged(text):
    names = {"CSI": b"\x1b[", "ESC": b"\x1b", "CR": b"\r", "LF": b"\n"}
    return re.sub(rb"<(CSI|ESC|CR|LF|[0-9A-F]{2})>",
                  lambda tag: names.get(tag[1].decode()) or bytes.fromhex(tag[1].decode()),
                  text.encode())


def scripted_streams():
    """The input of each case in the firmware's test scripts."""
    for script in sorted((SOURCE / "tests/firmware/scripts").glob("*.txt")):
        for case in script.read_text().split("== ")[1:]:
            stream = b""
            for verb, _, text in (line.partition(" ") for line in case.splitlines()[1:]):
                stream += {"send": untagged(text), "fields": FIELD, "power-cycle": POWER_CYCLE,
                           "type": OTHER_PORT + untagged(text) + b"\r" + OTHER_PORT}.get(verb, b"")
            yield b"\0" + stream


def stock_load(image, device):
    stream = b"\x1b[93;%d;0|" % device
    for at in range(0, len(image), 256):
        block, total = image[at:at + 256], 0
        for (word,) in struct.iter_unpack(">I", block):
            total = ((total + 0xBABEFACE) * 2 + word) % 2**31
        stream += b"\x1bX%b\x1b\\\x1b[91;%d;%d;%d|" % (base64.a85encode(block), device, at, total)
    return stream + b"\x1b[92;%d;1|\x1b[8zAB" % device


def bob4_streams(made):
    yield from scripted_streams()
    yield b"\0" + stock_load(made["a.b4f"], 4)
    for chip in (1, 2, 3):
        yield bytes([chip]) + b"\x1b[56;1v\x1b[1v" + POWER_CYCLE + stock_load(made["a.b4f"], 0)
    packet = b"\x01\x01\xfe" + bytes(130)
    yield b"\0\x1b[3210;1|V#S104000,#" + packet + b"\x04" + PAUSE + b"g#"


def older_streams(model):
    """Each command's name, with digits for any arguments."""
    table = (SOURCE / "firmware/legacy/commands.c").read_text()
    names = re.findall(r'^    \{"(\w+)",', table, re.MULTILINE)
    prefix = b"\x1b" if model == "sv2000" else b"{"
    for name in sorted(set(names)):
        yield b"Ab\r\n" + prefix + name.encode() + b"0101Text}" + FIELD
    yield b"{N{C0101Boot|" + POWER_CYCLE
    yield b"\x1b@" + bytes(65) + b"\x1b#\1\1\x1b1AB"


def layout(*extents):
    return struct.pack("<B11x", len(extents)) + b"".join(
        struct.pack("<II", address, length | starts << 31) for address, length, starts in extents)


def fast_sessions(image):
    def framed(kind, arguments=b""):
        return bytes([2 + len(arguments), 0, kind, 1]) + arguments

    for board in range(8):
        device = 0 if board % 4 else 4
        span = struct.pack("<BII", device, 0, len(image))
        writes = b"".join(framed(10, struct.pack("<I", at) + image[at:at + 200])
                          for at in range(0, len(image), 200))
        yield b"".join((
            bytes([board]), framed(1), framed(3, b"\0A"), framed(4, struct.pack("<I", 115200)),
            framed(5, bytes([device])), framed(11, bytes([device]) + layout()), framed(9, span),
            writes, framed(8, span + struct.pack("<I", 64)),
            framed(11, bytes([device]) + layout((0, len(image), 1))), framed(6, b"\0\0\x12"),
            framed(7, span), framed(9, struct.pack("<BII", device, 33792, 100)),
            framed(15, struct.pack("<III", 33792, 0, 100)), framed(14, bytes(4) + b"\x1b[8zA"),
            framed(12, struct.pack("<BII", device, 33792, 264)),
            framed(13, struct.pack("<IH", 0, 16)), framed(2)))


def flash_contents(image):
    def record(start):
        return bytes([len(start) // 2]) + start

    def store(sequence, *extents):
        return record(b"CSTR" + struct.pack("<II", 1, sequence) + layout(*extents))

    settings = record((SAMPLES / "settings-v1.bin").read_bytes()[:160])
    yield store(1, (0, len(image), 1)) + b"\0" + settings + b"\0" + image
    yield (store(1) + store(2, (0, 50, 1), (50, len(image) - 50, 0), (0, len(image), 1))
           + settings * 2 + image)


def seeds(made):
    def named(*endings):
        return [data for name, data in sorted(made.items()) if name.endswith(endings)]

    setup = SAMPLES / "setup"
    streams = list(bob4_streams(made))
    return {
        "v1": named(".b4f") + [v1_font("a", 2, height=3, last=False)[0] + v1_font("b", 1)[0]],
        "v2": named(".bf2") + [path.read_bytes() for path in sorted(SAMPLES.glob("v2/*.bf2"))],
        "bdf": named(".bdf"),
        "hex": [HEX],
        "mcm": [b"\0" + b"".join(made["a.mcm"].splitlines(keepends=True)[:130]),
                b"\0MAX7456\n00011011\n"],
        "png": [made["a.png"], (SOURCE / "assets/reticles/diamond.png").read_bytes()],
        "chars": [b"ascii,0x410-0x44F,U+20AC", b"65, latin1", b"all"],
        "project": [json.dumps(project).encode() for project in (PROJECT, WITH_SOURCES)],
        "map": [made["b.b4f.map.json"] + "\0A高\x1b[2J\x1bXa\x1b\\é".encode()],
        "companions": [b"\0" + (setup / "module.b4c").read_bytes(), b"\0<CSI>16;1v\n<CSI>0v",
                       b"\1" + (setup / "start.b4j").read_bytes(),
                       b"\2" + (setup / "start.b4b").read_bytes(), b"\3" + "A".encode("utf-16"),
                       b'\4Config=C:\\a\\MODULE.b4c\r\nBoot="start.b4j"\nDevice=0\n'],
        "legacy-font": [b"\0" + made["bob3.bin"], b"\0{Y01" + bytes(26),
                        b"\0" + made["sv2000.bin"],
                        *(b"\1" + made[f"{model}.bin.map.json"] + b"\0AB {{C{C0101"
                          for model in ("bob3", "sv2000"))],
        "bob4": streams,
        "bob4-stock": streams,
        "fast": list(fast_sessions(made["a.bf2"])),
        "store": [*flash_contents(made["a.bf2"]), *flash_contents(made["a.b4f"])],
        "replies": [bytes([job, module, 4, 0, 3, 0]) for job in range(12) for module in range(4)],
        **{model: list(older_streams(model)) for model in OLDER_MODELS}}


def dictionary(target):
    words = set(WORDS)
    for pattern in PARSERS.get(target, "").split():
        for path in SOURCE.glob(pattern):
            words.update(re.findall(rb'"([^"\\%\s/]{1,24} ?)"', path.read_bytes()))
    return "".join('"%s"\n' % "".join(f"\\x{byte:02x}" for byte in word) for word in sorted(words))


def write(folder):
    with tempfile.TemporaryDirectory() as scratch:
        made = compiled(Path(scratch))
    for target, inputs in seeds(made).items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        (folder / f"{target}.dict").write_text(dictionary(target))
        for number, data in enumerate(inputs):
            (folder / target / str(number)).write_bytes(data)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
