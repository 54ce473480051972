"""Runs tpegcheck in a scratch folder. Each start builds the suite, so tests make few."""

import functools
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

TPEGCHECK = os.environ["TPEGCHECK"]
DUMP = shlex.quote(TPEGCHECK) + " decode {}"
PROXY = [sys.executable, str(Path(__file__).with_name("proxy_adapter.py")), TPEGCHECK]
EDITING = [sys.executable, str(Path(__file__).with_name("editing_adapter.py")), TPEGCHECK]

# Streams that every subject must get right, in the order of the suite, and their control.
CASES = [f"pki/skip/root/unknown-{place}" for place in ("first", "between", "last")]
CONTROL = "pki/control/plain"


def only(names):
    return [word for name in names for word in ("--only", name)]


@functools.cache
def streams():
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([TPEGCHECK, "export", *only(CASES), folder], check=True, capture_output=True)
        return {name: Path(folder, name + ".tpg").read_bytes() for name in CASES}


def proxy(action, name):
    """The end of a command line whose adapter goes wrong on one case."""
    return ["--", *PROXY, f"{action}={streams()[name].hex()}"]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


class Scratch(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="it's a test ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def tpegcheck(self, status, *arguments, text=True):
        done = subprocess.run([TPEGCHECK, *arguments], cwd=self.folder, stdin=subprocess.DEVNULL,
                              capture_output=True, text=text, timeout=300)
        self.assertEqual(done.returncode, status, (done.stdout[-2000:], done.stderr))
        return done

    def report(self, out="tpegcheck-report"):
        return json.loads((self.folder / out / "report.json").read_text(encoding="utf-8"))

    def results(self, out="tpegcheck-report"):
        return {case["id"]: case["result"] for case in self.report(out)["cases"]}
