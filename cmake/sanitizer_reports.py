"""Collects what the sanitizers say about tpegcheck during a test.

A sanitizer exits with 1, as tpegcheck does for a faulty subject, and the status of a
`tpegcheck adapter` never reaches the test at all. So the reports go to files.
"""

import os
import re
from pathlib import Path

STATUS = 86
REPORT = re.compile(r"(ERROR|WARNING|FATAL): \w+Sanitizer|runtime error:|CHECK failed")

# iconv loads and unloads its modules under a lock inside glibc, which ThreadSanitizer cannot see.
NOT_RACES = "race:ld-linux\n"


def divert(folder: Path) -> None:
    """Applies to each tpegcheck started from now on, and to no other program."""
    (folder / "not-races").write_text(NOT_RACES)
    # tpegcheck gives its subjects this only if the variable is unset, which it no longer will be.
    os.environ.setdefault("UBSAN_OPTIONS", "print_stacktrace=1")
    common = f'log_path="{folder}/report" exitcode={STATUS} halt_on_error=1'
    for variable, own in [("ASAN_OPTIONS", ""), ("UBSAN_OPTIONS", ""),
                          ("TSAN_OPTIONS", f'suppressions="{folder}/not-races"')]:
        (folder / f"tpegcheck.{variable}").write_text(f"{common} {own}\n")
        # %b is the program's name, so a sanitized subject finds no file and reports as ever.
        option = f'include_if_exists="{folder}/%b.{variable}"'
        os.environ[variable] = f"{os.environ.get(variable, '')} {option}"


def collect(folder: Path) -> list[str]:
    """Leaves out mere remarks, as from a leak check whose process was killed."""
    logs = (path.read_text(errors="replace") for path in sorted(folder.glob("report.*")))
    return [log for log in logs if REPORT.search(log)]
