#!/usr/bin/python3
"""The share of mechanical one-line faults in outside decoders that --exec and an adapter show

A fault counts if it changes the decoder's output for a valid stream: a random one from the models,
one of the fuzz corpus or of TPEG_CAPTURES, or one of the suite. It is shown if `tpegcheck run` then
has a failure or a warning that the unchanged decoder lacks, or has for another reason, or if it
passes nothing. Cases on which the unchanged decoder hangs or is slow are left out.

TPEG_TISA_PARSER            A checkout of TISA's parser, for the subject `tisa`
TPEG_MUTANTS_SUBJECT        `tisa`, `c` (mutation/pki_decoder.c), or the absolute path of another
                            decoder's file or folder. The default is the first two
TPEG_MUTANTS_COMMAND        How to run that decoder, without a shell: `python3 {tree}/dump.py {}`.
                            {tree} is a copy of the folder. A single file needs no command
TPEG_MUTANTS_BUILD          For C, a shell line to run in {tree}: `cc -o decoder *.c`
TPEG_MUTANTS_ADAPTER        The command of its adapter, if it has one. For `tisa`, `no` omits it
TPEG_MUTANTS_ERROR_PATTERN  Its --error-pattern
TPEG_MUTANTS_SEED           Chooses the sample (default 1)
TPEG_MUTANTS_COUNT          The size of the sample (default 100)
TPEG_MUTANTS_WIDEN          With `no`, --exec gets only the changed cases and their classes, and
                            never whole applications. It is faster, and gives a lower bound
TPEG_MUTANTS_CACHE          A folder that keeps the sample and the outputs between runs

In the cache, the unchanged decoder and each missed fault have a folder with scripts. `run` and
`run-adapter` take options for `tpegcheck run`. For Python, `run` uses a fast stand-in, `run-real`
starts the decoder itself, and under `serve COMMAND...` the stand-in is `CACHE/client FILE`."""
import json
import os
import random
import shlex
import sys
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

from mutation import streams
from mutation.decoder import HERE, Copy, Decoder, Subject
from mutation.patterns import KINDS, Fault
from mutation.trial import MISSED, WARNED, Result, Trials
from usage import SKIPPED, heading, row

TPEGCHECK = os.environ["TPEGCHECK"]
SOURCE = Path(os.environ["TPEG_SOURCE_DIR"])
PYTHON_TARGET, C_TARGET, ADAPTER_TARGET = 80, 85, 96  # per cent


class Mutant(NamedTuple):
    fault: Fault
    folder: Path
    by_exec: Result
    by_adapter: Optional[Result]  # None if the adapter's replies do not change


def setting(name: str, default: str = "") -> str:
    return os.environ.get(f"TPEG_MUTANTS_{name}") or default


def other_subject(path: Path) -> Subject:
    is_c = path.suffix == ".c"
    if not path.exists() or not (path.is_file() or setting("COMMAND")):
        sys.exit(f"{path} must be a file, or a folder with a TPEG_MUTANTS_COMMAND")
    command = "{tree}/decoder {}" if is_c else f"python3 {{tree}}/{shlex.quote(path.name)} {{}}"
    return Subject(path.stem, str(path), setting("COMMAND", command),
                   setting("BUILD", "cc -o decoder *.c -lm" if is_c else ""),
                   "" if setting("ADAPTER") == "no" else setting("ADAPTER"),
                   setting("ERROR_PATTERN"))


def subjects() -> Iterator[Subject]:
    chosen, parser = setting("SUBJECT"), os.environ.get("TPEG_TISA_PARSER")
    if chosen in ("", "tisa") and parser:
        adapter = shlex.join([sys.executable, str(SOURCE / "harness/examples/tisa_adapter.py")])
        adapter = "" if setting("ADAPTER") == "no" else f"{adapter} {{tree}}"
        yield Subject("tisa", parser, f"{sys.executable} {{tree}}/TPEG/TPEG_parser.py {{}}",
                      adapter=adapter, error_pattern="TPEG ERROR REPORT")
    elif chosen in ("", "tisa"):
        print("TISA's parser needs TPEG_TISA_PARSER.\n")
    if chosen in ("", "c"):
        yield Subject("c", str(HERE / "pki_decoder.c"), "{tree}/decoder {}", "cc -o decoder *.c")
    elif chosen != "tisa":
        yield other_subject(Path(chosen))


def sample(trials: Trials, seed: int, count: int) -> Iterator[tuple[Fault, Copy]]:
    """Which faults matter is stored, so that a seed keeps its sample when the suite changes."""
    decoder = trials.decoder
    path = decoder.folder / "matters.json"
    matters = json.loads(path.read_text()) if path.exists() else {}
    numbers = list(range(len(decoder.faults)))
    random.Random(seed).shuffle(numbers)
    for number in numbers:
        if count == 0 or matters.get(str(number)) is False:
            continue
        fault = decoder.faults[number]
        copy = decoder.mutant(fault)
        if str(number) not in matters:
            matters[str(number)] = not copy.build_errors and any(trials.witnesses(copy, fault))
            path.write_text(json.dumps(matters))
        if matters[str(number)]:
            count -= 1
            yield fault, copy
        else:
            decoder.discard(copy)


