"""Hostile streams end as they should under caps on memory and processor time."""
import os
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

from hostile_shapes import SHAPES
from sender import LAB_MODEL

SIZE = 1 << 20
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
