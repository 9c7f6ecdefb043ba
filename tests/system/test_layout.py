"""The folders, and the one-way includes between them, are as docs/architecture.md says."""
import re
import unittest

from harness import SOURCE

LAYERS = ["conscriptor", "fontcompiler", "firmware", "loader"]
HOSTED = ("firmware/boards/sim/", "loader/host/")
FREESTANDING = {"limits.h", "stdarg.h", "stdbool.h", "stddef.h", "stdint.h", "string.h"}


def includes(folder):
    """Yields (file, bracket, included) for every include under a folder."""
    for path in sorted((SOURCE / folder).rglob("*.[ch]")):
        for bracket, name in re.findall(r'^\s*#\s*include\s*([<"])(.*?)[>"]', path.read_text(),
                                        re.MULTILINE):
            yield str(path.relative_to(SOURCE)), bracket, name


class Layout(unittest.TestCase):
    def test_the_top_level_holds_nothing_else(self):
        allowed = {*LAYERS, "assets", "tests", "docs", "README.md", "LICENSE", "run", "build",
                   "meson.build", "meson_options.txt"}
        found = {path.name for path in SOURCE.iterdir()
                 if not path.name.startswith(".") and not (path / "build.ninja").exists()}
        self.assertEqual(found - allowed, set())

    def test_includes_run_one_way(self):
        for rank, layer in enumerate(LAYERS):
            above = {"..", "tests", *LAYERS[:rank]}
            self.assertEqual([(file, name) for file, _, name in includes(layer)
                              if name.split("/")[0] in above], [])

    def test_target_code_is_freestanding(self):
        found = [(file, name) for layer in ("firmware", "loader")
                 for file, bracket, name in includes(layer) if not file.startswith(HOSTED)
                 and (name not in FREESTANDING if bracket == "<" else name.startswith(HOSTED))]
        self.assertEqual(found, [])

    def test_only_the_editors_views_use_gtk(self):
        folders = ("conscriptor/document", "conscriptor/bench/session", *LAYERS[1:])
        found = [(file, name) for folder in folders
                 for file, _, name in includes(folder) if name.startswith(("gtk/", "gdk/"))]
        self.assertEqual(found, [])
