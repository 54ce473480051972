"""Subjects with one habit: what the standards allow does not fail, and what they forbid does."""
import json
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from running import TPEGCHECK, only

TESTS = Path(__file__).parents[1]
HABITUAL = [sys.executable, "-S", str(TESTS / "support/habit_subject.py"), TPEGCHECK]
SECOND = [sys.executable, "-S", str(TESTS / "second_decoder/adapter.py")]

RELOCKING = ["ssf/sync/garbage-*", "ssf/sync/false-sync-word", "ssf/sync/start-in-frame",
             "ssf/crc/header", "ssf/relock"]
WIDE_TEXT = ["*/text/utf-16*", "*/text/utf-32*", "ssf/vector/character-table/12[67]*"]
SPECIFIED = [f"pki/*/{name}*" for name in ("SizeRestrictions", "InformationFor", "GateInfo")]


class Results:
    def __init__(self, subject, cases, *options):
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run([TPEGCHECK, "run", "--out", folder, *options, *only(cases),
                                   *subject], capture_output=True, text=True, check=False)
            if done.returncode > 1:
                raise RuntimeError(done.stderr)
            self.cases = json.loads(Path(folder, "report.json").read_text("utf-8"))["cases"]

    def ids(self, *results):
        return {case["id"] for case in self.cases if case["result"] in results}

    def rules(self, *results):
        return {case["requirement"] for case in self.cases
                if case["result"] in results and "followsControl" not in case}


def adapter(habits, cases, *options):
    return Results(["--", *HABITUAL, habits], cases, *options)


def command(habits, cases, *options):
    return Results(["--exec", shlex.join([*HABITUAL, habits]) + " {}"], cases, *options)


class Receivers(unittest.TestCase):
    def test_decoding_each_version_once_only_warns_even_strictly(self):
        run = adapter("decodes-once", ["*/receive/*"], "--strict")
        self.assertEqual(run.ids("fail", "unsupported"), set())
        self.assertEqual(run.rules("warn"), {"mmc.receive.same-version"})

    def test_purging_a_pti_message_late_only_warns(self):
        run = adapter("purges-late", ["pti/receive"])
        self.assertEqual(run.ids("fail", "unsupported"), set())
        self.assertEqual(run.rules("warn"), {"pti.receive.expiry-time"})

    def test_never_purging_it_fails(self):
        run = adapter("never-purges", ["pti/receive"])
        self.assertEqual(run.rules("fail"), {"pti.receive.expiry"})


class Synchronisation(unittest.TestCase):
    SOME = ["ssf/*/garbage-between-frames/03/tec", "ssf/*header/low-byte/tec"]

    def test_spending_a_frame_only_warns(self):
        run = adapter("relocks-late", RELOCKING)
        self.assertEqual(run.ids("fail", "unsupported"), set())
        self.assertEqual(run.rules("warn"), {"ssf.sync.at-once"})

    def test_never_recovering_fails_each_case(self):
        run = adapter("never-relocks", RELOCKING)
        self.assertEqual({name for name in run.ids("pass", "warn", "unsupported")
                          if "/control/" not in name and "/relock/" not in name}, set())

    def test_a_decoder_of_one_application_is_judged_alike(self):
        run = adapter("only-tec,relocks-late", RELOCKING)
        self.assertEqual(run.ids("fail"), set())
        self.assertIn("ssf/sync/garbage-before-frame/03/tec", run.ids("pass"))
        self.assertIn("ssf/relock/garbage-before-frame/03/tec", run.ids("warn"))

    def test_a_command_is_judged_alike(self):
        late = command("relocks-late", self.SOME)
        self.assertEqual(late.ids("fail", "unsupported"), set())
        self.assertEqual(late.rules("warn"), {"ssf.sync.at-once"})
        self.assertEqual(command("never-relocks", self.SOME).rules("fail"),
                         {"ssf.sync.search", "ssf.frame.header-crc"})


