"""From a font file to the module's screen, judged by FreeType and by the V1 bytes themselves."""
import freetype_direct as ft
from font_kit import CompilerCase, read_v1
from harness import DEJAVU, HALFTONE, SHARED, X11_MISC, ZENHEI, needs_shared

X, Y = 70, 90


class OnScreen(CompilerCase):
    def show(self, port, *words):
        self.bobtool("send", "--port", port, f"<CSI>2J<CSI>{X};{Y}x")
        self.bobtool("send", "--port", port, *words)
        return self.screenshot(port)

    def test_white_pixels_are_freetypes(self):
        port = self.module().main
        for path, size, text, output, options in (
                (DEJAVU, 20, "Åj fjord_ÿWAVE", "f.bf2", []),
                (DEJAVU, 13, "Åj fjord_ÿWAVE", "f.b4f", []),
                (ZENHEI, 24, "高度 120米 电池", "f.bf2", ["--compress", "best"]),
                (X11_MISC / "9x15.pcf.gz", 0, "Привет ─┼─", "f.bf2", ["--depth", 1])):
            with self.subTest(path=path.name, output=output):
                self.compile(path, *(["--size", size] if size else []), "--text", text, *options,
                             to=output)
                self.bobtool("load", output, "--port", port)
                self.assertEqual(self.show(port, "--font", "f", text).points(),
                                 ft.Face(path, size).text(text, X, Y))

    def test_a_stock_module_prints_chinese_through_the_map(self):
        text = "A一齄 中é龟"
        self.compile(ZENHEI, "--size", 16, "--depth", 1, "--chars", "ascii,gb2312", "--pack",
                     to="f.b4f")
        port = self.module("--model", "bob4-stock", "--spi0", "AT45DB041D").main
        self.bobtool("load", "f.b4f", "--port", port, "--device", 0, "--enable-device")
        self.assertEqual(self.show(port, "--map", "f.b4f.map.json", text).points(),
                         ft.Face(ZENHEI, 16).text(text, X, Y))

    @needs_shared
    def test_the_vendors_fonts_draw_as_their_bytes_say(self):
        port = self.module().main
        for path in sorted((SHARED / "b4f").iterdir()):
            font = read_v1(path.read_bytes())[0]
            code = max((code for code in font.glyphs if 0x20 <= code < 0x7F),
                       key=lambda code: len(font.glyphs[code].white))
            self.compile(path)
            for image in (path, "out.bf2"):
                with self.subTest(path=path.name, image=image):
                    self.bobtool("load", image, "--port", port)
                    screen = self.show(port, "<CSI>8z" + chr(code))
                    glyph = font.glyphs[code]
                    self.assertEqual(screen.points(), {(X + x, Y + y) for x, y in glyph.white})
                    self.assertEqual(screen.points(HALFTONE) | screen.points(2),
                                     {(X + x, Y + y) for x, y in glyph.halftone})
