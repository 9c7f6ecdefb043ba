"""What the system tests and benchmarks share: where things are, running them, reading screens."""
import os
import select
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BUILD_DIR", SOURCE / "build/checked"))
SHARED = SOURCE.parent / "shared/data"
BOBTOOL = BUILD / "fontcompiler/bobtool"
BOBSIM = BUILD / "firmware/boards/sim/bobsim"
EDITOR = BUILD / "conscriptor/conscriptor"

FONTS = Path("/usr/share/fonts")
DEJAVU = FONTS / "truetype/dejavu/DejaVuSans.ttf"
ZENHEI = FONTS / "truetype/wqy/wqy-zenhei.ttc"
NOTO_CJK = FONTS / "opentype/noto/NotoSansCJK-Regular.ttc"
X11_MISC = FONTS / "X11/misc"

TRANSPARENT, HALFTONE, BLACK, WHITE = range(4)

# Put before a command, this makes root heed a file's permissions as any user does.
HEEDING_PERMISSIONS = (("setpriv", "--bounding-set", "-dac_override,-dac_read_search")
                       if os.geteuid() == 0 else ())

needs_shared = unittest.skipUnless(SHARED.is_dir(), "the reference data is not at ../shared")


def run(*command, status=0, timeout=300, **options):
    """Runs a command to its end and insists on its status, unless that is None."""
    options.setdefault("errors", "replace" if options.setdefault("text", True) else None)
    done = subprocess.run([str(word) for word in command], capture_output=True, timeout=timeout,
                          **options)
    if status is not None and done.returncode != status:
        raise AssertionError(f"{done.args} gave {done.returncode}, not {status}:\n{done.stderr}")
    return done


@dataclass
class Screen:
    width: int
    height: int
    pixels: bytes

    @classmethod
    def read(cls, path):
        """Reads a PGM, plain or raw, through netpbm."""
        words = run("pnmtoplainpnm", path).stdout.split()
        return cls(int(words[1]), int(words[2]), bytes(map(int, words[4:])))

    def points(self, colour=WHITE):
        return {(at % self.width, at // self.width)
                for at, value in enumerate(self.pixels) if value == colour}


class Module:
    """A running bobsim, with links to its two ports in a folder."""

    def __init__(self, folder, *options, program=BOBSIM):
        Path(folder).mkdir(parents=True, exist_ok=True)
        self.main, self.debug = Path(folder) / "main", Path(folder) / "debug"
        command = [program, "--main", self.main, "--debug", self.debug, *options]
        self.process = subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE)
        answered = select.select([self.process.stdout], [], [], 60)[0]
        if not answered or self.process.stdout.readline().strip() != b"ready":
            self.stop()
            raise AssertionError(f"{command} did not become ready")

    def stop(self):
        """Switches the module off, and returns its status."""
        self.process.terminate()
        self.process.stdout.close()
        status = self.process.wait(30)
        if status in (1, 99):
            raise AssertionError("the module broke a chip's rules, or a sanitizer stopped it")
        return status

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


class Case(unittest.TestCase):
    """A test with a scratch folder, self.dir, in which its commands run."""

    simulator = BOBSIM
    launcher = ()

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="conscriptor-")
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def bobtool(self, *arguments, **options):
        return run(*self.launcher, BOBTOOL, *arguments, cwd=self.dir, **options)

    def module(self, *options, name="module"):
        """Starts a virtual module. One of the same name has the same flash."""
        folder = self.dir / name
        module = Module(folder, "--state", folder / "state", *options, program=self.simulator)
        self.addCleanup(module.stop)
        return module

    def play(self, data, *options, name="module"):
        """Boots a virtual module on these bytes; returns its screen and its replies."""
        (self.dir / "play.bin").write_bytes(data)
        done = run(self.simulator, "--state", self.dir / name / "state", "--play", "play.bin",
                   "--screenshot", "play.pgm", *options, cwd=self.dir, text=False)
        return Screen.read(self.dir / "play.pgm"), done.stdout

    def screenshot(self, port, *options):
        self.bobtool("screenshot", "--port", port, "-o", "screen.pgm", *options)
        return Screen.read(self.dir / "screen.pgm")
