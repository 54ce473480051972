"""tpegcheck release: three steps and one verdict."""

import json
import re
import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from running import CASES, CONTROL, DUMP, TPEGCHECK, Scratch, only, proxy, wait_until

OUT = "tpegcheck-release"


def steps(text):
    return re.findall(r"(?m)^(?:Suite|Fuzz|Comparison) +(passed|failed|skipped|not done)", text)


class Release(Scratch):
    def release(self, status, *arguments, cases=CASES):
        return self.tpegcheck(status, "release", *only(cases), "--seconds", "0.2", "--jobs", "1",
                              *arguments).stdout

    def read(self, name):
        return (self.folder / OUT / name).read_text()

    def junit_failures(self):
        cases = ElementTree.fromstring(self.read("junit.xml")).iter("testcase")
        return [case.get("name") for case in cases if case.find("failure") is not None]

    def test_a_decoder_with_fixed_arrays_is_ready_until_a_memcpy_goes_unchecked(self):
        def build(*options):
            subprocess.run(["cc", "-g", "-fsanitize=address", *options, "-o", "decoder", "-x", "c",
                            Path(__file__).with_name("fixed_arrays.c.in")], cwd=self.folder,
                           check=True)

        build()
        (self.folder / "profile").write_text(self.tpegcheck(0, "profile", "--", "./decoder").stdout)
        check = ["release", "--profile", "profile", "--seconds", "0.3"]
        text = self.tpegcheck(0, *check, "--", "./decoder").stdout
        self.assertTrue(text.endswith("Release check: READY\n"))

        # Without its limits it has wrong results, in the very cases that will crash.
        profile = json.loads((self.folder / "profile").read_text())
        (self.folder / "limitless").write_text(json.dumps({**profile, "limits": {}}))
        self.tpegcheck(0, "run", "--profile", "limitless", "--baseline", "known",
                       "--update-baseline", "--", "./decoder")
        self.assertIn("serviceName/255-bytes wrong", (self.folder / "known").read_text())
        build("-DUNCHECKED")
        text = self.tpegcheck(1, "release", "--profile", "limitless", "--baseline", "known",
                              "--only", "sni/value", "--seconds", "0", "--out", "other", "--",
                              "./decoder").stdout
        self.assertEqual(steps(text), ["failed", "skipped", "skipped"])
        self.assertRegex(text, "(?s)stack-buffer-overflow.*lists it for a wrong.*--seconds 0")

    def test_the_report_that_is_kept_is_the_one_that_was_judged(self):
        spoil = f"test -d {OUT}/fuzz && echo spoilt > {OUT}/report.json; "
        self.release(0, "--exec", spoil + DUMP)
        self.assertEqual(self.read("report.json"), "spoilt\n")
        self.assertEqual(len(json.loads(self.read("last-passed.json"))["cases"]), len(CASES))

    def test_only_a_whole_check_that_passed_becomes_the_one_to_compare_with(self):
        text = self.release(0, "--", TPEGCHECK, "adapter")
        self.assertEqual(steps(text), ["passed", "passed", "skipped"])
        self.assertTrue(text.endswith("Release check: READY, LIMITED SCOPE\n"))
        first = self.read("report.json")
        self.assertEqual(self.read("last-passed.json"), first)

        # The baseline satisfies the suite, which leaves the comparison to object.
        (self.folder / "known").write_text(f"tpegcheck-baseline 1\n{CASES[1]}\n")
        text = self.release(1, "--baseline", "known", *proxy("refuse", CASES[1]))
        self.assertEqual(steps(text), ["passed", "passed", "failed"])
        self.assertEqual(self.junit_failures(), ["Comparison"])
        self.assertRegex(self.read("release.md"), f"(?s)NOT READY.*1 regressed.*{CASES[1]}")

        text = self.release(0, "--against", OUT, "--", TPEGCHECK, "adapter", cases=CASES[1:])
        self.assertIn("0 regressed, 1 fixed, 1 unchanged, 1 no longer run", text)
        self.assertEqual(self.read("last-passed.json"), first)

    def test_a_fuzz_finding_bars_the_release_unless_a_known_failure_has_its_cause(self):
        """The subject takes the controls, and crashes in one place on all else."""
        self.tpegcheck(0, "export", "--only", "*/control/*", "controls")
        (self.folder / "subject.sh").write_text(
            f'for c in controls/*/control/*.tpg; do cmp -s $c "$1" && exec {DUMP}; done\n'
            .replace("{}", '"$1"') + "echo 'parse.c:7:1: runtime error: overflow' >&2\n")
        subject = ["--exec", "sh subject.sh {}"]
        text = self.release(1, *subject, cases=[CONTROL])
        self.assertEqual(steps(text), ["passed", "failed", "skipped"])
        self.assertEqual(self.junit_failures(), ["Fuzz"])
        [finding] = json.loads(self.read("fuzz/findings.json"))["findings"]
        self.assertIn("parse.c:7", finding["cause"])
        self.assertIn(f"new: {finding['file']}\n", text)
        self.assertFalse((self.folder / OUT / "last-passed.json").exists())

        (self.folder / "known").write_text(f"tpegcheck-baseline 1\n{CASES[0]}\n")
        self.assertIn("0 new, 1 known",
                      self.release(0, "--baseline", "known", *subject, cases=[CONTROL, CASES[0]]))

    def test_an_interrupted_fuzz_is_incomplete(self):
        check = subprocess.Popen([TPEGCHECK, "release", *only(CASES), "--seconds", "600", "--jobs",
                                  "1", "--", TPEGCHECK, "adapter"], cwd=self.folder, text=True,
                                 stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(check.kill)
        self.assertTrue(wait_until((self.folder / OUT / "fuzz/findings.json").exists))
        check.send_signal(signal.SIGTERM)
        text = check.communicate(timeout=120)[0]
        self.assertEqual((check.returncode, steps(text)[:2]), (2, ["passed", "not done"]))
        self.assertIn("INCOMPLETE", self.read("release.md"))
        self.assertFalse((self.folder / OUT / "last-passed.json").exists())

    def test_it_needs_a_subject_and_a_readable_earlier_report_before_it_starts(self):
        self.assertIn("name a subject", self.tpegcheck(2, "release").stderr)
        done = self.tpegcheck(2, "release", "--against", "old.json", "--exec", "touch ran")
        self.assertIn("old.json", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])