class ByteOrderMarks(unittest.TestCase):
    def test_a_mark_passes_before_either_order(self):
        big = adapter("writes-mark", WIDE_TEXT, "--strict")
        self.assertEqual(big.ids("fail", "warn", "unsupported"), set())
        little = Results(["--", *SECOND, "--variant", "writes-byte-order-mark"], WIDE_TEXT,
                         "--strict")
        self.assertEqual(little.ids("fail", "warn"), set())
        self.assertIn("pki/text/utf-32/encode-stream", little.ids("pass"))

    def test_a_second_mark_is_text_that_was_not_asked_for(self):
        failed = adapter("writes-two-marks", WIDE_TEXT).ids("fail")
        self.assertEqual({name.rpartition("/")[2] for name in failed},
                         {"encode", "encode-message", "encode-stream"})


class Omissions(unittest.TestCase):
    DVB = ["sni/value/DVBBearer*", "sni/vector/dvb-bearer"]

    def test_undefined_bytes_may_be_left_out_and_are_then_not_credited(self):
        run = adapter("no-dvb-bytes", self.DVB, "--strict")
        self.assertEqual(run.ids("fail", "warn"), set())
        self.assertLessEqual({"sni/value/DVBBearer/least", "sni/vector/dvb-bearer"},
                             run.ids("unsupported"))

    def test_other_bytes_in_their_place_are_a_finding(self):
        self.assertIn("sni/value/DVBBearer/least", adapter("wrong-dvb-bytes", self.DVB).ids("warn"))

    def test_a_command_may_leave_them_out(self):
        run = command("no-dvb-bytes", ["sni/value/DVBBearer/least", "sni/vector/dvb-bearer"])
        self.assertEqual(run.ids("fail", "warn"), set())

    def test_a_case_about_what_is_omitted_is_not_judged(self):
        rules = {"sni.layout.DABBearer", "ssf.frame.directory", "ssf.component-frame.priority"}
        run = adapter("no-dab-bearer,no-directory,no-priority", sorted(rules), "--strict")
        self.assertEqual(run.ids("fail", "warn"), set())
        self.assertLessEqual({"sni/vector/dab-bearer", "sni/vector/dab-bearer/decode-message",
                              "ssf/vector/frame/directory", "ssf/frame/directory/003",
                              "ssf/multiplex/priority/1/tec"}, run.ids("unsupported"))


class WithinAnInferredParent(unittest.TestCase):
    def test_swapping_two_sizes_fails(self):
        run = adapter("swaps-sizes", SPECIFIED)
        self.assertEqual(run.rules("fail") & {"pki.layout.SizeRestrictions",
                                              "pki.layout.ParkingSpecification"},
                         {"pki.layout.SizeRestrictions"})
        self.assertIn("pki/value/SizeRestrictions/all", run.ids("fail"))

    def test_reading_the_parent_otherwise_only_warns_even_strictly(self):
        # One wrong field of the parent is set aside, which a lost message cannot be.
        parent = "pki/value/ParkingSpecification/least"
        for habit, result in (("other-specification", "pass"),
                              ("loses-specified-messages", "warn")):
            with self.subTest(habit):
                run = adapter(habit, [*SPECIFIED, parent], "--strict")
                self.assertEqual(run.ids("fail"), set())
                self.assertIn(parent, run.ids("warn"))
                self.assertIn("pki/value/SizeRestrictions/all", run.ids(result))

    def test_nor_does_it_fail_a_command(self):
        run = command("loses-specified-messages",
                      ["pki/value/GateInfo/all", "pki/skip/GateInfo/more-attributes"], "--strict")
        self.assertEqual(run.ids("fail"), set())


class NoWork(unittest.TestCase):
    def test_it_passes_none_of_the_cases_that_ask_for_content(self):
        run = adapter("idle", [*RELOCKING, *WIDE_TEXT, "pki/value/SizeRestrictions*",
                               "sni/vector/*-bearer*", "pti/receive/expiry"])
        self.assertEqual({name for name in run.ids("pass") if "/receive/expiry/" not in name},
                         set())
