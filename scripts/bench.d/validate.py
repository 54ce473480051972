#!/usr/bin/env python3
"""Time and memory of validate on a real recording, against md5sum and TISA's parser"""
import json
import os
import subprocess
import sys
from pathlib import Path

from usage import SKIPPED, Usage, heading, measure, row

TPEGCHECK = os.environ["TPEGCHECK"]
CAPTURE = Path(os.environ.get("TPEG_CAPTURES", ""), "inrix-tec-tfp.tpg")
PARSER = Path(os.environ.get("TPEG_TISA_PARSER", ""), "TPEG/TPEG_parser.py")
SIZE = 185_000_000
MESSAGES = 377  # in the capture
PARSER_COPIES = 10  # it reads no more than 500,000 bytes of a file
ROUNDS = 7


def repeat(name: str, copies: int) -> Path:
    path, capture = Path(name), CAPTURE.read_bytes()
    with path.open("wb") as file:
        for _ in range(copies):
            file.write(capture)
    return path


def count_messages(path: Path) -> int:
    report = subprocess.run([TPEGCHECK, "validate", "--format", "json", path], capture_output=True)
    return int(json.loads(report.stdout)["inputs"][0]["messages"])


def ten_times(path: Path) -> Usage:
    with subprocess.Popen(["cat", *[path] * 10], stdout=subprocess.PIPE) as source:
        assert source.stdout
        return measure(TPEGCHECK, "validate", "-", stdin=source.stdout.fileno())


def show_run(title: str, size: int, usage: Usage) -> None:
    row(title, f"{size / 1e6:,.2f}", f"{usage.seconds:.2f}", f"{size / 1e6 / usage.seconds:,.2f}",
        f"{usage.mebibytes:.1f}")


def time_parser(title: str, copies: int) -> float:
    """Its seconds for each copy. -E keeps settings such as unbuffered output from slowing it."""
    path = repeat("small.tpg", copies)
    usage = min(measure(sys.executable, "-EB", PARSER, path) for _ in range(3))
    if usage.status != 0:
        sys.exit("TISA's parser failed")
    show_run(f"TISA's parser, {title}", path.stat().st_size, usage)
    return usage.seconds / copies


def main() -> int:
    if not CAPTURE.is_file():
        print(f"Skipped: set TPEG_CAPTURES to the folder with {CAPTURE.name}.")
        return SKIPPED
    copies = round(SIZE / CAPTURE.stat().st_size)
    large = repeat("large.tpg", copies)
    size = large.stat().st_size
    if count_messages(large) != copies * MESSAGES:
        sys.exit("validate did not decode every message")
    rounds = [(measure("md5sum", large), measure(TPEGCHECK, "validate", large))
              for _ in range(ROUNDS)]
    md5, ours = (min(runs) for runs in zip(*rounds))
    longer = ten_times(large)
    heading("Run", "MB", "Processor seconds", "MB/s", "Peak MiB")
    show_run("`md5sum`", size, md5)
    show_run("`validate`", size, ours)
    show_run("`validate`, from a pipe", 10 * size, longer)
    ratio, growth = ours.seconds / md5.seconds, longer.mebibytes - ours.mebibytes
    targets = [("Time against `md5sum`", f"{ratio:.2f} times", "at most 4", ratio <= 4),
               ("Peak memory", f"{ours.mebibytes:.1f} MiB", "under 32", ours.mebibytes < 32),
               ("Its growth at ten times the size", f"{growth:+.1f} MiB", "under 1", growth < 1)]
    if PARSER.is_file():
        lead = time_parser("the capture", 1) / (ours.seconds / copies)
        steady = time_parser("ten copies", PARSER_COPIES) / (ours.seconds / copies)
        targets.append(("Throughput against TISA's parser on the capture",
                        f"{lead:,.0f} times ({steady:,.0f} against its run on ten copies)",
                        "at least 1,000", lead >= 1000))
    print()
    heading("Figure", "Measured", "Target", "Met")
    for *cells, met in targets:
        row(*cells, "yes" if met else "NO")
    return 0 if all(target[-1] for target in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
