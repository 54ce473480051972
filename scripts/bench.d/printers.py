#!/usr/bin/python3
"""Whole strict runs on correct printers in many styles, and what a start costs beside xargs"""
import json
import os
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from usage import SKIPPED, heading, row

TPEGCHECK = os.environ["TPEGCHECK"]
PRINTER = Path(TPEGCHECK).with_name("printer")
TARGET_RATIO = 1.5


def judge(style: str) -> tuple[Counter[str], float]:
    start = time.perf_counter()
    subprocess.run([TPEGCHECK, "run", "--strict", "--jobs", "2", "--out", "report", "--exec",
                    f"{PRINTER} {style} {{}}"], capture_output=True)
    seconds = time.perf_counter() - start
    cases = json.loads(Path("report/report.json").read_text())["cases"]
    return Counter(case["result"] for case in cases), seconds


def with_xargs() -> float:
    subprocess.run([TPEGCHECK, "export", "cases"], check=True, capture_output=True)
    names = "\0".join(str(path) for path in Path("cases").rglob("*.tpg"))
    start = time.perf_counter()
    subprocess.run(["xargs", "-0", "-n1", "-P2", PRINTER, "plain"], input=names.encode(),
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return (time.perf_counter() - start) / (names.count("\0") + 1)


def main() -> int:
    if not PRINTER.exists():
        print("The printers are built with the tests: run scripts/test first.")
        return SKIPPED
    styles = subprocess.run([PRINTER, "--list"], capture_output=True, text=True).stdout.split()
    heading("Style", "Passed", "Failed", "Warned", "Not judged")
    alarms = 0
    for style in styles:
        results = judge(style)[0]
        alarms += results["fail"] + results["warn"]
        row(style, *(f"{results[key]:,}" for key in ("pass", "fail", "warn", "unsupported")))
    bare = with_xargs()
    results, seconds = judge("plain")
    ratio = seconds / sum(results.values()) / bare
    print(f"\nA whole run of {sum(results.values()):,} cases takes {ratio:.2f} times as long as "
          f"xargs does for as many starts ({bare * 1000:.1f} ms each). "
          f"The target is {TARGET_RATIO}.")
    return 0 if alarms == 0 and ratio <= TARGET_RATIO else 1


if __name__ == "__main__":
    sys.exit(main())
