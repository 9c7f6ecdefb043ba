"""Usage: embed.py OUT.c IMAGE. Defines what system_fonts.h declares."""
import sys
from pathlib import Path


def c_source(image: bytes) -> str:
    rows = [",".join(map(str, image[at:at + 24])) + "," for at in range(0, len(image), 24)]
    return "\n".join(['#include "firmware/boards/system_fonts.h"',
                      f"const uint32_t system_fonts_size = {len(image)};",
                      "_Alignas(4) const uint8_t system_fonts[] = {", *rows, "0};", ""])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(c_source(Path(sys.argv[2]).read_bytes()))
