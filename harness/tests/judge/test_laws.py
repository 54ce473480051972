"""A plain command is judged by laws that hold in any format of output."""
import shlex
import subprocess
from pathlib import Path

from running import TPEGCHECK, Scratch, only

PRINTER = str(Path(TPEGCHECK).with_name("printer"))
STYLES = subprocess.run([PRINTER, "--list"], capture_output=True, text=True,
                        check=True).stdout.split()
EVENT = ["tec/value/Event*", "tec/contrast/Event.*"]


class Laws(Scratch):
    def judge(self, status, command, patterns, *options):
        """The cases of a strict run by their ids. `command` is what follows the printer's name."""
        self.tpegcheck(status, "run", "--strict", *options, *only(patterns),
                       "--exec", f"{shlex.quote(PRINTER)} {command}")
        return {case["id"]: case for case in self.report()["cases"]}

    def misses(self, cases):
        return {name: case["reason"] for name, case in cases.items()
                if case["result"] in ("fail", "warn")}


class CorrectPrinters(Laws):
    # `scripts/bench printers` runs the whole suite on each. Here each has what tries it most.
    SHARES = {"hex": ["sni"], "comma": ["tec/*/glr.*", "tec/*/tlr.*"],
              "units": ["tfp/*/[A-Z]*", "tfp/value/olr.Relative*"],
              "local": ["pti/value", "pti/contrast"], "words": ["tec/code", "tec/contrast/[A-Z]*"],
              "log": ["ssf/*/tec"], "sorted": ["sni/value", "sni/contrast"],
              "oneline": ["pki/*/[A-I]*"], "csv": ["pki/*/[O-Z]*"], "json": ["tec/text"],
              "xml": ["sni/text"], "summary": ["tec/*/[A-Z]*", "tec/*/etl.Exit*"],
              "store": ["sni/route/*/tec", "tec/*/*Message*"], "debugger": ["tec/skip"],
              "plain": ["eaw/*/[A-Z]*"], "partial": ["pki/skip"]}

    def test_none_is_blamed_and_each_has_passes(self):
        self.assertEqual(set(self.SHARES), set(STYLES))
        for style, share in self.SHARES.items():
            with self.subTest(style):
                cases = self.judge(0, style + " {}", [*share, *EVENT], "--skip", "*/bounds/*")
                self.assertEqual(self.misses(cases), {})

    def test_a_class_that_is_only_dumped_does_not_pass_and_is_listed_as_not_shown(self):
        cases = self.judge(0, "partial {}", ["pki/value/[A-Z]*"])
        passed = {name.split("/")[2].split(".")[0] for name, case in cases.items()
                  if case["result"] == "pass"}
        self.assertIn("CurrentCapacity", passed)
        self.assertFalse(passed & {"GateInfo", "Logo", "OpeningHours", "SizeRestrictions"})
        scope = self.report()["scope"]
        self.assertIn("pki.CurrentCapacity.availableSpaces", scope["fieldsShown"])
        self.assertIn("pki.SizeRestrictions.maxHeight", scope["fieldsNotShown"])

    def test_a_field_that_is_left_out_is_not_judged_and_the_rest_is(self):
        cases = self.judge(0, "plain {} | grep -v 'lengthAffected\\|messageID\\|Zq'", EVENT)
        self.assertEqual(cases["tec/value/Event.lengthAffected/max"]["reason"],
                         "The command does not show lengthAffected.")
        self.assertEqual(cases["tec/value/Event.averageSpeedAbsolute/max"]["result"], "pass")

    def test_shards_list_the_same_fields_as_a_whole_run(self):
        self.judge(0, "summary {}", EVENT)
        whole = self.report()["scope"]
        for shard in "12":
            self.tpegcheck(0, "run", *only(EVENT), "--shard", shard + "/2", "--out", shard,
                           "--exec", f"{shlex.quote(PRINTER)} summary {{}}")
        self.tpegcheck(0, "report", "--merge", "--out", "merged", "1", "2")
        for key in ("fieldsShown", "fieldsNotShown"):
            self.assertEqual(set(self.report("merged")["scope"][key]), set(whole[key]))


class NoDecoders(Scratch):
    def test_a_tool_that_shows_only_bytes_passes_no_case(self):
        for tool in ("strings", "cat", "od", "od -Ax -tx1z", "od -c", "base64", "md5sum", "true"):
            with self.subTest(tool):
                self.tpegcheck(1, "run", "--exec", tool + " {}")
                self.assertEqual(set(self.results().values()), {"unsupported"})


