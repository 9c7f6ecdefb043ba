"""Usage: sweep.py [PACKAGE...]. Compiles every font of Debian's font packages, whole, and compares
each glyph that comes back out of the .bf2 with FreeType's own. It takes minutes, so CI
leaves it out."""
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
import freetype_direct as ft  # noqa: E402
from font_kit import read_bdf  # noqa: E402
from harness import BOBTOOL, SHARED, run  # noqa: E402

PACKAGES = ["xfonts-base", "xfonts-terminus", "xfonts-wqy", "fonts-dejavu-core", "fonts-noto-cjk"]
SIZE = 16
# Python's codecs are the second opinion on iconv's.
CODECS = {"GB2312.1980-0": "gb2312", "JISX0208.1983-0": "euc_jp", "KSC5601.1987-0": "cp949",
          "JISX0201.1976-0": "shift_jisx0213", "Microsoft-CP1251": "cp1251",
          "Paratype-PT154": "pt154"}


def to_unicode(charset, own):
    codec = CODECS.get(charset, charset if charset.startswith(("ISO8859", "KOI8")) else None)
    if not codec:
        return own
    try:
        return ord(((own | 0x8080).to_bytes(2, "big") if own > 0xFF
                    else bytes([own])).decode(codec))
    except UnicodeError:
        return None


def check(path, index, folder):
    """Gives the verdict, and how many glyphs were compared."""
    scalable = path.suffix in (".ttf", ".ttc")
    options = ["--size", SIZE, "--face", index] if scalable else []
    done = run(BOBTOOL, "compile", path, "--chars", "all", *options, "-o", folder / "f.bf2",
               status=None)
    if done.returncode:
        print(done.stderr.strip())
        return "refused" if done.returncode == 1 else "WRONG", 0
    if path.suffix == ".png":
        return "compiled", 0
    run(BOBTOOL, "compile", folder / "f.bf2", "-o", folder / "f.bdf")
    face = ft.Face(path, SIZE if scalable else None, index)
    charset = "" if scalable else face.charset()
    expected = {to_unicode(charset, own): face.glyph(own) for own in face.codes()}
    expected.pop(None, None)
    found = read_bdf(folder / "f.bdf")
    wrong = sorted(code for code in {*found, *expected} if found.get(code) != expected.get(code))
    if wrong:
        print(f"{path}: {len(wrong)} glyphs differ:", *(f"U+{code:04X}" for code in wrong[:9]))
    return "WRONG" if wrong else "compiled", len(expected)


def files_of(group):
    if group in ("bdf", "pngsuite"):
        return sorted((SHARED / group).glob("*.[bp][dn][fg]"))
    listed = subprocess.check_output(["dpkg-query", "-L", group], text=True).splitlines()
    return sorted(Path(name) for name in listed
                  if name.endswith((".pcf", ".pcf.gz", ".ttf", ".ttc")))


def main(groups):
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for group in groups or [*PACKAGES, "bdf", "pngsuite"]:
            counts, files = Counter(), files_of(group)
            for path in files:
                for index in range(ft.Face(path, SIZE).faces if path.suffix == ".ttc" else 1):
                    verdict, glyphs = check(path, index, Path(folder))
                    counts.update({verdict: 1, "glyphs compared": glyphs})
            print(f"{group}: {len(files)} files;", dict(counts), flush=True)
            failed |= "WRONG" in counts
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
