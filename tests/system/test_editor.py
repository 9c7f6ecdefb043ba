"""The editor under a pointer and a keyboard. What it saves is judged by bobtool and bobsim."""
import json
import os
import subprocess
import sys

from desktop import PATIENCE, DesktopCase
from harness import DEJAVU, EDITOR, HALFTONE, NOTO_CJK, Case, run

CONTROLS = {"push button", "toggle button", "check box", "combo box", "text", "spin button",
            "slider", "canvas", "list box"}

# Another program: it puts a picture on the clipboard, and offers files to drag from its window.
NEIGHBOUR = """
import sys, gi
gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
from gi.repository import Gdk, GdkPixbuf, GLib, Gtk
picture = GdkPixbuf.Pixbuf.new_from_file(sys.argv[1])
Gtk.Clipboard.get(Gdk.SELECTION_CLIPBOARD).set_image(picture)
window = Gtk.Window(type=Gtk.WindowType.POPUP, default_width=40, default_height=40)
window.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
window.drag_source_add_uri_targets()
window.connect("drag-data-get", lambda _, __, data, *___:
               data.set_uris([GLib.filename_to_uri(path) for path in sys.argv[1:]]))
window.connect("map-event", lambda *_: print("ready", flush=True))
window.move(560, 2)
window.show()
Gtk.main()
"""


def points(glyph, mark="#"):
    """A project's glyph as pixels from the pen."""
    return {(glyph["left"] + x, glyph["top"] + y) for y, row in enumerate(glyph["rows"])
            for x, pixel in enumerate(row) if pixel == mark}


class EditorCase(DesktopCase):
    def save_as(self, editor, name):
        editor.key("ctrl+shift+s")
        editor.choose_file("Save As", self.dir / name)
        editor.wait_for_title(name)

    def save(self, editor, name="work.json"):
        editor.wait_for_title(f"• {name}")
        editor.key("ctrl+s")
        editor.wait_for_title(name)

    def project(self, **font):
        """Writes work.json, with one font of DejaVu Sans unless told otherwise."""
        font = {"name": "work", "sources": [str(DEJAVU)], **font}
        (self.dir / "work.json").write_text(json.dumps({"conscriptor": 1, "fonts": [font]}))
        return "work.json"

    def font(self, name="work.json", index=0):
        return json.loads((self.dir / name).read_text())["fonts"][index]

    def glyphs(self, name="work.json", index=0):
        return {int(glyph["code"][2:], 16): glyph
                for glyph in self.font(name, index).get("glyphs", [])}

    def neighbour(self, *pictures):
        process = subprocess.Popen([sys.executable, "-c", NEIGHBOUR, *pictures],
                                   env={**self.desktop.environment, "NO_AT_BRIDGE": "1"},
                                   stdout=subprocess.PIPE)
        self.addCleanup(process.communicate, timeout=PATIENCE)
        self.addCleanup(process.terminate)
        self.assertEqual(process.stdout.readline(), b"ready\n")

    def drop_until(self, editor, taken):
        """Drags from the neighbour's window into the editor's."""
        def dropped():
            steps = [word for y in range(20, 320, 60)
                     for word in ("mousemove", 580, y, "sleep", 0.1)]
            self.desktop.xdotool("mousemove", 580, 10, "mousedown", 1, *steps, "mouseup", 1,
                                 "sleep", 1)
            return taken()
        editor.wait(dropped, "the drop")

    def check_names(self, editor):
        self.assertEqual([(widget.role, widget.box) for widget in editor.widgets()
                          if widget.role in CONTROLS and not widget.name], [])


