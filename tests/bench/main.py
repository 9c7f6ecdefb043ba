"""Usage: main.py [NAME...]. Runs each bench_NAME.py and prints its table.

A benchmark has a docstring, which is its title, and a function rows() that yields table.Row.
"""
import importlib
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "support"))


def main(names):
    known = sorted(path.stem.removeprefix("bench_") for path in HERE.glob("bench_*.py"))
    if set(names) - set(known):
        sys.exit(f"The benchmarks are: {' '.join(known)}")
    missed = 0
    for name in names or known:
        bench = importlib.import_module(f"bench_{name}")
        print(f"\n## {bench.__doc__.splitlines()[0]}\n")
        print("| what | result | target | met |\n|---|---|---|---|")
        for row in bench.rows():
            verdict = {True: "yes", False: "NO", None: ""}[row.met]
            print(f"| {row.what} | {row.result} | {row.target} | {verdict} |", flush=True)
            missed += row.met is False
    print(f"\nTargets missed: {missed}")


if __name__ == "__main__":
    main(sys.argv[1:])
