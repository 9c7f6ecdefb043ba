"""The editor's Module page, driven by real pointer and key events."""
import fcntl
import json
import os
import random
import re

from desktop import CHECKED, DesktopCase
from harness import DEJAVU, EDITOR, HEEDING_PERMISSIONS, SOURCE, Screen, run
from lines import DeadPort

SAMPLES = SOURCE / "tests/samples/setup"
CHIP = ("--spi0", "AT45DB041D")
STOCK = ("--model", "bob4-stock")
SPACE = {"code": "U+0020", "advance": 6, "top": 0, "rows": ["."]}
BLOCK = {"code": "U+0041", "advance": 6, "top": -3, "rows": ["####"] * 4}


class Bench(DesktopCase):
    def project(self, **top):
        """By default, one font whose only ink is a block of 16 pixels for A."""
        top.setdefault("fonts", [{"name": "block", "depth": 1, "glyphs": [SPACE, BLOCK]}])
        (self.dir / "work.json").write_text(json.dumps({"conscriptor": 1, **top}))
        return "work.json"

    def on_module_page(self, *files, port=None):
        editor = self.editor(*files, environment={"BOB_PORT": str(port)} if port else {})
        if files:
            editor.find("Canvas")
        editor.key("alt+2")
        editor.find("Connect")
        return editor

    def saved_whites(self, editor):
        """The white pixels of the screen pane, as it saves them."""
        path = self.dir / f"screen{len(list(self.dir.glob('screen*.png')))}.png"
        editor.click("Save the Screen…")
        editor.choose_file("Save the Screen", path)
        editor.wait(path.exists, "the picture")
        colours = run("pngtopnm", path, text=False).stdout
        (self.dir / "grey.pgm").write_bytes(run("ppmtopgm", input=colours, text=False).stdout)
        return Screen.read(self.dir / "grey.pgm").points(255)

    def logged(self, editor, pattern):
        """Messages of success soon go, but the page keeps them."""
        editor.wait(lambda: re.search(pattern, editor.find("Activity", "text").text), repr(pattern))

    def await_text(self, editor, name, part):
        editor.wait(lambda: part in editor.find(name).text, f"{part!r} in {name!r}")


