"""How far a rule for senders reaches, and what it weighs, where its clause is easily misread."""
import tempfile
import unittest
from pathlib import Path

from sender import (LAB_MODEL, NOON, PKI, SID, SOUND, Verdict, component, component_frame,
                    directory, flipped, gst1, gst7, lab, mmc, on_air, parking, pki, route, service,
                    sni_with, spaces, string, table, u32, validate_all)
from sender_rules import (BROKEN, OTHER_SID, announcing, encrypted, related_link, site,
                          two_messages_counted_as)

RESERVED_SID = bytes([101, 0, 0])


def first(version):
    return announcing(gst1=gst1(version=version), gst7=None)


def seventh(version):
    return announcing(gst1=None, gst7=gst7(version=version), name=None)


def counts(version):
    return announcing(table(0x21, b"\1" + u32(5), version=version), gst1=None, gst7=None, name=None)


def described(text, version):
    return announcing(table(3, b"\1", string(text), version=version),
                      gst1=gst1(version=version), gst7=gst7(version=version))


def in_one_frame(*messages):
    return on_air(pki(*messages))


ONE_VERSION, TWO_ON_AIR = "sni.send.one-version", "mmc.send.one-version"

# What each stream earns, and what it earns under --strict. The rule is None if it earns nothing.
STREAMS = {
    "18234-2 7.2.3 asks for no complete directory": (
        directory(OTHER_SID) + SOUND, "ssf.send.directory-complete", "note", "note"),
    "18234-2 7.2.5 has one or more frames in its prose, and any number in its box": (
        SOUND + service(), "ssf.send.multiplex", "warn", "warn"),
    "18234-2 A.2 only reserves a character table": (
        announcing(gst1=gst1(characters=16)), "ssf.send.character-table", "warn", "fail"),
    "18234-2 7.2.6.2.4: the group has its messages' priority": (
        on_air(pki(parking(mmc(priority=3)), priority=3)), None),
    "18234-2 7.2.6.2.4: the group has another priority": (
        on_air(pki(parking(mmc(priority=1)), priority=3)), "ssf.send.group-agrees", "warn", "warn"),
    "18234-2 7.4.2: a reserved originator": (
        service(sni_with(route(9, 3, originator=RESERVED_SID))), "ssf.send.sid-range", "warn",
        "fail"),
    "18234-2 7.4.2: a link to a reserved carrier": (
        announcing(table(8, bytes([PKI, 0]) + RESERVED_SID)), "ssf.send.sid-range", "warn", "fail"),
    "18234-2 7.4.2: a link to a reserved originator": (
        announcing(table(9, related_link(PKI, RESERVED_SID))), "ssf.send.sid-range", "warn",
        "fail"),
    "18234-3 9.2.1.3 allows the originator that 10.4.1 leaves out": (
        service(sni_with(route(9, 3, originator=SID))), "sni.send.originator", "warn", "warn"),
    "18234-3 9.2.1.4: ciphertext behind a plain header": (
        encrypted(component_frame(9, b"secret")), "ssf.send.encryption", "note", "note"),
    "18234-3 9.2.1.4: the damaged header is a plain component's": (
        encrypted(flipped(pki(parking()), 4)), "ssf.send.component-header-crc", "fail", "fail"),
    "18234-3 9.2.1.6: tables in separate frames keep different versions": (
        (first(1) + seventh(5)) * 2, ONE_VERSION, "fail", "fail"),
    "18234-3 9.2.1.6: another version comes between, once": (
        first(1) + seventh(5) + first(1), ONE_VERSION, "warn", "warn"),
    "18234-3 9.2.1.6: the version rises between two tables": (
        first(1) + seventh(1) + first(1) + seventh(2) + first(2) + seventh(2) + first(2), None),
    "18234-3 9.2.1.6: a table is not sent during one version": (
        first(1) + seventh(1) + first(2) + first(2) + first(3) + seventh(3), None),
    "18234-3 9.2.1.6: GST7 declares another major version of the SNI": (
        announcing(gst7=gst7(b"\0\1\0", version=2)), ONE_VERSION, "fail", "fail"),
    "18234-3 9.2.1.6: the version falls": (
        described(b"Cars", 9) + described(b"Vans", 8), "sni.send.new-version", "warn", "warn"),
    "18234-3 9.2.1.6: the version wraps around": (
        described(b"Cars", 255) + described(b"Vans", 0), None),
    "18234-3 9.3.2 rules out SCID 0 only in a note": (
        announcing(table(9, related_link(0))), "sni.send.related-scid", "warn", "fail"),
    "18234-3 9.4.1.1: SIT1 keeps a version of its own": (
        (announcing() + counts(2)) * 2, ONE_VERSION, "fail", "fail"),
    "18234-3 10.7: SIT1 counts one frame's messages": (two_messages_counted_as(2), None),
    "18234-3 10.7: SIT1 counts fewer": (
        two_messages_counted_as(1), "sni.send.sit1-count", "warn", "warn"),
    "18234-5 5.7 wants the location that 5.1.1 calls optional": (
        BROKEN["pti.send.location"][1], "pti.send.location", "warn", "warn"),
    "18234-5 8.9.3 asks for the subtype 0 in a note": (
        BROKEN["pti.send.subtype"][1], "pti.send.subtype", "warn", "fail"),
    "18234-7 7.2.3.2.1: prohibited without validity": (
        site(component(5, b"", component(13, b"\x01\x00", component(10, b"\x04")))), None),
    "18234-7 A.4.2.5.3 lets each attribute stand alone, and then not the stop time": (
        site(component(8, b"\x20\x08\x0c\x00")), "typ.send.dependent-attribute", "warn", "warn"),
    "18234-7 B.4.1: two versions in one frame": (
        in_one_frame(parking(mmc(version=3), spaces(1)), parking(mmc(version=4), spaces(2))),
        TWO_ON_AIR, "fail", "fail"),
    "18234-7 B.4.1: a message and its cancellation in one frame": (
        in_one_frame(parking(), parking(mmc(version=1, cancel=True), location=b"")),
        TWO_ON_AIR, "warn", "warn"),
    "18234-7 B.4.1: one version twice in a frame": (
        in_one_frame(parking(), parking(mmc(expiry=NOON + 1))), None),
}


