"""index.html in a real browser."""
import json
import tempfile
import unittest
from pathlib import Path

from browser import CHROMIUM, Browser
from documents import FIXTURES, HOSTILE_SHOWN, all_failing, case, claimed, fixture, hostile, render

FINDINGS = "#findings .finding > summary b"
REQUIREMENTS = "#matrix tbody code"
CASES = "#cases tbody td:nth-child(2)"


@unittest.skipUnless(CHROMIUM, "chromium is not installed")
class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def show(self, document, width=1280):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = Path(folder.name) / "index.html"
        path.write_text(render(document, "html").stdout, encoding="utf-8")
        self.browser.open(path, width)
        return self.browser

    def tearDown(self):
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown"), [])
        self.assertEqual(self.browser.seen("Log.entryAdded"), [])
        requests = self.browser.seen("Network.requestWillBeSent")
        self.assertEqual([r["request"]["url"].split("/")[-1] for r in requests], ["index.html"])

    def test_it_opens_with_verdict_subject_and_scope(self):
        opening, = self.show(fixture()).texts("main > :first-child")
        for text in ("example 2.1", "FAIL", "3 of 7 cases failed", "through an adapter", "sni, pki",
                     "test evidence", "not a certificate from ISO or TISA"):
            self.assertIn(text, opening)

    def test_the_matrix_gives_each_requirement_its_basis_and_result(self):
        page = self.show(fixture())
        self.assertEqual(page.texts("#matrix td:nth-child(4)"),
                         ["standard", "standard", "inferred", "corroborated"])
        self.assertEqual(page.texts("#matrix td .badge"),
                         ["Failed", "Untestable", "Warned", "Failed"])

    def test_the_claim_and_what_was_not_tested_stand_in_the_verdict(self):
        page = self.show(hostile(claimed()))
        self.assertEqual(page.texts("#verdict .label"), ["PASS"])
        self.assertEqual(page.texts("#verdict dt"), ["Claim", "Gaps", "Coverage"])
        self.assertEqual(page.texts("#verdict dd p")[0], "It decodes SNI and PKI." + HOSTILE_SHOWN)
        self.assertEqual(page.texts("img"), [])

    def test_only_what_was_shown_is_called_met(self):
        page = self.show(claimed())
        self.assertEqual(page.texts("#roles .badge"), ["Met", "Not tested", "Not tested"])
        self.assertEqual(page.texts("#chart .badge"), ["Met", "Out of scope", "Mostly not judged"])
        self.assertEqual(page.texts("#matrix .badges .badge"),
                         ["1 met", "1 not tested", "1 out of scope", "1 mostly not judged"])
        self.assertEqual(page.texts("#outside td"), ["2", "No PTI."])
        self.assertEqual(page.texts("#unsupported td"), ["2", "No spaces."])

    def test_a_shared_rule_has_its_own_row_and_its_whole_clause(self):
        page = self.show(json.loads((FIXTURES / "0.1.0/validation.json").read_text()))
        page.click(".standard:last-child .name")
        self.assertEqual(page.texts("#matrix summary b"), ["Message management"])
        self.assertIn("18234-7 B.4.1", page.texts("#matrix td:first-child"))

    def test_a_pass_that_is_no_longer_judged_is_listed(self):
        document = fixture()
        case(document, "pti/plain")["passedInBaseline"] = True
        self.assertEqual(self.show(document).texts("#baseline td code"), ["pti/plain"])

    def test_a_validation_shows_its_services_and_places(self):
        page = self.show(fixture("validate"))
        self.assertIn("City parking", page.texts("#inputs td"))
        self.assertIn("0x1234 componentFrames[1]", page.texts("#findings code"))

    def test_pointing_at_a_field_lights_its_bytes_and_back(self):
        page = self.show(fixture())
        self.assertEqual(page.texts(".hex .fault"), ["01", "9c"])
        page.point_at(".fields div:nth-child(2)")
        self.assertEqual(page.texts(".hex .lit"), ["05", "04"])
        page.point_at(".hex span:last-child")
        self.assertEqual(page.texts(".fields .lit b"), ["fillState"])
        self.assertEqual(page.texts(".hex .lit"), ["03"])

    def test_the_wrong_value_is_marked_in_the_output(self):
        document = fixture()
        case(document, "pki/capacity/two-bytes").update(actual="156", output="id = 4\nfree = 156\n")
        self.assertEqual(self.show(document).texts(".output div:nth-child(2) mark"), ["156"])

    def test_search_narrows_every_list_until_it_is_cleared(self):
        page = self.show(fixture())
        page.type("#search", "CRASHED garbage")
        self.assertEqual(page.texts(FINDINGS), ["2. The subject crashed."])
        self.assertEqual(page.texts(REQUIREMENTS), ["ssf.sync.search"])
        self.assertEqual(page.texts(CASES), ["ssf/sync/garbage"])
        page.click("#clear")
        self.assertEqual(len(page.texts(CASES)), 7)

    def test_the_result_filter_keeps_that_result(self):
        page = self.show(fixture())
        page.evaluate("""$("#result").value = "unsupported";
                         $("#result").dispatchEvent(new Event("input", {bubbles: true}))""")
        self.assertEqual(page.texts(CASES), ["pti/plain"])
        self.assertEqual(page.texts(FINDINGS), [])

    def test_a_clause_of_the_chart_leads_to_its_requirements_and_cases(self):
        page = self.show(fixture())
        self.assertEqual(page.texts(".clauses button"), ["7.3", "6.3", "7.2"])
        page.click(".standard:last-child .clauses button")
        self.assertEqual(page.texts(REQUIREMENTS), ["pki.layout.CurrentCapacity"])
        page.click("#cases tr:nth-child(2) .link")
        self.assertIn("65535", page.texts("#cases .facts code"))

    def test_a_finding_in_brief_leads_to_it_whatever_the_filter(self):
        page = self.show(all_failing(8, causes=8))
        self.assertEqual(page.texts("#brief a"), ["3 more findings"])
        page.type("#search", "case/0")
        page.click("#brief li:nth-child(5) button")
        self.assertIn("case/4", page.texts(".finding:nth-child(5) .facts code"))

    def test_what_a_subject_says_stays_text(self):
        for name in ("run", "validate"):
            page = self.show(hostile(fixture(name)))
            self.assertTrue(page.texts("h1")[0].endswith(HOSTILE_SHOWN))
            self.assertTrue(page.texts(FINDINGS)[0].endswith(HOSTILE_SHOWN))
            self.assertEqual(page.texts("img"), [])
            self.assertEqual(len(page.texts("script")), 2)

    def test_a_phone_needs_no_sideways_scrolling(self):
        for document in (fixture(), fixture("validate"), claimed()):
            page = self.show(hostile(document), width=360)
            self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), 360)

    def test_with_every_case_failing_the_page_stays_small_and_searchable(self):
        page = self.show(all_failing(10000, causes=2500))
        self.assertLess(page.evaluate("document.querySelectorAll('*').length"), 2000)
        page.click("#findings .list > div > .more")
        self.assertEqual(len(page.texts(FINDINGS)), 100)
        page.type("#search", "case/9999")
        self.assertEqual(page.texts(CASES), ["case/9999"])

    def test_printing_opens_every_finding(self):
        page = self.show(all_failing(8, causes=8))
        self.assertEqual(len(page.texts(".finding[open]")), 3)
        page.evaluate("""addEventListener("beforeprint", () =>
            window.printed = document.querySelectorAll(".finding[open] .bytes").length)""")
        self.assertTrue(page.print().startswith(b"%PDF"))
        self.assertEqual(page.evaluate("window.printed"), 8)
