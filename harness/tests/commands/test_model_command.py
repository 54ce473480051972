"""tpegcheck model: the layouts that it prints are those of the standards' syntax boxes."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

HEADING = 'format 1\nmodel mine "Mine"\n'


def rows(text):
    """Each indented line as its cells."""
    return [re.split(r"  +", line.strip()) for line in text.splitlines() if line.startswith("  ")]


class ModelCommand(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def model(self, *arguments, stdin=""):
        return subprocess.run([os.environ["TPEGCHECK"], "model", *arguments], cwd=self.folder,
                              input=stdin, capture_output=True, encoding="utf-8", check=False)

    def shown(self, *arguments, stdin=""):
        result = self.model(*arguments, stdin=stdin)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        return result.stdout

    def refused(self, status, *arguments):
        result = self.model(*arguments)
        self.assertEqual((result.returncode, result.stdout), (status, ""))
        return result.stderr

    def write(self, name, text, encoding="utf-8"):
        (self.folder / name).write_bytes(text.encode(encoding))
        return name

    def test_without_an_argument_it_lists_applications_first(self):
        found = re.findall(r"^(\w+) +(?:application (\d+)|toolkit)", self.shown(), re.M)
        self.assertEqual(dict(found[:6]),
                         {"sni": "0", "pti": "2", "pki": "3", "tec": "5", "tfp": "7", "eaw": "15"})
        self.assertIn(("mmc", ""), found[6:])

    def test_every_listed_model_can_be_shown(self):
        for name in re.findall(r"^\w+", self.shown(), re.M):
            with self.subTest(name):
                self.assertRegex(self.shown(name), rf"^{name}: ")

    def test_a_component_shows_its_header_selector_and_bits(self):
        text = self.shown("pki.ExpectedCapacity")
        self.assertIn("component 8 ExpectedCapacity  [18234-7 7.2.5, standard]", text)
        self.assertEqual(rows(text), [
            ["1", "(id)", "IntUnTi", "08 hex"],
            ["1-5", "(lengthComp)", "IntUnLoMB", "of all that follows"],
            ["1-5", "(lengthAttr)", "IntUnLoMB", "of the attributes"],
            ["n", "time", "typ.TimeToolkit"],
            ["1+", "(selector)", "BitArray", "bit 0 is 40 hex"],
            ["2", "bit 0", "expectedSpaces", "IntUnLi"],
            ["1", "bit 1", "expectedStatus", "pki012"],
            ["n", "0..n", "expectedCapacityFor[]", "9 ExpectedCapacityFor", "unordered"],
        ])

    def test_a_list_shows_its_count(self):
        self.assertEqual(rows(self.shown("mmc.MMCMessagePart"))[-2:], [
            ["1-5", "bit 3", "(count)", "IntUnLoMB", "0..255"],
            ["1", "bit 3", "masterMessageVersions[]", "IntUnTi"],
        ])

    def test_the_three_forms_of_boolean_are_told_apart(self):
        text = HEADING + "structure S {\n a Boolean?\n b Boolean\n c Boolean+\n}\n"
        self.assertEqual(rows(self.shown("-", stdin=text)), [
            ["1", "if not 0", "a", "typ008", "1 is true and 2 is false"],
            ["1+", "(selector)", "BitArray", "bit 0 is 40 hex"],
            ["0", "bit 0", "b", "Boolean"],
            ["n", "c", "MultipleBooleans", "a multibyte count and a BitArray"],
        ])

    def test_an_older_layout_shows_its_length_and_bitswitch(self):
        self.assertEqual(rows(self.shown("pti.PublicTransportInformation"))[:5], [
            ["2", "messageID", "IntUnLi"],
            ["1", "versionID", "IntUnTi"],
            ["2", "(length)", "IntUnLi", "of all that follows"],
            ["1", "if any left", "(selector)", "bitswitch", "bit 0 is 01 hex"],
            ["4", "bit 0", "messageGenerationTime", "DateTime"],
        ])

    def test_the_classes_of_an_abstract_role_share_its_multiplicity(self):
        self.assertEqual([row[1:3] for row in rows(self.shown("pki.ParkingMessage"))[3:6]], [
            ["1", "messageManagementContainer"],
            ["or", "mmcMasterMessage"],
            ["or", "mmcMessagePart"],
        ])

    def test_an_application_begins_with_its_frame(self):
        def keys(name):
            frame = self.shown(name).split("\n\n")[1]
            return re.findall(r"\([\w ]+\)|scid|groupPriority|messages\[]", frame)

        start, end = ["scid", "(length)", "(header CRC)"], ["(count)", "messages[]", "(data CRC)"]
        self.assertEqual(keys("pki"), start + ["groupPriority"] + end)
        self.assertEqual(keys("pti"), start + end)

    def test_notes_give_options_and_a_lesser_basis(self):
        self.assertIn(["1", "bit 0", "year", "IntUnTi", "1970..2100, wire number +1970"],
                      rows(self.shown("TimePoint")))
        self.assertIn("-18000..18000, in steps of 0.01 °", self.shown("sni.Corner"))
        self.assertRegex(self.shown("pki.ParkingSiteDescription"), "13 ParkingSpec.*inferred\n")
        self.assertRegex(self.shown("pti.EventReason"), "table chosen by eventReasonType\n")

    def test_a_table_shows_its_words(self):
        self.assertEqual(rows(self.shown("pti_tables.pti32")), [
            ["0", "unknown"], ["1", "unverified"], ["255", "verified"], ["other", "verified"]])

    def test_a_file_may_import_the_one_beside_it(self):
        self.write("kit.tpm", "format 1\nmodel kit\nstructure Part {\n a IntUnTi\n}\n")
        self.write("mine.tpm", HEADING + "import kit\nstructure S {\n part Part\n}\n")
        self.assertEqual(rows(self.shown("mine.tpm")), [["n", "part", "kit.Part"]])
        self.assertEqual(self.shown("--model", "mine.tpm", "mine"), self.shown("mine.tpm"))

    def test_a_model_reads_the_same_however_it_was_saved(self):
        text = HEADING + 'type Angle IntUnTi unit "°"\n'
        expected = self.shown("-", stdin=text)
        self.assertIn("in °", expected)
        for encoding in "utf-8-sig", "utf-16":
            with self.subTest(encoding):
                saved = self.write("saved", text.replace("\n", "\r\n"), encoding)
                self.assertEqual(self.shown(saved), expected)

    def test_a_fault_names_file_line_column_and_cause(self):
        self.write("mine.tpm", HEADING + "structure S {\n    size  IntUnTiny\n}\n")
        self.assertIn("mine.tpm:4:11: unknown type 'IntUnTiny'", self.refused(1, "mine.tpm"))

    def test_an_import_cycle_is_a_fault(self):
        self.write("kit.tpm", "format 1\nmodel kit\nimport mine\n")
        self.write("mine.tpm", HEADING + "import kit\n")
        self.assertIn("kit.tpm:3:8: import cycle", self.refused(1, "mine.tpm"))

    def test_what_is_not_there_is_an_error_with_a_suggestion(self):
        self.assertIn("absent.tpm", self.refused(2, "absent.tpm"))
        self.assertIn("did you mean eaw?", self.refused(2, "eaww"))
        self.assertIn("did you mean pki.Logo?", self.refused(2, "pki.Lgo"))
        self.assertIn("`tpegcheck model` lists", self.refused(2, "nothing-like-it"))

    def test_text_from_a_model_cannot_steer_the_terminal(self):
        text = self.shown("-", stdin='format 1\nmodel mine "a\u202eb"\n')
        self.assertIn(r"a\u202eb", text)