class Drawing(EditorCase):
    def test_from_a_truetype_font_to_the_modules_screen(self):
        editor = self.editor()
        self.check_names(editor)
        editor.key("ctrl+i")
        editor.choose_file("Import Font File", DEJAVU)
        editor.see("^95 glyphs")
        self.check_names(editor)
        editor.fill("Name", "drawn")
        editor.click("Import", "push button")
        editor.wait_for_title("• Untitled")
        self.check_names(editor)

        editor.fill("Go to Character or Code", "U+E9")
        editor.key("Return")
        editor.see("Latin-1 Supplement · empty")
        editor.drag_pixels((1, 0), (1, -6), (5, -6))
        editor.click("Line")
        editor.drag_pixels((3, 0), (9, -9), (6, -3))
        editor.drag_pixels((0, -9), (8, -9))
        editor.key("ctrl+z", "ctrl+z", "ctrl+z")
        editor.see("· empty")
        editor.key("ctrl+shift+z", "ctrl+y", "p")
        editor.drag_pixels((1, -3), button=3)
        self.save_as(editor, "work.json")
        editor.quit()
        drawn = ({(1, -y) for y in range(7)} | {(x, -6) for x in range(1, 6)}
                 | {(3 + step, -step) for step in range(4)}) - {(1, -3)}

        editor = self.editor()
        editor.click("work.json", "list item")
        editor.see("^96 glyphs")
        self.save_as(editor, "work.bf2")
        size = (self.dir / "work.bf2").stat().st_size
        editor.see(f"^{size:,} of 63,488 bytes")
        editor.quit()
        self.bobtool("build", "work.json", "-o", "built.bf2")
        self.assertEqual((self.dir / "work.bf2").read_bytes(),
                         (self.dir / "built.bf2").read_bytes())

        module = self.module()
        self.bobtool("load", "work.bf2", "--port", module.main)
        self.bobtool("send", "--port", module.main, "--font", "drawn", "<CSI>2J<CSI>100;50xé")
        screen = self.screenshot(module.main)
        self.assertEqual(screen.points(), {(100 + x, 50 + y) for x, y in drawn})
        rim = {(x + dx, y + dy) for x, y in screen.points()
               for dx in (-1, 0, 1) for dy in (-1, 0, 1)}
        self.assertEqual(screen.points(HALFTONE), rim - screen.points())

    def test_a_pasted_glyph_is_exported_and_outlives_a_change_of_size(self):
        editor = self.editor(self.project(chars="0x41-0x5A"))
        editor.click("Glyphs")
        editor.type("A")
        editor.see("^A  U\\+0041")
        editor.key("ctrl+c", "a", "ctrl+v")
        editor.see("^27 glyphs")
        editor.key("ctrl+e")
        editor.choose_file("Export", self.dir / "exported.b4f")
        editor.see("^Exported exported.b4f")
        self.save(editor)
        self.bobtool("build", "work.json", "-o", "built.b4f")
        self.assertEqual((self.dir / "exported.b4f").read_bytes(),
                         (self.dir / "built.b4f").read_bytes())
        shown = [self.bobtool("preview", "exported.b4f", "--text", text).stdout for text in "aAB"]
        self.assertEqual(shown[0], shown[1])
        self.assertNotEqual(shown[0], shown[2])

        pasted = self.glyphs()
        editor.key("ctrl+comma")
        editor.see("^27 glyphs · line")
        editor.fill("Characters", "digit")
        editor.see("^Characters: .*digits")
        editor.fill("Characters", "digits")
        editor.fill("Size", "30")
        editor.key("Return")
        self.save(editor)
        editor.see("^11 glyphs")
        self.assertEqual((self.font()["size"], self.glyphs()), (30, pasted))

    def test_a_reticle_is_drawn_mirrored_and_from_the_keyboard(self):
        editor = self.editor()
        editor.click("New Reticle", "list item")
        editor.drag_pixels((4, 0), (6, 0))
        editor.key("2", "r", "Up", "Up", "space", "Up", "Right", "space")
        self.save_as(editor, "work.json")
        glyph = self.glyphs()[0x20]
        self.assertEqual(points(glyph), {(side * x, 0) for side in (-1, 1) for x in (4, 5, 6)})
        self.assertLessEqual({(a * x, b * y) for a in (-1, 1) for b in (-1, 1)
                              for x in (6, 7) for y in (2, 3)}, points(glyph, "+"))

    def test_guides_are_dragged_and_glyphs_are_moved_and_transformed(self):
        editor = self.editor(self.project(sources=[], depth=1, glyphs=[
            {"code": code, "advance": 6, "left": 1, "top": -1, "rows": ["#.", "##"]}
            for code in ("U+0041", "U+0042")]))
        (x, _), (next_x, _) = editor.pixel_places((0, 0), (1, 0))
        left, top, _, height = editor.find("Canvas").box
        zoom = next_x - x
        # The handles are along the top and the left. A guide takes the view with it, not the ink.
        editor.drag((x + 6 * zoom + 8, top + 16), (x + 8 * zoom + 8, top + 16))
        editor.drag((x - zoom - 8, top + 16), (x - 2 * zoom - 8, top + 16))
        baseline = top + height // 2 + 5 * zoom  # the line has 13 rows above it, of 16
        editor.drag((left + 30, baseline), (left + 30, baseline - zoom))
        self.save(editor)
        glyph = self.glyphs()[0x41]
        self.assertEqual((glyph["advance"], points(glyph)), (9, {(2, 0), (2, 1), (3, 1)}))

        editor.key("alt+f", "h", "F4", "B", "ctrl+m")
        editor.wait_for_title("Move Glyphs")
        editor.fill("Character or code", "0x2603")
        editor.key("Return")
        self.save(editor)
        self.assertEqual({code: points(glyph) for code, glyph in self.glyphs().items()},
                         {0x41: {(3, 0), (2, 1), (3, 1)}, 0x2603: {(2, -1), (1, 0), (2, 0)}})

    def test_every_edit_from_the_keyboard_is_undone_exactly(self):
        editor = self.editor(self.project(chars="0x41-0x46"))
        self.save_as(editor, "before.json")
        editor.key("ctrl+alt+1")
        editor.see("· 1bpp$")
        editor.key("o")
        editor.click("Convert to 2bpp", "push button")
        editor.see("· 2bpp$")
        keys = ("h v bracketleft bracketright alt+Left alt+Up c i b o shift+o shift+h alt+r "
                "alt+shift+r alt+c alt+shift+c comma greater ctrl+a Right ctrl+x Escape Delete "
                "Next alt+Insert alt+Delete Insert ctrl+r F3 shift+F3 ctrl+h plus minus 0 alt+m "
                "alt+p alt+b alt+z alt+f alt+Down ctrl+d ctrl+shift+Prior ctrl+t f space "
                "ctrl+shift+Delete ctrl+shift+Delete ctrl+shift+Delete h F4 A ctrl+n").split()
        editor.key(*keys)
        editor.see("^0 glyphs")
        editor.key(*["ctrl+z"] * len(keys))
        editor.wait_for_title("before.json")
        self.save_as(editor, "after.json")
        self.assertEqual(self.font("after.json"), self.font("before.json"))

    def test_another_programs_picture_is_pasted_and_dropped(self):
        (self.dir / "ell.pbm").write_text("P1 5 5  00000 01000 01000 01110 00000\n")
        editor = self.editor(self.project(sources=[], depth=1))
        editor.find("Canvas")
        self.neighbour(self.dir / "ell.pbm")
        editor.key("ctrl+v")
        editor.see("· edited")
        editor.key("Right")
        self.save(editor)
        self.assertEqual(points(self.glyphs()[0x41]), {(1, -2), (1, -1), (1, 0), (2, 0), (3, 0)})

        self.drop_until(editor, lambda: editor.windows()[-1].name == "Import")
        editor.see("^1 glyph · ")
        editor.click("Centre on the pen")
        editor.click("Import", "push button")
        self.save(editor)
        self.assertEqual((self.font(index=1)["name"], self.font(index=1)["center"]), ("ell", True))

    def test_glyphs_are_selected_and_dragged_in_the_grid(self):
        editor = self.editor(self.project(sources=[], depth=1, glyphs=[
            {"code": code, "rows": ["#" * count]} for count, code in enumerate(" !\"", 1)]))
        editor.middle("Glyphs")
        left, top, width, _ = editor.find("Glyphs").box
        columns = width // 48

        def cell(code):
            row, column = divmod(code - 0x20 // columns * columns, columns)
            return left + (column + 0.5) * width / columns, top + 62 * row + 30
        editor.drag(cell(0x21), cell(0x22))
        editor.drag(cell(0x22), cell(0x25), cell(0x29))
        self.save(editor)
        self.assertEqual({code: len(points(glyph)) for code, glyph in self.glyphs().items()},
                         {0x20: 1, 0x28: 2, 0x29: 3})


class Importing(EditorCase):
    def test_several_files_are_dropped_at_once(self):
        for name in ("one", "two"):
            (self.dir / f"{name}.pbm").write_text("P1 3 3  000 010 000\n")
        editor = self.editor(self.project())
        editor.find("Canvas")
        self.neighbour(self.dir / "one.pbm", self.dir / "two.pbm")
        self.drop_until(editor, lambda: editor.look("one") or editor.look("two"))
        editor.find("one")
        editor.find("two")
        self.save(editor)
        self.assertEqual({self.font(index=index)["name"] for index in range(3)},
                         {"work", "one", "two"})

    def test_a_pictures_trouble_names_the_control_that_mends_it(self):
        (self.dir / "wide.svg").write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" width="300" height="30">'
            '<rect x="10" y="10" width="280" height="10" fill="white"/></svg>')
        editor = self.editor()
        editor.click("From a Picture", "list item")
        editor.choose_file("Import Picture", self.dir / "wide.svg")
        editor.see("shrink it with “Scale” 255x255")
        level = editor.find("Clear below", "slider")
        self.assertEqual(level.get("CurrentValue", "org.a11y.atspi.Value"), 0)
        editor.fill("Scale", "50%")
        editor.see("^1 glyph · line of 15 px")

    def test_long_work_is_cancelled_and_the_document_stays(self):
        (self.dir / "slow.json").write_text(json.dumps({"fonts": [
            {"name": f"font{index}", "size": 48, "chars": "all", "sources": [str(NOTO_CJK)]}
            for index in range(16)]}))
        editor = self.editor(self.project())
        editor.find("Canvas")
        editor.key("ctrl+o")
        editor.choose_file("Open", self.dir / "slow.json")
        editor.find("Opening slow.json")
        editor.click("Cancel")
        editor.wait(lambda: not editor.look("Opening slow.json"), "the work to stop")
        self.assertEqual([window.name for window in editor.windows()], ["work.json"])
        editor.quit()

    def test_the_preview_is_drawn_over_the_users_picture(self):
        (self.dir / "scene.ppm").write_text("P3 1 1 255  200 40 120\n")
        editor = self.editor(self.project())
        editor.find("Canvas")
        editor.key("alt+shift+b")
        editor.choose_file("Picture for the Preview", self.dir / "scene.ppm")

        def is_shown():
            colours = self.desktop.colours(*editor.find("Preview", "image").box)
            return colours.count((200, 40, 120)) > len(colours) / 2 and (255, 255, 255) in colours
        editor.wait(is_shown, "white text over the picture")


