#!/usr/bin/env python3
"""Time and memory of validate on hostile streams of two sizes, under caps"""
import importlib
import os
import sys
from pathlib import Path

from usage import Usage, heading, measure, row

sys.path.insert(0, os.path.join(os.environ["TPEG_SOURCE_DIR"], "harness/tests/support"))
SHAPES = importlib.import_module("hostile_shapes").SHAPES
MODEL = importlib.import_module("sender").LAB_MODEL

SMALL, LARGE = 4 << 20, 40 << 20
CAPS = ["prlimit", f"--data={32 << 20}", "--cpu=60"]
MOST_GROWTH = 20  # linear work gives 10, and quadratic work 100
RESULTS = ["passes", "fails", "is refused"]


def validate(stream: bytes) -> Usage:
    Path("stream").write_bytes(stream)
    return min(measure(*CAPS, os.environ["TPEGCHECK"], "validate", "--model", "lab.tpm", "stream")
               for _ in range(2))


def main() -> int:
    Path("lab.tpm").write_text(MODEL)
    heading("Shape", "Result", "Seconds for 40 MiB", "Against 4 MiB", "Peak MiB")
    missed = False
    for shape, (status, build) in SHAPES.items():
        small, large = validate(build(SMALL)), validate(build(LARGE))
        growth = large.seconds / small.seconds
        met = large.status == status and growth <= MOST_GROWTH
        missed |= not met
        row(shape, RESULTS[status] if met else f"MISSED, with status {large.status}",
            f"{large.seconds:.2f}", f"{growth:.1f} times", f"{large.mebibytes:.1f}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
