"""Every chip, in each of its page sizes and three at a time, from bobtool to the screen."""
import json

from harness import DEJAVU, Case

AT45_WITH_BINARY_PAGES = "011D 021D 041D 041E 081D 161D 321D 642D".split()
CHIPS = [*(f"AT26{part}" for part in "F004 DF041 DF081A DF161 DF161A DF321".split()),
         *(f"AT45DB{part}" for part in "011B 021B 041B 081B 321C".split()),
         *(f"AT45DB{part}{pages}" for pages in ("", ":binary") for part in AT45_WITH_BINARY_PAGES)]
DRAW = b"\x1b[8zAg\x1b[9zAg\x1b[10zAg"


class Chips(Case):
    def test_each_is_found_loaded_and_drawn_from(self):
        fonts = [f"size{size}.bf2" for size in (20, 30, 40)]
        for font in fonts:
            self.bobtool("compile", DEJAVU, "--size", font[4:6], "-o", font)
        self.bobtool("join", *fonts, "-o", "all.bf2")
        with self.module() as module:
            self.bobtool("load", "all.bf2", "--port", module.debug)
        expected = self.play(DRAW)[0]
        self.assertNotEqual(expected, self.play(DRAW, name="empty")[0])

        for first in range(9):
            chips, name = CHIPS[first::9], f"module{first}"
            options = [f"--spi{device}={chip}" for device, chip in enumerate(chips)]
            with self.subTest(chips):
                self.play(b"\x1b[56;1v\x1b[57;1v\x1b[58;1v\x1b[1v", name=name)
                with self.module(*options, name=name) as module:  # it fails on any breach
                    for device, font in enumerate(fonts):
                        self.bobtool("load", font, "--port", module.debug, "--device", device)
                    status = self.bobtool("status", "--port", module.debug, "--json").stdout
                found = [device["part"] + ":binary" * ("AT45" in device["part"] and
                                                       device["page_size"] % 33 != 0)
                         for device in json.loads(status)["results"][0]["devices"][:3]]
                self.assertEqual(found, chips)
                self.assertTrue(self.play(DRAW, *options, name=name)[0] == expected)
