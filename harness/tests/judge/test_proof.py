"""The suite catches each planted fault, and passes a correct subject."""
import unittest

from proving import (FAULTS, MISBLAMED, OTHER_APPLICATIONS, VARIANTS, each, flags, is_within,
                     leading_clause, misses, run)
from shown_by_command import SHOWN_BY_COMMAND

# Variants that rule each other out, or of which one would hide another, are in different runs.
COMBINATIONS = [
    "",
    "third-sync-step cut-frame-searched bad-header-ends-multiplex damage-drops-component "
    "messages-by-count early-frames-held gst1-by-version defaults-filled-in "
    "writes-components-reversed writes-wide-lengths writes-zlib-stored same-version-replaces "
    "any-version-cancels reset-acts-once parts-merged-by-id",
    "third-sync-step-waits cut-frame-salvaged no-zlib bad-header-searched last-duplicate-wins "
    "damage-drops-component-frame sni-read-first major-version-checked unassigned-codes-null "
    "writes-full-selectors writes-padding cancellations-forgotten pti-deleted-at-expiry "
    "unlisted-parts-merged",
    "damage-drops-frame values-checked two-character-tables ignores-what-it-may "
    "repeats-reported-once writes-empty-lists writes-bare-cancellation "
    "expired-versions-remembered reset-by-arrival attribute-update-adds",
    "damage-refuses-input values-checked same-version-ignored writes-byte-order-mark",
]


def described(report):
    return [f"{case['id']}: {case['reason']}" for case in misses(report)][:10]


class CorrectSubject(unittest.TestCase):
    def test_every_variant_is_in_a_combination(self):
        self.assertEqual(set(" ".join(COMBINATIONS).split()), set(VARIANTS))

    def test_passes_strictly_with_each_freedom_that_the_standards_leave(self):
        runs = each(lambda names: run(["--strict"], flags("--variant", names.split())),
                    COMBINATIONS)
        for names, (status, report) in runs.items():
            with self.subTest(names):
                failures = [case["id"] for case in misses(report) if case["result"] == "fail"]
                self.assertEqual(failures, [], described(report))
                self.assertEqual(status, 0)
        self.assertEqual(described(runs[""][1]), [])

    def test_passes_strictly_as_a_plain_command(self):
        runs = each(lambda names: run(["--strict", "--quick", "--require", "sni,pti,pki"],
                                      flags("--variant", names.split()), as_command=True),
                    COMBINATIONS[::4])
        for names, (status, report) in runs.items():
            with self.subTest(names):
                self.assertEqual(status, 0, described(report))


def run_fault(name, selection):
    limit = "1" if "hangs" in name else "20"
    return run(["--timeout", limit, *OTHER_APPLICATIONS, *selection], ["--fault", name])[1]


def is_caught(name):
    """A short run comes first, to save time. The quick cases leave out most rules for receivers."""
    short = ["--only", "*/receive/*"] if FAULTS[name][0] == "receiver" else ["--quick"]
    return bool(misses(run_fault(name, short)) or misses(run_fault(name, [])))


class PlantedFaults(unittest.TestCase):
    """diagnosis/test_findings.py holds a sample of the others to their clauses."""
    maxDiff = None

    def test_each_is_caught(self):
        """The next test and test_command_score.py catch the others."""
        caught = each(is_caught, sorted(FAULTS.keys() - MISBLAMED.keys() - SHOWN_BY_COMMAND.keys()))
        self.assertEqual([name for name in caught if not caught[name]], [])

    def test_those_known_to_be_misblamed_still_are(self):
        self.assertEqual(each(lambda name: leading_clause(run_fault(name, [])), list(MISBLAMED)),
                         MISBLAMED)
        for name, clause in MISBLAMED.items():
            self.assertFalse(is_within(clause, FAULTS[name][1]), name)
