"""Whether a fault changes what a decoder does, and whether tpegcheck then shows it."""
import itertools
import json
import random
import re
import shlex
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

from . import stand_in
from .decoder import HANG, HERE, Copy, Decoder
from .patterns import Fault
from .streams import Streams

MOST_WITNESSES, MOST_VALID_TRIED = 40, 600
FEW_CASES, MOST_CASES, MOST_CASES_TRIED, MOST_CLASSES = 30, 120, 500, 3
TIMEOUT = "5"  # seconds; well over those after which a copy counts as hung
PLAIN = ["*/control/plain"]  # if none of these passes, the run ends with status 1
SHOWN, WARNED, MISSED = "shown", "warned", "missed"
Complaints = dict[str, tuple[str, ...]]  # by case: the result, and why


class Result(NamedTuple):
    outcome: str
    case: str  # one that shows it
    selection: list[str]  # the narrow one, to look into a miss


def class_of(case: str) -> str:
    """tec/*/DirectCause* from tec/value/DirectCause.subCause/max; a toolkit's prefix is kept."""
    application, _, rest = case.split("/", 2)
    found = re.match(r"(?:[a-z_]+\.)?[A-Z]\w*", rest)
    return f"{application}/*/{found[0]}*" if found else case.rsplit("/", 1)[0]


def words_of(text: str) -> set[str]:
    return {word.lower() for word in re.findall(r"[A-Z]{3,}(?![a-z])|[A-Za-z][a-z]{2,}", text)}


