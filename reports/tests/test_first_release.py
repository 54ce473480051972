"""Reports as tpegcheck 0.1.0 wrote them, apart from the name of the host.

The subject of the run decodes only SNI and TEC, crashes in encoding a stream, and adds 1 to bare
numbers. Its baseline lists one of those. The recording is of TEC, with a cancellation that has
a body.
"""
import json
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from documents import FIXTURES, case, render, tpegcheck

RUN, VALIDATION, *SHARDS = (FIXTURES / "0.1.0" / f"{name}.json"
                            for name in ("run", "validation", "shard-1", "shard-2"))


def as_json(*arguments):
    return json.loads(tpegcheck("report", "--format=json", *arguments).stdout)


def rows(document):
    return {row["title"]: row for row in document["summary"]["standards"]}


class FirstRelease(unittest.TestCase):
    def test_they_render_in_every_form_with_the_verdicts_that_they_had(self):
        for path in (RUN, VALIDATION, *SHARDS):
            then, now = json.loads(path.read_text()), as_json(path)
            for key in ("ci", "totals"):
                self.assertEqual(now["summary"][key], then["summary"][key])
            for finding in now["findings"]:
                example = case(then, finding["cases"][0])
                self.assertEqual((finding.pop("title"), finding.pop("requirement")),
                                 (example["reason"], example["requirement"]))
            self.assertEqual(now["findings"], then["findings"])
            for form in ("text", "markdown", "html", "junit"):
                with self.subTest(path=path.name, form=form):
                    result = tpegcheck("report", "--format", form, path)
                    self.assertEqual(result.returncode, 1)
                    self.assertIn(then["summary"]["lab"]["text"], result.stdout)

    def test_shared_rules_are_no_longer_credited_to_parking(self):
        for path, row, clause in ((RUN, "Shared data types", "18234-7 A.4.1.13"),
                                  (VALIDATION, "Message management", "18234-7 B.4.1")):
            with self.subTest(path=path.name):
                found = rows(as_json(path))
                self.assertEqual(found[row]["standing"], "failed")
                self.assertIn(found["Parking information"]["standing"],
                              ("not-tested", "out-of-scope"))
                text = tpegcheck("report", path).stdout
                self.assertIn(f"✘ {row}", text)
                self.assertIn(f"Clause    {clause},", text)
                self.assertIn(f"{row} | failed",
                              tpegcheck("report", "--format=markdown", path).stdout)
                self.assertRegex(tpegcheck("report", "--side-by-side", path).stdout,
                                 rf"{row} +\d+ failed")
                junit = ElementTree.fromstring(tpegcheck("report", "--format=junit", path).stdout)
                self.assertIsNotNone(junit.find(f"testsuite[@name='{row}']//failure"))

    def test_each_row_owns_the_next_requirements_in_their_order(self):
        document = as_json(RUN)
        ids = iter(rule["id"] for rule in document["requirements"])
        for row in document["summary"]["standards"]:
            own = {next(ids) for _ in range(row["requirements"])}
            self.assertEqual(sum(test["requirement"] in own for test in document["cases"]),
                             sum(row["totals"].values()))
        self.assertIsNone(next(ids, None))

    def test_roles_are_told_from_the_ids(self):
        totals = {role["role"]: sum(role["totals"].values())
                  for role in as_json(RUN)["summary"]["roles"]}
        self.assertEqual(totals, {"decoder": 6, "encoder": 3, "receiver": 1})
        self.assertNotIn("roles", as_json(VALIDATION)["summary"])

    def test_the_shards_merge_into_the_whole_run(self):
        merged, whole = as_json("--merge", *SHARDS), as_json(RUN)
        for document in (merged, whole):
            del document["run"]["started"], document["run"]["milliseconds"]
        self.assertEqual(merged, whole)

    def test_a_crash_that_a_later_release_names_otherwise_is_no_regression(self):
        later = json.loads(RUN.read_text())
        case(later, "tec/control/plain/encode-stream").update(kind="crash", cause="SIGSEGV in put")
        with tempfile.TemporaryDirectory() as folder:
            again = Path(folder, "again.json")
            again.write_text(render(json.loads(RUN.read_text()), "json").stdout)
            for earlier in (RUN, again):
                result = tpegcheck("report", "--compare", earlier, "-", input=json.dumps(later))
                self.assertIn("NO REGRESSION: 0 regressed, 0 fixed, 10 unchanged", result.stdout)

    def test_a_known_wrong_result_that_now_crashes_is_a_regression(self):
        later = json.loads(RUN.read_text())
        case(later, "typ/vector/weight")["kind"] = "crash"
        result = tpegcheck("report", "--compare", RUN, "-", input=json.dumps(later))
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout, "fail → crash +typ/vector/weight")
