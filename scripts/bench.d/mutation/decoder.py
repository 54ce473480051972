"""The decoder under test, its altered copies, and what each of them prints for a stream."""
import hashlib
import json
import os
import re
import resource
import shlex
import shutil
import signal
import sqlite3
import subprocess
import zlib
from pathlib import Path
from typing import NamedTuple, Optional

from . import patterns, probes
from .patterns import Fault

HERE = Path(__file__).resolve().parent
HANG = 1000  # in place of a status, as in client.c
HANG_SECONDS = 2  # of processor time
SLOW_SECONDS = 0.2  # an input that takes longer could be taken for a hang of a mutant
HANG_BYTES = 1 << 16  # that are kept of a hang's output
INPUT = b"\x1einput\x1e"  # stands for the input's path in a stored output
ORIGINAL, PROBED = "original", "probed"


class Subject(NamedTuple):
    """In the commands, {tree} is a copy of `path`, or a folder with a copy if that is a file."""
    name: str
    path: str
    command: str
    build: str = ""
    adapter: str = ""
    error_pattern: str = ""


class Output(NamedTuple):
    status: int  # negative for a signal
    out: bytes
    err: bytes

    def differs(self, other: "Output") -> bool:
        return self != other and self.without_addresses() != other.without_addresses()

    def without_addresses(self) -> tuple[int, bytes]:
        return self.status, re.sub(rb"0x[0-9a-f]{12}\b", b"", self.out + b"\0" + self.err)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


def read_sources(subject: Subject) -> dict[str, str]:
    path = Path(subject.path)
    suffixes = (".c", ".h") if subject.build else (".py",)
    root, files = (path, path.rglob("*")) if path.is_dir() else (path.parent, iter([path]))
    return {str(file.relative_to(root)): file.read_bytes().decode("latin-1")
            for file in files if file.suffix in suffixes}


