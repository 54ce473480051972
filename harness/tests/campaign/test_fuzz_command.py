"""tpegcheck fuzz, against the reference, the second decoder, and subjects that break."""
import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

TPEGCHECK = os.environ["TPEGCHECK"]
ADAPTER = [sys.executable, str(Path(__file__).parents[1] / "second_decoder" / "adapter.py")]

# It looks at the bytes of a stream only, and breaks down as its arguments say.
BRITTLE = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    reply = {"value": []}
    if request["op"] == "hello":
        reply = {"value": {"protocol": 1, "applications": [], "operations": sys.argv[2:]}}
    elif sys.argv[1].encode() in bytes.fromhex(request["hex"]):
        reply = {"crashed": "ValueError: \\x1b[2J"}
    print(json.dumps(reply | {"id": request["id"]}), flush=True)
"""

# It passes on the replies of an adapter, but crashes on a price or spoils each version of parking.
ALTERED = """
import json, re, subprocess, sys
adapter = subprocess.Popen(sys.argv[2:], stdout=subprocess.PIPE, text=True)
for line in adapter.stdout:
    if sys.argv[1] == "crash" and '"pricingPayment"' in line:
        line = json.dumps({"id": json.loads(line)["id"], "crashed": "KeyError: price"})
    elif sys.argv[1] == "version" and '"pki"' in line:
        line = re.sub(r'"versionID": ?[0-9]+', '"versionID": 7', line)
    print(line.strip(), flush=True)
