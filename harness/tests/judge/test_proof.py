"""The suite catches each planted fault, blames the right clause, and passes a correct subject."""
import json
import unittest

from proving import (FAULTS, VARIANTS, blamed_clauses, each, flags, is_within, misses, run,
                     tpegcheck)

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
    "damage-refuses-input values-checked",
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


class PlantedFaults(unittest.TestCase):
    def test_each_is_caught_and_blamed_on_its_clause(self):
        """To be quick, each fault meets only the cases of its own clauses."""
        rules = json.loads(tpegcheck("list", "--brief", "--format", "json").stdout)["requirements"]

        def attempt(name):
            own = [rule["id"] for rule in rules
                   if rule["caseCount"] and is_within(rule["clause"], FAULTS[name][1])]
            limit = "1" if "hangs" in name else "20"
            return own and run(["--strict", "--timeout", limit, *flags("--only", own),
                                *flags("--skip", ["tec", "tfp", "eaw"])], ["--fault", name])[1]

        for name, report in each(attempt, list(FAULTS)).items():
            with self.subTest(name):
                self.assertTrue(report, "no requirement is in its clauses")
                blamed = blamed_clauses(report)
                self.assertTrue(any(is_within(clause, FAULTS[name][1]) for clause in blamed),
                                f"blamed on {sorted(blamed)}")
