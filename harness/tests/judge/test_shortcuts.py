"""Decoders with one shortcut: each that breaks a clause is told, once, and the others pass."""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from running import TPEGCHECK, only

SUBJECT = [sys.executable, "-S", str(Path(__file__).parents[1] / "support/shortcut_subject.py"),
           TPEGCHECK]


class Run:
    def __init__(self, habits, cases, *options):
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run([TPEGCHECK, "run", "--out", folder, *options, *only(cases), "--",
                                   *SUBJECT, habits], capture_output=True, text=True, check=False)
            if done.returncode > 1:
                raise RuntimeError(done.stderr)
            report = json.loads(Path(folder, "report.json").read_text("utf-8"))
        self.cases, self.findings = report["cases"], report["findings"]

    def ids(self, *results):
        return {case["id"] for case in self.cases if case["result"] in results}

    def rules(self, *results):
        return {case["requirement"] for case in self.cases
                if case["result"] in results and "followsControl" not in case}


class State(unittest.TestCase):
    def test_forgetting_the_routes_at_an_sni_without_gst1_fails(self):
        run = Run("forgets-routes", ["sni/state/*-alone/tec", "sni/route/*/tec"])
        self.assertEqual(run.ids("fail"), {f"sni/state/{table}-alone/tec"
                                           for table in ("name", "gst7", "accelerator")})

    def test_forgetting_the_name_is_one_finding_and_the_rest_is_judged(self):
        run = Run("keeps-latest-sni", ["sni/control", "sni/value", "sni/text", "sni/state/[A-Z]*",
                                       "ssf/sync/padding-*/0?", "ssf/sync/garbage-*/0?"])
        self.assertEqual(len(run.findings), 1)
        self.assertEqual(run.rules("fail", "warn"), {"sni.state"})
        self.assertIn("sni/state/ServiceInformation/absent-later", run.ids("fail"))
        self.assertEqual(run.ids("unsupported"), set())

    def test_reading_an_unlisted_scid_1_fails(self):
        run = Run("scid-1-is-tec", ["sni/route/*scid*/tec"])
        self.assertEqual(run.ids("fail", "warn"), {"sni/route/unlisted-scid-001/tec"})

    def test_dropping_the_messages_of_a_reassigned_scid_passes(self):
        run = Run("drops-reassigned", ["sni/route", "sni/state/*-alone"], "--strict")
        self.assertEqual(run.ids("fail", "warn", "unsupported"), set())

    def test_a_table_of_sixteen_services_fails_from_the_seventeenth(self):
        run = Run("sixteen-services", ["sni/state/services-*/tec"])
        self.assertEqual(run.ids("fail"),
                         {f"sni/state/services-{count:03}/tec" for count in (17, 65, 255)})

    def test_believing_some_false_lengths_fails(self):
        run = Run("believes-long-lengths", ["ssf/sync/false-*/tec"])
        self.assertEqual(run.ids("fail"), {f"ssf/sync/false-length/{length:05}/tec"
                                           for length in (2048, 4096, 8192)})


class Text(unittest.TestCase):
    def test_a_replacement_character_for_latin_1_fails(self):
        self.assertIn("sni/text/latin-1",
                      Run("takes-latin-1-for-utf-8", ["sni/text/latin-1"]).ids("fail"))

    def test_a_buffer_of_255_bytes_fails_from_256_in_utf_8(self):
        run = Run("converts-into-255-bytes", ["sni/text/latin-1/grows-to-*"])
        self.assertEqual(run.ids("fail"),
                         {f"sni/text/latin-1/grows-to-{size}" for size in range(256, 260)})


class Selectors(unittest.TestCase):
    def test_dropping_a_body_at_the_next_unknown_bit_fails(self):
        run = Run("drops-matrix-at-bit-1", ["tfp/skip/FlowMatrix"])
        self.assertIn("tfp/skip/FlowMatrix/next-selector-bit", run.ids("fail"))
        self.assertEqual(run.rules("fail"), {"ssf.skip.selector"})

    def test_a_selector_of_five_bytes_is_sent(self):
        run = Run("shifts-by-32", ["tfp/*/MessageManagementContainer/*selector*"])
        self.assertLessEqual({"tfp/form/MessageManagementContainer/five-byte-selector",
                              "tfp/skip/MessageManagementContainer/selector-bit-32"},
                             run.ids("fail"))


class Counts(unittest.TestCase):
    @staticmethod
    def with_limit_of_four(habits):
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump({"format": "tpegcheck-profile", "version": 1, "roles": ["decoder"],
                       "applications": ["pki"], "limits": {"listItems": 4}}, file)
            file.flush()
            return Run(habits, ["pki/count/ParkingInfo.parkingName"], "--profile", file.name)

    def test_a_hundred_sections_are_too_few(self):
        run = Run("hundred-sections", ["tfp/count/FlowVector.vectorSections"])
        self.assertEqual(run.ids("fail"),
                         {f"tfp/count/FlowVector.vectorSections/{count}" for count in (129, 257)})

    def test_an_array_of_eight_sub_components_overflows(self):
        run = Run("eight-advice", ["pki/count/ParkingMessage.advice/00?"])
        self.assertEqual(run.ids("fail"), {"pki/count/ParkingMessage.advice/009"})

    def test_many_unordered_sub_components_may_come_in_any_order(self):
        run = Run("lists-advice-backwards", ["pki/count/ParkingMessage.advice"], "--strict")
        self.assertEqual(run.ids("fail", "warn", "unsupported"), set())

    def test_past_a_stated_limit_a_list_may_be_cut(self):
        self.assertEqual(self.with_limit_of_four("four-names").ids("fail", "warn"), set())

    def test_but_its_neighbour_must_be_right(self):
        self.assertIn("pki/count/ParkingInfo.parkingName/005",
                      self.with_limit_of_four("four-names,fifth-name-is-address").ids("fail"))


