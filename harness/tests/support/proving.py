"""Runs the suite against the second decoder, with faults or variants switched on."""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SUBJECT = Path(__file__).resolve().parents[1] / "second_decoder"
sys.path.insert(0, str(SUBJECT))

from faults import FAULTS  # noqa: E402, F401
from variants import VARIANTS  # noqa: E402, F401

_BYTECODE = tempfile.TemporaryDirectory()


def tpegcheck(*arguments):
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": _BYTECODE.name}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return subprocess.run([os.environ["TPEGCHECK"], *arguments], capture_output=True, text=True,
                          env=environment, check=False)


def run(options, switches, as_command=False):
    """The exit status and the report of one run."""
    script = SUBJECT / ("dump.py" if as_command else "adapter.py")
    command = [sys.executable, "-S", str(script), *switches]
    subject = ["--exec", shlex.join(command) + " {}"] if as_command else ["--", *command]
    with tempfile.TemporaryDirectory() as folder:
        done = tpegcheck("run", "--jobs", "1", "--out", folder, *options, *subject)
        if done.returncode > 1:
            raise RuntimeError(done.stderr)
        return done.returncode, json.loads(Path(folder, "report.json").read_text())


def each(function, items):
    with ThreadPoolExecutor(min(os.cpu_count(), 8)) as pool:
        return dict(zip(items, pool.map(function, items)))


def flags(name, values):
    return [word for value in values for word in (name, value)]


def misses(report):
    return [case for case in report["cases"] if case["result"] in ("fail", "warn")]


def is_within(clause, wanted):
    """Whether a clause is one of those wanted, or a sub-clause of one."""
    return any(re.match(re.escape(one) + r"($|\.)", clause) for one in wanted)


def blamed_clauses(report):
    clauses = {rule["id"]: rule["clause"] for rule in report["requirements"]}
    return {clauses[case["requirement"]] for case in misses(report)}
