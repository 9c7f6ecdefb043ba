"""Drives the editor as a user does: real pointer and key events, on a desktop of the test's own.

Widgets are found by their accessible names, over AT-SPI on a private bus. Everything that looks
waits for what it expects, so no test depends on how quick the machine is.

    class Drawing(DesktopCase):
        def test_it(self):
            editor = self.editor("font.bf2")
            editor.drag_pixels((0, 0), (4, -4))
            editor.key("ctrl+s")
            editor.wait_for_title("font.bf2")
"""
import os
import re
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from gi.repository import Gio, GLib

from harness import EDITOR, Case, run

PATIENCE = 90
ACCESSIBLE = "org.a11y.atspi.Accessible"
ROOT = "/org/a11y/atspi/accessible/root"
REGISTRIES = ["/usr/libexec/at-spi2-registryd", "/usr/lib/at-spi2-registryd"]
CHECKED, SENSITIVE, SHOWING = (1 << bit for bit in (4, 24, 25))
FOCUSED = 1 << 12

BUS_CONFIG = """<busconfig><type>session</type><listen>unix:dir={}</listen>
<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
</policy></busconfig>"""
SETTINGS = """[Settings]
gtk-enable-animations=false
gtk-cursor-blink=false
gtk-print-backends=file
"""


def wait_until(look, what):
    """Returns the first true thing that look() gives. `what` may be a function, for a message."""
    deadline = time.monotonic() + PATIENCE
    while not (found := look()):
        if time.monotonic() > deadline:
            raise AssertionError(f"waited in vain for {what() if callable(what) else what}")
        time.sleep(0.03)
    return found


