"""What one run of a command costs. For the sections; not a section itself."""
import os
import subprocess
from pathlib import Path
from typing import NamedTuple

SKIPPED = 77


class Usage(NamedTuple):
    seconds: float  # of processor time, user and system
    mebibytes: float  # the peak resident size
    status: int


def measure(*command: object, stdin: int = subprocess.DEVNULL) -> Usage:
    """GNU time reads the peak, because a child of this process would inherit its size."""
    record = Path("usage.txt")
    process = subprocess.Popen(["time", "-qf", "%M", "-o", record, *map(str, command)], stdin=stdin,
                               stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Usage(usage.ru_utime + usage.ru_stime, int(record.read_text()) / 1024,
                 process.returncode)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|")
