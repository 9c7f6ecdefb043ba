"""The commands of the README and the guides run as they are written, and draw what they say."""
import json
import os
import re

from harness import BOBTOOL, SOURCE, Case, run

STOCK = ("--model", "bob4-stock")


def commands(page, without=None):
    sections = (SOURCE / page).read_text().split("\n## ")
    kept = "\n".join(text for text in sections if not (without and text.startswith(without)))
    return "".join(re.findall(r"^```sh\n(.*?)^```", kept, re.MULTILINE | re.DOTALL))


def shape(points):
    left, top = (min(axis) for axis in zip(*points))
    return {(x - left, y - top) for x, y in points}


class Guides(Case):
    def follow(self, script, *options, count=1):
        """Runs a script with virtual modules in place of its serial ports; gives them."""
        modules = [self.module(*options, name=f"module{number}") for number in range(count)]
        for number, module in enumerate(modules):
            (self.dir / f"port{number}").symlink_to(module.main)
        (self.dir / "assets").symlink_to(SOURCE / "assets")
        script = script.replace("/dev/ttyUSB", f"{self.dir}/port")
        self.assertNotIn("/dev/", script)
        run("bash", "-euo", "pipefail", "-c", script, cwd=self.dir,
            env={**os.environ, "PATH": f"{BOBTOOL.parent}{os.pathsep}{os.environ['PATH']}"})
        return modules

    def previewed(self, font, text):
        rows = self.bobtool("preview", font, "--text", text).stdout.splitlines()
        return shape({(x, y) for y, row in enumerate(rows) for x, pixel in enumerate(row)
                      if pixel == "#"})

    def test_the_readme(self):
        script = "".join(re.findall(r"^    (bobtool .*\n)", (SOURCE / "README.md").read_text(),
                                    re.MULTILINE))
        module, = self.follow(script)
        self.assertEqual(shape(self.screenshot(module.main).points()),
                         self.previewed("text.bf2", "Hello"))

    def check_glyph(self, *options):
        module, = self.follow(commands("docs/guide-glyph.md"), *options)
        self.assertEqual(len(self.previewed("panel.bf2", "¤")), 60)
        self.assertEqual(shape(self.screenshot(module.main).points()),
                         self.previewed("panel.bf2", "¤ 12.4 V"))

    def test_a_glyph(self):
        self.check_glyph()

    def test_a_glyph_on_a_stock_module(self):
        self.check_glyph(*STOCK)

    def test_cjk(self):
        module, = self.follow(commands("docs/guide-cjk.md", without="On a stock"),
                              "--spi0", "AT45DB041D")
        self.assertEqual(len(list(self.dir.glob("fonts/*.bf2"))), 4)
        white = self.screenshot(module.main).points()
        first = self.previewed("fonts/wqy-zenhei-24.bf2", "高度 120 m")
        split = min(y for _, y in white) + max(y for _, y in first)
        self.assertEqual(shape({(x, y) for x, y in white if y <= split}), first)
        self.assertEqual(shape({(x, y) for x, y in white if y > split}),
                         self.previewed("song.bf2", "速度 35 km/h"))

    def test_cjk_on_a_stock_module(self):
        script = commands("docs/guide-cjk.md", without=("On our", "Many fonts"))
        module, = self.follow(script, *STOCK)
        self.bobtool("compile", "WenQuanYi Zen Hei", "--size", 24, "--chars", "ascii",
                     "--text", "高度", "-o", "plain.bf2")
        self.assertEqual(shape(self.screenshot(module.main).points()),
                         self.previewed("plain.bf2", "高度 120 m"))

    def check_reticle(self, *options):
        module, = self.follow(commands("docs/guide-reticle.md"), *options)
        module.stop()
        white = self.play(b"", *options, name="module0")[0].points()
        self.assertEqual(shape(white), self.previewed("duplex.bf2", " "))
        for axis, middle in zip(zip(*white), (208, 104)):
            self.assertAlmostEqual((min(axis) + max(axis)) / 2, middle, delta=0.5)

    def test_a_reticle(self):
        self.check_reticle()

    def test_a_reticle_on_a_stock_module(self):
        self.check_reticle(*STOCK)

    def test_eight_modules(self):
        modules = self.follow(commands("docs/guide-production.md"), count=8)
        log = json.loads((self.dir / "log.json").read_text())
        self.assertEqual([result["ok"] for result in log["results"]], [True] * 8)
        white = self.screenshot(modules[7].main).points()
        self.assertEqual(shape({(x, y) for x, y in white if y < 30}),
                         self.previewed("camera.bf2", "Ready"))
        self.assertIn((208 - 20, 104), white)