class Files(EditorCase):
    def test_a_bad_file_gives_a_message_and_the_work_stays(self):
        (self.dir / "<b>.bdf").write_text("STARTFONT 2.1\nCHARS x\nSTARTCHAR\n")
        (self.dir / "gone").mkdir()
        self.project()
        (self.dir / "work.json").rename(self.dir / "gone/work.json")
        editor = self.editor("gone/work.json")
        editor.drag_pixels((0, -13))
        editor.key("ctrl+o")
        editor.choose_file("Open", self.dir / "<b>.bdf")
        editor.see("<b>.bdf: ")
        (self.dir / "gone").rename(self.dir / "away")
        editor.key("ctrl+w")
        editor.click("Save", "push button")
        editor.see("gone/work.json: ")
        editor.wait_for_title("• work.json")

        editor.key("ctrl+w")
        editor.click("Cancel")
        editor.wait_for_title("• work.json")
        (self.dir / "away").rename(self.dir / "gone")
        editor.key("ctrl+w")
        editor.see("^Save changes to")
        editor.click("Save", "push button")
        editor.wait_for_exit()
        self.assertIn((0, -13), points(self.glyphs("gone/work.json")[0x41]))

    def test_work_is_offered_back_after_a_crash_but_not_after_discarding(self):
        autosaves = self.dir / "home/.local/state/conscriptor/autosave"
        editor = self.editor(self.project())
        editor.drag_pixels((0, -13))
        editor.wait(lambda: list(autosaves.glob("*.json")), "the autosave")
        editor.kill()

        editor = self.editor()
        editor.see("unsaved changes to “work.json”")
        editor.click("Recover")
        self.save(editor)
        self.assertIn((0, -13), points(self.glyphs()[0x41]))
        editor.key("i")
        editor.wait(lambda: list(autosaves.glob("*.json")), "the autosave")
        editor.key("ctrl+q")
        editor.click("Discard")
        editor.wait_for_exit()
        self.assertEqual(list(autosaves.iterdir()), [])

    def test_the_budget_follows_the_format_and_the_device(self):
        editor = self.editor(self.project(size=64, chars="latin1"))
        editor.see("% full")
        editor.choose("Format", "V1 (stock)")
        editor.see("bytes over: .*AT45")
        editor.choose("Device", "AT45DB041D")
        size = int(editor.see(r"^([\d,]+) of 5\d\d,\d\d\d bytes")[1].replace(",", ""))
        self.save(editor)
        self.bobtool("build", "work.json")
        self.assertEqual((self.dir / "work.b4f").stat().st_size, size)

    def test_every_export_is_what_bobtool_builds(self):
        editor = self.editor(self.project(size=10, chars="0x30-0x39"))
        editor.find("Canvas")
        for extension in ("bdf", "png", "h", "mcm"):
            editor.key("ctrl+e")
            editor.choose_file("Export", self.dir / f"out.{extension}")
            editor.see(f"^Exported out.{extension}")
            exported = (self.dir / f"out.{extension}").read_bytes()
            self.bobtool("build", "work.json", "-o", f"out.{extension}")
            self.assertEqual(exported, (self.dir / f"out.{extension}").read_bytes())

    def test_an_example_opens_untitled_and_prints_a_specimen(self):
        editor = self.editor()
        editor.click("Hud", "list item")
        editor.wait_for_title("Untitled")
        editor.key("F1")
        editor.see("^Pencil$")
        editor.key("Escape")
        editor.wait_for_title("Untitled")
        editor.key("ctrl+p")
        editor.wait_for_title("Print")
        editor.click("Print to File")
        editor.click("Print", "push button")
        editor.wait(lambda: any(path.read_bytes().endswith(b"%%EOF\n") and b"/Image" in
                                path.read_bytes() for path in self.dir.rglob("*.pdf")), "the PDF")


class CommandLine(Case):
    def test_it_answers_without_a_display(self):
        bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        bare.update(GDK_BACKEND="x11", ASAN_OPTIONS="detect_leaks=0")
        self.assertIn("[FILE...]", run(EDITOR, "--help", env=bare).stdout)
        self.assertRegex(run(EDITOR, "--version", env=bare).stdout, r"^conscriptor \d")
        self.assertIn("--bogus", run(EDITOR, "--bogus", env=bare, status=2).stderr)
        self.assertIn("display", run(EDITOR, env=bare, status=1).stderr)
