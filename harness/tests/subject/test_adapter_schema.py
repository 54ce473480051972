"""docs/schemas/adapter.schema.json against what the harness and two adapters really send."""
import json
import os
import subprocess
import sys
import tempfile
import unittest
from collections import defaultdict
from pathlib import Path

from jsonschema import Draft202012Validator

ROOT = Path(__file__).parents[3]
SCHEMA = json.loads((ROOT / "docs/schemas/adapter.schema.json").read_text())
LINE = Draft202012Validator(SCHEMA)
EXCHANGE = Draft202012Validator({"$defs": SCHEMA["$defs"], "$ref": "#/$defs/exchange"})
OPERATIONS = {"hello", "decodeStream", "encodeStream", "decodeMessage", "encodeMessage",
              "decodePrimitive", "encodePrimitive", "receive"}
SAMPLES = 12
# Every operation, with chunks, character tables, refusals and each type of frame.
CASES = [f"--only={pattern}" for pattern in (
    "ssf/frame", "ssf/sync", "ssf/vector", "typ/vector", "sni/text", "pki/control", "pti/receive")]


def traffic(*adapter):
    """The exchanges of a run, by their shape: the operation, and the keys on both sides."""
    with tempfile.TemporaryDirectory() as folder:
        tap = 'tee "$0/requests" | "$@" | tee "$0/replies"'
        subprocess.run([os.environ["TPEGCHECK"], "run", "--jobs", "1", "--out", folder,
                        *CASES, "--", "sh", "-c", tap, folder, *adapter],
                       capture_output=True, check=True)
        lines = [Path(folder, name).read_bytes().splitlines() for name in ("requests", "replies")]
    shapes = defaultdict(list)
    for request, reply in zip(*(map(json.loads, side) for side in lines)):
        shapes[(request["op"], *request, *reply)].append({"request": request, "reply": reply})
    return shapes


class Schema(unittest.TestCase):
    def assert_fits(self, shapes):
        self.assertEqual({shape[0] for shape in shapes}, OPERATIONS)
        for exchanges in shapes.values():
            for exchange in exchanges[::len(exchanges) // SAMPLES + 1]:
                EXCHANGE.validate(exchange)
                LINE.validate(exchange["request"])
                LINE.validate(exchange["reply"])

    def test_it_is_a_valid_schema(self):
        Draft202012Validator.check_schema(SCHEMA)

    def test_traffic_with_the_reference_fits(self):
        self.assert_fits(traffic(os.environ["TPEGCHECK"], "adapter"))

    def test_traffic_with_the_second_decoder_fits(self):
        self.assert_fits(traffic(sys.executable, ROOT / "harness/tests/second_decoder/adapter.py"))

    def test_broken_lines_do_not_fit(self):
        for line in ({"value": 1}, {"id": 1}, {"id": 1, "value": 1, "refused": "no"},
                     {"id": 1, "crashed": 5}, {"id": 1, "op": "decodeStream"},
                     {"id": 1, "op": "decodeStream", "hex": "f"},
                     {"id": 1, "op": "receive", "steps": [{"hex": ""}], "at": "noon"}):
            with self.subTest(line):
                self.assertFalse(LINE.is_valid(line))

    def test_a_value_must_suit_its_operation(self):
        for request, value in (({"op": "hello", "protocol": 1}, {"protocol": 1}),
                               ({"op": "decodeStream", "hex": ""}, {"frameType": 1}),
                               ({"op": "encodeStream", "value": []}, [255, 15])):
            with self.subTest(request["op"]):
                self.assertFalse(EXCHANGE.is_valid(
                    {"request": {"id": 1, **request}, "reply": {"id": 1, "value": value}}))
