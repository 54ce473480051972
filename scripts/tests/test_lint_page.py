"""The lint of the page's scripts, on a page with two of them."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(os.environ["TPEG_SOURCE_DIR"], "scripts/lib/lint_page.py")


@unittest.skipUnless(shutil.which("eslint"), "needs eslint")
class LintPage(unittest.TestCase):
    def said(self, **scripts):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "index.html").write_text("<script>{{first.js}}\n{{second.js}}</script>")
            for name, text in {"first": 'const shared = "";\n', **scripts}.items():
                Path(folder, name + ".js").write_text(text)
            done = subprocess.run([sys.executable, SCRIPT, "index.html"], cwd=folder,
                                  capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (1 if done.stdout else 0, ""))
        return done.stdout

    def test_the_scripts_share_their_names(self):
        self.assertEqual(self.said(second="document.title ??= shared;\n"), "")

    def test_each_mistake_is_named_in_its_own_file(self):
        said = self.said(second="\ndocument.body.innerHTML = shraed;\n", third="")
        for problem in [r"first.js:1: .*no-unused-vars", r"second.js:2: .*no-undef",
                        r"second.js:2: .*markup", r"third.js:1: index.html does not include"]:
            self.assertRegex(said, problem)

    def test_a_syntax_error_is_named(self):
        self.assertRegex(self.said(second="if (shared {}\n"), r"^second.js:1: .*\[syntax\]")
