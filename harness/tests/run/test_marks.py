"""A failure marks the byte of the input that is at fault, and the output that is wrong."""
import json
import shlex
from pathlib import Path

from running import EDITING, PROXY, TPEGCHECK, Scratch
from sender import Verdict, name
from sender_rules import announcing, site

PRINTER = shlex.quote(str(Path(TPEGCHECK).with_name("printer")))
SPACES = "pki/value/CurrentCapacity.availableSpaces/max"

# 18234-2 7.3: a transport header has 7 bytes, with the length at 2. The SID takes 3 more, and the
# encryption indicator follows. 7.5: a data CRC ends its component frame.
INDICATOR = 10


def frame_size(stream):
    return 7 + int.from_bytes(stream[2:4], "big")


def marked_span(case):
    evidence = case["evidence"]
    return evidence["spans"][evidence["faultSpan"] - 1]


def marked_output(case):
    start = case.get("outputMark", 0)
    return case["output"].encode()[start:start + case.get("outputMarkSize", 0)].decode()


class Marks(Scratch):
    def failure(self, case, *subject):
        """The stored case, the bytes of its stream, and the offset of the byte at fault."""
        self.tpegcheck(1, "run", "--strict", "--only", case, *subject)
        [stored] = [each for each in self.report()["cases"] if each["id"] == case]
        at, span = stored["faultByte"] - 1, marked_span(stored)
        self.assertIn(at, range(span["offset"], span["offset"] + span["size"]))
        return stored, self.tpegcheck(0, "show", "--raw", case, text=False).stdout, at


class OfAnAdapter(Marks):
    def test_an_encrypted_frame_that_is_decoded_is_marked_at_its_indicator(self):
        case, stream, at = self.failure("ssf/frame/encrypted/001", "--", *EDITING, "unencrypted")
        self.assertEqual((at, stream[at]), (frame_size(stream) + INDICATOR, 1))
        self.assertEqual(json.loads(marked_output(case)), json.loads(case["actual"]))

    def test_a_wrong_number_is_marked_on_both_sides(self):
        case, stream, at = self.failure(SPACES, "--", *EDITING, "availableSpaces:min(v, 32767)")
        self.assertEqual(stream[at:at + 2], b"\xff\xff")
        self.assertEqual(marked_span(case)["size"], 2)
        self.assertEqual(marked_output(case), "32767")
        again = self.tpegcheck(1, "report", "--format", "json", "tpegcheck-report").stdout
        self.assertEqual(json.loads(again)["cases"], self.report()["cases"])

    def test_of_a_text_only_the_characters_that_differ_are_marked(self):
        case, stream, at = self.failure("sni/control/plain", "--", *EDITING,
                                        "serviceName:v[:3] + '\\u00e4\"' + v[4:]")
        text = json.loads(case["expected"]).encode()
        self.assertEqual(stream[at - 1:at + len(text)], bytes([len(text)]) + text)
        self.assertEqual(marked_output(case), 'ä\\"')

    def test_a_value_that_was_not_sent_is_marked_at_the_selector(self):
        case, stream, at = self.failure("pki/value/CurrentCapacity/least", "--", *EDITING,
                                        "currentCapacity:{**v, 'availableSpaces': 7}")
        # 18234-7 7.2.4: component 6, lengthComp 2, lengthAttr 1, and a selector with no bit.
        self.assertEqual(stream[at - 3:at + 1], b"\x06\x02\x01\x00")
        self.assertEqual(marked_output(case), "7")

    def test_a_crash_is_marked_at_the_damage(self):
        damaged = "ssf/crc/data/low-byte"
        stream = self.tpegcheck(0, "show", "--raw", damaged, text=False).stdout
        case, _, at = self.failure(damaged, "--", *PROXY, f"crash={stream.hex()}")
        first = frame_size(stream)
        self.assertEqual(at, first + frame_size(stream[first:]) - 1)
        self.assertEqual((marked_span(case)["size"], marked_output(case)), (1, ""))


class OfACommand(Marks):
    def test_a_wrong_number_is_marked_on_both_sides(self):
        case, stream, at = self.failure(
            SPACES, "--exec", shlex.quote(TPEGCHECK) + " decode {} | sed s/65535/32767/")
        self.assertEqual(stream[at:at + 2], b"\xff\xff")
        self.assertEqual(marked_output(case), "32767")

    def test_offsets_count_from_the_part_that_is_fed(self):
        command = f"{shlex.quote(TPEGCHECK)} decode --as pki {{}} | sed s/65535/32767/"
        self.tpegcheck(1, "run", "--feed", "pki", "--only", SPACES, "--exec", command)
        [case] = self.report()["cases"]
        fed = self.tpegcheck(0, "show", "--feed", "pki", "--raw", SPACES, text=False).stdout
        self.assertEqual(case["faultByte"] - 1, fed.index(b"\xff\xff"))

    def test_a_wrong_character_is_marked_alone(self):
        self.tpegcheck(1, "run", "--strict", "--only", "sni/text", "--exec",
                       f"{PRINTER} plain --fault replacement {{}}")
        marks = [marked_output(case) for case in self.report()["cases"] if case.get("output")]
        self.assertTrue(marks)
        for mark in marks:
            self.assertEqual((mark[0], mark[-1]), ("\ufffd", "\ufffd"))


class OfARecording(Scratch):
    def test_invalid_text_is_marked_and_not_its_length(self):
        stream = announcing(name=name(b"K\xf6ln"))
        span = marked_span(Verdict(stream).cases["ssf.send.text"])
        self.assertEqual((span["offset"], span["size"]), (stream.index(b"K\xf6ln"), 4))

    def test_a_length_that_is_too_large_is_marked_and_explained(self):
        stream = site(b"\x06\x89\x00\x01\x00")
        case = Verdict(stream).cases["ssf.send.component-length"]
        span = marked_span(case)
        self.assertEqual((span["offset"], span["size"]), (stream.index(b"\x06\x89\x00") + 1, 2))
        self.assertIn("is 1,152 (bytes 89 00), but only 2 bytes remain", case["reason"])
        self.assertNotIn("_damaged", json.dumps(case))
