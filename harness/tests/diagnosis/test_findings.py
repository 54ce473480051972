"""One bug gives one finding, whose title says what the input has. `scripts/bench findings` tries
every planted fault; this is a sample."""
import functools
import json
import random
import sys
import unittest
from collections import Counter

from proving import FAULTS, MISBLAMED, SUBJECT, each, findings_of, flags, is_within, shows_both
from running import Scratch, only

CHANCE = random.Random(13)
PAIRS = [tuple(CHANCE.sample(list(FAULTS), 2)) for _ in range(10)]


@functools.cache
def alone():
    return each(lambda name: findings_of([name]), [name for pair in PAIRS for name in pair])


class Sample(unittest.TestCase):
    def test_a_fault_has_about_one_finding_and_a_title_few_faults(self):
        titles = Counter(title for findings in alone().values() for title, _, _ in findings)
        self.assertTrue(all(alone().values()))
        self.assertLessEqual(sum(titles.values()), 1.2 * len(alone()), titles)
        self.assertLessEqual(max(titles.values()), 4)

    def test_the_first_finding_names_a_clause_that_the_fault_breaks(self):
        self.assertEqual({name: findings[0][1] for name, findings in alone().items()
                          if not is_within(findings[0][1], FAULTS[name][1])},
                         {name: MISBLAMED[name] for name in alone() if name in MISBLAMED})

    def test_nine_pairs_in_ten_give_both_findings(self):
        together = each(findings_of, PAIRS)
        hidden = [pair for pair in PAIRS if not shows_both(together[pair], *map(alone().get, pair))]
        self.assertLessEqual(len(hidden), 1, hidden)

    def test_a_command_with_two_faults_gets_the_two_findings(self):
        found = findings_of(["component-length-one-byte", "spaces-signed"], True,
                            only(["pki/*/Current*", "pki/form", "pki/text/latin*"]))
        self.assertEqual(sorted(clause for _, clause, _ in found),
                         ["18234-2 6.3.3.1", "18234-7 7.2.4"], found)


class Titles(Scratch):
    FAULTS = ["component-length-one-byte", "one-sni-for-all", "int16-unsigned", "gst7-minor-first",
              "latin-9-as-latin-1"]
    CASES = only(["pki/form", "pki/value/C*", "pki/text/latin*", "sni/route/*/pki", "sni/control",
                  "sni/value/Corner*", "sni/value/GST7*", "pki/control", "pki/count"])

    def run_faulty(self, out, *options):
        self.tpegcheck(1, "run", *self.CASES, *options, "--out", out, "--", sys.executable,
                       str(SUBJECT / "adapter.py"), *flags("--fault", self.FAULTS))
        return self.report(out)

    def test_each_names_its_feature_and_merged_shards_give_the_same(self):
        whole = self.run_faulty("whole")
        titles = {finding["requirement"]: finding["title"] for finding in whole["findings"]}
        self.assertEqual(len(whole["findings"]), len(self.FAULTS), titles)
        for rule, words in [("ssf.component.long", "a lengthComp of"),
                            ("sni.route", "route one SCID differently"),
                            ("typ.integers", "A negative IntSiLi is misread"),
                            ("sni.layout.GST7Line", "GST7Line"),
                            ("ssf.character-tables", "Text in character table 15 is misread")]:
            self.assertIn(words, titles[rule])

        cases = {case["id"]: case for case in whole["cases"]}
        examples = [cases[finding["cases"][0]] for finding in whole["findings"]]
        self.assertEqual({cases[case["nearestPass"]]["result"] for case in examples}, {"pass"})
        self.assertEqual({f"findings/{path.name}" for path in self.folder.glob("whole/findings/*")},
                         {case["reproducer"] for case in examples})
        self.assertEqual(len({case["reproducer"] for case in examples}), len(examples))

        for shard in "12":
            self.run_faulty(shard, "--shard", f"{shard}/2")
        self.tpegcheck(1, "report", "--merge", "--out", "merged", "1", "2")
        for key in ("findings", "cases", "summary"):
            self.assertEqual(self.report("merged")[key], whole[key])

        # Another tpegcheck cannot tell the features of the cases, and keeps what the shards say.
        for shard in "12":
            stored = self.report(shard)
            stored["run"]["suiteSha256"] = "0" * 64
            (self.folder / shard / "report.json").write_text(json.dumps(stored))
        done = self.tpegcheck(1, "report", "--merge", "--out", "other", "1", "2")
        self.assertIn("another suite", done.stderr)
        self.assertEqual({finding["title"] for finding in self.report("other")["findings"]},
                         {finding["title"] for shard in "12"
                          for finding in self.report(shard)["findings"]})

    def test_cases_stay_under_their_own_requirement(self):
        faulty = self.run_faulty("faulty")
        self.tpegcheck(0, "run", *self.CASES, "--out", "sound")
        self.assertEqual([(case["id"], case["requirement"]) for case in faulty["cases"]],
                         [(case["id"], case["requirement"])
                          for case in self.report("sound")["cases"]])
