"""bobtool terminal."""
import os
import select
import subprocess
import termios

from harness import BOBTOOL, Case


class Terminal(Case):
    def test_piped_lines_take_tags_and_answers_are_named(self):
        module = self.module()
        said = self.bobtool("terminal", "-p", module.main, input="<CSI>2JA\r\nB<CSI>6n")
        self.assertEqual(said.stdout, "<CSI>1;1R")
        self.assertEqual(self.screenshot(module.debug), self.play(b"\fA\r\nB", name="other")[0])

    def test_the_console_gets_a_line_for_each_prompt(self):
        module = self.module("--model", "bob4-stock")
        said = self.bobtool("terminal", "-p", module.debug, input="level\n" * 200).stdout
        self.assertEqual(said, "bob4>level\nLevel 1\n" * 200 + "bob4>")

    def start_on_a_terminal(self, *options):
        self.keyboard, self.own = os.openpty()
        self.addCleanup(os.close, self.keyboard)
        self.addCleanup(os.close, self.own)
        self.modes = termios.tcgetattr(self.own)
        tool = subprocess.Popen([BOBTOOL, "terminal", *options], stdin=self.own, stdout=self.own,
                                stderr=self.own)
        self.addCleanup(tool.wait)
        self.addCleanup(tool.kill)
        self.await_text(b"Ctrl-C ends")
        while termios.tcgetattr(self.own) == self.modes and tool.poll() is None:
            select.select([], [], [], 0.01)
        return tool

    def await_text(self, text):
        shown = b""
        while text not in shown:
            self.assertTrue(select.select([self.keyboard], [], [], 60)[0], shown)
            shown += os.read(self.keyboard, 1)

    def test_keys_go_at_once_and_the_terminal_is_restored(self):
        tool = self.start_on_a_terminal("-p", self.module().main)
        os.write(self.keyboard, b"\x1b[1}")
        self.await_text(b"v4.")
        os.write(self.keyboard, b"\x1d")
        self.assertEqual((tool.wait(60), termios.tcgetattr(self.own)), (0, self.modes))

    def test_a_port_that_goes_ends_it(self):
        module = self.module()
        tool = self.start_on_a_terminal("-p", module.main, "--no-probe")
        module.stop()
        self.await_text(b"unplugged")
        self.assertEqual((tool.wait(60), termios.tcgetattr(self.own)), (1, self.modes))
