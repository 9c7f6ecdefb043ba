"""Usage: make_man.py PROGRAM SUMMARY. Prints a manual page made from the program's own --help."""
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator

PROGRAMS = ("bobtool", "bobsim", "conscriptor")
COMMAND = re.compile(r"  ([a-z]+)  +(.*)")
# An option, perhaps its value, then the start of its description.
OPTION = re.compile(r"  ((?:-\w, )?--[\w-]+(?:[ =]\S+)?)(?: +(.*))?")


def ask(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8",
                          env={"LC_ALL": "C.UTF-8"}).stdout


def escaped(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-")
    return r"\&" + re.sub(r"[^ -~]", lambda found: rf"\[u{ord(found[0]):04X}]", text)


def roff(help_text: str) -> Iterator[str]:
    for line in help_text.splitlines():
        if item := OPTION.fullmatch(line) or COMMAND.fullmatch(line):
            yield from (".TP", rf"\fB{escaped(item[1])}\fR")
            if item[2]:
                yield escaped(item[2])
        elif not line:
            yield ".PP"
        elif re.match(r"Usage:|  \S", line):
            yield from (".nf", escaped(line), ".fi")
        else:
            yield escaped(line.strip())


def page(program: str, summary: str) -> Iterator[str]:
    name = Path(program).name
    overview = ask(program, "--help")
    version = ask(program, "--version").split()[-1]
    yield f'.TH {name.upper()} 1 "" "Conscriptor {version}" "User Commands"'
    yield from (".nh", ".ad l", ".SH NAME", rf"{name} \- {summary}", ".SH DESCRIPTION")
    yield from roff(overview)
    for command in filter(None, map(COMMAND.fullmatch, overview.splitlines())):
        yield f'.SH "{name.upper()} {command[1].upper()}"'
        yield from roff(ask(program, command[1], "--help"))
    yield '.SH "SEE ALSO"'
    yield from (f".BR {other} (1)," for other in PROGRAMS if other != name)
    yield from ("and the manual in", ".IR share/doc/conscriptor .")


if __name__ == "__main__":
    print(*page(sys.argv[1], sys.argv[2]), sep="\n")
