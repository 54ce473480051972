"""A field that a simpler case got wrong is set aside, and the rest of each message is judged."""
from running import EDITING, Scratch, only

SIMPLEST = "pki/control/plain"
OTHER = "pki/value/CurrentCapacity.availableSpaces/max"
FRAMING = "ssf/sync/padding-before-frame/01/pki"
OWN = "pki/value/MessageManagementContainer.versionID/*"
WRONG_VERSION = "versionID:v + 1"


class SetAside(Scratch):
    def cases(self, patterns, *edits):
        self.tpegcheck(1, "run", *only(patterns), "--", *EDITING, *edits)
        return {case["id"]: case for case in self.report()["cases"]}

    def test_only_the_cases_about_the_field_fail(self):
        cases = self.cases([SIMPLEST, OTHER, FRAMING, OWN], WRONG_VERSION)
        self.assertEqual([cases.pop(name)["result"] for name in (SIMPLEST, OTHER, FRAMING)],
                         ["fail", "pass", "pass"])
        self.assertEqual({case["result"] for name, case in cases.items()
                          if not name.endswith(("-message", "-stream"))}, {"fail"})

    def test_nothing_is_set_aside_where_no_case_of_the_run_would_report_it(self):
        self.assertEqual(self.cases([FRAMING], WRONG_VERSION)[FRAMING]["result"], "fail")
        self.tpegcheck(1, "fuzz", "--runs", "20", "--out", "fuzzed", "--", *EDITING, WRONG_VERSION)
        self.assertIn("versionID", (self.folder / "fuzzed/findings.json").read_text())

    def test_a_second_fault_is_found_behind_the_first(self):
        found = self.cases([OTHER], WRONG_VERSION, "availableSpaces:min(v, 32767)")[OTHER]
        self.assertEqual((found["result"], found["expected"], found["actual"]),
                         ("fail", "65535", "32767"))
        self.assertTrue(found["path"].endswith(".availableSpaces"))

    def test_one_constant_message_passes_nothing_by_it(self):
        # No case of the selection sends this message, so even the simplest one fails.
        other = "pki/skip/root/unknown-first"
        stream = self.tpegcheck(0, "show", "--raw", other, text=False).stdout
        for edits in ([f"constant:{stream.hex()}"], [f"constant:{stream.hex()}", "messages:v[:1]"]):
            cases = self.cases([SIMPLEST, "pki/value/CurrentCapacity*", "pki/code/Current*",
                                "ssf/sync/*/pki", "ssf/crc/*/pki", "ssf/frame/*/pki"], *edits)
            self.assertGreater(len(cases), 50)
            self.assertEqual([name for name, case in cases.items() if case["result"] == "pass"], [])
