"""Runs the suite against the second decoder, with faults or variants switched on."""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

SUBJECT = Path(__file__).resolve().parents[1] / "second_decoder"
sys.path.insert(0, str(SUBJECT))

from faults import FAULTS  # noqa: E402, F401
from misblamed import MISBLAMED  # noqa: E402, F401
from variants import VARIANTS  # noqa: E402, F401

# The second decoder has none of these.
OTHER_APPLICATIONS = ["--skip", "tec", "--skip", "tfp", "--skip", "eaw"]

_BYTECODE = tempfile.TemporaryDirectory()


def tpegcheck(*arguments):
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": _BYTECODE.name}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return subprocess.run([os.environ["TPEGCHECK"], *arguments], capture_output=True, text=True,
                          env=environment, check=False)


@contextmanager
def served(switches):
    """The command line of a client of the dump tool."""
    with tempfile.TemporaryDirectory() as folder:
        for pipe in ("request", "status"):
            os.mkfifo(Path(folder, pipe))
        server = subprocess.Popen([sys.executable, "-S", "-B", str(SUBJECT / "dump_server.py"),
                                   *switches, folder])
        try:
            yield (f"cd {shlex.quote(folder)}; echo {{}} >request; read status <status; cat out; "
                   "[ ! -s err ] || cat err >&2; [ $status != 134 ] || kill -ABRT $$; exit $status")
        finally:
            server.kill()
            server.wait()


def run(options, switches, as_command=False):
    """The exit status and the report of one run."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        subject = (["--exec", stack.enter_context(served(switches))] if as_command else
                   ["--", sys.executable, "-S", str(SUBJECT / "adapter.py"), *switches])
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


def clause_of(report, finding):
    return next(one["clause"] for one in report["requirements"]
                if one["id"] == finding["requirement"])


def leading_clause(report):
    """The clause of the first finding, where a reader starts to look. Empty without a finding."""
    return clause_of(report, report["findings"][0]) if report["findings"] else ""


def findings_of(faults, as_command=False, selection=OTHER_APPLICATIONS):
    """The title, the clause and the cases of each finding of a run with these faults."""
    limit = "1" if any("hangs" in name for name in faults) else "20"
    report = run(["--timeout", limit, *selection], flags("--fault", faults), as_command)[1]
    return [(finding["title"], clause_of(report, finding), set(finding["cases"]))
            for finding in report["findings"]]


def shows_both(together, first, second):
    """Whether the leading finding of each fault alone has one of its own when they are together:
    under the same clause, and with a case in common."""
    places = [{place for place, (_, clause, cases) in enumerate(together)
               if clause == alone[0][1] and cases & alone[0][2]} for alone in (first, second)]
    return any(one != other for one in places[0] for other in places[1])
