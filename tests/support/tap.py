"""Usage: tap.py FILE [PATTERN]. Runs a file of unittest cases and reports in TAP."""
import importlib
import sys
import unittest
from pathlib import Path


class TapResult(unittest.TestResult):
    count = 0

    def report(self, verdict, test, directive=""):
        self.count += 1
        print(f"{verdict} {self.count} - {test.id().replace('#', ' ')!a}{directive}", flush=True)

    def report_failure(self, test, error):
        self.report("not ok", test)
        print(test.id(), self._exc_info_to_string(error, test), sep="\n", file=sys.stderr)

    def addSuccess(self, test):
        self.report("ok", test)

    def addSkip(self, test, reason):
        self.report("ok", test, f" # SKIP {reason}")

    def addFailure(self, test, error):
        super().addFailure(test, error)
        self.report_failure(test, error)

    addError = addFailure

    def addSubTest(self, test, subtest, error):
        super().addSubTest(test, subtest, error)
        if error:
            self.report_failure(subtest, error)


def main(path, pattern=""):
    sys.path.insert(0, str(Path(path).parent))
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{pattern}*"]
    result = TapResult()
    loader.loadTestsFromModule(importlib.import_module(Path(path).stem)).run(result)
    print(f"1..{result.count}")
    return 0 if result.wasSuccessful() and result.count else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
