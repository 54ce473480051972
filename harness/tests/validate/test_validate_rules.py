"""Each rule for senders is reported when it is broken, and only then."""
import json
import os
import tempfile
import unittest
import zlib
from pathlib import Path

from sender import (BUS, LAB_MODEL, NOON, PKI, PLACE, SID, SOUND, Verdict, component,
                    component_frame, directory, flipped, gst1, gst7, journey, lab, master, mmc,
                    on_air, parking, part, pki, route, service, sni, sni_with, spaces, table, u16,
                    u32, validate_all)
from sender_rules import (BROKEN, LOGO, announcing, at_local_time, compressed, hd_link, journeys,
                          nested, sendings, site)

CATALOGUE = Path(os.environ["TPEG_SOURCE_DIR"], "vectors/requirements")
RULES = {rule["id"]: rule for file in CATALOGUE.glob("*.json")
         for rule in json.loads(file.read_text())["requirements"] if rule["binds"] == "sender"
         and "untestable" not in rule}
SCRATCH = tempfile.TemporaryDirectory()
MODEL = Path(SCRATCH.name, "lab.tpm")
MODEL.write_text(LAB_MODEL)
unittest.addModuleCleanup(SCRATCH.cleanup)


def judge(stream, *arguments):
    return Verdict(stream, "--model", MODEL, *arguments)


def judge_all(streams, *arguments):
    summaries = validate_all(streams, "--model", MODEL, *arguments)
    return {key: summary["remarks"] for key, summary in summaries.items()}


def streams_that(*results):
    return {rule: stream for rule, (result, stream) in BROKEN.items() if result in results}


def cancellation(**container):
    return parking(mmc(cancel=True, **container), location=b"")


def with_later_pki(*body):
    return service(sni(gst7=gst7(pki_version=(1, 1))), pki(parking(None, *body)))


def retuned(*more, content=PKI):
    """The next version of the tables, and message 1 with other content under its old version."""
    tables = sni(*more, gst1=gst1(route(PKI, 3, content), routes={2: 2}, version=2),
                 gst7=gst7(version=2))
    return site(spaces(1)) + service(tables, pki(parking(None, spaces(2))))


LAWFUL = {
    "a plain service": SOUND,
    "a carousel with a directory and padding": (directory(SID) + SOUND + bytes(9)) * 3,
    "a compressed multiplex": compressed(sni() + pki(parking())) + on_air(pki(parking())),
    "SCID 0 listed in GST1": service(sni_with(route(0, 0), 3)),
    "tables in separate frames": announcing(gst7=None) + announcing(gst1=None, name=None),
    "a proprietary character table": announcing(gst1=gst1(characters=128)),
    "the last regular SID": service(sni(), sid=bytes([100, 255, 255])),
    "a logo": announcing(LOGO),
    "two links for one SCID": announcing(table(8, bytes([PKI, 0, 7, 8, 1, PKI, 0, 7, 8, 2]))),
    "the AM codes beside the gap": announcing(table(8, hd_link(122))),
    "new counts in SIT1": b"".join(announcing(table(0x21, b"\1" + u32(n))) for n in (1, 2)),
    "a new SCID ahead of its GST1": on_air() + service(component_frame(9, b"x")) + announcing(
        gst1=gst1(route(9, 3), version=2), gst7=gst7(b"\x09\1\0", version=2)),
    "an update": sendings(parking(None, spaces(1)), parking(mmc(version=1), spaces(2))),
    "a later expiry alone": sendings(parking(), parking(mmc(expiry=NOON + 60))),
    "a wrap-around": sendings(parking(mmc(version=255), spaces(1)),
                              parking(mmc(version=0, expiry=NOON + 1), spaces(2))),
    "a cancellation under the same version": sendings(parking(), cancellation()),
    "a cancellation under the next version": sendings(parking(), cancellation(version=1)),
    "an id that is used again after its expiry": sendings(
        parking(None, spaces(1)), parking(mmc(made=NOON + 1, expiry=NOON + 9), spaces(2))),
    "one id in two services": site(spaces(1)) + service(
        sni(), pki(parking(None, spaces(2))), sid=bytes([7, 8, 10])),
    "an SCID that comes to carry other content": retuned(content=77),
    "a reset by GST5": retuned(table(5, bytes([PKI]) + u32(NOON) + b"\0", version=2)),
    "a part before its master": sendings(parking(part(1)), parking(master(1, 2))),
    "mixed priorities in a group of none": on_air(pki(parking(mmc(1, priority=1)),
                                                      parking(mmc(2, priority=3)))),
    "a PTI cancellation of length 0": journeys(journey(), u16(1) + b"\xff" + u16(0)),
    "a PTI cancellation with a selector": journeys(journey(), u16(1) + b"\xff" + u16(1) + b"\0"),
    "a local time": journeys(at_local_time(b"2002-05-14T14:30:00-01:00")),
    "a signed number as long as its magnitude": lab(component(0, b"\x40\xff\x40")),
    "the deepest nesting": lab(nested(64)),
}

