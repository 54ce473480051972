"""The lint rule for the rooms, on small trees."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(os.environ["TPEG_SOURCE_DIR"], "scripts/lib/room_order.py")
HEADERS = [f"harness/src/{room}/x.h" for room in
           "commands release playout run campaign diagnosis judge form layout cli attic".split()]
HEADERS += ["reports/include/reports/x.h", "reports/src/write/x.h", "base/include/base/x.h"]


class RoomOrder(unittest.TestCase):
    def said(self, source, include):
        with tempfile.TemporaryDirectory() as folder:
            for name in [*HEADERS, source]:
                Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
                Path(folder, name).touch()
            Path(folder, source).write_text(f"#include <stdio.h>\n#include {include}\n")
            done = subprocess.run([sys.executable, SCRIPT, source], cwd=folder,
                                  capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (1 if done.stdout else 0, ""))
        return done.stdout

    def test_a_room_includes_itself_and_what_lies_below(self):
        for source, include in [
                ("harness/src/main.c", '"cli/x.h"'),
                ("harness/src/commands/options/a.c", '"cli/x.h"'),
                ("harness/src/cli/a.c", '"cli/x.h"'),
                ("harness/src/release/a.c", '"campaign/x.h"'),
                ("harness/src/run/a.c", '"x.h"'),
                ("harness/src/form/a.c", '"reports/x.h"'),
                ("harness/tests/form/test_a.c", '"commands/x.h"'),
                ("reports/src/stored/a.c", '"write/x.h"'),
                ("reports/src/a.c", '"base/x.h"'),
        ]:
            with self.subTest(source, include=include):
                self.assertEqual(self.said(source, include), "")

    def test_a_breach_is_named_with_its_line(self):
        for source, include, words in [
                ("harness/src/judge/a.c", '"diagnosis/x.h"', "above"),
                ("harness/src/judge/a.h", "<run/x.h>", "above"),
                ("harness/src/judge/a.c", '"../run/x.h"', "above"),
                ("harness/src/cases/families/a.c", '"judge/x.h"', "above"),
                ("harness/src/campaign/a.c", '"run/x.h"', "same row"),
                ("harness/src/form/a.c", '"layout/x.h"', "same row"),
                ("harness/src/cli/a.c", '"form/x.h"', "same row"),
                ("harness/src/release/a.c", '"cli/x.h"', "only for commands"),
                ("harness/src/run/a.c", '"attic/x.h"', "not a room"),
                ("reports/src/a.c", '"form/x.h"', "above"),
                ("base/src/a.c", '"../../harness/src/form/x.h"', "above"),
                ("base/include/base/a.h", '"reports/x.h"', "above"),
                ("base/src/a.c", '"write/x.h"', "above"),
        ]:
            with self.subTest(source, include=include):
                self.assertRegex(self.said(source, include), f"^{source}:2: .*{words}.*\n$")

    def test_a_file_outside_the_known_rooms_is_an_error(self):
        for name in ["attic/a.c", "base/a.c", "stray.c"]:
            with self.subTest(name):
                self.assertIn("not a room", self.said(f"harness/src/{name}", "<stdlib.h>"))