class Neighbours(unittest.TestCase):
    POINTS = ["tec/value/olr.*LocationReferencePoint*", "tec/value/olr.*GeoCoordinate*"]

    def test_losing_the_sections_after_an_unreported_attribute_fails(self):
        run = Run("stops-at-section-type", ["tfp/value/FlowVectorSection.sectionType"])
        self.assertIn("tfp/value/FlowVectorSection.sectionType/alone", run.ids("fail"))

    def test_leaving_out_the_altitude_is_no_finding(self):
        self.assertEqual(Run("no-altitude", self.POINTS).findings, [])

    def test_misreading_it_warns_as_its_layout_is_inferred(self):
        run = Run("no-altitude,altitude-shifts-line", self.POINTS)
        self.assertIn("tec/value/olr.FirstLocationReferencePoint.coordinate/filled-with-elective",
                      run.ids("warn"))
        self.assertEqual(run.ids("fail"), set())

    def test_one_use_of_a_coordinate_that_is_read_unsigned_fails(self):
        run = Run("unsigned-last-point", ["tec/value/olr.LinearLocationReference.last"])
        self.assertEqual(run.ids("fail"), {f"tec/value/olr.LinearLocationReference.last/{signs}"
                                           for signs in ("negative", "minus-plus")})


class Nothing(unittest.TestCase):
    def test_a_value_for_an_attribute_that_was_cut_off_warns(self):
        run = Run("zero-for-cut-spaces", ["pki/bounds/CurrentCapacity.*"])
        self.assertEqual(run.ids("warn"),
                         {"pki/bounds/CurrentCapacity.availableSpaces/not-invented"})
        self.assertEqual(run.ids("fail"), set())

    def test_a_decoder_that_reports_only_flow_may_drop_a_message_without_any(self):
        run = Run("no-management,only-flow",
                  ["tfp/control", "tfp/*/TFPMessage*", "tfp/*/MessageManagement*"], "--strict")
        self.assertEqual(run.ids("fail", "warn"), set())

    def test_nor_is_a_fuzzer_s_message_without_a_body_demanded(self):
        sni = {"scid": 0, "application": "sni",
               "gst1": {"version": 1, "characterTable": 1,
                        "lines": [{"scid": 9, "contentID": 1, "applicationID": 7}]},
               "gst7": {"version": 1, "lines": [{"scid": 9, "majorVersion": 1, "minorVersion": 1}]}}
        message = {"messageManagementContainer": {"messageID": 111, "versionID": 1,
                                                  "messageExpiryTime": "2037-07-21T18:30:00Z"}}
        flow = {"scid": 9, "application": "tfp", "groupPriority": 0, "messages": [message]}
        frames = [{"frameType": 1, "sid": "11.44.55", "encryptionIndicator": 0,
                   "componentFrames": parts} for parts in ([sni, flow], [sni])]
        with tempfile.TemporaryDirectory() as folder:
            stream = Path(folder, "bodyless.tpg")
            lines = "\n".join(map(json.dumps, frames)).encode()
            stream.write_bytes(subprocess.run([TPEGCHECK, "encode", "-"], input=lines,
                                              stdout=subprocess.PIPE, check=True).stdout)
            done = subprocess.run([TPEGCHECK, "fuzz", "--replay", stream, "--", *SUBJECT,
                                   "only-flow"], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


class Controls(unittest.TestCase):
    SPACES = "pki/value/CurrentCapacity.availableSpaces/alone"
    FLOW = ["tfp/value/FlowMatrix*", "tfp/value/StatusParameters*", "tfp/count/FlowVector*"]

    def test_a_wrong_value_is_judged_though_its_control_was_declined(self):
        run = Run("declines-empty-capacity,miscounts-spaces", [self.SPACES])
        self.assertIn(self.SPACES, run.ids("fail"))

    def test_a_missing_one_is_not(self):
        run = Run("loses-spaces,declines-empty-capacity", [self.SPACES])
        self.assertIn(self.SPACES, run.ids("unsupported"))

    def test_a_fault_in_the_plain_message_is_one_finding(self):
        self.assertEqual(len(Run("takes-los-for-delay", self.FLOW).findings), 1)

    def test_it_hides_no_fault_in_another_class(self):
        run = Run("takes-los-for-delay,loses-duration", self.FLOW)
        self.assertEqual({case["blames"] for case in run.cases if case["result"] == "fail"},
                         {"tfp.layout.StatusParameters", "tfp.layout.FlowMatrix"})
