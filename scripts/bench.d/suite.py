#!/usr/bin/python3
"""Cases a second of the whole suite against the reference, and the length of a --quick run"""
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from usage import heading, row

TPEGCHECK = os.environ["TPEGCHECK"]
RUNS = 5
TARGET_RATE = 10_000
TARGET_SECONDS = 60


def timed_run(*arguments: str) -> tuple[float, int]:
    """The seconds from start to exit, reports included, and the number of cases."""
    start = time.perf_counter()
    subprocess.run([TPEGCHECK, "run", "--jobs", "2", "--out", "report", *arguments], check=True,
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    seconds = time.perf_counter() - start
    return seconds, len(json.loads(Path("report/report.json").read_text())["cases"])


def main() -> int:
    runs = [timed_run("--", TPEGCHECK, "adapter") for _ in range(RUNS)]
    seconds, cases = statistics.median(run[0] for run in runs), runs[0][1]
    heading("Run", "Cases", "Seconds", "Cases a second", "Target")
    row("The reference as an adapter", f"{cases:,}", f"{seconds:.2f}", f"{cases / seconds:,.0f}",
        f"{TARGET_RATE:,} a second")
    # The pause runs beside the decoder, so that the command takes 100 ms in all.
    slow, quick = timed_run("--quick", "--exec", 'sleep 0.1 & "$TPEGCHECK" decode {}; wait')
    row("`--quick`, a command of 100 ms with every application", quick, f"{slow:.1f}",
        f"{quick / slow:.0f}", f"{TARGET_SECONDS} s")
    return 0 if cases / seconds >= TARGET_RATE and slow <= TARGET_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
