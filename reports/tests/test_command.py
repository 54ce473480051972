"""tpegcheck report on stored reports."""
import json
import os
import re
import resource
import signal
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from documents import (FIXTURES, HOSTILE_SHOWN, REPRODUCER, TITLE, all_failing, case, claimed,
                       diagnosed, fixture, hostile, render, tpegcheck, with_result)

RUN = FIXTURES / "run-v1.json"


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def store(self, name, document):
        (self.folder / name).write_text(json.dumps(document))
        return self.folder / name

    def assert_refused(self, result, cause):
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertIn(cause, result.stderr)


class Rendering(InFolder):
    def test_a_finding_explains_itself(self):
        result = tpegcheck("report", RUN)
        self.assertEqual(result.returncode, 1)
        for line in (r"FAIL availableSpaces differs\. \(2 cases\)",
                     r"Clause +18234-7 7\.2\.4, required, basis standard", "Expected +412",
                     "Actual +1", r"Path +\S+availableSpaces", "> 0004 +01 9c",
                     "Rerun +tpegcheck run --only pki/capacity/two-bytes",
                     "1 +The subject does not declare pti", "2 new failures"):
            self.assertRegex(result.stdout, line)

    def test_every_form_has_the_title_the_clause_the_nearest_pass_and_the_stream(self):
        for form in ("text", "markdown", "junit"):
            with self.subTest(form=form):
                self.assertRegex(render(diagnosed(), form).stdout,
                                 f"(?s){TITLE}.*18234-2 6.3.3.1, required.*pki/capacity/zero.*"
                                 + REPRODUCER)

    def test_a_requirement_names_the_findings_of_its_cases(self):
        self.assertRegex(render(diagnosed(), "text").stdout, r"✘ 7.2.4 .*\n +see finding 1\n")

    def test_carets_stand_under_the_stored_mark_widened_to_whole_characters(self):
        document = diagnosed()
        self.assertIn("| frei für 156\n" + " " * 25 + "^^^\n", render(document, "text").stdout)
        for start, size, carets in ((2, 3, 3), (22, 500, 0)):
            case(document, "pki/capacity/two-bytes").update(outputMark=start, outputMarkSize=size)
            self.assertEqual(render(document, "text").stdout.count("^"), carets)

    def test_long_output_is_shown_around_the_mark_or_else_at_its_end(self):
        for separator in "\n,":
            document = fixture()
            output = separator.join(f"item {i}" for i in range(200))
            case(document, "pki/capacity/two-bytes").update(
                output=output, outputMark=output.index("100"), outputMarkSize=3)
            self.assertRegex(render(document, "text").stdout,
                             r"(?s)Output.*….*item 99.*item 101.*…")
        case(document, "pki/capacity/two-bytes").update(output="a\n" * 9 + "end", outputMarkSize=0)
        self.assertRegex(render(document, "text").stdout, r"(?s)… 4 earlier lines.*\| end\n")

    def test_the_findings_in_brief_add_up_to_the_verdict(self):
        document = all_failing(60, causes=25)
        for test in document["cases"][22:]:
            test["result"] = "warn"
        text = render(document, "text").stdout
        self.assertIn("22 of 60 cases failed, in 22 findings. 38 cases gave a warning: 32 in those "
                      "findings, and 6 in 3 other findings.", text)
        *rows, whole = re.search(r"(?s) failed  warned\n(.*in all)", text)[1].splitlines()
        self.assertEqual(whole.split(), ["22", "38", "in", "all"])
        for column, expected in ((slice(7), 22), (slice(7, 15), 38)):
            self.assertEqual(sum(int(row[column].strip() or 0) for row in rows), expected)

    def test_markdown_fits_the_page_of_a_ci_job(self):
        later = all_failing(1500, causes=1500)
        for test in later["cases"]:
            test["id"] += "`" * 400
        later["scope"]["claim"] = ["|" * 16000] * 40
        paths = self.store("a.json", with_result(later, "pass")), self.store("b.json", later)
        for arguments in (paths[1:], ["--compare", "-v", *paths], ["--side-by-side", *paths]):
            text = tpegcheck("report", "--format=markdown", *arguments).stdout
            self.assertLess(len(text.encode()), 1 << 20)
            self.assertIn("|\n\n**The rest is cut", text)

    def test_a_stored_verdict_is_not_believed(self):
        document = fixture()
        document["summary"]["ci"]["success"] = True
        document["summary"]["lab"]["verdict"] = "pass"
        result = render(document, "json")
        self.assertEqual(result.returncode, 1)
        self.assertEqual(json.loads(result.stdout)["summary"]["lab"]["verdict"], "fail")

    def test_the_text_stays_short_with_every_case_failing(self):
        lines = render(all_failing(3000, causes=1000), "text").stdout.splitlines()
        self.assertLess(len(lines), 250)
        self.assertIn("FAIL: 3,000 of 3,000 cases failed, in 1,000 findings.", lines)

    def test_a_report_saved_on_windows_reads_the_same(self):
        path = self.folder / "report.json"
        path.write_bytes(RUN.read_text().replace("\n", "\r\n").encode("utf-16"))
        self.assertEqual(tpegcheck("report", self.folder).stdout, tpegcheck("report", RUN).stdout)

    def test_whole_numbers_may_have_a_point(self):
        document = json.loads(RUN.read_text(), parse_int=float)
        self.assertEqual(render(document, "text").stdout, render(fixture(), "text").stdout)

    def test_a_full_disk_is_an_error_and_spares_the_old_file(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        (self.folder / "report.json").write_text("old")
        # The limit would also cut the counters of a coverage build, which all tests share.
        with tempfile.TemporaryDirectory() as counters:
            result = tpegcheck("report", RUN, "--out", self.folder, preexec_fn=limit_files,
                               env={**os.environ, "GCOV_PREFIX": counters})
        self.assert_refused(result, "report.json")
        self.assertEqual(os.listdir(self.folder), ["report.json"])
        self.assertEqual((self.folder / "report.json").read_text(), "old")


class JUnit(unittest.TestCase):
    def outcomes(self, document):
        root = ElementTree.fromstring(render(document, "junit").stdout)
        for suite in (root, *root):
            self.assertEqual(int(suite.get("tests")), len(suite.findall(".//testcase")))
            self.assertEqual(int(suite.get("failures")), len(suite.findall(".//failure")))
        return {test.get("name"): [child.tag for child in test] for test in root.iter("testcase")}

    def test_only_new_failures_fail(self):
        self.assertEqual(self.outcomes(fixture()), {
            "verdict": ["failure", "system-out"], "ssf/sync/plain": [],
            "ssf/sync/garbage": ["skipped"], "pti/plain": ["skipped"], "pti/empty": ["system-out"],
            "pki/capacity/two-bytes": ["failure"], "pki/capacity/largest": ["failure"],
            "pki/capacity/zero": []})

    def test_an_unexpected_pass_fails(self):
        document = fixture()
        case(document, "ssf/sync/plain")["inBaseline"] = True
        self.assertEqual(self.outcomes(document)["ssf/sync/plain"], ["failure"])

    def test_a_pass_that_is_no_longer_judged_fails(self):
        document = fixture()
        case(document, "pti/plain")["passedInBaseline"] = True
        self.assertEqual(self.outcomes(document)["pti/plain"], ["failure"])

    def test_a_run_of_nothing_fails(self):
        self.assertIn("failure", self.outcomes(dict(fixture(), cases=[]))["verdict"])


class Claims(InFolder):
    def test_claim_gaps_and_what_was_not_tested_follow_the_verdict_whole(self):
        document = claimed()
        order = ["PASS", "3 of 5 cases in scope passed", *document["scope"]["claim"],
                 *document["scope"]["gaps"],
                 "Not tested: Encoding; Receiving; Public transport information (18234-5).",
                 "Mostly not judged: Parking information (18234-7).",
                 "2 cases were out of scope. Reason: No PTI (2).", "Reason: No spaces (2)."]
        for form in ("text", "markdown", "html", "json", "junit"):
            with self.subTest(form=form):
                result = render(document, form)
                self.assertEqual(result.returncode, 0)
                self.assertNotIn("LIMITED", result.stdout)
                self.assertRegex(" ".join(result.stdout.split()), ".*".join(map(re.escape, order)))

    def test_no_form_calls_a_mostly_unjudged_row_met(self):
        for form, pattern in (("text", r"\? 18234-7"),
                              ("markdown", r"Parking information \| mostly not judged"),
                              ("junit", r'"18234-7".*\n.*value="mostly not judged"'),
                              ("json", r'CurrentCapacity.*"standing":"mostly-not-judged"')):
            self.assertRegex(render(claimed(), form).stdout, pattern)

    def test_cases_out_of_scope_are_listed_apart(self):
        self.assertRegex(render(claimed(), "text").stdout,
                         r"Out of scope: 2 cases\n +2 +No PTI.\n\nUnsupported: 2 cases\n +2 +No sp")
        self.assertIn('message="Out of scope: No PTI."', render(claimed(), "junit").stdout)

    def test_a_comparison_gives_the_claim_with_the_verdict(self):
        text = tpegcheck("report", "--side-by-side", self.store("a.json", claimed()), RUN).stdout
        for line in (r"example 2.1 \(1\) +Claim +It decodes", r"\(1\) +Gap +18234-3",
                     r"18234-7\) +1 passed, 2 not judged +2 failed, 1 passed",
                     r"18234-5\) +2 out of scope +1 warned, 1 not judged",
                     "Encoding +not tested"):
            self.assertRegex(text, line)

    def test_a_pass_that_is_no_longer_judged_fails_ci_in_every_form(self):
        document = claimed()
        case(document, "pti/plain")["passedInBaseline"] = True
        for form in ("text", "markdown", "html", "json", "junit"):
            with self.subTest(form=form):
                result = render(document, form)
                self.assertEqual(result.returncode, 1)
                self.assertIn("passed when the baseline was written, and is no longer judged",
                              result.stdout)

    def test_a_claim_stays_text(self):
        for form in ("text", "markdown", "html", "junit"):
            text = render(hostile(claimed()), form).stdout
            self.assertNotRegex(text, "[\x00-\x08\x0b-\x1f\u202e\uffff]")
        verdict = ElementTree.fromstring(text).find(".//system-out").text
        self.assertIn("It decodes SNI and PKI." + HOSTILE_SHOWN, verdict)


class HostileText(InFolder):
    def test_no_form_holds_a_control_character(self):
        for name in ("run", "validate"):
            path = self.store("report.json", hostile(fixture(name)))
            for arguments in (["--verbose"], ["--format=junit"], ["--format=markdown"],
                              ["--format=html"], ["--compare", path], ["--side-by-side", path]):
                with self.subTest(name=name, arguments=arguments):
                    text = tpegcheck("report", path, *arguments).stdout
                    self.assertIn("x1b[2J", text)
                    self.assertNotRegex(text, "[\x00-\x08\x0b-\x1f\u202e\uffff]")

    def test_no_form_holds_a_ci_command_and_the_stored_text_is_exact(self):
        commands = "::error::a ##[error]b ##vso[c] ##teamcity[d] section_start:1:e " * 3
        document = diagnosed()
        document["subject"]["name"] = commands
        case(document, "pki/capacity/two-bytes").update(
            finding=commands, reason=commands, actual=commands, rerun=commands,
            output=f"a\n{commands}", outputMark=14, outputMarkSize=1)
        path = self.store("report.json", document)
        earlier = self.store("earlier.json", with_result(document, "pass"))
        modes = [[f"--format={form}", *mode] for form in ("text", "markdown", "html")
                 for mode in (["-v"], ["--compare", earlier], ["--side-by-side"])]
        for arguments in (*modes, ["--format=junit"], ["--format=json"]):
            with self.subTest(arguments=arguments):
                text = tpegcheck("report", *arguments, path).stdout
                self.assertIn("teamcity", text)
                self.assertNotRegex(text, r"(?m)##\w*\[|^\s*::\w|section_start:\d")
        self.assertEqual(json.loads(text)["subject"]["name"], commands)

    def test_junit_gives_it_back_as_text(self):
        root = ElementTree.fromstring(render(hostile(fixture()), "junit").stdout)
        messages = [failure.get("message") for failure in root.iter("failure")]
        self.assertIn("availableSpaces differs." + HOSTILE_SHOWN, messages)

    def test_markdown_keeps_it_within_code_spans_and_cells(self):
        text = "".join(render(hostile(one), "markdown").stdout for one in (fixture(), claimed()))
        self.assertIn("<img", text)
        for line in text.splitlines():
            for cell in re.split(r"(?<!\\)\|", line):
                outside_code = re.sub(r"(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)", "", cell)
                self.assertNotRegex(outside_code, "[<`[]")

    def test_a_comparison_page_has_no_element_of_the_subject(self):
        path = self.store("report.json", hostile(fixture()))
        page = tpegcheck("report", "--side-by-side", "--format=html", path, RUN).stdout
        self.assertIn("&#60;img", page)
        self.assertNotRegex(page, "<img|<script")


class Refusals(InFolder):
    def test_a_newer_version_is_named(self):
        self.assert_refused(render({"format": "tpegcheck-report", "version": 2}, "text"),
                            "has version 2, and this tpegcheck reads up to version 1")

    def test_other_files_are_not_reports(self):
        self.assert_refused(render([1], "text"), "not a report")
        cut_short = RUN.read_text()[:900]
        self.assert_refused(tpegcheck("report", "-", input=cut_short), "standard input:")
        self.assert_refused(tpegcheck("report", self.folder), "report.json")

    def test_a_malformed_member_is_named_by_its_path(self):
        for change, cause in (({"result": "great"}, '.cases[4].result has the unknown value'),
                              ({"size": -1}, ".cases[4].size must be a whole number"),
                              ({"size": 1.5}, ".cases[4].size must be a whole number"),
                              ({"evidence": {"offset": 0}}, ".cases[4].evidence.hex is missing"),
                              ({"requirement": "x"}, ".cases[4] names the unknown requirement x"),
                              ({"id": "pti/plain"}, "the case pti/plain stands twice")):
            document = fixture()
            document["cases"][4].update(change)
            self.assert_refused(render(document, "text"), cause)

    def test_arguments_that_do_not_fit_together(self):
        self.assert_refused(tpegcheck("report", RUN, RUN), "--merge, --compare or --side-by-side")
        self.assert_refused(tpegcheck("report", "--compare", RUN), "two reports")
        self.assert_refused(tpegcheck("report", "--compare", "--format=junit", RUN, RUN), "html")


class Comparing(InFolder):
    def repaired(self):
        document = fixture()
        document["subject"]["version"] = "2.2"
        for name in ("pki/capacity/two-bytes", "pki/capacity/largest"):
            case(document, name)["result"] = "pass"
        return self.store("repaired.json", document)

    def test_a_fix_succeeds(self):
        result = tpegcheck("report", "--compare", RUN, self.repaired())
        self.assertEqual(result.returncode, 0)
        self.assertIn("0 regressed, 2 fixed, 5 unchanged", result.stdout)

    def test_a_regression_fails_and_names_its_simplest_case(self):
        result = tpegcheck("report", "--compare", self.repaired(), RUN)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout, "18234-7 7.2.4 +2 +pass → fail +pki/capacity/two-bytes")

    def test_subjects_stand_side_by_side(self):
        result = tpegcheck("report", "--side-by-side", RUN, self.repaired())
        self.assertEqual(result.returncode, 0)
        self.assertRegex(result.stdout, "Requirement +example 2.1 +example 2.2")
        self.assertRegex(result.stdout, "7.2.4 +2 failed, 1 passed +3 passed\n +CurrentCapacity has"
                                        ".*\n +example 2.1: availableSpaces differs.")
