"""bobtool config, boot and setup, and the vendor's companion files."""
import json
import re

from harness import DEJAVU, SOURCE, Case
from lines import Tap

SAMPLES = SOURCE / "tests/samples/setup"
SETTINGS = {"standard": "pal", "left": -5, "device2": "encoder", "divider0": 4}
SCRIPT = b"\x1b[2J\x1bQ20x40\x1bR\x1b[zReady\r\n"
STOCK = ("--model", "bob4-stock")
CHIP = ("--spi0", "AT45DB041D")


class Bench(Case):
    def json(self, *arguments, **options):
        return json.loads(self.bobtool(*arguments, "--json", **options).stdout)

    def write(self, name, content):
        (self.dir / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def refusal(self, *arguments, status=1):
        return self.bobtool(*arguments, status=status).stderr

    def stored(self, *options, name="module"):
        """What a module boots with, by its own report and not through bobtool."""
        report = self.play(b"\x1b[5}", *options, name=name)[1].decode()
        values = {int(n): int(value)
                  for n, value in re.findall(r"^ +(\d+) [a-z]\S+ +\S+ +(-?\d+)\r", report, re.M)}
        script = re.search(r"Stored boot script: (.*)\r", report)[1]
        return values, script.encode().decode("unicode_escape").encode("latin-1")


class Files(Bench):
    def test_a_configuration_goes_both_ways(self):
        self.assertEqual(self.json("config", "show", SAMPLES / "module.b4c"), SETTINGS)
        self.bobtool("config", "set", "DIVIDER0=4", "left=-5", "16=PAL", "device2=2", "-o", "a.b4c")
        self.assertEqual((self.dir / "a.b4c").read_bytes(), (SAMPLES / "module.b4c").read_bytes())

    def test_a_configuration_as_people_save_it(self):
        clean = (SAMPLES / "module.b4c").read_text()
        for form in (clean.encode("utf-8-sig"), clean.encode("utf-16"), clean + "\x1b[1v\r\n\x1a",
                     clean.replace("v", "v\r\n\r\n"), clean.replace("\x1b[", "<csi>")):
            self.assertEqual(self.json("config", "show", self.write("a.b4c", form)), SETTINGS)

    def test_a_bad_configuration_names_its_line_and_cause(self):
        for content, cause in (("\x1b[16;1v\n\x1b[16;7v", "a.b4c:2: standard (setting 16) cannot"),
                               ("\x1b[24;-5v", "minus"), ("\x1b[16;1", "cut short"),
                               ("\x1b[16;\x1b[17;1v", "malformed"), ("\x1b[2J", "no setting"),
                               ("\x1bXhi\x1b\\", "boot script"), ("hello", "not a configuration"),
                               ("", "no settings")):
            self.assertIn(cause, self.refusal("config", "show", self.write("a.b4c", content)))
        unknown = self.bobtool("config", "show", self.write("a.b4c", "\x1b[43;1v\x1b[16;1v"))
        self.assertIn("no setting 43", unknown.stderr)

    def test_wrong_usage_is_refused_before_the_port_is_opened(self):
        for words, cause in (("set standrd=pal", "Did you mean 'standard'"),
                             ("set baud=5", "synchronous, 46 to 1000000"), ("get 99", "no setting"),
                             ("set standard", "NAME=VALUE"), ("get --save", "does not go"),
                             ("sett", "start with get"), ("save now", "unexpected")):
            self.assertIn(cause, self.refusal("config", *words.split(), "-p", "none", status=2))

    def test_the_list_has_ranges_and_defaults(self):
        listed = {setting["name"]: setting for setting in self.json("config", "list")}
        self.assertEqual([listed["blink-period"][key] for key in ("least", "most", "default")],
                         [2, 100, 10])
        self.assertIn("none, xon-xoff, rts-cts (default xon-xoff)",
                      self.bobtool("config", "list").stdout)

    def converted(self, source):
        self.bobtool("boot", "show", source, "-o", "out.b4b")
        return (self.dir / "out.b4b").read_bytes()

    def test_a_boot_script_goes_both_ways(self):
        self.assertEqual(self.converted(SAMPLES / "start.b4j"), SCRIPT)
        awkward = SCRIPT + "\x1b[3;4H<CSI> is text, é\r\f\x1b[5;6x".encode()
        self.bobtool("boot", "show", self.write("a.b4b", awkward), "-o", "a.b4j")
        self.assertNotIn(b"\x1b", (self.dir / "a.b4j").read_bytes())
        self.assertEqual(self.converted("a.b4j"), awkward)

    def test_a_boot_script_as_people_save_it(self):
        text = (SAMPLES / "start.b4j").read_text()
        for name, form in (("a.b4j", text.encode("utf-16")), ("A.B4J", text.encode("utf-8-sig")),
                           ("a.txt", text), ("a.txt", SCRIPT), ("a.b4b", b"\xef\xbb\xbf" + SCRIPT),
                           ("a.b4b", SCRIPT.decode().encode("utf-16")), ("a.b4b", SCRIPT + b"\0\0"),
                           ("a.b4b", SCRIPT.replace(b"Q", b"X").replace(b"\x1bR", b"\x1b\\"))):
            self.assertEqual(self.converted(self.write(name, form)), SCRIPT, form)

    def test_a_script_that_cannot_work_is_refused(self):
        self.assertEqual(self.json("boot", "show", "--text", "é" * 450)["bytes"], 900)
        for text, cause in (("é" * 450 + "!", "901 bytes"), ("a<CAN>", "<CAN>"),
                            ("<CSI>3210|", "reboots"), ("<ST><CSI>1v", "pair up")):
            self.assertIn(cause, self.refusal("boot", "show", "--text", text))
        self.assertIn("wears", self.bobtool("boot", "show", "--text", "<CSI>1v").stderr)

    def test_a_set_up_from_windows_finds_its_files(self):
        self.assertEqual(self.json("setup", SAMPLES / "whole.b4s", "--dry-run"),
                         {"device": 0, "bytes": 0, "config": SETTINGS, "boot_bytes": len(SCRIPT)})

    def test_a_bad_set_up_names_its_line_and_cause(self):
        self.write("a.b4j", "Hi")
        for content, cause in (("\nFont=gone.b4f", "a.b4s:2: gone.b4f: no such file"),
                               ("Boot=old/a.b4j", "no such file"), ("Fnt=a", "not a line"),
                               ("Boot=a.b4j\nboot=a.b4j", "twice"), ("Device=3", "Device takes"),
                               ("Font=a.b4j", "a.b4s:1: ./a.b4j"), ("Font=", "nothing to set up")):
            self.assertIn(cause, self.refusal("setup", self.write("a.b4s", content), "--dry-run"))


class Settings(Bench):
    def test_a_change_lasts_only_once_it_is_saved(self):
        module = self.module()
        self.bobtool("config", "set", "mirror", "both", "-p", module.main)
        self.assertEqual(self.json("config", "get", "mirror", "-p", module.debug),
                         {"running": {"mirror": "both"}, "stored": {"mirror": "off"}})
        self.assertEqual(self.bobtool("config", "get", "35", "-p", module.main).stdout, "both\n")
        self.bobtool("config", "save", "-p", module.debug)
        module.stop()
        self.assertEqual(self.stored()[0][35], 3)

    def test_either_firmware_takes_files_on_either_port(self):
        for model in ((), STOCK):
            for port in ("main", "debug"):
                name = port + "".join(model)
                with self.module(*model, name=name) as module:
                    result = self.json("config", "set", SAMPLES / "module.b4c", "--save",
                                       "-p", getattr(module, port))["results"][0]
                self.assertEqual((result["verified"], result["needs_reboot"]), (not model, True))
                values = self.stored(*model, name=name)[0]
                self.assertEqual([values[n] for n in (16, 24, 58, 60)], [1, -5, 2, 4], name)

    def test_settings_are_copied_from_one_module_to_another(self):
        first, second = self.module(name="first"), self.module(name="second")
        self.bobtool("config", "set", "top=-3", "blink-duty=7", "-p", first.main)
        self.bobtool("config", "get", "-o", "all.b4c", "-p", first.main)
        self.bobtool("config", "set", "all.b4c", "-p", second.main)
        copied = self.json("config", "-p", second.main)["running"]
        self.assertEqual((len(copied), copied["top"], copied["blink-duty"]), (41, -3, 7))

    def test_defaults_bring_back_the_logo(self):
        factory = self.stored(name="new")
        for model in ((), STOCK):
            with self.module(*model) as module:
                self.bobtool("config", "set", "blink=on", "-p", module.main)
                written = self.bobtool("boot", "write", "--text", "Hi", "-p", module.main)
                self.assertEqual("blink=on" in written.stderr, not model)
                self.bobtool("config", "defaults", "--save", "-p", module.debug)
            self.assertEqual(self.stored(), factory)

    def test_a_new_rate_is_followed_through_the_reboot(self):
        module = self.module("--pace")
        self.bobtool("config", "set", "baud=123456", "--reboot", "-p", module.debug)
        self.bobtool("config", "set", "baud=333333", "--reboot", "-p", module.main, "-b", 123456)
        self.assertIn("333333 baud", self.bobtool("terminal", "-p", module.debug, "--wait", 300,
                                                  input="serial\n").stdout)

    def test_only_what_reads_back_is_saved(self):
        for damaged, status, stored in ((1, 0, 2), (9, 1, 0)):
            with self.module(name=str(damaged)) as module:
                tap = Tap(module.main)
                self.addCleanup(tap.close)
                tap.to_module = lambda data: (data.replace(b"35;2v", b"35;3v")
                                              if tap.sent.count(b"35;2v") <= damaged else data)
                said = self.bobtool("config", "set", "mirror=2", "--save", "-p", tap.path,
                                    status=status).stderr
                tap.close()
            self.assertEqual("does not take mirror" in said, status == 1)
            self.assertEqual(self.stored(name=str(damaged))[0][35], stored)

    def test_the_stock_report_is_shown_but_never_parsed(self):
        module = self.module(*STOCK)
        self.assertIn("Running Parameters", self.bobtool("config", "-p", module.main).stdout)
        for words in (("config", "get", "baud"), ("config", "--json"), ("boot", "read")):
            self.assertIn("config report", self.refusal(*words, "-p", module.main))


class Boot(Bench):
    def test_a_script_is_written_read_and_cleared(self):
        whole = (SCRIPT + "\\x41 é ".encode()).ljust(900, b"-")
        with self.module() as module:
            for port in (module.main, module.debug):
                self.bobtool("boot", "clear", "-p", port)
                self.assertEqual(self.json("boot", "-p", port), {"boot": "", "bytes": 0})
                self.bobtool("boot", "write", self.write("a.b4b", whole), "-p", port)
                self.bobtool("boot", "read", "-o", "back.b4b", "-p", port)
                self.assertEqual((self.dir / "back.b4b").read_bytes(), whole)
        self.assertEqual(self.stored()[1], whole)

    def test_stock_firmware_takes_a_script_only_on_its_main_port(self):
        with self.module(*STOCK) as module:
            self.bobtool("boot", "write", SAMPLES / "start.b4j", "-p", module.main)
            self.assertIn("main port", self.refusal("boot", "write", "--text", "No",
                                                    "-p", module.debug))
        self.assertEqual(self.stored(*STOCK)[1], SCRIPT)
        with self.module(*STOCK) as module:
            self.bobtool("boot", "clear", "-p", module.debug)
        self.assertEqual(self.stored(*STOCK)[1], b"")

    def test_nothing_clears_the_boot_screen_after_the_reboot(self):
        module = self.module()
        self.bobtool("boot", "write", "--text", "Ready<CSI>U", "--reboot", "-p", module.main)
        self.assertEqual(self.screenshot(module.debug), self.play(b"\fReady", name="other")[0])


class Setup(Bench):
    BOOT = "<ESCQ>sans<ESCR><CSI>z<CSI>2JHello"

    def make_files(self):
        self.bobtool("compile", DEJAVU, "--size", 20, "-o", "sans.bf2")
        self.write("a.b4c", "\x1b[21;0v\x1b[56;0v")
        self.write("a.b4j", self.BOOT)
        return self.write("a.b4s", "Font=sans.bf2\nConfig=a.b4c\nBoot=a.b4j\n")

    def expected_screen(self):
        with self.module(name="by-hand") as module:
            self.bobtool("load", "sans.bf2", "-p", module.main)
        return self.play(b"\x1b[21;0v\x1b[8z\x1b[2JHello", name="by-hand")[0]

    def test_several_modules_each_get_a_result(self):
        models = {"ours": CHIP, "stock": CHIP + STOCK, "chipless": ()}
        modules = [self.module(*options, name=name) for name, options in models.items()]
        ports = [word for module in modules for word in ("--port", module.main)]
        log = self.json("setup", self.make_files(), "--device", 0, *ports, status=1)
        self.assertEqual([(each["ok"], each.get("verified"), each.get("load", {}).get("format"))
                          for each in log["results"]],
                         [(True, True, "v2"), (True, False, "v1"), (False, None, None)])
        for module in modules:
            module.stop()
        expected = self.expected_screen()
        self.assertEqual(expected.width, 480)
        for name in ("ours", "stock"):
            self.assertEqual(self.play(b"", *models[name], name=name)[0].points(),
                             expected.points(), name)
        self.assertEqual(self.stored(name="chipless")[0][21], 1)

    def test_a_project_and_what_it_builds_set_up_alike(self):
        self.make_files()
        self.write("p.json", json.dumps({
            "conscriptor": 1, "device": 0, "config": {"constrain": "off"}, "boot": self.BOOT,
            "fonts": [{"name": "sans", "size": 20, "sources": [str(DEJAVU)]}]}))
        self.bobtool("build", "p.json")
        expected = self.expected_screen()
        for name in ("p.json", "p.b4s"):
            module = self.module(*CHIP, name=name + ".module")
            self.assertIn("1 font on device 0", self.bobtool("setup", name,
                                                             "-p", module.debug).stdout)
            self.assertEqual(self.screenshot(module.debug), expected)

    def test_what_cannot_finish_does_not_start(self):
        with self.module(*STOCK) as module:
            self.assertIn("Nothing was changed",
                          self.refusal("setup", self.make_files(), "-p", module.debug))
        self.assertNotIn(b"sans", self.play(b"\x1b[5}", *STOCK)[1])

    def test_a_line_that_we_cannot_speak_is_set_last(self):
        self.make_files()
        self.write("a.b4c", "\x1b[42;8v")
        with self.module() as module:
            self.assertIn("debug port", self.bobtool("setup", "a.b4s", "-p", module.main).stderr)
        self.assertEqual(self.stored()[0][42], 8)


class SetupOptions(Bench):
    def project(self, **more):
        return self.write("a.json", json.dumps(
            {"boot": "Hi", "fonts": [{"chars": "digits", "sources": [str(DEJAVU)]}], **more}))

    def test_a_project_and_the_set_up_built_from_it_choose_the_same_device(self):
        self.bobtool("build", self.project(fit="AT45DB041D"))
        for name in ("a.json", "a.b4s"):
            self.assertIn("on device 0", self.bobtool("setup", name, "--dry-run").stdout)

    def test_there_is_no_device_3(self):
        self.assertRegex(self.refusal("build", self.project(device=3)), "device.*0, 1 or 2")

    def test_defaults_drop_what_the_set_up_does_not_name(self):
        for options, mirror in (((), 3), (("--defaults",), 0)):
            with self.module() as module:
                self.bobtool("config", "set", "mirror=both", "--save", "-p", module.main)
                self.bobtool("setup", self.project(), *options, "-p", module.main)
            values, script = self.stored()
            self.assertEqual((values[35], script), (mirror, b"Hi"))

    def test_without_the_reboot_the_boot_script_has_not_run(self):
        port = self.module().main
        self.bobtool("setup", self.project(), "--no-reboot", "-p", port)
        self.assertFalse(self.screenshot(port).points())
        self.bobtool("setup", self.project(), "-p", port)
        self.assertTrue(self.screenshot(port).points())

    def test_a_stock_modules_fonts_are_checked_on_request(self):
        module = self.module(*STOCK)
        tap = Tap(module.main)
        self.addCleanup(tap.close)
        self.bobtool("setup", self.project(), "--verify", "-p", tap.path)
        self.assertIn(b"\x1b[9}", tap.sent)
