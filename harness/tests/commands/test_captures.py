"""The models against streams that other people's encoders wrote."""
import functools
import json
import os
import re
import subprocess
import unittest
from collections import Counter
from pathlib import Path

import tisa_listing

CAPTURES = Path(os.environ.get("TPEG_CAPTURES", ""))
MESSAGES = {
    "ard-tec-openlr": {"tec": 2},
    "inrix-tec-tfp": {"tec": 95, "tfp": 282},
    "tisa-eaw-1": {"eaw": 1},
    "tisa-eaw-2": {"eaw": 1},
    "tisa-eaw-3": {"eaw": 1},
    "tisa-tec-safety": {"tec": 39},
}
LISTED = [name for name in MESSAGES if name.startswith("tisa")]


def tpegcheck(*arguments, stdin=b""):
    return subprocess.run([os.environ["TPEGCHECK"], *arguments], input=stdin, capture_output=True,
                          check=True).stdout


@functools.cache
def decoded(capture, form="json"):
    return tpegcheck("decode", "--format", form, CAPTURES / f"{capture}.tpg")


def frames(capture):
    return [json.loads(line) for line in decoded(capture).splitlines()]


def component_frames(capture):
    return [part for frame in frames(capture) for part in frame.get("componentFrames", [])]


def messages(capture):
    return [message for part in component_frames(capture) for message in part.get("messages", [])]


def listing(capture):
    return (CAPTURES / f"{capture}.txt").read_text("utf-8")


def keys_within(value):
    if isinstance(value, dict):
        yield from value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from keys_within(item)


def without_false(value):
    """A listing leaves most false Booleans out, so they do not count on either side."""
    if isinstance(value, dict):
        return {key: without_false(item) for key, item in value.items() if item is not False}
    if isinstance(value, list):
        return [without_false(item) for item in value]
    return value


@unittest.skipUnless(os.environ.get("TPEG_CAPTURES"), "TPEG_CAPTURES is not set")
class Captures(unittest.TestCase):
    maxDiff = None

    def test_each_gives_its_messages(self):
        for capture, expected in MESSAGES.items():
            with self.subTest(capture):
                found = Counter(part["application"] for part in component_frames(capture)
                                for _ in part.get("messages", []))
                self.assertEqual(found, expected)

    def test_no_component_is_unknown_and_no_byte_unread(self):
        for capture in MESSAGES:
            with self.subTest(capture):
                left = {key for key in keys_within(frames(capture))
                        if key.startswith("_") or key == "data"}
                # SNI components may come in any order, and that is all that _order records.
                self.assertLessEqual(left, {"_order"})

    def test_json_gives_the_same_bytes_back(self):
        for capture in MESSAGES:
            with self.subTest(capture):
                self.assertEqual(tpegcheck("encode", "-", stdin=decoded(capture)),
                                 (CAPTURES / f"{capture}.tpg").read_bytes())

    def test_every_message_agrees_with_tisas_listing(self):
        for capture in LISTED:
            with self.subTest(capture):
                self.assertEqual(without_false(messages(capture)),
                                 without_false(tisa_listing.read_messages(listing(capture))))

    def test_frames_and_service_information_agree_with_tisas_listing(self):
        for capture in LISTED:
            with self.subTest(capture):
                [frame] = frames(capture)
                text = re.sub(" +", " ", listing(capture))
                for line in tisa_listing.framing_lines(frame):
                    self.assertIn(line, text)

    def test_text_shows_coordinates_in_degrees(self):
        # The corners of the information area, which TISA lists as 6.86185 and 51.44139.
        text = decoded("tisa-eaw-1", "text").decode()
        self.assertRegex(text, r"6\.86(18|19)\d* ?°")
        self.assertRegex(text, r"51\.44(13|14)\d* ?°")
