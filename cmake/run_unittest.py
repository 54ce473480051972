"""Runs one unittest module for CTest: run_unittest.py FILE [unittest arguments].

The exit status tells CTest when every test was skipped. A module with no tests fails.
"""

import sys
import unittest
from pathlib import Path

SKIPPED = 77


class CountingResult(unittest.TextTestResult):
    """Counts passes, which `testsRun` cannot give once a whole class is skipped."""

    passes = 0

    def addSuccess(self, test: unittest.TestCase) -> None:
        super().addSuccess(test)
        self.passes += 1


def main() -> int:
    path = Path(sys.argv[1]).resolve()
    sys.path[:0] = [str(path.parent), str(path.parents[1] / "support")]
    try:
        module = __import__(path.stem)
    except unittest.SkipTest as reason:
        print(f"skipped: {reason}")
        return SKIPPED
    runner = unittest.TextTestRunner(verbosity=2, resultclass=CountingResult)
    result = unittest.main(module, argv=sys.argv[1:], testRunner=runner, exit=False).result
    assert isinstance(result, CountingResult)
    if not result.wasSuccessful():
        return 1
    if result.passes > 0:
        return 0
    return SKIPPED if result.skipped else 1


if __name__ == "__main__":
    sys.exit(main())
