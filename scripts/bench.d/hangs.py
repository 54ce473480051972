#!/usr/bin/python3
"""What the hangs of TISA's parser add to a run, and the memory for a reply of many objects"""
import json
import os
import subprocess
import sys
import time
from pathlib import Path

from usage import SKIPPED, heading, measure, row

TPEGCHECK = os.environ["TPEGCHECK"]
SOURCE = Path(os.environ["TPEG_SOURCE_DIR"])
TARGET_RATIO = 3


def timed_run(parser: str, *options: str) -> tuple[float, int]:
    """The seconds from start to exit, and the number of cases that hung."""
    start = time.perf_counter()
    subprocess.run([TPEGCHECK, "run", "--jobs", "2", "--out", "report", *options, "--",
                    sys.executable, SOURCE / "harness/examples/tisa_adapter.py", parser],
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    seconds = time.perf_counter() - start
    cases = json.loads(Path("report/report.json").read_text())["cases"]
    return seconds, sum(case.get("expected") == "no hang" for case in cases)


def peak(habit: str) -> float:
    return measure(TPEGCHECK, "run", "--only", "pki/control/plain", "--", sys.executable,
                   SOURCE / "harness/tests/support/unruly_adapter.py", TPEGCHECK, habit).mebibytes


def main() -> int:
    print(f"Peak memory with replies of 6 MiB of objects: {peak('objects') / peak('none'):.2f} "
          "times that with plain ones\n")
    parser = os.environ.get("TPEG_TISA_PARSER")
    if not parser:
        print("The rest needs TPEG_TISA_PARSER.")
        return SKIPPED
    without, _ = timed_run(parser, "--skip", "*/count-huge")
    whole, hangs = timed_run(parser)
    heading("Hangs", "Seconds", "Without `count-huge`", "Ratio", "Target")
    row(hangs, f"{whole:.1f}", f"{without:.1f}", f"{whole / without:.2f}", TARGET_RATIO)
    return 0 if whole <= TARGET_RATIO * without else 1


if __name__ == "__main__":
    sys.exit(main())
