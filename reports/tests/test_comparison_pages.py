"""The pages of --compare and --side-by-side in a real browser."""
from documents import TITLE, all_failing, case, claimed, diagnosed, hostile, with_result
from pages import InBrowser


class Comparison(InBrowser):
    def test_the_verdict_leads_to_new_failures_by_finding_then_warnings_then_lost_scope(self):
        later = all_failing(1500, causes=30)
        for i, test in enumerate(later["cases"]):
            test.update(finding=f"Bug {i % 30}")
            if i >= 936:
                test.update(result="warn" if i < 940 else "unsupported", reason=f"No {i % 25}.")
        page = self.show(with_result(later, "pass"), later, mode=["--compare"])
        self.assertEqual(page.texts("h1 + p, h1 + p + p"), [
            "REGRESSION: 1,500 regressed, 0 fixed, 0 unchanged.",
            "What regressed: 936 new failures, 4 new warnings, and 560 cases no longer judged."])
        self.assertEqual(page.texts("h2"), ["New failures: 936 cases", "New warnings: 4 cases",
                                            "Passed before, but no longer judged: 560 cases"])
        self.assertEqual(len(page.texts("summary")), 30 + 4 + 25)
        self.assertCountEqual(page.texts("details td:first-child"),
                              [test["id"] for test in later["cases"]])
        page.click("details:nth-of-type(30) summary")
        self.assertRegex(page.evaluate("document.querySelector('[open]').innerText"),
                         r"(?s)^31 cases Bug 29.*Expected +412.*Rerun.*case/929\s+pass → fail")

    def test_subjects_have_names_and_requirements_their_text_and_reasons(self):
        other = claimed()
        other["subject"]["name"] = "other"
        page = self.show(diagnosed(), other, mode=["--side-by-side"])
        self.assertEqual(page.texts("th.strong")[-2:], ["example 2.1", "other 2.1"])
        self.assertEqual(page.texts(".scroll:last-of-type tr:last-child td"), [
            "18234-7 7.2.4" "CurrentCapacity has its layout. (pki.layout.CurrentCapacity)",
            "2 failed, 1 passed" + TITLE, "1 passed, 2 not judged" "No spaces."])

    def test_a_few_passes_among_cases_that_were_not_judged_are_not_green(self):
        for kind in ("not-claimed", "not-reported"):
            document = claimed()
            for name in ("pki/capacity/two-bytes", "pki/capacity/largest"):
                case(document, name)["reasonKind"] = kind
            page = self.show(document, mode=["--side-by-side"])
            self.assertEqual(page.texts("td.pass"), ["PASS", "2 passed"])

    def test_a_phone_needs_no_sideways_scrolling(self):
        later = hostile(diagnosed())
        for mode in ("--compare", "--side-by-side"):
            page = self.show(with_result(later, "pass"), later, mode=[mode], width=360)
            page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
            self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), 360)
