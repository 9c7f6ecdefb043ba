"""Prints NAME for each tests/system/test_NAME.py, so that none can be left out of the build."""
from pathlib import Path

for path in sorted((Path(__file__).parent.parent / "system").glob("test_*.py")):
    print(path.stem.removeprefix("test_"))