class Faults(Laws):
    ROWS = [("signed-byte", "tec/contrast/Event.averageSpeedAbsolute/ladder", "json csv"),
            ("low-16-bits", "tfp/value/FlowVector.timeOffset/max", "hex oneline"),
            ("drop-negative", "pki/value/CurrentCapacity.fillStateRate/minus-one", "xml comma"),
            ("cap-100", "tfp/count/FlowVector.vectorSections/257", "log"),
            ("signed-count", "sni/count/HDRadioBearer.fmStations/most", "plain"),
            ("cut-127", "tec/text/latin-1/grows-to-128", "json plain"),
            ("replacement", "tec/text/latin-1", "xml"),
            ("swap-optional", "tec/value/Event/all", "plain csv"),
            ("swap-coordinates", "tec/contrast/olr.AbsoluteGeoCoordinate.latitude/near", "plain"),
            ("body-lost", "tfp/skip/FlowVector/selector-bit", "words sorted")]

    def test_each_fails_its_case_in_several_styles(self):
        for fault, case, styles in self.ROWS:
            for style in styles.split():
                with self.subTest(fault=fault, style=style):
                    found = self.judge(1, f"{style} --fault {fault} {{}}", [case])[case]
                    self.assertEqual(found["result"], "fail")

    def test_a_failure_quotes_both_outputs_and_names_the_other_case(self):
        case = "pki/value/CurrentCapacity.availableSpaces/max"
        found = self.judge(1, "plain {} | sed s/65535/-1/", [case])[case]
        self.assertRegex(found["expected"], r"^65535. For (\d+) in the case pki/value/"
                         r"CurrentCapacity.availableSpaces/alone, the command prints: "
                         r"availableSpaces: \1")
        self.assertEqual(found["actual"], "availableSpaces: -1")

    def test_a_number_in_another_form_is_no_failure(self):
        case = "pki/value/CurrentCapacity.availableSpaces/max"
        for form, status in (("65,535", 0), ("unlimited", 1), ("65 thousand", 1)):
            with self.subTest(form):
                cases = self.judge(status, f"plain {{}} | sed 's/65535/{form}/'", [case])
                self.assertEqual(self.misses(cases), {})

    def test_text_fails_only_where_it_has_other_characters(self):
        case = "tec/text/cyrillic"
        for shown, result in (("??????", "unsupported"), ("Moskva", "unsupported"),
                              ("¼ÞáÚÒÐ", "warn"), ("јЮбЪТР", "fail")):
            with self.subTest(shown):
                self.tpegcheck(1, "run", "--only", case, "--exec",
                               f"{shlex.quote(PRINTER)} plain {{}} | sed s/Москва/{shown}/")
                self.assertEqual(self.results()[case], result)

    def test_a_service_id_with_its_parts_exchanged_fails(self):
        exchange = r"plain {} | sed -E 's/: ([0-9]+)\.([0-9]+)\./: \2.\1./'"
        self.assertEqual(self.misses(self.judge(1, exchange, ["ssf/frame/sid/50.128.200/tec"])),
                         {"ssf/frame/sid/50.128.200/tec": "The service id is wrong."})

    def test_fuzzing_holds_mutants_to_what_was_learnt(self):
        for fault, status in (("", 0), ("--fault low-16-bits", 1)):
            with self.subTest(fault):
                self.tpegcheck(status, "fuzz", "--runs", "1500", "--seed", "1", "--exec",
                               f"{shlex.quote(PRINTER)} json {fault} {{}}")


class Complaints(Scratch):
    CASE = "ssf/crc/data/low-byte/tec"

    def test_a_complaint_about_one_valid_attribute_warns(self):
        command = f"{shlex.quote(PRINTER)} plain {{}} | sed 's/lengthAffected/bad length &/'"
        self.tpegcheck(0, "run", "--only", "tec/value/Event.[dl]e*/alone", "--error-pattern",
                       "bad length", "--exec", command)
        self.assertEqual(self.results(), {"tec/value/Event.delay/alone": "pass",
                                          "tec/value/Event.lengthAffected/alone": "warn"})

    def result(self, status, complaint):
        """The subject is given the stream with its CRC put right, and so prints the decoy."""
        script = self.folder / "careless.py"
        script.write_text(CARELESS.replace("COMPLAINT", complaint))
        command = f"python3 -S careless.py {{}} | {shlex.quote(PRINTER)} plain /dev/stdin"
        self.tpegcheck(status, "run", "--quick", "--only", self.CASE, "--error-pattern", "bad CRC",
                       "--exec", command)
        return self.results()[self.CASE]

    def test_damaged_content_passes_only_with_a_complaint_that_valid_content_lacks(self):
        self.assertEqual(self.result(1, "False"), "fail")
        self.assertEqual(self.result(0, "data != mended"), "pass")
        self.assertEqual(self.result(1, "True"), "unsupported")


CARELESS = """
import binascii, sys
data = open(sys.argv[1], "rb").read()
mended, frame = bytearray(data), 0
while data[frame:frame + 2] == b"\\xff\\x0f":
    at, frame = frame + 11, frame + 7 + int.from_bytes(data[frame + 2:frame + 4], "big")
    while at < frame:
        start, at = at + 5, at + 5 + int.from_bytes(data[at + 1:at + 3], "big")
        crc = binascii.crc_hqx(data[start:at - 2], 0xFFFF) ^ 0xFFFF
        mended[at - 2:at] = crc.to_bytes(2, "big")
sys.stdout.buffer.write(mended)
sys.stderr.write("bad CRC" * (COMPLAINT))
"""
