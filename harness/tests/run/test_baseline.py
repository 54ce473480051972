"""--baseline and --update-baseline."""

from running import CASES, Scratch, only, proxy

HEADER = "tpegcheck-baseline 1\n"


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
        self.assertEqual(lines, [HEADER.strip(), self.bad])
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
        self.assertEqual(self.file.read_text(), f"{kept}{self.bad}\n")

    def test_a_file_that_is_no_baseline_of_ours_is_refused_and_left_alone(self):
        for text, words in [("tpegcheck-baseline 2\n", "version 2"),
                            ("int main\n", "known.txt:1"),
                            (f"{HEADER}{self.bad} {self.good}\n", "known.txt:2")]:
            with self.subTest(words):
                self.file.write_text(text)
                done = self.tpegcheck(2, "run", "--baseline", "known.txt", "--update-baseline")
                self.assertIn(words, done.stderr)
                self.assertEqual(self.file.read_text(), text)

    def test_a_missing_file_is_an_error(self):
        self.assertIn("--update-baseline",
                      self.tpegcheck(2, "run", "--baseline", "known.txt").stderr)