# The standards conflict here, or the bytes have a lawful explanation.
DOUBTFUL = {
    "a second logo": ("sni.send.component-once", announcing(LOGO, LOGO)),
    "unordered components in a new order": ("mmc.send.new-version", sendings(
        parking(None, spaces(1), component(24, b"\1")),
        parking(None, component(24, b"\1"), spaces(1)))),
    "an id that may have expired": ("mmc.send.new-version", sendings(
        parking(None, spaces(1)), parking(mmc(expiry=NOON + 900), spaces(2)))),
    "PTI components in a new order": ("pti.send.new-version",
                                      journeys(journey(PLACE, BUS), journey(BUS, PLACE))),
    "a fault in an inferred layout": ("ssf.send.attributes",
                                      site(component(5, b"", component(13, b"\x01\x20\x00")))),
    "nothing but the start of a frame": ("ssf.send.frames", SOUND[:25]),
}


class EachRule(unittest.TestCase):
    def test_every_rule_has_a_stream(self):
        self.assertEqual(sorted(BROKEN), sorted(RULES))

    def test_a_stream_that_breaks_one_rule_earns_that_remark_alone(self):
        for rule, remarks in judge_all(streams_that("fail", "warn", "note")).items():
            with self.subTest(rule):
                self.assertEqual(remarks, {rule: BROKEN[rule][0]})

    def test_only_a_failure_gives_exit_status_1(self):
        self.assertEqual([judge(BROKEN[f"ssf.send.{rule}"][1]).status
                          for rule in ("encryption", "padding", "count")], [0, 0, 1])

    def test_past_a_limit_it_stops_and_names_the_limit(self):
        for rule, stream in streams_that("stop").items():
            with self.subTest(rule):
                verdict = judge(stream + SOUND)
                self.assertEqual([note for note in verdict.notes if "limit" in note], [rule])
                self.assertRegex(verdict.errors, r"stopped at byte \d+: .* past the limit of")
                self.assertEqual(verdict.status, 2)

    def test_strict_fails_all_warnings_but_the_unsure_ones(self):
        for rule, remarks in judge_all(streams_that("warn"), "--strict").items():
            with self.subTest(rule):
                unsure = RULES[rule]["basis"] == "inferred" or rule == "pti.send.no-wrap"
                self.assertEqual(remarks, {rule: "warn" if unsure else "fail"})


class NoFalseAlarm(unittest.TestCase):
    def test_lawful_streams_earn_no_remark(self):
        for title, remarks in judge_all(LAWFUL).items():
            with self.subTest(title):
                self.assertEqual(remarks, {})

    def test_doubt_warns_even_under_strict(self):
        streams = {title: stream for title, (_, stream) in DOUBTFUL.items()}
        for title, remarks in judge_all(streams, "--strict").items():
            with self.subTest(title):
                self.assertEqual(remarks[DOUBTFUL[title][0]], "warn")
                self.assertNotIn("fail", remarks.values())

    def test_a_second_logo_hides_no_other_finding(self):
        self.assertIn("sni.send.service-name", judge(announcing(LOGO, LOGO, name=None)).remarks)

    def test_a_later_version_may_use_new_codes_and_bits(self):
        for attributes, rule in ((b"\x08\x07", "typ.send.table-code"),
                                 (b"\x80\x01", "ssf.send.spare-bits")):
            verdict = judge(with_later_pki(component(6, attributes)))
            self.assertEqual(verdict.remarks, {rule: "note"})

    def test_another_major_version_only_warns(self):
        stream = service(sni(gst7=gst7(pki_version=(2, 0))), pki(parking(None, component(6))))
        self.assertEqual(judge(stream, "--strict").remarks["ssf.send.selector"], "warn")

    def test_a_damaged_sni_is_one_finding(self):
        stream = service(flipped(sni(), -1), pki(parking()))
        self.assertEqual(judge(stream).remarks,
                         {"ssf.send.data-crc": "fail", "sni.send.scid-listed": "note"})

    def test_a_recording_may_start_and_end_at_any_byte(self):
        cuts = {cut: SOUND[cut:] + SOUND + SOUND[:cut] for cut in range(1, len(SOUND))}
        for cut, remarks in judge_all(cuts).items():
            self.assertEqual(remarks, {"ssf.send.whole-frames": "note"}, cut)


class Changes(unittest.TestCase):
    def test_a_change_in_any_byte_of_a_body_needs_a_new_version(self):
        def sent(body):
            return pki(parking(None, location=component(99, body)))

        bodies = {size: bytes(range(1, size + 1)) for size in range(1, 50)}
        changed = judge_all({(size, at): on_air(sent(body), sent(flipped(body, at)))
                             for size, body in bodies.items() for at in range(size)})
        self.assertEqual({remarks.get("mmc.send.new-version") for remarks in changed.values()},
                         {"fail"})
        turned = judge_all({size: on_air(sent(body), sent(body[::-1]))
                            for size, body in bodies.items() if size > 1})
        self.assertEqual({remarks.get("mmc.send.new-version") for remarks in turned.values()},
                         {"warn"})


class Compressed(unittest.TestCase):
    def test_content_is_compared_after_inflation(self):
        first = service(zlib.compress(sni() + pki(parking(None, spaces(1))), 0), encryption=107)
        second = compressed(pki(parking(None, spaces(2))))
        case = judge(first + second).cases["mmc.send.new-version"]
        self.assertEqual((case["result"], case["occurrences"][0]["offset"]),
                         ("fail", len(first) + 11))
