"""Runs one unittest module for CTest: run_unittest.py FILE [unittest arguments].

The exit status tells CTest when every test was skipped. A module with no tests fails, and so does
one during which a sanitizer reported on tpegcheck. scripts/test reads the SKIPPED lines.
"""

import sys
import tempfile
import unittest
from pathlib import Path

import sanitizer_reports

SKIPPED = 77


class CountingResult(unittest.TextTestResult):
    """Counts passes, which `testsRun` cannot give once a whole class is skipped."""

    passes = 0

    def addSuccess(self, test: unittest.TestCase) -> None:
        super().addSuccess(test)
        self.passes += 1


def say_skipped(name: str, reason: object) -> None:
    print(f"SKIPPED {name}: {' '.join(str(reason).split())}")


def run_module(path: Path) -> int:
    sys.path[:0] = [str(path.parent), str(path.parents[1] / "support")]
    try:
        module = __import__(path.stem)
    except unittest.SkipTest as reason:
        say_skipped(path.stem, reason)
        return SKIPPED
    runner = unittest.TextTestRunner(verbosity=2, resultclass=CountingResult)
    result = unittest.main(module, argv=sys.argv[1:], testRunner=runner, exit=False).result
    assert isinstance(result, CountingResult)
    for test, why in result.skipped:
        say_skipped(test.id().replace(f"{path.stem}.", "", 1), why)
    if not result.wasSuccessful():
        return 1
    if result.passes > 0:
        return 0
    return SKIPPED if result.skipped else 1


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        sanitizer_reports.divert(Path(folder))
        status = run_module(Path(sys.argv[1]).resolve())
        reports = sanitizer_reports.collect(Path(folder))
    for report in reports:
        print(f"A sanitizer reported on tpegcheck:\n{report}")
    return 1 if reports else status


if __name__ == "__main__":
    sys.exit(main())
