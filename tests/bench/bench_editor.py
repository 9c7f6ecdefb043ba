"""The editor with Unifont's 57,086 glyphs, beside an empty window and a font of 96"""
import mmap
import statistics
import struct
import subprocess
import time
from pathlib import Path

from bench_compile import WORK, unifont_bdf
from desktop import Desktop
from harness import BOBTOOL, EDITOR, run
from table import Row

ROUNDS = 7
REPEATS = 24
# Places in a window of 1280x720: across the grid, and inside the canvas.
GRID_ROWS, GRID_WIDTH, GRID, CANVAS = range(300, 480, 7), 280, (150, 400), (540, 220)


class Run:
    """The editor, watched from outside: through the X server's frame buffer and /proc."""

    def __init__(self, desktop, *files):
        self.desktop = desktop
        with open(desktop.folder / "Xvfb_screen0", "rb") as file:
            self.screen = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
        header = struct.unpack_from(">25I", self.screen)
        self.pixels, self.stride = header[0] + 12 * header[19], header[12]
        desktop.xdotool("mousemove", 700, 20)
        self.started = time.monotonic()
        home = desktop.folder / "home"
        self.process = subprocess.Popen([EDITOR, *files],
                                        env={**desktop.environment, "HOME": str(home)})

    def picture(self):
        starts = (self.pixels + y * self.stride for y in GRID_ROWS)
        return b"".join(self.screen[start:start + 4 * GRID_WIDTH] for start in starts)

    def cpu(self, whole=False):
        """Seconds so far on the thread that the user waits for, or on all of them."""
        if whole:
            ticks = Path(f"/proc/{self.process.pid}/stat").read_text().rsplit(")")[-1].split()
            return (int(ticks[11]) + int(ticks[12])) / 100
        return int(Path(f"/proc/{self.process.pid}/schedstat").read_text().split()[0]) / 1e9

    def settle(self):
        """Waits for a quiet second. Gives the time at which the picture became what it now is."""
        picture, since, busy, cpu = None, 0, time.monotonic(), 0
        while (now := time.monotonic()) < busy + 1:
            if self.process.poll() is not None:
                raise SystemExit("the editor ended")
            if (seen := self.picture()) != picture:
                picture, since, busy = seen, now, now
            if (used := self.cpu(whole=True)) != cpu:
                cpu, busy = used, now
            time.sleep(0.003)
        return since - self.started

    def cost(self, gestures):
        """CPU seconds for each gesture: the main thread's, and all threads'."""
        before, before_whole = self.cpu(), self.cpu(whole=True)
        self.desktop.xdotool(*[word for gesture in gestures for word in gesture])
        self.settle()
        return ((self.cpu() - before) / len(gestures),
                (self.cpu(whole=True) - before_whole) / len(gestures))

    def peak_mib(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        run("rm", "-rf", self.desktop.folder / "home")
        time.sleep(0.1)


def stroke(number):
    """Eight moves along a row, drawing or rubbing out. Each is given time to be shown."""
    x, y = CANVAS
    button = 3 if number % 2 else 1
    moves = [word for step in range(8) for word in ("mousemove", x + 24 * step, y, "sleep", 0.03)]
    return ["mousemove", x, y, "mousedown", button, *moves, "mouseup", button, "sleep", 0.03]


def scroll(number):
    """A notch of the wheel: four down, then four up, which the small font has room for."""
    return ["mousemove", *GRID, "click", 4 if number // 4 % 2 else 5, "sleep", 0.05]


def ratio_row(what, big, small, target="at most 2"):
    return Row(what, f"{big / small:.2f} times ({big * 1000:,.1f} ms against {small * 1000:,.1f})",
               target, big <= 2 * small if target else None)


def rows():
    WORK.mkdir(exist_ok=True)
    big, small = unifont_bdf(), WORK / "unifont-96.bdf"
    run(BOBTOOL, "compile", big, "--chars", "0x20-0x7F", "--depth", 1, "-o", small)
    desktop = Desktop(accessible=False)
    try:
        starts = {(): [], (big,): []}
        for _ in range(ROUNDS + 1):
            for files, times in starts.items():
                with Run(desktop, *files) as editor:
                    times.append(editor.settle())
        empty, full = (statistics.median(times[1:]) for times in starts.values())
        yield ratio_row("Unifont on screen, against the welcome view", full, empty)

        costs = {}
        for font in (small, big):
            with Run(desktop, font) as editor:
                editor.settle()
                costs[font] = [editor.cost([gesture(number) for number in range(REPEATS)])
                               for gesture in (stroke, scroll)]
                peak = editor.peak_mib()
    finally:
        desktop.stop()
    yield Row("peak memory, strokes and autosaves included", f"{peak:.0f} MiB", "under 150 MiB",
              peak < 150)
    yield ratio_row("a stroke, CPU of the main thread", costs[big][0][0], costs[small][0][0])
    yield ratio_row("a scroll, CPU of the main thread", costs[big][1][0], costs[small][1][0])
    yield ratio_row("a stroke, with the worker that encodes the font again for the budget bar",
                    costs[big][0][1], costs[small][0][1], target="")
