"""What `meson install` lays down works by itself, and its descriptions validate."""
import json
import os
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from desktop import Desktop, Editor
from harness import BUILD, DEJAVU, EDITOR, Case, run

APPLICATION = "org.conscriptor.Conscriptor"
needs_editor = unittest.skipUnless(EDITOR.exists(), "built without the editor")


def option(name):
    options = json.loads((BUILD / "meson-info/intro-buildoptions.json").read_text())
    return next(entry["value"] for entry in options if entry["name"] == name)


class Installed(Case):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="conscriptor-")
        cls.addClassCleanup(scratch.cleanup)
        run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", scratch.name)
        cls.prefix = Path(scratch.name + option("prefix"))
        cls.share = cls.prefix / "share"
        cls.simulator = cls.prefix / "bin/bobsim"

    def bobtool(self, *arguments, **options):
        return run(self.prefix / "bin/bobtool", *arguments, cwd=self.dir, **options)

    def test_the_programs_draw_an_installed_reticle(self):
        self.bobtool("compile", self.share / "conscriptor/reticles/duplex.png", "--center",
                     "-o", "duplex.bf2")
        port = self.module().main
        self.bobtool("load", "duplex.bf2", "--port", port)
        self.bobtool("send", "--port", port, "--font", "duplex", "<CSI>2J<CSI>208;104x ")
        white = self.screenshot(port).points()
        self.assertGreater(len(white), 200)
        self.assertEqual(white, {(416 - x, 208 - y) for x, y in white})

    def test_every_installed_example_builds(self):
        projects = sorted(self.share.glob("conscriptor/examples/**/*.json"))
        self.assertGreaterEqual(len(projects), 3)
        for project in projects:
            self.bobtool("build", project)

    def flags(self, package):
        for file in self.prefix.rglob("*.pc"):
            moved = file.read_text().replace(f"prefix={option('prefix')}", f"prefix={self.prefix}")
            (self.dir / file.name).write_text(moved)
        flags = run("pkg-config", "--cflags", "--libs", package,
                    env={**os.environ, "PKG_CONFIG_PATH": str(self.dir)}).stdout.split()
        sanitizers = option("b_sanitize")
        return [*flags, "-Wall", "-Werror",
                *([] if sanitizers == "none" else [f"-fsanitize={sanitizers}"])]

    def test_the_example_builds_against_the_libraries_and_prints(self):
        example = self.dir / "example"
        run("cc", self.share / "doc/conscriptor/example.c", "-o", example,
            *self.flags("conscriptor-compiler"))
        port = self.module().main
        run(example, DEJAVU, port)
        by_example = self.screenshot(port)
        self.bobtool("compile", DEJAVU, "--size", 24, "-o", "same.bf2")
        self.bobtool("load", "same.bf2", "--port", port)
        self.bobtool("send", "--port", port, "--font", "same", "<CSI>2JHello")
        self.assertTrue(by_example.points())
        self.assertEqual(by_example, self.screenshot(port))

    def test_the_loader_library_stands_alone(self):
        (self.dir / "find.c").write_text("#include <conscriptor/loader.h>\n"
                                         "int main(int argc, char **argv) {\n"
                                         "  g_autoptr(bob_link) l = bob_connect(argv[1],0,0,0);\n"
                                         "  return l && l->debug_port ? 0 : argc; }\n")
        run("cc", "find.c", "-o", "find", *self.flags("conscriptor-loader"), cwd=self.dir)
        run(self.dir / "find", self.module().debug)

    def test_the_manual_pages_are_clean_and_whole(self):
        for program in (self.prefix / "bin").iterdir():
            done = run("groff", "-man", "-ww", "-Tutf8", "-P-cbou",
                       self.share / f"man/man1/{program.name}.1")
            self.assertEqual(done.stderr, "")
            self.assertIn("--version", done.stdout)
            if program.name == "bobtool":
                self.assertRegex(done.stdout, r"(?s)BOBTOOL LOAD.*--enable-device")

    def completions(self, *words):
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
                  '_conscriptor_complete "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
        return run("bash", "-c", script, self.share / "bash-completion/completions" / words[0],
                   self.prefix / "bin" / words[0], *words[1:]).stdout.split()

    def test_completion_knows_commands_options_and_choices(self):
        self.assertEqual(self.completions("bobtool", "scr"), ["screenshot"])
        self.assertEqual(self.completions("bobtool", "load", "--ena"), ["--enable-device"])
        self.assertEqual(self.completions("bobtool", "compile", "--compress", ""),
                         ["none", "fast", "best"])
        self.assertEqual(self.completions("bobtool", "compile", "--size", ""), [])
        self.assertEqual(self.completions("bobsim", "--cut"), ["--cut-after"])

    def test_the_file_types_register(self):
        shutil.copytree(self.share / "mime", self.dir / "mime")
        run("update-mime-database", self.dir / "mime")
        self.assertIn("application/x-conscriptor-bf2:*.bf2", (self.dir / "mime/globs2").read_text())
        self.assertIn(b"\x89BF2", (self.dir / "mime/magic").read_bytes())

    @needs_editor
    def test_the_editor_finds_its_examples_its_reticles_and_the_virtual_module(self):
        (self.share / "conscriptor/examples/only-here.json").write_text(
            json.dumps({"fonts": [{"glyphs": [{"code": "A", "rows": ["#"]}]}]}))
        desktop = Desktop()
        self.addCleanup(desktop.stop)
        editor = Editor(desktop, self.dir, command=(self.prefix / "bin/conscriptor",))
        self.addCleanup(editor.stop)
        editor.click(re.compile("^Only.here"), "list item")
        editor.find("Canvas")
        editor.key("ctrl+shift+t")
        editor.see("(?i)^duplex")
        editor.key("Escape")
        editor.wait_for_title("Untitled")
        editor.key("F5", "alt+2")
        editor.see("^Conscriptor firmware ")
        editor.quit()

    @needs_editor
    def test_the_desktop_entry_and_appstream_data_validate(self):
        entry = run("desktop-file-validate", self.share / f"applications/{APPLICATION}.desktop")
        self.assertEqual(entry.stdout, "")
        data = self.share / f"metainfo/{APPLICATION}.metainfo.xml"
        run("appstreamcli", "validate", "--no-net", data)
        version = self.bobtool("--version").stdout.split()[-1]
        self.assertIn(f'<release version="{version}"', data.read_text())
        self.assertTrue((self.share / f"icons/hicolor/scalable/apps/{APPLICATION}.svg").exists())
