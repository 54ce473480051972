"""A sanitizer's report on tpegcheck fails a test module, whatever the module makes of it."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

RUNNER = Path(os.environ["TPEG_SOURCE_DIR"], "cmake/run_unittest.py")

FAULTY = """
#include <limits.h>
#include <stdlib.h>
int main(int count, char **words)
{
    char *volatile byte = malloc(1);
    free(byte);
    return words[1][0] == 'a' ? *byte : INT_MAX - 1 + count;
}
"""
MODULE = """
import subprocess, unittest
class Careless(unittest.TestCase):
    def test_it(self):
        print("status", subprocess.run({command!r}).returncode)
"""


@unittest.skipUnless(shutil.which("gcc"), "needs gcc")
class SanitizerReports(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        subprocess.run(["gcc", "-fsanitize=address,undefined", "-fno-sanitize-recover=all",
                        "-static-libasan", "-static-libubsan", "-xc", "-", "-o", "tpegcheck"],
                       cwd=cls.folder, input=FAULTY, text=True, check=True)
        shutil.copy(cls.folder / "tpegcheck", cls.folder / "subject")

    def run_module(self, *command):
        (self.folder / "test_careless.py").write_text(MODULE.format(command=command))
        return subprocess.run([sys.executable, RUNNER, "test_careless.py"], cwd=self.folder,
                              capture_output=True, text=True)

    def test_a_report_on_tpegcheck_fails_the_module_and_is_shown(self):
        for fault, words in [("address", "heap-use-after-free"), ("undefined", "overflow")]:
            with self.subTest(fault):
                done = self.run_module("./tpegcheck", fault)
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stdout, f"(?s)status 86.*reported on tpegcheck.*{words}")

    def test_a_sanitized_subject_reports_as_it_always_does(self):
        done = self.run_module("./subject", "address")
        self.assertEqual((done.returncode, done.stdout), (0, "status 1\n"))
        self.assertIn("heap-use-after-free", done.stderr)
