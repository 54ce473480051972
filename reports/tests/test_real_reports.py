"""The reports that `run` and `validate` really write."""
import json
import os
import sys
import tempfile
import unittest
from pathlib import Path

from documents import FIXTURES, case, claimed, render, tpegcheck

try:
    import jsonschema
except ImportError:
    jsonschema = None

SCHEMA = Path(os.environ["TPEG_SOURCE_DIR"]) / "docs/schemas/report.schema.json"
ADAPTER = Path(os.environ["TPEG_SOURCE_DIR"]) / "harness/tests/second_decoder/adapter.py"
FILES = ["index.html", "junit.xml", "report.json", "summary.md"]


def closed(schema):
    """The schema with no room for keys that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    copy = {key: closed(value) for key, value in schema.items()}
    return dict(copy, additionalProperties=False) if "properties" in schema else copy


class RealReports(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        # The directory frame of 18234-2 7.2.3 with no service and a wrong header CRC, then text.
        (cls.folder / "damaged.tpg").write_bytes(bytes.fromhex("ff0f0003000000000000") + b"text")
        crash = r"printf '\377\033[2J' >&2; test $(wc -c <{}) -lt 150 || kill -SEGV $$"
        commands = {"passing": ["run", "--only", "ssf/sync", "--quick"],
                    "failing": ["run", "--only", "pki/control",
                                "--", sys.executable, ADAPTER,
                                "--fault", "multibyte-little-endian"],
                    "crashing": ["run", "--only", "ssf/sync", "--quick", "--exec", crash],
                    "validated": ["validate", cls.folder / "damaged.tpg"]}
        cls.results = {name: tpegcheck(verb, "--out", cls.folder / name, *rest)
                       for name, (verb, *rest) in commands.items()}

    @unittest.skipUnless(jsonschema, "python3-jsonschema is not installed")
    def test_they_and_the_fixtures_follow_the_schema(self):
        schema = json.loads(SCHEMA.read_text())
        jsonschema.Draft202012Validator.check_schema(schema)
        validator = jsonschema.Draft202012Validator(closed(schema))
        reports = [self.folder / name / "report.json" for name in self.results]
        for path in reports + sorted(FIXTURES.rglob("*.json")):
            with self.subTest(path=path):
                validator.validate(json.loads(path.read_text(encoding="utf-8")))
        document = claimed()
        case(document, "pti/plain")["passedInBaseline"] = True
        validator.validate(json.loads(render(document, "json").stdout))

    def test_rendering_again_gives_the_same_files_and_status(self):
        self.assertEqual([result.returncode for result in self.results.values()], [0, 1, 1, 1])
        for name, first in self.results.items():
            again = tpegcheck("report", self.folder / name, "--out", self.folder / "again")
            self.assertEqual((again.returncode, again.stdout), (first.returncode, first.stdout))
            for file in FILES:
                with self.subTest(name=name, file=file):
                    self.assertEqual((self.folder / "again" / file).read_bytes(),
                                     (self.folder / name / file).read_bytes())

    def test_every_finding_points_at_its_bytes_and_is_shown_by_a_case_of_its_own(self):
        report = json.loads((self.folder / "failing/report.json").read_text(encoding="utf-8"))
        cases = {test["id"]: test for test in report["cases"]}
        examples = [cases[finding["cases"][0]] for finding in report["findings"]]
        self.assertTrue(any(test.get("path") for test in examples))
        for test in examples:
            with self.subTest(case=test["id"]):
                self.assertNotIn("followsControl", test)
                self.assertEqual("faultSpan" in test["evidence"], "faultByte" in test)