class Trials:
    def __init__(self, tpegcheck: str, decoder: Decoder, streams: Streams, widens: bool) -> None:
        self.tpegcheck, self.decoder, self.widens = tpegcheck, decoder, widens
        self.cases = {name: (stream, decoder.reach(stream))
                      for name, stream in streams.cases.items()}
        self.valid = [(stream, decoder.reach(stream)) for stream in streams.valid]
        self.slow = [name for name, (_, reached) in self.cases.items() if reached is None]
        self.usual: dict[bool, Complaints] = {False: {}, True: {}}  # by --exec, and by the adapter

    def change(self, mutant: Copy, stream: bytes) -> Optional[int]:
        """The mutant's status, if its output is not the original's."""
        output = self.decoder.output(mutant, stream)
        differs = output.differs(self.decoder.output(self.decoder.original, stream))
        return output.status if differs else None

    def witnesses(self, mutant: Copy, fault: Fault) -> Iterator[bytes]:
        """Valid streams for which the fault changes the output."""
        probe = self.decoder.probe_of(fault)
        streams = [stream for stream, reached in self.valid if reached and probe in reached]
        for stream in streams[::len(streams) // MOST_VALID_TRIED + 1]:
            if (status := self.change(mutant, stream)) is not None:
                yield stream
                if status == HANG:
                    return

    def replies(self, copy: Copy, streams: list[bytes]) -> Optional[bytes]:
        requests: list[dict[str, object]] = [{"op": "hello", "protocol": 1}]
        requests += [{"op": "decodeStream", "hex": stream.hex()} for stream in streams]
        lines = "".join(json.dumps({"id": number, **request}) + "\n"
                        for number, request in enumerate(requests))
        try:
            replies = subprocess.run(shlex.split(copy.fill(self.decoder.subject.adapter)),
                                     input=lines.encode(), capture_output=True, timeout=30).stdout
        except subprocess.TimeoutExpired:
            return None
        return re.sub(rb"0x[0-9a-f]{12}\b", b"", replies.replace(bytes(copy.folder), b""))

    def reaches_adapter(self, mutant: Copy, fault: Fault) -> bool:
        streams = list(itertools.islice(self.witnesses(mutant, fault), MOST_WITNESSES))
        return self.replies(mutant, streams) != self.replies(self.decoder.original, streams)

    def changed_cases(self, mutant: Copy, fault: Fault) -> tuple[list[str], list[str]]:
        """Cases whose output changes, and their classes, with the likeliest of each first."""
        probe, source = self.decoder.probe_of(fault), self.decoder.sources[fault.file]
        heads = re.findall(r"(?m)^\w.*", source[:fault.start])
        hints = words_of(" ".join(heads[-1:]) + fault.describe(source))
        classes = defaultdict(list)
        for name, (_, reached) in self.cases.items():
            if reached and probe in reached:
                classes[class_of(name)].append(name)
        rank = {}
        for names in classes.values():
            random.Random(0).shuffle(names)
            names.sort(key=lambda name: "/bounds/" in name)
            for place, name in enumerate(names):
                rank[name] = (place + 1) / 4 ** len(hints & words_of(name.split("/", 2)[2]))
        changed = []
        for name in sorted(rank, key=rank.__getitem__)[:MOST_CASES_TRIED]:
            if (status := self.change(mutant, self.cases[name][0])) is not None:
                changed.append(name)
            if status == HANG or len(changed) == MOST_CASES:
                break
        counts = Counter(class_of(name) for name in changed)
        return changed, [name for name, _ in counts.most_common(MOST_CLASSES)]

    def command(self, copy: Copy, by_adapter: bool, is_real: bool = False) -> list[str]:
        subject = self.decoder.subject
        if by_adapter:
            return ["--", *shlex.split(copy.fill(subject.adapter))]
        line = copy.fill(subject.command) if subject.build or is_real else (
            shlex.quote(str(stand_in.client(self.decoder.cache))) + " {}")
        pattern = ["--error-pattern", subject.error_pattern] if subject.error_pattern else []
        return [*pattern, "--exec", line]

    def complaints(self, copy: Copy, fault: Optional[Fault], only: list[str],
                   by_adapter: bool) -> Complaints:
        """Runs tpegcheck. The values that a reason quotes are left out of it."""
        report = self.decoder.scratch / "report/report.json"
        report.unlink(missing_ok=True)
        line = [self.tpegcheck, "run", "--jobs", "1", "--timeout", TIMEOUT,
                "--out", str(report.parent), *(f"--only={pattern}" for pattern in only),
                *(f"--skip={name}" for name in self.slow), *self.command(copy, by_adapter)]
        with (self.decoder.scratch / "log").open("w+") as log:
            stand_in.serve(line, copy, fault, stdout=subprocess.DEVNULL, stderr=log)
            if not report.exists():
                log.seek(0)
                raise SystemExit(f"tpegcheck wrote no report on {copy.tree}:\n{log.read()}")
        text = report.read_text().replace(str(copy.folder), "")
        text = text.replace(str(self.decoder.original.folder), "")
        cases = json.loads(text)["cases"]
        found = {case["id"]: (case["result"], *(
                     re.sub(r'"[^"]*"|0x\w+|-?\d+', "", str(case.get(key)))
                     for key in ("kind", "requirement", "path", "reason")))
                 for case in cases if case["result"] in ("fail", "warn")}
        if only == PLAIN and not any(case["result"] == "pass" for case in cases):
            found["nothing passes"] = ("fail",)
        return found

    def news(self, mutant: Copy, fault: Fault, only: list[str], by_adapter: bool) -> Complaints:
        """The complaints that the original does not get in the same run."""
        found, usual = self.complaints(mutant, fault, only, by_adapter), self.usual[by_adapter]
        if not found.items() <= usual.items():
            usual.update(self.complaints(self.decoder.original, None, only, by_adapter))
        return dict(found.items() - usual.items())

    def applications(self, fault: Fault, changed: list[str]) -> list[str]:
        """Those that the fault may affect, with the most changed first."""
        probe = self.decoder.probe_of(fault)
        reaching = [name for name, (_, reached) in self.cases.items() if probe in (reached or ())]
        affected = Counter(name.split("/")[0] for name in changed)
        # Not every case was tried, or only streams that the judge makes itself can change.
        if len(reaching) > MOST_CASES_TRIED or not 0 < len(changed) < MOST_CASES:
            affected.update({name.split("/")[0]: 0 for name in reaching})
        return [name for name, _ in affected.most_common()]

    def judge(self, mutant: Copy, fault: Fault, by_adapter: bool) -> Result:
        """Makes ever wider runs, until one shows the fault."""
        changed, classes = self.changed_cases(mutant, fault)
        result = Result(MISSED, "", classes)
        if by_adapter:
            changed = [name for name in changed if name.split("/")[1] not in ("contrast", "probe")]
            classes = []
        selections = [changed[:FEW_CASES], changed + classes] if changed else []
        selections += [PLAIN] * (len(changed) == MOST_CASES)
        if by_adapter:  # it is fast, and gets cases that a command does not
            selections.append([])
        elif self.widens:
            selections += [[name] for name in self.applications(fault, changed)]
        for only in selections:
            for case, (verdict, *_) in sorted(self.news(mutant, fault, only, by_adapter).items()):
                if verdict == "fail":
                    return Result(SHOWN, case, classes)
                result = Result(WARNED, case, classes)
            if result.outcome == WARNED and only != changed[:FEW_CASES]:
                break
        return result

    def leave_scripts(self, copy: Copy, fault: Optional[Fault], only: list[str]) -> None:
        """Each takes options for `tpegcheck run`, but `serve`, which takes a whole command."""
        serve = shlex.join(["env", f"PYTHONPATH={HERE.parent}", sys.executable, "-B", "-m",
                            "mutation.stand_in", str(stand_in.write_recipe(copy, fault))])
        selection = shlex.join(f"--only={pattern}" for pattern in only)
        run = (f'[ $# -gt 0 ] || set -- {selection}\nexec %s"${{TPEGCHECK:-{self.tpegcheck}}}" run '
               f'--timeout {TIMEOUT} "$@" %s')
        scripts = {"run-real": run % ("", shlex.join(self.command(copy, False, is_real=True)))}
        scripts["run"] = scripts["run-real"]
        if not self.decoder.subject.build:
            scripts["run"] = run % (serve + " ", shlex.join(self.command(copy, False)))
            scripts["serve"] = f'exec {serve} "$@"'
        if self.decoder.subject.adapter:
            scripts["run-adapter"] = run % ("", shlex.join(self.command(copy, True)))
        for name, text in scripts.items():
            path = Path(copy.folder, name)
            path.write_text(f"#!/bin/sh\n{text}\n")
            path.chmod(0o755)
