"""The demo runs, and its screen is the README's picture."""
import os

from harness import BOBSIM, BOBTOOL, SOURCE, Case, run


def pixels(png, *filters):
    data = run("pngtopnm", png, text=False).stdout
    for command in filters:
        data = run(*command, input=data, text=False).stdout
    return data


class Demo(Case):
    def test_it_draws_the_picture_in_the_readme(self):
        path = os.pathsep.join([str(BOBTOOL.parent), str(BOBSIM.parent), os.environ["PATH"]])
        done = run(SOURCE / "assets/demo/demo.sh", self.dir / "a demo",
                   env={**os.environ, "PATH": path})
        screen = self.dir / "a demo/screen.png"
        self.assertIn(str(screen), done.stdout.splitlines()[-1])
        shown = pixels(SOURCE / "docs/images/demo.png")
        self.assertTrue(pixels(screen, ["pamenlarge", 2]) == shown)
