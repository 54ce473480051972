"""Hostile streams end as they should under caps on memory and processor time."""
import json
import os
import random
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

from hostile_shapes import SHAPES
from sender import LAB_MODEL, component_frame, crc, service, tpegcheck
from sender_rules import BROKEN

SIZE = 1 << 20
ROUNDS = 200
# Far above what linear work needs in any build, and far below what quadratic work would.
SECONDS = 60
DATA = 48 << 20
IS_SANITIZED = b"__asan_init" in Path(os.environ["TPEGCHECK"]).read_bytes()


def apply_caps():
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    if not IS_SANITIZED:  # its shadow memory counts as data
        resource.setrlimit(resource.RLIMIT_DATA, (DATA, DATA))


class Hostile(unittest.TestCase):
    def test_each_shape_gets_its_verdict_or_a_refusal_that_names_the_limit(self):
        with tempfile.TemporaryDirectory() as scratch:
            model, stream = Path(scratch, "lab.tpm"), Path(scratch, "stream")
            model.write_text(LAB_MODEL)
            for shape, (status, build) in SHAPES.items():
                with self.subTest(shape):
                    stream.write_bytes(build(SIZE))
                    done = subprocess.run(
                        [os.environ["TPEGCHECK"], "validate", "--model", model, stream],
                        capture_output=True, text=True, preexec_fn=apply_caps)
                    self.assertEqual(done.returncode, status, done.stderr)
                    self.assertRegex(done.stderr if status == 2 else done.stdout,
                                     "the limit" if status == 2 else "\n(PASS|FAIL): ")


def mutated(stream, generator):
    """The plain service frames of a stream, with bytes changed behind sound CRCs."""
    result = b""
    while stream[:2] == b"\xff\x0f" and stream[6] == 1 and stream[10:11] == b"\0":
        end = 7 + int.from_bytes(stream[2:4], "big")
        multiplex, stream = stream[11:end], stream[end:]
        parts = []
        while len(multiplex) > 7:
            end = 5 + int.from_bytes(multiplex[1:3], "big")
            data = bytearray(multiplex[5:end - 2])
            if data and generator.random() < 0.5:
                data[generator.randrange(len(data))] = generator.choice(
                    [0, 1, 2, 3, 0x80, 0xFF, generator.randrange(256)])
            parts.append(component_frame(multiplex[0], data + crc(data)))
            multiplex = multiplex[end:]
        result += service(*parts)
    return result


class Mutated(unittest.TestCase):
    def test_any_content_gets_a_report_that_can_be_read_back(self):
        generator = random.Random(18234)
        seeds = [stream for _, stream in BROKEN.values() if len(stream) < 1000]
        with tempfile.TemporaryDirectory() as scratch:
            paths = [Path(scratch, f"{number}.tpg") for number in range(len(seeds))]
            for path, seed in zip(paths, seeds):
                path.write_bytes(b"".join(mutated(seed, generator) for _ in range(ROUNDS)))
            done = tpegcheck("validate", "--format", "json", *paths)
        self.assertEqual((done.returncode, done.stderr), (1, b""))
        self.assertEqual(len(json.loads(done.stdout)["inputs"]), len(seeds))
        self.assertEqual(tpegcheck("report", "-", stdin=done.stdout).returncode, 1)
