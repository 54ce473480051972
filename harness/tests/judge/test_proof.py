"""The suite catches each planted fault, blames the right clause, and passes a correct subject."""
import unittest

from proving import (FAULTS, MISBLAMED, OTHER_APPLICATIONS, VARIANTS, each, flags, is_within,
                     leading_clause, misses, run)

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

# Clauses whose cases these faults make miss, though the cause lies in another.
WRONG_LABELS = {"time-2100-leap": "18234-7 B.4.2", "int16-unsigned": "18234-3 8.3"}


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
    return run(["--strict", "--timeout", limit, *OTHER_APPLICATIONS, *selection],
               ["--fault", name])[1]


def blame(name, label):
    """The clause that is blamed for a fault. No label has a say in which cases a run holds.

    A short run comes first, to save time. Unless it bears out the label, a whole run decides.
    """
    if name not in MISBLAMED:
        # The quick cases leave out most rules for receivers.
        short = ["--only", "*/receive/*"] if FAULTS[name][0] == "receiver" else ["--quick"]
        clause = leading_clause(run_fault(name, short))
        if is_within(clause, label):
            return clause
    return leading_clause(run_fault(name, []))


def misblamed(labels):
    """Each fault that is not blamed within its label, and the clause that is blamed instead."""
    clauses = each(lambda name: blame(name, labels[name]), list(labels))
    return {name: clause or "nothing" for name, clause in clauses.items()
            if not is_within(clause, labels[name])}


class PlantedFaults(unittest.TestCase):
    maxDiff = None

    def test_each_is_caught_and_blamed_on_its_clause_or_is_known_to_be_misblamed(self):
        self.assertEqual(misblamed({name: row[1] for name, row in FAULTS.items()}), MISBLAMED)

    def test_a_wrong_label_is_refused_though_cases_of_its_clause_miss(self):
        for name, label in WRONG_LABELS.items():
            with self.subTest(name):
                report = run_fault(name, [])
                own = {rule["id"] for rule in report["requirements"] if rule["clause"] == label}
                self.assertTrue(any(case["requirement"] in own for case in misses(report)))
                self.assertIn(name, misblamed({name: [label]}))