class Loading(Bench):
    def test_a_drawn_reticle_is_on_the_screen_after_a_reboot(self):
        editor = self.editor()
        editor.click("New Reticle", "list item")
        editor.drag_pixels((4, 0), (9, 0))
        editor.drag_pixels((0, 3), (0, 5))
        editor.key("alt+2")
        editor.choose("Load into", "Device 0")
        editor.key("F5")
        editor.click("Turn On and Load")
        self.logged(editor, r"Device 0 now has the font: V2.*Verified")
        editor.see(r"^Device 0: AT45DB041D")

        editor.click("Boot Script", "list item")
        editor.click("<CSI>")
        editor.type("2J")
        editor.click("Script's Screen")
        self.await_text(editor, "Script", "x")
        x, y = map(int, re.fullmatch(r"<CSI>2J<CSI>(\d+);(\d+)x",
                                     editor.find("Script").text).groups())
        self.assertLessEqual(abs(x - 208) + abs(y - 104), 2)
        editor.click("Insert")
        editor.click("Draw “reticle”")
        self.await_text(editor, "Script", "<CSI>z ")
        length = len(re.sub("<[A-Z]+>", "..", editor.find("Script").text))
        editor.see(f"^{length} of 900 bytes")
        editor.click("Store on Module")
        self.logged(editor, "boot script is stored, and verified")
        editor.click("Reboot")
        self.logged(editor, "has rebooted")

        reticle = ({(x + side * n, y) for side in (-1, 1) for n in range(4, 10)} |
                   {(x, y + side * n) for side in (-1, 1) for n in range(3, 6)})
        editor.wait(lambda: self.saved_whites(editor) == reticle, "the reticle")
        editor.click("Disconnect")
        editor.find("Connect")
        # It is in the chip: the same flash shows it with the chip fitted, and not without.
        (self.dir / "module").mkdir()
        (self.dir / "module/state").symlink_to(
            self.dir / "home/.local/share/conscriptor/virtual/bob4")
        self.assertEqual(self.play(b"", *CHIP)[0].points(), reticle)
        self.assertEqual(self.play(b"")[0].points(), set())

    def test_stock_firmware_gets_v1_and_the_preview(self):
        module = self.module(*STOCK, *CHIP)
        editor = self.on_module_page(self.project(device=0), port=module.main)
        editor.key("F5")
        editor.see("replaces every font on device 0")
        editor.click("Turn On and Load")
        self.logged(editor, r"now has the font: V1.*Unverified")
        editor.see(r"^Stock firmware v4\.")
        editor.click("Verify by screen dump")
        editor.key("F5")
        self.logged(editor, r"now has the font: V1.*\. Verified")
        editor.key("F7")
        editor.see(r"416 × 208, as at")
        # The preview's text starts with the only A that it has.
        whites = self.saved_whites(editor)
        self.assertEqual((len(whites), {x for x, _ in whites}), (16, {0, 1, 2, 3}))

    def test_a_module_that_is_killed_in_mid_load_costs_no_work(self):
        module = self.module("--pace", *STOCK)
        fonts = [{"name": "sans", "size": 48, "sources": [str(DEJAVU)]}]
        editor = self.on_module_page(self.project(fonts=fonts), port=module.main)
        editor.key("F5")
        editor.click("Replace")
        editor.see(r"^Writing, [\d.]+ kB/s, \d+:\d\d left")
        # The window is not waiting for the port.
        editor.key("ctrl+3")
        editor.fill("Script", "Unsaved")
        editor.find("Stop")
        module.process.kill()
        editor.see(r"main: the port has gone.*[Ll]oad")
        editor.wait_for_title("• work.json")
        editor.key("ctrl+s")
        editor.wait_for_title("work.json")
        self.assertIn("Unsaved", (self.dir / "work.json").read_text())

        self.module("--pace", *STOCK)
        editor.key("F5")
        editor.click("Replace")
        editor.see(r"^Writing")
        editor.key("ctrl+q")
        editor.see("Closing now would leave it unfinished")
        editor.click("Stop")
        editor.see(r"interrupted")
        editor.key("F5")
        editor.click("Replace")
        editor.see(r"^Writing")
        editor.key("ctrl+q")
        editor.click("Stop and Close")
        editor.wait_for_exit()

    def test_fonts_are_read_back_and_are_not_replaced_unasked(self):
        module = self.module()
        self.bobtool("compile", DEJAVU, "--size", 12, "--chars", "0x41-0x43", "-o", "theirs.bf2")
        self.bobtool("load", "theirs.bf2", "-p", module.main)
        editor = self.on_module_page(self.project(), port=module.debug)
        editor.key("F5")
        editor.see("replaces “theirs” on device 4")
        editor.see("^Debug port, 115,200 baud")
        free = 63488 - (self.dir / "theirs.bf2").stat().st_size
        shown = editor.see(r"([\d,]+) of 63,488 bytes free")[1]
        self.assertAlmostEqual(int(shown.replace(",", "")), free, delta=256)
        editor.click("Read Back Device 4")
        editor.find("Canvas")
        editor.key("F5", "alt+2")
        self.logged(editor, "Device 4 now has the fonts.*Verified")
        editor.click("Remove Font 8")
        editor.wait_for_title("Remove a Font")
        editor.click("Remove")
        editor.see("Load will replace “theirs”")
        self.bobtool("verify", "theirs.bf2", "-p", module.main)

    def test_other_fonts_are_kept_until_the_device_is_erased(self):
        module = self.module()
        self.bobtool("compile", DEJAVU, "--size", 12, "--chars", "0x41-0x43", "-o", "theirs.bf2")
        self.bobtool("load", "theirs.bf2", "-p", module.main)
        editor = self.on_module_page(self.project(), port=module.debug)

        def names():
            status = self.bobtool("status", "--json", "-p", module.main).stdout
            [result] = json.loads(status)["results"]
            return [font["name"] for font in result["fonts"] if font["index"] >= 8]
        editor.click("Keep its other fonts")
        editor.key("F5")
        self.logged(editor, "Device 4 now has the font.*Verified")
        self.assertEqual(names(), ["theirs", "block"])
        editor.key("Escape")
        editor.click("Erase Device 4")
        editor.wait_for_title("Erase a Device")
        editor.click("Erase", "push button")
        editor.see("^63,488 of 63,488 bytes free")
        self.assertEqual(names(), [])

    def test_an_older_modules_project_goes_to_its_own_dialog(self):
        editor = self.editor(self.project(target="bob3", fonts=[{"glyphs": [BLOCK]}]))
        editor.find("Canvas")
        editor.key("F5")
        editor.wait_for_title("Load into the BOB-3")


