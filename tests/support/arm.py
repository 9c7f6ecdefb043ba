"""Where the ARM image and its emulator are, and what the emulator reports."""
import re
from typing import NamedTuple

from harness import BUILD

FOLDER = BUILD / "firmware/boards/sam7s"
BOBSIM_ARM = FOLDER / "bobsim-arm"
IMAGE = FOLDER / "bob4.elf"


class Report(NamedTuple):
    instructions: int
    transfers: int
    spi_bytes: int
    lost_bytes: int
    stack: int
    worst_stack: int

    @classmethod
    def read(cls, stderr):
        line = re.search(r"\d+ instructions, .* bytes of stack", stderr)[0]
        return cls(*map(int, re.findall(r"\d+", line)))
