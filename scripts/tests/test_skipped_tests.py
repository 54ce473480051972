"""The list of skipped tests, from real runs of CTest, unittest and cmocka."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(os.environ["TPEG_SOURCE_DIR"])

FILES = {
    "CTestTestfile.cmake": f"""
add_test([=[some.py]=] "{sys.executable}" "{ROOT}/cmake/run_unittest.py" test_some.py)
add_test(none.py "{sys.executable}" "{ROOT}/cmake/run_unittest.py" test_none.py)
add_test(unit ./unit)
add_test(slow true)
set_tests_properties(none.py PROPERTIES SKIP_RETURN_CODE 77)
""",
    "test_some.py": """
import unittest
class Some(unittest.TestCase):
    def test_runs(self): print("a long output\\n" * 1000)
    def test_waits(self): self.skipTest("needs: a radio")
""",
    "test_none.py": "import unittest\nraise unittest.SkipTest('needs a car')\n",
    "unit.c": """
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <cmocka.h>
static void runs(void **state) { print_message("chatter\\n"); }
static void explains(void **state) { print_message("needs a map\\n"); skip(); }
static void silent(void **state) { skip(); }
int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs), cmocka_unit_test(explains), cmocka_unit_test(silent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
""",
}


class SkippedTests(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.build = Path(folder.name, "debug")
        self.build.mkdir()
        for name, text in FILES.items():
            (self.build / name).write_text(text)

    def call(self, *command):
        return subprocess.run(command, cwd=self.build, check=True, stdout=subprocess.PIPE,
                              text=True).stdout

    def listed(self, *options):
        return self.call(sys.executable, ROOT / "scripts/lib/skipped_tests.py", *options,
                         self.build).splitlines()

    def test_each_is_named_under_its_reason(self):
        self.call("cc", "unit.c", "-lcmocka", "-o", "unit")
        self.call("ctest", "-E", "slow")
        self.assertEqual(self.listed("--left-out"), [
            "Skipped: it gives no reason", "  unit silent (debug)",
            "Skipped: needs a car", "  none.py test_none (debug)",
            "Skipped: needs a map", "  unit explains (debug)",
            "Skipped: needs: a radio", "  some.py Some.test_waits (debug)",
            "Skipped: the preset leaves it out", "  slow (debug)"])

    def test_what_the_caller_left_out_is_not_named(self):
        self.call("ctest", "-R", "slow")
        self.assertEqual(self.listed(), ["No test was skipped."])