class Connecting(Bench):
    def test_each_trouble_with_a_port_has_its_remedy(self):
        port, link = DeadPort(), self.dir / "port"
        self.addCleanup(port.close)
        editor = self.on_module_page(port=link)
        editor.key("F6")
        editor.see("no such port. Check that the adapter is plugged in")
        link.symlink_to(port.path)
        fcntl.flock(port.slave, fcntl.LOCK_EX)
        editor.click("Connect")
        editor.see("the port is busy.*Close that")

        module = self.module()
        link.unlink()
        link.symlink_to(module.main)
        editor.click("Connect")
        editor.see("^Conscriptor firmware ")
        module.stop()
        editor.see("the port has gone.*Plug it in")
        editor.click("Port")
        editor.see("port · unplugged")
        editor.key("Escape")

    def test_a_typed_port_that_is_forbidden_has_its_remedy(self):
        port = DeadPort()
        self.addCleanup(port.close)
        os.chmod(port.path, 0)
        editor = self.editor(command=(*HEEDING_PERMISSIONS, EDITOR))
        editor.click("Work with a Module", "list item")
        editor.choose("Port", "Another Port…")
        editor.wait_for_title("Another Port")
        editor.fill("Path", str(self.dir / "none"))
        editor.key("Return")
        editor.see("^There is no such port")
        editor.fill("Path", port.path)
        editor.key("Return")
        editor.click("Connect")
        editor.see(f"^{port.path}: permission denied. .* group")

    def test_the_virtual_module_has_the_chosen_chips_and_ends_with_the_editor(self):
        editor = self.on_module_page()
        editor.choose("Chip 2", "AT26DF081A")
        editor.click("Connect")
        editor.click("Turn On Device 2")
        editor.see("^Device 2: AT26DF081A")
        editor.click("Disconnect")
        editor.choose("Model", "Stock")
        editor.click("Connect")
        editor.see("^Stock firmware v4")
        [port] = [link for link in self.desktop.folder.glob("conscriptor-*/debug") if link.exists()]
        editor.quit()
        self.assertFalse(port.parent.exists())