def try_mutant(trials: Trials, fault: Fault, copy: Copy) -> Mutant:
    by_exec, by_adapter = trials.judge(copy, fault, False), None
    if trials.decoder.subject.adapter and trials.reaches_adapter(copy, fault):
        by_adapter = trials.judge(copy, fault, True)
    results = [result for result in (by_exec, by_adapter) if result]
    print(f"{copy.name}:", "; ".join(f"{r.outcome} {r.case}".strip() for r in results),
          file=sys.stderr)
    if all(result.outcome != MISSED for result in results):
        trials.decoder.discard(copy)
    else:
        copy.stop()
        trials.leave_scripts(copy, fault, by_exec.selection)
    return Mutant(fault, copy.folder, by_exec, by_adapter)


def tally(results: list[Result]) -> tuple[str, int]:
    shown = sum(result.outcome != MISSED for result in results)
    share = f" ({100 * shown // len(results)}%)" if results else ""
    return f"{shown}{share}", sum(result.outcome == WARNED for result in results)


def print_table(mutants: list[Mutant], has_adapter: bool) -> None:
    heading("Fault", "Made", "`--exec` shows", "By a warning",
            *["In the adapter's replies", "It shows", "By a warning"] * has_adapter)
    for kind in (*KINDS, "All"):
        some = [mutant for mutant in mutants if kind in (mutant.fault.kind, "All")]
        adapted = [mutant.by_adapter for mutant in some if mutant.by_adapter]
        row(kind, len(some), *tally([mutant.by_exec for mutant in some]),
            *[len(adapted), *tally(adapted)] * has_adapter)


def meets(title: str, results: list[tuple[Mutant, Result]], target: int, decoder: Decoder) -> bool:
    missed = sorted((mutant, result) for mutant, result in results if result.outcome == MISSED)
    shown = len(results) - len(missed)
    is_met = bool(results) and 100 * shown >= target * len(results)
    print(f"\n{title} shows {shown} of {len(results)}. The target of {target}% is "
          f"{'met' if is_met else 'MISSED'}." + "\n" * bool(missed))
    for (fault, folder, *_), result in missed:
        notes = ["no changed `--exec` case was found"] * (not result.selection)
        notes += [f"`{folder.name}`"] * bool(setting("CACHE"))
        print(f"- {fault.file}:{fault.line}: {fault.describe(decoder.sources[fault.file])}",
              *[f"({'; '.join(notes)})"] * bool(notes))
    return is_met


def seconds_used() -> float:
    return sum(os.times()[:4])


def measure(decoder: Decoder, gathered: streams.Streams) -> bool:
    subject, seed = decoder.subject, int(setting("SEED", "1"))
    start = seconds_used()
    trials = Trials(TPEGCHECK, decoder, gathered, widens=setting("WIDEN") != "no")
    trials.leave_scripts(decoder.original, None, [])
    decoder.probed.stop()
    ready = seconds_used()
    mutants = [try_mutant(trials, *chosen)
               for chosen in sample(trials, seed, int(setting("COUNT", "100")))]
    decoder.close()
    print(f"### {subject.name}\n\nSeed {seed}, from {len(decoder.faults)} possible faults. "
          f"{len(trials.slow)} slow cases are left out. Processor time: {ready - start:.0f} s, and "
          f"{(seconds_used() - ready) / max(len(mutants), 1):.1f} s for each fault."
          + " `--exec` was not run on whole applications." * (not trials.widens)
          + f" Scripts are in {decoder.folder}." * bool(setting("CACHE")) + "\n")
    print_table(mutants, bool(subject.adapter))
    is_met = meets("`--exec`", [(mutant, mutant.by_exec) for mutant in mutants],
                   C_TARGET if subject.build else PYTHON_TARGET, decoder)
    if subject.adapter:
        adapted = [(mutant, mutant.by_adapter) for mutant in mutants if mutant.by_adapter]
        is_met &= meets("The adapter", adapted, ADAPTER_TARGET, decoder)
    print(flush=True)
    return is_met


def main() -> int:
    chosen = list(subjects())
    if not chosen:
        return SKIPPED
    cache, scratch = Path(setting("CACHE", "cache")).resolve(), Path.cwd()
    cache.mkdir(parents=True, exist_ok=True)
    gathered = streams.gather(TPEGCHECK, SOURCE, cache, scratch)
    results = [measure(Decoder(subject, cache, scratch), gathered) for subject in chosen]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