class Reach(unittest.TestCase):
    def test_each_stream_earns_what_its_clause_allows(self):
        streams = {title: row[0] for title, row in STREAMS.items()}
        for column, options in enumerate(([], ["--strict"])):
            for title, summary in validate_all(streams, *options).items():
                rule, *results = STREAMS[title][1:]
                with self.subTest(title, options=options):
                    self.assertEqual(summary["remarks"], {rule: results[column]} if rule else {})

    def test_a_rule_passes_only_where_it_was_put_to_the_test(self):
        occasions = {"sni.send.plain-header": encrypted(component_frame(9, b"secret")),
                     "sni.send.sit1-count": two_messages_counted_as(2),
                     "sni.send.related-scid": announcing(table(9, related_link(PKI))),
                     "ssf.send.group-agrees": on_air(pki(parking(mmc(priority=3)), priority=3))}
        ordinary = Verdict(SOUND).cases
        for rule, stream in occasions.items():
            with self.subTest(rule):
                self.assertEqual(Verdict(stream).cases[rule]["result"], "pass")
                self.assertNotIn(rule, ordinary)

    def test_the_reserved_bits_of_five_bytes_repeat_the_sign(self):
        """The first two are the examples of 18234-7 A.4.1.2.2."""
        remarks = {"8489ba8911": {}, "fbf6c5f66f": {},
                   "f489ba8911": {"ssf.send.attributes": "fail"},
                   "8bf6c5f66f": {"ssf.send.attributes": "fail"}}
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder, "lab.tpm")
            model.write_text(LAB_MODEL)
            streams = {one: lab(component(0, bytes.fromhex("40" + one))) for one in remarks}
            summaries = validate_all(streams, "--model", model)
        self.assertEqual({number: one["remarks"] for number, one in summaries.items()}, remarks)
