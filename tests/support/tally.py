"""Usage: tally.py LOG FAILED. Adds the cases in Meson's test log to the failures so far."""
import json
import sys

passed, failed, skipped = 0, int(sys.argv[2]), 0
with open(sys.argv[1], encoding="utf-8") as log:
    for program in map(json.loads, log):
        lines = program.get("stdout", "").splitlines()
        skips = sum(line.startswith("ok ") and "# SKIP" in line for line in lines)
        skipped += skips
        passed += sum(line.startswith("ok ") for line in lines) - skips
        # A crash or a time-out prints no "not ok" of its own.
        crashed = int(program["result"] not in ("OK", "SKIP"))
        failed += max(crashed, sum(line.startswith("not ok ") for line in lines))
if skipped:
    print(f"{skipped} skipped: the log says why")
print(f"{passed} passed, {failed} failed")
