"""Usage: stack.py OUT.ld FUNCTION OBJECT... Finds a function's worst-case stack, for the linker.

Beside each NAME.o, GCC has left frame sizes and direct calls (NAME.ci), the functions whose address
is taken (NAME.cgraph) and the types of calls through pointers (NAME.tree). Such a call may reach
any function of its type whose address is taken, except that the board's functions are named after
the members that hold them. A function is entered through a pointer once on a path, and the board's
twice, since sending can lead to sending XOFF. Direct recursion is an error.
"""
import functools
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

LIBRARY_FRAME = 48  # enough for any of libgcc's divisions and newlib's string functions
BOARD = "board_"
BOARD_STRUCTS = ("board", "flash_hardware")

Signature = tuple[str, ...]


class PointerCall(NamedTuple):
    """As much as is known of one."""
    signature: Optional[Signature] = None
    struct: Optional[str] = None
    member: Optional[str] = None


@dataclass(eq=False)
class Function:
    name: str
    frame: int
    signature: Signature = ()
    direct: set[str] = field(default_factory=set)
    has_indirect: bool = False
    indirect: set[PointerCall] = field(default_factory=set)


def signature_of(parameters: str) -> Signature:
    """Coarse enough that a typedef or a qualifier cannot hide a match."""
    kinds = []
    for parameter in re.sub(r"\([^()]*\)", "*", parameters).split(","):
        pointee = re.search(r"(struct \w+|void) \*(?! \*)", parameter)
        kinds.append(pointee[1] if pointee else "pointer" if "*" in parameter else "number")
    return () if parameters in ("", "void") else tuple(kinds)


def declared(type_pattern: str, variable: str, text: str) -> Optional[str]:
    """Group 1 of the pattern, from the declaration of a variable such as _5 or name_5."""
    names = f"{re.escape(variable)}|{re.escape(variable.rpartition('_')[0] or variable)}"
    found = re.search(rf"{type_pattern} (?:const )?(?:{names})[;,)]", text)
    return found[1] if found else None


def pointer_calls(text: str) -> Iterator[PointerCall]:
    for variable in re.findall(r"^  (?:.+ = )?([\w.$]*_\d+)(?:\(D\))? \(", text, re.MULTILINE):
        parameters = declared(r"\(\*[<\w>]*\) \(([^()]*)\)", variable, text)
        signature = None if parameters is None else signature_of(parameters)
        load = re.search(rf"^  {re.escape(variable)} = (\w+)(?:\(D\))?->(\w+);", text, re.MULTILINE)
        if load:
            yield PointerCall(signature, declared(r"struct (\w+) \*", load[1], text), load[2])
        else:
            yield PointerCall(signature)


def may_reach(call: PointerCall, function: Function) -> bool:
    if call.struct in BOARD_STRUCTS:
        return function.name == f"{BOARD}{call.member}"
    if call.struct and function.name.startswith(BOARD):
        return False
    return call.signature in (None, function.signature)


class Program:
    def __init__(self) -> None:
        self.functions: dict[str, Function] = {}
        self.address_taken: set[str] = set()

    def read(self, unit: Path) -> None:
        graph = unit.with_suffix(".ci").read_text()
        titles = {}
        node = r'title: "(.*?)" label: ".*?(\d+) bytes \((.*?)\)'
        for title, size, kind in re.findall(node, graph):
            name = title.rpartition(":")[2]
            if kind == "dynamic":
                sys.exit(f"{title}: its stack frame has no fixed size")
            titles[name] = title
            self.functions[title] = Function(name, int(size))
        for caller, callee in re.findall(r'sourcename: "(.*?)" targetname: "(.*?)"', graph):
            if callee == "__indirect_call":
                self.functions[caller].has_indirect = True
            else:
                self.functions[caller].direct.add(callee)

        taken = r"^(\S+)/\d+ .*\n  Type: function.*\n(?:  .*\n)*?  Address is taken"
        for name in re.findall(taken, unit.with_suffix(".cgraph").read_text(), re.MULTILINE):
            self.address_taken.add(titles.get(name, name))
        if titles:
            self.read_types(unit.with_suffix(".tree").read_text(), titles)

    def read_types(self, trees: str, titles: dict[str, str]) -> None:
        for text in trees.split(";; Function ")[1:]:
            function = self.functions[titles[re.findall(r"\((\S+),", text)[0]]]
            function.signature = signature_of(re.findall(r" \((.*)\)\n{", text)[0])
            if function.has_indirect:
                function.indirect = set(pointer_calls(text)) or {PointerCall()}

    @functools.cache
    def pointer_targets(self, title: str) -> frozenset[str]:
        return frozenset(name for call in self.functions[title].indirect
                         for name in self.address_taken & set(self.functions)
                         if may_reach(call, self.functions[name]))

    @functools.cache
    def reachable(self, title: str) -> frozenset[str]:
        found, todo = {title}, [title]
        while todo:
            name = todo.pop()
            if name in self.functions:
                new = (self.functions[name].direct | self.pointer_targets(name)) - found
                found |= new
                todo += new
        return frozenset(found)

    def refuse_recursion(self, title: str, path: list[str], cleared: set[str]) -> None:
        if title in path:
            sys.exit(f"Recursion has no worst case: {' -> '.join([*path, title])}")
        if title in self.functions and title not in cleared:
            for callee in sorted(self.functions[title].direct):
                self.refuse_recursion(callee, [*path, title], cleared)
            cleared.add(title)

    @functools.cache
    def deepest(self, title: str, entered: tuple[str, ...]) -> tuple[int, tuple[str, ...]]:
        """The most stack from here on, and its path, given what was entered through pointers."""
        if title not in self.functions:
            return LIBRARY_FRAME, (f"{LIBRARY_FRAME:5} {title}",)
        function = self.functions[title]
        calls = [(callee, entered) for callee in function.direct]
        calls += [(callee, (*entered, callee)) for callee in self.pointer_targets(title)
                  if entered.count(callee) <= self.functions[callee].name.startswith(BOARD)]
        size, path = max((self.deepest(callee, tuple(sorted(
            name for name in stack if name in self.reachable(callee)))) for callee, stack in calls),
            default=(0, ()))
        return function.frame + size, (f"{function.frame:5} {function.name}", *path)

    def worst_case(self, root: str) -> tuple[int, tuple[str, ...]]:
        cleared: set[str] = set()
        for title in self.functions:
            self.refuse_recursion(title, [], cleared)
        orphans = self.address_taken & set(self.functions)
        orphans -= {name for title in self.functions for name in self.pointer_targets(title)}
        if orphans:
            sys.exit(f"No call through a pointer was found for {', '.join(sorted(orphans))}")
        return self.deepest(root, ())


def main(output: str, root: str, objects: list[str]) -> None:
    program = Program()
    for unit in objects:
        program.read(Path(unit))
    size, path = program.worst_case(root)
    Path(output).write_text("\n".join([f"worst_stack = {size};", "/*", *path, "*/", ""]))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3:])
