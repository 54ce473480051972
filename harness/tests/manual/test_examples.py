"""The adapters in harness/examples."""
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import sender

EXAMPLES = Path(__file__).parents[2] / "examples"
TISA_ADAPTER = [sys.executable, EXAMPLES / "tisa_adapter.py"]
C_ADAPTER = Path(os.environ["TPEGCHECK"]).with_name("example-adapter")


def ask(command, **request):
    line = json.dumps({"id": 7, **request}) + "\n"
    result = subprocess.run(command, input=line, capture_output=True, text=True, check=True)
    return json.loads(result.stdout)


def run_suite(options, adapter):
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([os.environ["TPEGCHECK"], "run", "--jobs=1", "--out", out, *options,
                        "--", *adapter], capture_output=True, check=False)
        return json.loads(Path(out, "report.json").read_text())["cases"]


def misses(cases):
    return [case["id"] for case in cases if case["result"] not in ("pass", "unsupported")]


def component_frame(scid, digits, spoil=False):
    data = bytes.fromhex(digits)
    return sender.component_frame(scid, data + sender.crc(data + b"x" * spoil))


def stream(*components):
    return sender.service(*components, sid=bytes([0, 130, 77])).hex()


def tec_stream(event, spoil=False):
    """A GST1 that gives SCID 6 to TEC, and message 77 with an event of these attributes."""
    size = len(bytes.fromhex(event))
    return stream(
        component_frame(0, "01 010007 09 01 06 00 02 0005"),
        component_frame(6, f"02 01 00 {size + 14:02x} 00 010807 4d 03 f4d4b2bd 00"
                           f"03 {size + 1:02x} {size:02x} {event}", spoil))


CONTAINER = {"messageID": 77, "versionID": 3, "messageExpiryTime": "2100-03-01T10:28:13Z"}


class Adapter:
    """What every example must do. `command` starts it."""

    def tec_frame(self, event, spoil=False):
        reply = ask(self.command, op="decodeStream", hex=tec_stream(event, spoil))
        return next(iter(reply["value"][0]["componentFrames"][1:]), {})

    def test_a_message_comes_in_the_json_form(self):
        # Effect 6, and selector bit 3: lengthAffected, 167 as in 18234-7 A.4.1.2.2.
        self.assertEqual(self.tec_frame("06 08 8127"), {
            "scid": 6, "application": "tec", "groupPriority": 2,
            "messages": [{"messageManagementContainer": CONTAINER,
                          "event": {"effectCode": 6, "lengthAffected": 167}}]})

    def test_a_message_behind_a_bad_crc_is_not_delivered(self):
        self.assertNotIn("messages", self.tec_frame("06 00", spoil=True))

    def test_an_unknown_operation_is_unsupported(self):
        self.assertEqual(ask(self.command, op="later").keys(), {"id", "unsupported"})


class CAdapter(Adapter, unittest.TestCase):
    command = [C_ADAPTER]

    def test_it_passes_the_suite_for_every_application(self):
        cases = run_suite(["--skip=*/code/*"], self.command)
        self.assertEqual(misses(cases), [])
        passed = {case["id"].split("/")[0] for case in cases if case["result"] == "pass"}
        self.assertLessEqual({"ssf", "sni", "pti", "pki", "tec", "tfp", "eaw"}, passed)


@unittest.skipUnless(os.environ.get("TPEG_TISA_PARSER"), "TPEG_TISA_PARSER is not set")
class TisaAdapter(Adapter, unittest.TestCase):
    command = [*TISA_ADAPTER, os.environ.get("TPEG_TISA_PARSER")]

    def test_linkage_lines_keep_their_order_around_a_bearer(self):
        # SCID 1 has an HD Radio bearer with one FM station; SCID 2 has none, and is regional.
        sni = "01 08 0019 09  01 01 2b3334 0f000b 00000005 01 00000006 0c 00  02 02 2b3335"
        reply = ask(self.command, op="decodeStream", hex=stream(component_frame(0, sni)))
        bearer = {"stationID": 5, "fmStations": [{"stationID": 6, "frequency": 12}],
                  "amStations": []}
        self.assertEqual(reply["value"][0]["componentFrames"][0]["sameServiceLinkage"]["lines"], [
            {"scid": 1, "carrierSID": "43.51.52", "regionalisationFlag": False,
             "bearer": {"hdRadioBearer": bearer}},
            {"scid": 2, "carrierSID": "43.51.53", "regionalisationFlag": True}])

    def test_the_parser_and_the_models_agree_on_alerts_and_their_locations(self):
        # The parser ends with a NameError on a circle sector, and on some cross links.
        options = ["--only=eaw/value/*/all", "--skip=*Sector*", "--skip=*Link*"]
        cases = run_suite(options, self.command)
        self.assertEqual(misses(cases), [])
        passed = {case["id"].split("/")[2] for case in cases if case["result"] == "pass"}
        self.assertLessEqual({"AlertInformation", "Resource", "etl.ExitEntryInformation",
                              "glr.GeographicAreaReference", "olr.PolygonLocationReference"},
                             passed)

    def test_an_exception_that_leaves_the_parser_is_a_crash(self):
        # The parser joins text and a number when it reads any TimePoint.
        reply = ask(self.command, op="decodePrimitive", type="TimePoint", hex="4038")
        self.assertRegex(reply["crashed"], r"(?s)TPEG_string\.py.*\nTypeError")


class TisaAdapterWithoutTheParser(unittest.TestCase):
    def test_a_wrong_path_is_named(self):
        result = subprocess.run([*TISA_ADAPTER, EXAMPLES], capture_output=True, text=True,
                                stdin=subprocess.DEVNULL, check=False)
        self.assertEqual(result.returncode, 2)
        self.assertIn(f"{EXAMPLES} is no pyTPEG checkout", result.stderr)
