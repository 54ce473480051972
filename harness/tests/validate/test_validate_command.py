"""The validate command: its summary, reports and exit status, and input from a pipe."""
import gzip
import hashlib
import json
import os
import select
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from carriers import TEXT_FORMS, data_groups, packets
from sender import (SOUND, Verdict, component, component_frame, counted, flipped, mmc, name, on_air,
                    parking, pki, route, service, sni, sni_with, tpegcheck)

try:
    import jsonschema
except ImportError:
    jsonschema = None

BAD_CRC = on_air(flipped(pki(parking()), -1))
SCHEMA = Path(os.environ["TPEG_SOURCE_DIR"], "docs/schemas/report.schema.json")
CAPTURES = Path(os.environ.get("TPEG_CAPTURES", ""))


class Summary(unittest.TestCase):
    def test_it_counts_services_messages_bytes_and_damage(self):
        parked = pki(parking(mmc(1)), parking(mmc(2)))
        tables = sni_with(route(9, 999))
        stream = (service(tables, parked, component_frame(9, b"x")) + bytes(5) + service(parked)
                  + service(flipped(parked, -1)) + service(b"secret", encryption=200))
        found = Verdict(stream).input
        self.assertEqual([found[key] for key in
                          ("bytes", "frames", "messages", "damagedFrames", "skippedBytes")],
                         [len(stream), 4, 4, 1, 5])
        self.assertEqual(found["sha256"], hashlib.sha256(stream).hexdigest())
        self.assertEqual(
            [[row[key] for key in ("sid", "service", "application", "frames", "bytes")]
             for row in found["components"]],
            [["7.8.9", "Town", "sni", 1, len(tables)], ["7.8.9", "Town", "pki", 2, 2 * len(parked)],
             ["7.8.9", "Town", "AID 999", 1, 6], ["7.8.9", "Town", "not readable", 1, 6]])

    def test_a_finding_has_a_count_and_its_first_places(self):
        case = Verdict(BAD_CRC * 25).cases["ssf.send.data-crc"]
        self.assertEqual(case["count"], 25)
        self.assertEqual([(place["offset"], place["path"]) for place in case["occurrences"]],
                         [(len(BAD_CRC) * n - 2, "componentFrames[1]") for n in range(1, 11)])

    def test_evidence_names_the_values_of_the_sound_parts_too(self):
        roadworks = component(3, bytes([2, 0]), component(4, bytes([3, 1, 0])))
        tec = counted(9, [component(0, b"", mmc(cancel=True), roadworks)], prefix=b"\0")
        stream = service(sni_with(route(9, 5), 3), tec)
        spans = Verdict(stream).cases["mmc.send.cancellation"]["evidence"]["spans"]
        self.assertIn({"offset": len(stream) - 5, "size": 1, "meaning": "mainCause: 3 (roadworks)",
                       "path": "componentFrames[1].messages[0].event.directCause[0].mainCause"},
                      spans)

    def test_a_rule_with_no_occasion_is_not_passed(self):
        self.assertIn("pti.send.event", Verdict(SOUND).cases)
        self.assertNotIn("pti.send.event", Verdict(on_air(pki(parking()))).cases)

    def test_text_from_the_stream_cannot_drive_the_terminal(self):
        stream = service(sni(name=name("\x1b]0;x\x07\x9b2J\u202e".encode())))
        for command in ["validate"], ["decode"], ["decode", "--format", "annotated"]:
            for data in stream, b"Title \x1b[2J\n" + stream.hex().encode():
                done = tpegcheck(*command, "-", stdin=data)
                self.assertNotRegex((done.stdout + done.stderr).decode(), "[\x1b\x07\x9b\u202e]")
            self.assertIn(rb"\x1b", tpegcheck(*command, "-", stdin=stream).stdout)