"""


class Fuzz(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.work = Path(scratch.name)
        (self.work / "brittle.py").write_text(BRITTLE)

    def tpegcheck(self, *arguments, status=0, data=None):
        done = subprocess.run([TPEGCHECK, *arguments], cwd=self.work, capture_output=True,
                              input=data)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def record(self):
        return json.loads((self.work / "tpegcheck-findings/findings.json").read_text())

    def fuzz(self, *arguments, status):
        self.output = self.tpegcheck("fuzz", *arguments, status=status)
        return self.record()

    def brittle(self, word):
        return ["--", sys.executable, "brittle.py", word, "decodeStream"]

    def altered(self, how, *options):
        (self.work / "altered.py").write_text(ALTERED)
        return ["--", sys.executable, "altered.py", how, *ADAPTER, *options]

    def test_a_correct_decoder_is_compared_and_not_blamed(self):
        record = self.fuzz("--runs", "600", "--", *ADAPTER, status=0)
        self.assertEqual((record["format"], record["inputs"], record["findings"]), (1, 600, []))
        self.assertGreater(record["compared"], 100)

    def test_a_subnormal_float_may_have_more_digits_than_ours(self):
        stream = Path(os.environ["TPEG_SOURCE_DIR"], "corpus/stream/regression-subnormal-float.tpg")
        replayed = self.tpegcheck("fuzz", "--replay", stream, "--", *ADAPTER)
        self.assertIn(b"1 compared", replayed.stdout)

    def test_a_difference_names_its_clause_and_its_command_repeats_it(self):
        fault = ["--fault", "multibyte-held-signed"]
        found = self.fuzz("--runs", "3000", "--", *ADAPTER, *fault, status=1)["findings"][0]
        self.assertEqual((found["kind"], found["state"]), ("difference", "minimised"))
        rerun = shlex.split(found["rerun"])[1:]
        self.assertIn(found["clause"].encode(), self.tpegcheck(*rerun, status=1).stdout)
        self.tpegcheck(*rerun[:-len(fault)], status=0)

    def test_one_bug_in_two_applications_is_one_finding_that_names_it(self):
        fault = ["--fault", "string-length-signed"]
        (found,) = self.fuzz("--runs", "3000", "--", *ADAPTER, *fault, status=1)["findings"]
        self.assertRegex(found["title"], "lost .* a string of (128 or more|more than 127) bytes")
        self.assertEqual(found["featureRequirement"], "typ.strings")
        self.assertTrue(self.output.stdout.startswith(f"difference: {found['title']}\n".encode()))
        self.assertEqual([path.name for path in self.work.glob("tpegcheck-findings/*.tpg")],
                         [Path(found["file"]).name])

    def test_a_crash_on_a_valid_stream_is_named_under_the_clause_of_its_class(self):
        record = self.fuzz("--runs", "1500", *self.altered("crash"), status=1)
        (found,) = record["findings"]
        self.assertRegex(found["title"], r"crashes \(KeyError\) .*[pP]ricingPayment")
        self.assertTrue(found["featureClause"].startswith("18234-7 "))

    def test_a_crash_on_a_damaged_stream_keeps_its_name(self):
        fault = ["--fault", "invalid-text-crashes"]
        (found,) = self.fuzz("--runs", "1500", "--", *ADAPTER, *fault, status=1)["findings"]
        self.assertEqual(found["title"], "UnicodeDecodeError")
        self.assertNotIn("featureClause", found)

    def test_a_field_that_is_always_wrong_hides_no_other_difference(self):
        record = self.fuzz("--runs", "3000", *self.altered("version", "--fault",
                                                           "float-little-endian"), status=1)
        self.assertIn(b"not compared: versionID", self.output.stderr)
        self.assertTrue(any("pricingPayment" in found["path"] for found in record["findings"]))

    def test_a_finding_with_the_cause_of_a_listed_failure_is_known(self):
        known = ["--baseline", "known", "--", *ADAPTER, "--fault", "multibyte-held-signed"]
        self.tpegcheck("run", "--only", "pki/value", "--update-baseline", *known)
        findings = self.fuzz("--runs", "3000", *known, status=0)["findings"]
        self.assertTrue(findings and all(finding["known"] for finding in findings))
        self.fuzz("--runs", "3000", *known, "--fault", "float-little-endian", status=1)

    def test_crashes_of_one_cause_give_one_short_stream_with_sound_crcs(self):
        (found,) = self.fuzz("--runs", "4000", *self.brittle("%s%n"), status=1)["findings"]
        self.assertEqual((found["kind"], found["cause"]), ("crash", "ValueError"))
        self.assertGreater(found["hits"], 1)
        stream = (self.work / found["file"]).read_bytes()
        self.assertIn(b"%s%n", stream)
        self.assertLess(len(stream), 140)
        said = subprocess.run([TPEGCHECK, "decode", "-"], input=stream, capture_output=True)
        self.assertNotIn(b"CRC", said.stderr)
        self.assertNotIn(b"\x1b", self.output.stdout + self.output.stderr)

        again = self.fuzz("--runs", "4000", "--jobs", "3", *self.brittle("%s%n"), status=1)
        self.assertEqual(again["findings"][0]["hits"], found["hits"])

    def test_a_capture_in_any_input_form_is_a_seed(self):
        frame = {"frameType": 1, "sid": "1.2.3", "encryptionIndicator": 0, "componentFrames": [
            {"scid": 0, "application": "sni", "freeTextInformation": {"freeText": "Only mine"}}]}
        stream = self.tpegcheck("encode", "-", data=json.dumps(frame).encode()).stdout
        (self.work / "captures").mkdir()
        (self.work / "captures/mine.txt").write_text(stream.hex(" "))
        self.fuzz("--runs", "40", "captures", *self.brittle("Only mine"), status=1)

    def test_an_interrupted_run_keeps_its_findings(self):
        command = "test $(wc -c <{}) -lt 400 || kill -SEGV $$"
        with subprocess.Popen([TPEGCHECK, "fuzz", "--seconds", "600", "--exec", command],
                              cwd=self.work, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            self.assertTrue(any(b"found a crash: SIGSEGV" in line for line in run.stderr))
            run.send_signal(signal.SIGINT)
            self.assertIn(b"rerun", run.communicate()[0])
        record = self.record()
        self.assertEqual((run.returncode, record["interrupted"]), (1, True))
        self.assertGreaterEqual((self.work / record["findings"][0]["file"]).stat().st_size, 400)

    def test_what_cannot_be_done_is_named(self):
        (self.work / "notes.txt").write_text("No stream in here.\n")
        for arguments, cause in [(["absent.tpg"], b"absent.tpg"), (["notes.txt"], b"no frame"),
                                 (["--seconds", "0"], b"--seconds"), (["--replay"], b"a file"),
                                 (self.brittle("x")[:-1], b"needs decodeStream")]:
            self.assertIn(cause, self.tpegcheck("fuzz", *arguments, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
