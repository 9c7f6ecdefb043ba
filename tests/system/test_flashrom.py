"""flashrom, over serprog, judges the chip models, and takes turns with our driver.

One chip of each family, or with ALL_CHIPS=1 in the environment, all that flashrom knows."""
import os
import random
import shutil
import subprocess
from typing import NamedTuple

from harness import BUILD, Case, run

RIG = BUILD / "tests/loader/flash/chip-rig"
FLASHROM = shutil.which("flashrom", path=f"{os.environ['PATH']}:/usr/sbin") or "flashrom"
K = 1024


class Chip(NamedTuple):
    part: str
    size: int
    known_as: str = ""
    writable: bool = True


def dataflash(part, pages, page, known_as=""):
    return [Chip(part, pages * page * 33 // 32, known_as),
            Chip(f"{part}:binary", pages * page, known_as or part)]


# The four AT45 B parts have no ID, so flashrom cannot find them.
CHIPS = [
    Chip("AT26F004", 512 * K, writable=False), Chip("AT26DF041", 512 * K),
    Chip("AT26DF081A", 1024 * K), Chip("AT26DF161", 2048 * K), Chip("AT26DF161A", 2048 * K),
    Chip("AT26DF321", 4096 * K, "AT25DF321"), Chip("AT45DB321C", 8192 * 528),
    *dataflash("AT45DB011D", 512, 256), *dataflash("AT45DB021D", 1024, 256),
    *dataflash("AT45DB041D", 2048, 256), *dataflash("AT45DB041E", 2048, 256, "AT45DB041D"),
    *dataflash("AT45DB081D", 4096, 256), *dataflash("AT45DB161D", 4096, 512),
    *dataflash("AT45DB321D", 8192, 512), *dataflash("AT45DB642D", 8192, 1024),
]


class Flashrom(Case):
    def rig(self, command, chip, file):
        run(RIG, command, chip.part, "state", file, cwd=self.dir)

    def flashrom(self, chip, *arguments):
        with subprocess.Popen([RIG, "serve", chip.part, "state", "link"], cwd=self.dir,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as rig:
            self.assertEqual(rig.stdout.readline(), b"ready\n")
            done = run(FLASHROM, "-p", f"serprog:dev={self.dir / 'link'}:115200", "-c",
                       chip.known_as or chip.part, *arguments, cwd=self.dir, timeout=900)
        self.assertEqual(rig.returncode, 0, "the model counted a breach")
        self.assertIn(f'Found Atmel flash chip "{chip.known_as or chip.part}"', done.stdout)
        self.assertNotIn("FAILED", done.stdout + done.stderr)
        return done.stdout

    def image(self, name, chip):
        data = random.Random(name).randbytes(chip.size)
        (self.dir / name).write_bytes(data)
        return data

    def take_turns(self, chip):
        ours = self.image("ours", chip)
        self.rig("write", chip, "ours")
        self.flashrom(chip, "-r", "as-flashrom-reads")
        self.assertTrue((self.dir / "as-flashrom-reads").read_bytes() == ours)
        if chip.writable:
            theirs = self.image("theirs", chip)
            self.assertIn("VERIFIED", self.flashrom(chip, "-w", "theirs"))
            self.rig("read", chip, "as-we-read")
            self.assertTrue((self.dir / "as-we-read").read_bytes() == theirs)


for each in CHIPS:
    if os.environ.get("ALL_CHIPS") or each.part in ("AT26DF081A", "AT45DB041D"):
        setattr(Flashrom, f"test_{each.part}", lambda self, chip=each: self.take_turns(chip))
