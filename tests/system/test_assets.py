"""The reticles and the example projects, as they are installed."""
import json
import shutil
from pathlib import Path

from harness import BUILD, SOURCE, Case

RETICLES = sorted((SOURCE / "assets/reticles").glob("*.png"))
CENTRE = 208, 104


class Assets(Case):
    def install(self):
        """Copies what Meson would install of them, and returns the examples' folder."""
        plan = json.loads((BUILD / "meson-info/intro-installed.json").read_text())
        for source, place in plan.items():
            if Path(source).parent == SOURCE / "assets" and Path(source).is_dir():
                shutil.copytree(source, self.dir / place.lstrip("/"))
        (examples,) = self.dir.rglob("examples")
        return examples

    def test_every_installed_example_builds_without_a_warning(self):
        projects = sorted(self.install().glob("*.json"))
        self.assertGreaterEqual(len(projects), 4)
        for project in projects:
            with self.subTest(project.name):
                messages = self.bobtool("build", project).stderr
                self.assertIn(f"{project.stem}.b", messages)
                self.assertNotIn("warning", messages)

    def test_the_hud_shows_its_ladder_at_power_up(self):
        self.bobtool("build", SOURCE / "assets/examples/hud.json", "-o", "hud.bf2")
        with self.module() as module:
            self.bobtool("load", "hud.bf2", "--port", module.main)
        white = self.play((self.dir / "hud.b4b").read_bytes())[0].points()
        self.assertLessEqual({(CENTRE[0] + x, CENTRE[1]) for x in (-78, -18, 18, 78)}, white)

    def test_every_reticle_is_centred_on_the_pen_and_fits_the_screen(self):
        self.assertGreaterEqual(len(RETICLES), 12)
        self.bobtool("batch", *RETICLES, "--center", "--format", "bdf", "-o", "out")
        for path in RETICLES:
            with self.subTest(path.name):
                text = (self.dir / "out" / f"{path.stem}.bdf").read_text()
                width, height, left, bottom = map(int, text.split("\nBBX")[1].split()[:4])
                self.assertEqual((width, height), (1 - 2 * left, 1 - 2 * bottom))
                self.assertLessEqual(height + 2, 2 * CENTRE[1])
