"""An older module as the editor's target, from the choice to the virtual screen."""
import json

from desktop import DesktopCase


class Target(DesktopCase):
    def test_a_drawn_glyph_goes_into_a_bob3s_boot_script(self):
        glyph = {"code": "A", "rows": ["#..#", ".##."]}
        (self.dir / "work.json").write_text(json.dumps({"fonts": [{"glyphs": [glyph]}]}))
        module = self.module("--model", "bob3")
        editor = self.editor("work.json")
        editor.see(r"of 63,488 bytes")
        editor.choose("Format", "BOB-3")
        editor.see(r"^1 of 63 glyphs$")
        editor.key("ctrl+alt+l")
        editor.wait_for_title("Load into the BOB-3")
        editor.fill("Port", str(module.main))
        editor.click("Keep", "check box")
        editor.click("Load")
        editor.see(r"Sent the glyphs")
        module.stop()
        white = self.play(b"{T4\0", "--model", "bob3")[0].points()
        top = min(y for _, y in white)
        self.assertEqual(white, {(4, top), (7, top), (5, top + 1), (6, top + 1)})
