"""index.html in a real browser."""
import json
import re

from documents import (FIXTURES, HOSTILE_SHOWN, REPRODUCER, TITLE, all_failing, case, claimed,
                       diagnosed, fixture, hostile)
from pages import InBrowser

FINDINGS = "#findings .finding > summary b"
OPEN_FINDINGS = "#findings .finding[open] > summary b"
REQUIREMENTS = "#matrix .rule code"
CASES = "#cases .id"
CAPACITY = '[id="rule-pki.layout.CurrentCapacity"]'


class Page(InBrowser):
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

    def test_only_the_stored_mark_is_marked_in_the_output(self):
        document = diagnosed()
        page = self.show(document)
        self.assertEqual(page.texts(".output mark"), ["156"])
        self.assertEqual(page.texts(".output div:has(mark)"), ["frei für 156"])
        for start, size, marked in ((2, 3, ["üri"]), (22, 500, [])):
            case(document, "pki/capacity/two-bytes").update(outputMark=start, outputMarkSize=size)
            self.assertEqual(self.show(document).texts("mark"), marked)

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
        page.click('[id="case/pki/capacity/largest"] .link')
        self.assertIn("65535", page.texts("#cases .facts code"))

    def test_a_finding_in_brief_leads_to_it_whatever_the_filter(self):
        page = self.show(all_failing(8, causes=8))
        page.type("#search", "case/0")
        page.click("#brief tr:nth-child(5) a")
        self.assertIn("case/4", page.texts("#finding-5 .facts code"))

    def test_a_finding_has_its_own_title_and_clause_and_leads_to_a_pass(self):
        page = self.show(diagnosed())
        self.assertEqual(page.texts(OPEN_FINDINGS), [f"1. {TITLE}"])
        self.assertIn("18234-2 6.3.3.1", page.texts("#finding-1 > summary")[0])
        self.assertIn("availableSpaces differs.", page.texts("#finding-1 dd"))
        page.click("#finding-1 a[href^='#']")
        self.assertEqual(page.texts("#match h2"), ["Pass pki/capacity/zero"])

    def test_only_a_stream_beside_the_report_is_a_link(self):
        document = diagnosed()
        self.assertEqual(self.show(document).evaluate('$("a[download]").href'),
                         (self.path.parent / REPRODUCER).as_uri())
        names = ("javascript:a.tpg", "//host/a.tpg", "/a.tpg", "a/../../a.tpg", "%2e%2e/a.tpg",
                 "\\\\host\\a.tpg", "a.html")
        document = all_failing(len(names), causes=len(names))
        for test, name in zip(document["cases"], names):
            test["reproducer"] = name
        page = self.show(document)
        page.evaluate("refresh(true)")
        self.assertLessEqual(set(names), set(page.texts(".finding code")))
        self.assertEqual(page.texts("a[download]"), [])

    def test_a_failed_requirement_opens_to_its_findings_and_cases(self):
        page = self.show(diagnosed())
        page.click(f"{CAPACITY} .badge")
        self.assertEqual(page.texts(f"{CAPACITY} + tr li a"), [f"1. {TITLE}"])
        self.assertEqual(page.texts(f"{CAPACITY} + tr .id"),
                         ["pki/capacity/two-bytes", "pki/capacity/largest", "pki/capacity/zero"])
        page.click(f"{CAPACITY} + tr li a")
        self.assertLess(abs(page.top_of("#finding-1")), 100)

    def test_the_address_a_reload_and_going_back_give_the_same_view(self):
        def view():
            return (page.evaluate('$("#search").value'), page.texts("#findings .count"),
                    page.texts(OPEN_FINDINGS), 0 < page.top_of("#finding-22") < 900)

        page = self.show(all_failing(30, causes=30))
        page.type("#search", "case/2")
        page.click("#finding-22 > summary")
        opened = view()
        self.assertEqual(opened, ("case/2", ["11 of 30"], ["22. availableSpaces differs."], True))
        page.open(self.path, fragment=page.evaluate("location.hash"))
        self.assertEqual(view(), opened)
        page.reload()
        self.assertEqual(view(), opened)
        page.click("#clear")
        self.assertEqual(page.texts("#findings .count"), ["30"])
        page.back()
        self.assertEqual(view(), opened)

    def test_an_address_reaches_a_finding_past_the_first_page(self):
        page = self.show(all_failing(70, causes=70))
        page.open(self.path, fragment="#open=finding-66&at=finding-66&result=constructor")
        self.assertIn("case/65", page.texts("#finding-66 code"))

    def test_the_counts_of_the_first_screen_add_up(self):
        document = all_failing(40, causes=13)
        for test in document["cases"][24:]:
            test["result"] = "warn"
        page = self.show(document)
        self.assertIn("24 of 40 cases failed, in 13 findings. 16 cases gave a warning, in those "
                      "findings.", page.texts("#verdict p"))
        *parts, whole = map(int, page.texts(".totals b"))
        self.assertEqual((sum(parts), whole), (40, 40))
        for column, expected in ((2, 24), (3, 16)):
            cells = page.texts(f"#brief td:nth-child({column})")
            *parts, whole = (int(text or 0) for text in cells)
            self.assertEqual((sum(parts), whole), (expected, expected))

    def test_a_search_ignores_hyphens_and_puts_failures_first(self):
        document = fixture()
        for name in ("ssf/sync/plain", "pti/empty", "pki/capacity/largest"):
            case(document, name)["id"] += "/UTF-8"
        page = self.show(document)
        page.type("#search", "utf8")
        self.assertEqual(page.texts("#cases .badge"), ["Fail", "Warn", "Pass"])
        self.assertEqual(page.texts("#matrix .rule code")[0], "pki.layout.CurrentCapacity")
        self.assertIn("pki/capacity/largest/UTF-8", page.texts("#finding-1 .facts code"))

    def test_a_search_for_an_id_shows_that_case_with_its_bytes(self):
        page = self.show(diagnosed())
        page.type("#search", "pki/capacity/largest")
        self.assertEqual(page.texts("#match h2"), ["Fail pki/capacity/largest"])
        self.assertEqual(page.texts("#match .hex span"), ["83", "ff", "7f"])
        self.assertLess(page.top_of("#match .hex"), 900)
        page.open(self.path, fragment="#q=pti/empty")
        self.assertEqual(page.texts("#match .command pre"), ["tpegcheck show pti/empty"])

    def test_the_button_copies_the_command_that_runs_a_case_again(self):
        page = self.show(fixture())
        page.call("Browser.grantPermissions",
                  permissions=["clipboardReadWrite", "clipboardSanitizedWrite"])
        page.click("#finding-1 .copy")
        page.wait_for('$("#finding-1 [role=status]").textContent === "Copied"')
        self.assertEqual(page.evaluate("navigator.clipboard.readText()"),
                         case(fixture(), "pki/capacity/two-bytes")["rerun"])

    def test_the_keyboard_reaches_a_finding_its_bytes_and_a_requirement(self):
        def tab_to(selector):
            for _ in range(40):
                if page.evaluate(f"document.activeElement.matches({json.dumps(selector)})"):
                    return
                page.press("Tab")
            self.fail(f"Tab does not reach {selector}")

        page = self.show(fixture())
        tab_to("#brief a")
        page.press("Enter")
        self.assertEqual(page.evaluate("document.activeElement.parentNode.id"), "finding-1")
        tab_to(".fields")
        page.press("ArrowDown")
        self.assertEqual(page.texts(".hex .lit"), ["03"])
        tab_to(f"{CAPACITY} button")
        page.press("Enter")
        self.assertEqual(len(page.texts(f"{CAPACITY} + tr .id")), 3)

    def test_what_a_subject_says_stays_text(self):
        for name in ("run", "validate"):
            page = self.show(hostile(fixture(name)))
            self.assertTrue(page.texts("h1")[0].endswith(HOSTILE_SHOWN))
            self.assertTrue(page.texts(FINDINGS)[0].endswith(HOSTILE_SHOWN))
            self.assertEqual(page.texts("img"), [])
            self.assertEqual(len(page.texts("script")), 3)

    def test_a_phone_needs_no_sideways_scrolling(self):
        for document in (fixture(), fixture("validate"), claimed(), diagnosed()):
            page = self.show(hostile(document), width=360)
            page.click(".rule .badge")
            self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), 360)

    def test_with_every_case_failing_the_page_stays_small_and_searchable(self):
        page = self.show(all_failing(10000, causes=2500))
        self.assertLess(page.evaluate("document.querySelectorAll('*').length"), 2000)
        self.assertLess(self.path.stat().st_size, 1 << 20)
        page.click("#findings .list > div > div > .more")
        self.assertEqual(len(page.texts(FINDINGS)), 100)
        page.type("#search", "case/9999")
        self.assertEqual(page.texts(CASES), ["case/9999"])

    def test_printing_opens_every_finding(self):
        page = self.show(all_failing(8, causes=8))
        self.assertEqual(len(page.texts(".finding[open]")), 1)
        page.evaluate("""addEventListener("beforeprint", () =>
            window.printed = document.querySelectorAll(".finding[open] .bytes").length)""")
        self.assertTrue(page.print().startswith(b"%PDF"))
        self.assertEqual(page.evaluate("window.printed"), 8)

    def test_on_paper_each_failed_requirement_names_its_finding(self):
        text = self.show(diagnosed()).printed_text()
        for requirement, finding in (("pki.layout.CurrentCapacity", f"Finding 1: {TITLE}"),
                                     ("ssf.sync.search", "Finding 2: The subject crashed.")):
            self.assertRegex(text, rf"{requirement}\s+{re.escape(finding)}")

    def test_on_paper_each_cut_is_marked(self):
        document = all_failing(204, causes=203)
        document["cases"][0].update(output="line\n" * 30, evidence={"offset": 0, "hex": "00" * 320})
        for test in document["cases"]:
            test["size"] = 500
        text = self.show(document).printed_text()
        for mark in ("193 more findings", "… 3 more not printed", "… 21 earlier lines",
                     "… 11 more rows", "320 of its 500 bytes", "… 1 more case of this finding",
                     "and 175 more", "The list of cases is not printed"):
            self.assertIn(mark, text)