class Desktop:
    """An X server with no window manager, and an accessibility bus unless that is declined."""

    def __init__(self, width=1280, height=720, scale=1, accessible=True):
        self.scale = scale
        self.folder = Path(tempfile.mkdtemp(prefix="conscriptor-desktop-"))
        self.servers = []
        kept = ("PATH", "ASAN_OPTIONS", "UBSAN_OPTIONS", "G_SLICE")
        self.environment = {name: os.environ[name] for name in kept if name in os.environ}
        self.environment.update(LANG="C.UTF-8", GDK_BACKEND="x11", GDK_SCALE=str(scale),
                                GSETTINGS_BACKEND="memory", GIO_USE_VFS="local",
                                XDG_RUNTIME_DIR=str(self.folder),
                                XDG_CACHE_HOME=str(self.folder / "cache"))
        try:
            number = self.serve("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-dpi",
                                "96", "-fbdir", self.folder, "-screen", "0",
                                f"{width * scale}x{height * scale}x24")
            self.environment["DISPLAY"] = f":{number}"
            self.start_bus(accessible)
        except BaseException:
            self.stop()
            raise

    def serve(self, *command, answers=True):
        server = subprocess.Popen([str(word) for word in command], env=self.environment,
                                  stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.servers.append(server)
        answer = server.stdout.readline().strip() if answers else "none is due"
        if not answer:
            raise AssertionError(f"{command[0]} did not start")
        return answer

    def start_bus(self, accessible):
        (self.folder / "bus.conf").write_text(BUS_CONFIG.format(self.folder))
        address = self.serve("dbus-daemon", "--config-file", self.folder / "bus.conf",
                             "--print-address", "--nofork")
        self.environment.update(DBUS_SESSION_BUS_ADDRESS=address, AT_SPI_BUS_ADDRESS=address,
                                DBUS_SYSTEM_BUS_ADDRESS=address)
        if not accessible:
            self.environment["NO_AT_BRIDGE"] = "1"
            return
        flags = Gio.DBusConnectionFlags
        self.bus = Gio.DBusConnection.new_for_address_sync(
            address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None)
        self.serve(next(path for path in REGISTRIES if Path(path).exists()), answers=False)
        wait_until(lambda: self.ask_bus("NameHasOwner", "org.a11y.atspi.Registry"), "the registry")

    def call(self, name, path, interface, method, signature="", *arguments):
        """A D-Bus call's first result, or None when the object has gone."""
        try:
            reply = self.bus.call_sync(name, path, interface, method,
                                       GLib.Variant(f"({signature})", arguments), None, 0,
                                       PATIENCE * 1000, None).unpack()
        except GLib.Error:
            return None
        return reply[0] if reply else None

    def ask_bus(self, method, name):
        return self.call("org.freedesktop.DBus", "/", "org.freedesktop.DBus", method, "s", name)

    def xdotool(self, *arguments, status=0):
        return run("xdotool", *arguments, env=self.environment, status=status).stdout

    def screenshot(self, path):
        """Writes the screen as a PNG."""
        picture = run("xwdtopnm", self.folder / "Xvfb_screen0", text=False).stdout
        Path(path).write_bytes(run("pnmtopng", "-force", input=picture, text=False).stdout)

    def colours(self, left, top, width, height):
        """The red, green and blue of each pixel in a box of the screen."""
        picture = run("xwdtopnm", self.folder / "Xvfb_screen0", text=False).stdout
        for command in (("pamcut", left, top, width, height), ("pamdepth", 255)):
            picture = run(*command, input=picture, text=False).stdout
        samples = picture[-3 * width * height:]
        return list(zip(samples[::3], samples[1::3], samples[2::3]))

    def stop(self):
        for server in reversed(self.servers):
            server.terminate()
            server.communicate()
        shutil.rmtree(self.folder, ignore_errors=True)


@dataclass
class Widget:
    editor: "Editor"
    path: str

    def call(self, interface, method, *arguments):
        return self.editor.desktop.call(self.editor.bus_name, self.path, interface, method,
                                        *arguments)

    def get(self, name, interface=ACCESSIBLE):
        return self.call("org.freedesktop.DBus.Properties", "Get", "ss", interface, name)

    @property
    def name(self):
        return self.get("Name") or ""

    @property
    def role(self):
        return self.call(ACCESSIBLE, "GetRoleName")

    @property
    def text(self):
        """What an entry or a text view holds."""
        if self.role not in ("text", "spin button", "label"):
            return None
        return self.call("org.a11y.atspi.Text", "GetText", "ii", 0, -1)

    @property
    def box(self):
        """Left, top, width and height on the screen, in points."""
        return self.call("org.a11y.atspi.Component", "GetExtents", "u", 0)

    def has(self, state):
        return bool((self.call(ACCESSIBLE, "GetState") or [0])[0] & state)


class Editor:
    """A running editor, whose home is a folder of the test's. A GTK warning ends it."""

    def __init__(self, desktop, folder, *arguments, environment=None, command=(EDITOR,)):
        self.desktop = desktop
        settings = Path(folder) / "home/.config/gtk-3.0/settings.ini"
        settings.parent.mkdir(parents=True, exist_ok=True)
        settings.write_text(SETTINGS)
        variables = {**desktop.environment, "HOME": str(Path(folder) / "home"),
                     "G_DEBUG": "fatal-warnings", **(environment or {})}
        # GTK and fontconfig keep memory to the end; the document's tests look for our own leaks.
        variables["ASAN_OPTIONS"] = variables.get("ASAN_OPTIONS", "") + ":detect_leaks=0"
        self.log = tempfile.TemporaryFile("w+", errors="replace")
        self.process = subprocess.Popen([str(word) for word in (*command, *arguments)],
                                        cwd=folder, env=variables, stdout=self.log, stderr=self.log)
        self.known = {}
        self.bus_name = None
        try:
            self.bus_name = self.wait(self.look_for_bus_name, "the editor to start")
            self.wait(self.windows, "a window")
        except BaseException:
            self.kill()
            raise

    def look_for_bus_name(self):
        children = self.desktop.call("org.a11y.atspi.Registry", ROOT, ACCESSIBLE, "GetChildren")
        return next((name for name, _ in children or [] if self.process.pid ==
                     self.desktop.ask_bus("GetConnectionUnixProcessID", name)), None)

    def output(self):
        self.log.seek(0)
        return self.log.read()

    def wait(self, look, what):
        """As wait_until(), but fails at once if the editor ends, and says what is on show."""
        def look_while_alive():
            if self.process.poll() is not None:
                raise AssertionError(f"the editor ended with {self.process.returncode} while "
                                     f"the test waited for {what}:\n{self.output()}")
            return look()
        return wait_until(look_while_alive, lambda: f"{what}, among {self.names()}")

    def ask_root(self, interface, method, *arguments):
        """Widgets are listed only through the root, which knows no window that has closed. GTK
        complains when such a window is asked for its children."""
        found = Widget(self, ROOT).call(interface, method, *arguments)
        return [Widget(self, path) for _, path in found or []]

    def windows(self):
        """Those on show, oldest first, with menus but not tooltips or the speck of a drag."""
        return [window for window in self.ask_root(ACCESSIBLE, "GetChildren")
                if window.has(SHOWING) and window.role not in ("tool tip", None)
                and (window.box or [0] * 4)[2] > 10]

    def widgets(self):
        """Those on show in the newest window, which is the one that takes input."""
        every, in_order = 1, 1
        rule = ([SHOWING, 0], every, {}, every, [0] * 4, every, [], every, False)
        newest = [window.path for window in self.windows()[-1:]]
        windows = {window.path for window in self.ask_root(ACCESSIBLE, "GetChildren")}
        inside = False
        for widget in self.ask_root("org.a11y.atspi.Collection", "GetMatches",
                                    "(aiia{ss}iaiiasib)uib", rule, in_order, 0, True):
            inside = widget.path in newest if widget.path in windows else inside
            if inside:
                yield widget

    def names(self):
        return [name for widget in self.widgets() if (name := widget.name)]

    def look(self, name, role=None):
        """A widget on show with that name, or one that a compiled pattern finds; or None."""
        def matches(widget):
            found = widget.name
            return ((found == name if isinstance(name, str) else name.search(found))
                    and role in (None, widget.role))
        top = self.windows()[-1:]
        key = (top[0].path if top else None, name, role)
        if not (key in self.known and self.known[key].has(SHOWING) and matches(self.known[key])):
            named = [widget for widget in self.widgets() if matches(widget)]
            # A control's caption has its name too, as has a combo box around an entry.
            named.sort(key=lambda widget: {"label": 2, "text": 0}.get(widget.role, 1))
            if not named:
                return None
            self.known[key] = named[0]
        return self.known[key]

    def find(self, name, role=None):
        return self.wait(lambda: self.look(name, role), repr(name))

    def see(self, pattern):
        """Waits for a label or a message that the regular expression finds, and gives the match."""
        compiled = re.compile(pattern)
        return self.wait(lambda: (found := self.look(compiled)) and compiled.search(found.name),
                         repr(pattern))

    def wait_for_title(self, title):
        """Waits until that window is the newest. An unsaved document's title starts with "• "."""
        self.wait(lambda: [window.name for window in self.windows()[-1:]] == [title], repr(title))

    def settle(self):
        """Waits until the editor has handled the events so far, and laid its windows out."""
        last, stable = None, 0
        while stable < 2:
            time.sleep(0.02)
            state = [window.box for window in self.windows()]
            last, stable = state, stable + 1 if state == last else 0

    def focus(self):
        """Gives the keyboard to the newest window, as a window manager would."""
        def focus_newest():
            newest = self.windows()[-1:]
            if not newest or newest[0].role == "window":
                return newest  # a menu, which has grabbed the keyboard
            title = "" if newest[0].role == "alert" else newest[0].name
            found = self.desktop.xdotool("search", "--all", "--onlyvisible", "--pid",
                                         self.process.pid, "--name",
                                         f"^{re.sub(r'[^A-Za-z0-9 ]+', '.*', title)}$",
                                         status=None).split()
            if found:
                self.desktop.xdotool("windowfocus", found[-1], status=None)
            focused = self.desktop.xdotool("getwindowfocus", status=None).split()
            return found and focused == found[-1:]
        self.wait(focus_newest, "the keyboard")

    def key(self, *keys):
        self.focus()
        self.desktop.xdotool("key", *keys)

    def type(self, text):
        self.focus()
        self.desktop.xdotool("type", "--delay", "4", "--", text)

    def at(self, x, y):
        """The xdotool command that moves the pointer to a point."""
        return ["mousemove", int(x * self.desktop.scale), int(y * self.desktop.scale)]

    def middle(self, name, role=None):
        widget, boxes = self.find(name, role), [None]

        def placed():
            time.sleep(0.02)
            boxes.append(widget.box)
            return widget.has(SENSITIVE) and boxes[-1] == boxes[-2] and boxes[-1][2] > 1
        self.wait(placed, f"{name!r} to be ready")
        left, top, width, height = boxes[-1]
        return left + width // 2, top + height // 2

    def click(self, name, role=None, button=1):
        point = self.middle(name, role)
        self.focus()
        self.desktop.xdotool(*self.at(*point), "click", button)

    def fill(self, name, text):
        """Replaces what an entry or a text view holds."""
        self.click(name)
        self.key("ctrl+a", "BackSpace")
        self.type(text)
        self.wait(lambda: self.find(name).text == text, f"{name!r} to hold {text!r}")

    def choose(self, name, item):
        """Picks an item of a menu button or a combo box."""
        self.click(name)
        self.wait(lambda: self.windows()[-1].role == "window", f"the menu of {name!r}")
        self.settle()
        self.click(item)
        self.wait(lambda: self.windows()[-1].role != "window", "the menu to close")

    def choose_file(self, title, path):
        """Answers a file chooser, for opening or for saving."""
        self.wait_for_title(title)
        chooser = self.windows()[-1]
        self.key("ctrl+l", "ctrl+a")
        self.type(str(path))
        self.wait(lambda: any(widget.has(FOCUSED) and widget.text == str(path)
                              for widget in self.widgets()), f"the chooser to hold {path}")

        def accepted():
            self.desktop.xdotool("key", "Return")
            deadline = time.monotonic() + 5
            while chooser in self.windows() and time.monotonic() < deadline:
                time.sleep(0.03)
            return chooser not in self.windows()
        self.wait(accepted, "the chooser to close")

    def drag(self, *points, button=1):
        self.focus()
        moves = [word for point in points[1:] for word in self.at(*point)]
        self.desktop.xdotool(*self.at(*points[0]), "mousedown", button, *moves, "mouseup", button)

    def pixel_places(self, *pixels):
        """Where pixels of the canvas are. They count from the pen, and y grows downwards."""
        x, y = self.middle("Canvas")
        self.settle()
        # The canvas tells which pixel the pointer is over; the rest are a zoom apart.
        zoom = int(self.see(r"^(\d+)×$")[1])
        readout = re.compile(r"^x (-?\d+), y (-?\d+)")

        def read(step):
            self.desktop.xdotool(*self.at(x + step * zoom, y))
            self.settle()
            label = self.look(readout)
            found = label and readout.search(label.name)
            return found and (int(found[1]), int(found[2]))

        def read_twice():
            beside, here = read(1), read(0)
            return here and beside == (here[0] + 1, here[1]) and here
        column, height = self.wait(read_twice, "the canvas's readout")
        return [(x + (px - column) * zoom, y + (py + height) * zoom) for px, py in pixels]

    def drag_pixels(self, *pixels, button=1):
        """One stroke on the canvas, through those pixels."""
        self.drag(*self.pixel_places(*pixels), button=button)

    def wait_for_exit(self):
        status = self.process.wait(PATIENCE)
        if status != 0 or self.output():
            raise AssertionError(f"the editor ended with {status}:\n{self.output()}")

    def quit(self):
        """Closes it from the keyboard, and insists that it ends well and has said nothing."""
        self.key("ctrl+q")
        self.wait_for_exit()

    def kill(self):
        """As a crash would."""
        self.process.kill()
        self.process.wait()

    def stop(self):
        """For a test's end: fails if it has died or complained meanwhile."""
        status = self.process.poll()
        self.kill()
        output = self.output()
        self.log.close()
        if status not in (None, 0, -9) or output:
            raise AssertionError(f"the editor ended with {status}:\n{output}")


class DesktopCase(Case):
    """The tests of a class share one desktop. Editors of one test share a home."""

    @classmethod
    def setUpClass(cls):
        cls.desktop = Desktop()
        cls.addClassCleanup(cls.desktop.stop)

    def editor(self, *arguments, **options):
        editor = Editor(self.desktop, self.dir, *arguments, **options)
        self.addCleanup(editor.stop)
        return editor