class Views(Bench):
    def test_the_terminal_names_codes_recalls_lines_and_sends_files(self):
        module = self.module()
        editor = self.on_module_page(port=module.main)
        editor.key("ctrl+2")
        editor.find("Line to Send")
        editor.type("<CSI>2;3H<CSI>6n")
        editor.key("Return")
        self.await_text(editor, "Transcript", "<CSI>2;3R")
        editor.key("ctrl+l", "Up", "Return")
        editor.wait(lambda: editor.find("Transcript").text == "<CSI>2;3H<CSI>6n\n<CSI>2;3R",
                    "the line again")
        editor.click("Send a File…")
        editor.choose_file("Send a File", SAMPLES / "start.b4j")
        self.logged(editor, "Sent 23 bytes")
        expected = self.play((SAMPLES / "start.b4b").read_bytes(), name="other")[0]
        editor.wait(lambda: self.screenshot(module.debug) == expected, "the file's screen")

    def test_a_boot_script_is_read_exported_and_imported(self):
        module = self.module()
        self.bobtool("boot", "write", "--text", "<CSI>2JMine", "-p", module.main)
        editor = self.on_module_page(port=module.main)
        editor.key("ctrl+3")
        editor.click("Read")
        self.await_text(editor, "Script", "<CSI>2JMine")
        editor.click("Export…", "push button")
        editor.choose_file("Export the Boot Script", self.dir / "out.b4b")
        self.logged(editor, "Saved the boot script")
        self.assertEqual((self.dir / "out.b4b").read_bytes(), b"\x1b[2JMine")
        editor.click("Import…", "push button")
        editor.choose_file("Import a Boot Script", SAMPLES / "start.b4j")
        editor.see("^23 of 900 bytes")
        editor.key("ctrl+z")
        self.await_text(editor, "Script", "<CSI>2JMine")

    def test_a_configuration_is_opened_edited_saved_and_read(self):
        module = self.module()
        editor = self.editor(SAMPLES / "module.b4c", environment={"BOB_PORT": str(module.main)})
        editor.wait(lambda: editor.find("Set standard").has(CHECKED), "the file's settings")
        editor.see("^off, on · default on")
        editor.choose("newline", "both")
        editor.click("Save on Module")
        editor.click("Reboot Now")
        self.logged(editor, "has rebooted")
        stored = json.loads(self.bobtool("config", "--json", "-p", module.debug).stdout)["stored"]
        self.assertEqual([stored[name] for name in ("standard", "left", "newline")],
                         ["pal", -5, "both"])
        self.bobtool("config", "set", "stx-etx=on", "-p", module.debug)
        editor.click("Read")
        editor.wait(lambda: editor.find("Set stx-etx").has(CHECKED), "the module's settings")
        editor.key("ctrl+shift+e")
        editor.choose_file("Export the Configuration", self.dir / "out.b4c")
        self.logged(editor, "Saved 6 settings")
        self.assertEqual((self.dir / "out.b4c").read_bytes(),
                         b"\x1b[10;1v\x1b[11;3v" + (SAMPLES / "module.b4c").read_bytes())

    def test_a_set_up_goes_to_one_module_after_another(self):
        link = self.dir / "cable"
        editor = self.editor(SAMPLES / "whole.b4s", environment={"BOB_PORT": str(link)})
        editor.see("Each module gets 4 settings and a boot script of 23 bytes")
        for count, options in enumerate(((), STOCK), 1):
            module = self.module(*options, name=str(count))
            link.unlink(missing_ok=True)
            link.symlink_to(module.main)
            editor.click("Apply to Module")
            editor.see(f"^{count} modules? set up, 0 failed")
            module.stop()
            self.assertEqual(self.play(b"", *options, name=str(count))[0],
                             self.play(b"\x1b[16;1v" + (SAMPLES / "start.b4b").read_bytes(),
                                       name="other")[0])
            editor.find("Connect")
            editor.key("Escape")
        editor.click("Apply to Module")
        editor.see("^2 modules set up, 1 failed")

    def test_an_upgrade_that_is_cut_short_is_repaired(self):
        firmware = random.Random(7).randbytes(64 * 128)
        (self.dir / "new.enc").write_bytes(firmware)
        module = self.module("--cut-after", 9)
        editor = self.editor("new.enc", environment={"BOB_PORT": str(module.main)})
        editor.click("Upgrade")
        editor.see("upgrade it again to repair it")
        module.stop()
        self.module()
        editor.click("Repair")
        editor.see("is repaired, and its firmware answers")
        self.assertTrue((self.dir / "module/state/firmware.bin").read_bytes().startswith(firmware))
