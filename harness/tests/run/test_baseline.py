"""--baseline and --update-baseline."""

import shutil
import sys
from pathlib import Path

from running import CASES, PROXY, Scratch, only, proxy

HEADER = "tpegcheck-baseline 2\n"
RELEASED = Path(__file__).with_name("released")


class Baseline(Scratch):
    def setUp(self):
        super().setUp()
        self.good, self.bad, self.other = CASES
        self.file = self.folder / "known.txt"

    def run_suite(self, status, *arguments):
        """Runs two cases, of which the subject fails one."""
        return self.tpegcheck(status, "run", *only([self.good, self.bad]), "--baseline",
                              "known.txt", *arguments, *proxy("refuse", self.bad))

    def test_a_written_baseline_excuses_the_failures_that_it_lists(self):
        self.run_suite(0, "--update-baseline")
        lines = [line for line in self.file.read_text().splitlines() if not line.startswith("#")]
        self.assertEqual([line.split()[:2] for line in lines], [
            HEADER.split(), [self.bad, "wrong"], ["passed", "pki/skip/root/"]])
        # As an editor on Windows would save it again.
        self.file.write_text(self.file.read_text() + "# Straße", encoding="utf-16", newline="\r\n")
        self.assertIn("1 known failure", self.run_suite(0).stdout)

    def test_a_new_failure_an_unexpected_pass_and_a_stale_entry_each_fail_the_run(self):
        for entries, named in [([], self.bad), ([self.bad, self.good], self.good),
                               ([self.bad, "no/such/case"], "no/such/case")]:
            with self.subTest(named):
                self.file.write_text(HEADER + "\n".join(entries))
                self.assertIn(named, self.run_suite(1).stdout)
                for name in "junit.xml", "summary.md":
                    self.assertIn(named, (self.folder / "tpegcheck-report" / name).read_text())

    def test_an_update_keeps_comments_and_the_entries_of_cases_that_did_not_run(self):
        kept = f"# Ours\n{HEADER}\n  {self.other}\t# ticket 7\n"
        self.file.write_text(f"{kept}{self.good}\nno/such/case\n")
        self.run_suite(0, "--update-baseline")
        self.assertRegex(self.file.read_text(), f"^{kept}{self.bad} wrong .*\npassed .*\n$")

    def test_a_file_that_is_no_baseline_of_ours_is_refused_and_left_alone(self):
        for text, words in [("tpegcheck-baseline 3\n", "version 3"),
                            ("int main\n", "known.txt:1"),
                            (f"{HEADER}{self.bad} {self.good}\n", "known.txt:2")]:
            with self.subTest(words):
                self.file.write_text(text)
                done = self.tpegcheck(2, "run", "--baseline", "known.txt", "--update-baseline")
                self.assertIn(words, done.stderr)
                self.assertEqual(self.file.read_text(), text)

    def test_a_worse_kind_or_another_crash_is_a_new_failure(self):
        crashing = ["run", *only(CASES), "--baseline", "known.txt", *proxy("crash", self.bad)]
        for entry, status in [("wrong", 1), ("hang", 1), ("crash KeyError in a.py:f", 1),
                              ("crash", 0), ("", 0)]:
            with self.subTest(entry):
                self.file.write_text(f"{HEADER}{self.bad} {entry}\n")
                said = self.tpegcheck(status, *crashing).stdout
                self.assertEqual("The baseline lists it for" in said, status == 1)
        self.tpegcheck(0, *crashing[:1], "--update-baseline", *crashing[1:])
        self.assertIn(" crash LookupError in proxy_adapter.py:main", self.file.read_text())
        self.tpegcheck(0, *crashing)
        self.run_suite(0)

    def test_a_case_that_passed_and_is_no_longer_judged_fails_the_run(self):
        start = ["run", *only(CASES), "--baseline", "known.txt"]
        self.tpegcheck(0, *start, "--update-baseline", "--", *PROXY)
        self.assertIn("no longer judged",
                      self.tpegcheck(1, *start, *proxy("decline", self.bad)).stdout)
        self.tpegcheck(0, *start, "--update-baseline", *proxy("decline", self.bad))
        self.tpegcheck(0, *start, *proxy("decline", self.bad))

    def test_an_update_leaves_the_file_alone_when_nothing_passed(self):
        self.run_suite(0, "--update-baseline")
        before = self.file.read_text()
        self.tpegcheck(1, "run", *only(CASES), "--baseline", "known.txt", "--update-baseline", "--",
                       *PROXY, "refuse=*")
        self.assertEqual(self.file.read_text(), before)

    def test_an_adapter_and_a_baseline_of_release_0_1_still_work_and_upgrade(self):
        shutil.copy(RELEASED / "baseline.txt", self.file)
        start = ["run", "--only", "ssf/sync", "--only", "ssf/crc", "--baseline", "known.txt"]
        subject = ["--", sys.executable, RELEASED / "adapter.py"]
        self.assertIn("--update-baseline", self.tpegcheck(0, *start, *subject).stderr)
        self.assertIn("0 added, 0 removed",
                      self.tpegcheck(0, *start, "--update-baseline", *subject).stderr)
        self.assertNotIn("version 1", self.tpegcheck(0, *start, *subject).stderr)

    def test_version_1_accepts_any_failure_of_a_listed_case(self):
        self.file.write_text(f"tpegcheck-baseline 1\n{self.bad}\n")
        self.tpegcheck(0, "run", *only(CASES), "--baseline", "known.txt", *proxy("crash", self.bad))

    def test_a_missing_file_is_an_error(self):
        self.assertIn("--update-baseline",
                      self.tpegcheck(2, "run", "--baseline", "known.txt").stderr)