class Copy:
    """The decoder with some files replaced, in a folder of its own."""

    def __init__(self, decoder: "Decoder", name: str, changes: dict[str, str]) -> None:
        self.decoder, self.name = decoder, name
        self.folder = decoder.folder / name
        self.tree = self.folder / "tree"
        self.server: Optional[subprocess.Popen[str]] = None
        self.build_errors = "" if (self.folder / "built").exists() else self.build(changes)

    def build(self, changes: dict[str, str]) -> str:
        subject = self.decoder.subject
        shutil.rmtree(self.folder, ignore_errors=True)
        if Path(subject.path).is_dir():
            shutil.copytree(subject.path, self.tree, copy_function=shutil.copyfile,
                            ignore=shutil.ignore_patterns(".git", "__pycache__", "*.pdf", "*.o"))
        else:
            self.tree.mkdir(parents=True)
        for file, source in {**self.decoder.sources, **changes}.items():
            (self.tree / file).write_bytes(source.encode("latin-1"))
        if subject.build:
            built = subprocess.run(self.fill(subject.build), shell=True, cwd=self.tree, text=True,
                                   capture_output=True, errors="replace")
            if built.returncode:
                return built.stderr or "the build failed"
        for file, source in changes.items():
            try:
                if not subject.build:
                    compile(source.encode("latin-1"), file, "exec")
            except SyntaxError as error:
                return str(error)
        (self.folder / "built").touch()
        return ""

    def fill(self, command: str) -> str:
        return command.replace("{tree}", shlex.quote(str(self.tree)))

    def start(self, stream: bytes) -> tuple[Output, float]:
        """Runs it, and gives the seconds too. Paths in the output are those of the original."""
        scratch = self.decoder.scratch
        path = scratch / "input.tpg"
        path.write_bytes(stream)
        words = shlex.split(self.fill(self.decoder.subject.command).replace("{}", str(path)))
        status, seconds = self.spawn(words) if self.decoder.subject.build else self.fork(words)
        status = os.waitstatus_to_exitcode(status)
        status = HANG if status in (-signal.SIGKILL, -signal.SIGXCPU) else status
        texts = []
        for name in ("out", "err"):
            with (scratch / name).open("rb") as file:
                text = file.read(HANG_BYTES if status == HANG and name == "out" else -1)
            texts.append(text.replace(bytes(path), INPUT).replace(
                bytes(self.folder), bytes(self.decoder.folder / ORIGINAL)))
        return Output(status, texts[0], texts[1]), seconds

    def spawn(self, words: list[str]) -> tuple[int, float]:
        flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
        pid = os.posix_spawnp(words[0], words, os.environ, file_actions=[
            (os.POSIX_SPAWN_OPEN, number, self.decoder.scratch / name, flags, 0o600)
            for number, name in ((1, "out"), (2, "err"))])
        resource.prlimit(pid, resource.RLIMIT_CPU, (HANG_SECONDS, HANG_SECONDS))
        _, status, usage = os.wait4(pid, 0)
        return status, usage.ru_utime + usage.ru_stime

    def fork(self, words: list[str]) -> tuple[int, float]:
        script = next(at for at, word in enumerate(words) if word.endswith(".py"))
        if not self.server:
            environment = {name: value for name, value in os.environ.items()
                           if name not in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")}
            self.server = subprocess.Popen(
                [*words[:script], str(HERE / "fork_server.py"), str(HANG_SECONDS), words[script]],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment,
                cwd=self.decoder.scratch)
        assert self.server.stdin and self.server.stdout
        print(json.dumps(words[script + 1:]), file=self.server.stdin, flush=True)
        answer = self.server.stdout.readline().split()
        if not answer:
            raise SystemExit(f"the fork server for {words[script]} has ended")
        return int(answer[0]), float(answer[1])

    def stop(self) -> None:
        if self.server:
            self.server.communicate()
            self.server = None


class Decoder:
    """A subject, its faults, and a store of outputs that lasts while its sources stay the same."""

    def __init__(self, subject: Subject, cache: Path, scratch: Path) -> None:
        self.subject, self.cache, self.scratch = subject, cache, scratch
        self.sources = read_sources(subject)
        self.faults = patterns.find_faults(self.sources)
        self.probes = probes.number_probes(self.faults)
        identity = json.dumps([subject.command, subject.build, sorted(self.sources.items()),
                               self.faults])
        self.folder = cache / f"{subject.name}-{digest(identity.encode())[:6]}"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.store = sqlite3.connect(self.folder / "outputs.db", timeout=60, isolation_level=None)
        self.store.executescript("""
            pragma journal_mode = wal; pragma synchronous = off;
            create table if not exists outputs (copy, input, status, out, err,
                                                primary key (copy, input));
            create table if not exists reach (input primary key, probes);""")
        self.reached: dict[str, Optional[frozenset[int]]] = {}
        self.original = Copy(self, ORIGINAL, {})
        self.probed = Copy(self, PROBED, {file: probes.with_probes(file, source, self.probes)
                                          for file, source in self.sources.items()})
        for copy in (self.original, self.probed):
            if copy.build_errors:
                raise SystemExit(f"{copy.tree} does not build:\n{copy.build_errors}")

    def mutant(self, fault: Fault) -> Copy:
        name = f"{Path(fault.file).stem}-{fault.line}-{self.faults.index(fault)}"
        return Copy(self, name, {fault.file: fault.apply(self.sources[fault.file])})

    def known_reach(self, key: str) -> bool:
        if key not in self.reached:
            row = self.store.execute("select probes from reach where input = ?", (key,)).fetchone()
            if row:
                self.reached[key] = None if row[0] is None else frozenset(json.loads(row[0]))
        return key in self.reached

    def reach(self, stream: bytes) -> Optional[frozenset[int]]:
        """The probes that a stream reaches, or None if the original is slow on it or hangs."""
        key = digest(stream)
        if not self.known_reach(key):
            output, seconds = self.probed.start(stream)
            numbers, errors = probes.split_marks(output.err)
            is_slow = seconds > SLOW_SECONDS
            self.reached[key] = None if is_slow else frozenset(numbers)
            self.store.execute("replace into reach values (?, ?)",
                               (key, None if is_slow else json.dumps(sorted(numbers))))
            if not errors:  # a traceback would quote the probes
                self.keep(self.original, key, output._replace(err=b""))
        return self.reached[key]

    def probe_of(self, fault: Fault) -> int:
        return self.probes[fault.file, fault.probe]

    def keep(self, copy: Copy, key: str, output: Output) -> None:
        self.store.execute("replace into outputs values (?, ?, ?, ?, ?)", (
            copy.name, key, output.status, zlib.compress(output.out, 1), output.err))

    def output(self, copy: Copy, stream: bytes, fault: Optional[Fault] = None) -> Output:
        """What a copy prints. With the copy's fault, the original answers where it is unreached."""
        key = digest(stream)
        reached = self.reached[key] if fault and self.known_reach(key) else None
        if fault and reached is not None and self.probe_of(fault) not in reached:
            copy = self.original
        query = "select status, out, err from outputs where copy = ? and input = ?"
        row = self.store.execute(query, (copy.name, key)).fetchone()
        if row:
            return Output(row[0], zlib.decompress(row[1]), row[2])
        output, _ = copy.start(stream)
        self.keep(copy, key, output)
        return output

    def discard(self, copy: Copy) -> None:
        copy.stop()
        shutil.rmtree(copy.folder)

    def close(self) -> None:
        self.original.stop()
        self.probed.stop()
        self.store.close()
