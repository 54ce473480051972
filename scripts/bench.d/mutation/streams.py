"""The streams on which decoders are compared: the suite's cases, and valid ones from elsewhere."""
import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

from .samples import Sampler

SAMPLES = 250  # for each application


class Streams(NamedTuple):
    cases: dict[str, bytes]  # those of --exec, by id
    valid: list[bytes]  # the suite's come last


def exec_cases(tpegcheck: str, scratch: Path) -> dict[str, bytes]:
    folder = scratch / "export"
    subprocess.run([tpegcheck, "export", folder], check=True, stdout=subprocess.DEVNULL)
    manifest = json.loads((folder / "manifest.json").read_text())
    cases = {case["id"]: (folder / case["stream"]["file"]).read_bytes()
             for case in manifest["cases"] if case["exec"]}
    shutil.rmtree(folder)
    return cases


def is_valid(tpegcheck: str, stream: bytes) -> bool:
    line = [tpegcheck, "validate", "-"]
    return bool(stream) and subprocess.run(line, input=stream, capture_output=True).returncode == 0


def random_samples(tpegcheck: str, cache: Path) -> list[bytes]:
    """They are the same for every seed, so that what they reach is found only once."""
    path = cache / "samples.json"
    if not path.exists():
        sampler = Sampler(tpegcheck, 0)
        drawn = [sampler.stream(name) for _ in range(SAMPLES) for name in sampler.applications]
        path.write_text(json.dumps([each.hex() for each in drawn if is_valid(tpegcheck, each)]))
    return [bytes.fromhex(text) for text in json.loads(path.read_text())]


def recordings(tpegcheck: str, source: Path) -> list[bytes]:
    """Those of the fuzz corpus and of $TPEG_CAPTURES that `validate` accepts."""
    captures = os.environ.get("TPEG_CAPTURES")
    folders = [source / "corpus/stream"] + ([Path(captures)] if captures else [])
    found = [path.read_bytes() for folder in folders for path in sorted(folder.glob("*.tpg"))]
    return [stream for stream in found if is_valid(tpegcheck, stream)]


def gather(tpegcheck: str, source: Path, cache: Path, scratch: Path) -> Streams:
    cases = exec_cases(tpegcheck, scratch)
    ours = [stream for name, stream in cases.items() if name.split("/")[1] == "value"]
    return Streams(cases, random_samples(tpegcheck, cache) + recordings(tpegcheck, source) + ours)