class Files(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.good, self.bad = self.folder / "good.tpg", self.folder / "bad.tpg"
        self.good.write_bytes(SOUND)
        self.bad.write_bytes(BAD_CRC)

    def test_out_writes_the_reports_of_run(self):
        out = self.folder / "out"
        done = tpegcheck("validate", "--out", out, self.good, self.bad, self.bad)
        self.assertEqual(done.returncode, 1)
        report = json.loads((out / "report.json").read_text())
        self.assertEqual([finding["cases"] for finding in report["findings"]],
                         [[f"{self.bad}: ssf.send.data-crc"]])
        self.assertIn("ssf.send.data-crc", [failure.get("type") for failure in
                                            ElementTree.parse(out / "junit.xml").iter("failure")])
        self.assertIn("ssf.send.data-crc", (out / "index.html").read_text())
        self.assertEqual(tpegcheck("report", out).stdout, done.stdout)

    @unittest.skipUnless(jsonschema, "needs python3-jsonschema")
    def test_the_report_follows_its_schema(self):
        stream = b"lead" + BAD_CRC + on_air(pki(parking(mmc(cancel=True))))
        jsonschema.validate(Verdict(stream).report, json.loads(SCHEMA.read_text()))

    def test_a_file_that_cannot_be_read_does_not_hold_back_the_others(self):
        done = tpegcheck("validate", self.folder / "absent", self.folder, self.good)
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr.decode(), "absent: No such file(.|\n)*directory")
        self.assertRegex(done.stdout.decode(), "good.tpg(.|\n)*INCONCLUSIVE")

    def test_a_report_that_cannot_be_saved_is_an_error(self):
        self.assertEqual(tpegcheck("validate", "--out", self.bad / "x", self.good).returncode, 2)


class Pipe(unittest.TestCase):
    """The pipe stays open throughout, so any output has come without the end of the input."""

    def start(self, *arguments):
        process = subprocess.Popen([os.environ["TPEGCHECK"], *arguments, "-"], bufsize=0,
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def read_until(self, process, text):
        seen = b""
        while text not in seen:
            self.assertTrue(select.select([process.stdout], [], [], 60)[0], seen)
            more = process.stdout.read(65536)
            self.assertTrue(more, seen)
            seen += more

    def test_decode_writes_each_frame_as_it_arrives_in_every_form(self):
        forms = {"raw": bytes, "gzip": gzip.compress,
                 "hex": lambda data: data.hex().encode() + b"\n",
                 "xxd": lambda data: TEXT_FORMS["xxd"](data).encode(),
                 "base64": lambda data: TEXT_FORMS["base64, wrapped"](data).encode(),
                 "DAB groups": lambda data: b"".join(data_groups(data, 1000)),
                 "DAB packets": lambda data: b"".join(packets(data_groups(data, 1000), size=96))}
        for form, wrap in forms.items():
            with self.subTest(form):
                process = self.start("decode", "--format", "json")
                for number in 71, 72:
                    process.stdin.write(wrap(on_air(pki(parking(mmc(number))))))
                    self.read_until(process, b'"messageID":%d' % number)

    def test_validate_tells_of_findings_at_once_and_reports_when_interrupted(self):
        for ending in signal.SIGINT, signal.SIGTERM:
            process = self.start("validate")
            process.stdin.write(SOUND)
            self.read_until(process, b"service 7.8.9, SCID 2: pti")
            process.stdin.write(BAD_CRC)
            self.read_until(process, b"FAIL ssf.send.data-crc")
            process.send_signal(ending)
            self.read_until(process, b"FAIL: 1 of")
            self.assertEqual(process.wait(60), 1)

    def test_half_a_line_at_the_interruption_is_no_fault(self):
        process = self.start("validate")
        process.stdin.write(SOUND.hex().encode() + b"\nff0")
        self.read_until(process, b"SCID 2: pti")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(60), 0)


@unittest.skipUnless((CAPTURES / "inrix-tec-tfp.tpg").exists(), "set TPEG_CAPTURES")
class Captures(unittest.TestCase):
    """docs/validating.md gives the grounds for each of these."""

    def test_the_findings_are_those_that_the_standards_bear_out(self):
        nameless = {"ssf.send.test-sid": "note", "sni.send.service-name": "warn"}
        for capture, remarks in {"ard-tec-openlr": {"ssf.send.test-sid": "note"},
                                 "inrix-tec-tfp": {"sni.send.one-version": "fail"},
                                 "tisa-eaw-1": nameless, "tisa-eaw-2": nameless,
                                 "tisa-eaw-3": nameless, "tisa-tec-safety": {}}.items():
            with self.subTest(capture):
                stream = (CAPTURES / f"{capture}.tpg").read_bytes()
                self.assertEqual(Verdict(stream * 2).remarks, remarks)
