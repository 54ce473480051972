"""Names the tests that CTest's last runs skipped, and why: skipped_tests.py [--left-out] BUILD...

With --left-out it also names the tests that ran in none of the builds.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path
from typing import Iterator

HEADING = re.compile(r"^\d+/\d+ Testing: (\S+)$", re.MULTILINE)
UNITTEST_SKIP = re.compile(r"^SKIPPED (.+?): (.*)$", re.MULTILINE)
# cmocka's skip() takes no reason, so what the test printed before it stands for one.
CMOCKA_SKIP = re.compile(r"^\[ RUN +\] (.+)\n((?:(?!\[ RUN ).*\n)*?)\[ +SKIPPED \] \1$",
                         re.MULTILINE)
REGISTERED = re.compile(r"^add_test\((?:\[=*\[)?([\w.-]+)", re.MULTILINE)


def outputs(build: Path) -> dict[str, str]:
    """By test. CTest's other records cut short the output of a test that passed."""
    log = build / "Testing/Temporary/LastTest.log"
    parts = HEADING.split(log.read_text(errors="replace") if log.exists() else "")
    return dict(zip(parts[1::2], parts[2::2]))


def skips(output: str) -> Iterator[tuple[str, str]]:
    for name, reason in UNITTEST_SKIP.findall(output) + CMOCKA_SKIP.findall(output):
        yield name, " ".join(reason.split()) or "it gives no reason"


def registered(build: Path) -> set[str]:
    return {name for listing in build.rglob("CTestTestfile.cmake")
            for name in REGISTERED.findall(listing.read_text())}


def main(arguments: list[str]) -> None:
    builds = [Path(word) for word in arguments if word != "--left-out"]
    skipped: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    started = set()
    for build in builds:
        for test, output in outputs(build).items():
            started.add(test)
            for name, reason in skips(output):
                skipped[reason][f"{test} {name}"].append(build.name)
    if "--left-out" in arguments:
        for build in builds:
            for test in registered(build) - started:
                skipped["the preset leaves it out"][test].append(build.name)
    if not skipped:
        print("No test was skipped.")
    for reason, tests in sorted(skipped.items()):
        print(f"Skipped: {reason}")
        for test, where in sorted(tests.items()):
            print(f"  {test} ({', '.join(where)})")


if __name__ == "__main__":
    main(sys.argv[1:])
