"""The second decoder on its own: its switches, and its agreement with outside values."""
import json
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

SUBJECT = Path(__file__).parents[1] / "second_decoder"
sys.path.insert(0, str(SUBJECT))

from faults import FAULTS  # noqa: E402
from variants import VARIANTS  # noqa: E402


def run(script, *arguments, data=b""):
    return subprocess.run([sys.executable, SUBJECT / script, *arguments], input=data,
                          capture_output=True, check=False)


def decode_primitive(name, digits, *switches):
    request = {"id": 1, "op": "decodePrimitive", "type": name, "hex": digits}
    return json.loads(run("adapter.py", *switches, data=json.dumps(request).encode()).stdout)


class Switches(unittest.TestCase):
    def setUp(self):
        self.code = "".join(path.read_text() for path in SUBJECT.glob("*.py")
                            if path.stem not in ("faults", "variants"))

    def test_every_listed_switch_is_in_the_code(self):
        self.assertEqual([name for name in (*FAULTS, *VARIANTS) if f'"{name}"' not in self.code],
                         [])

    def test_every_switch_in_the_code_is_listed(self):
        used = set(re.findall(r'\bon\("([^"]+)"\)', self.code))
        self.assertEqual(used - {*FAULTS, *VARIANTS}, set())

    def test_no_switch_is_both_a_fault_and_a_freedom(self):
        self.assertEqual(FAULTS.keys() & VARIANTS.keys(), set())

    def test_a_misspelt_fault_is_refused_and_not_run_as_a_clean_subject(self):
        result = run("adapter.py", "--fault", "no-such")
        self.assertEqual(result.returncode, 2)
        self.assertIn(b"no such fault: 'no-such'", result.stderr)

    def test_a_fault_acts_only_when_it_is_switched_on(self):
        # The last row of 18234-2 Table D.1.
        self.assertEqual(decode_primitive("DateTime", "ffffffff")["value"], "2106-02-07T06:28:15Z")
        faulty = decode_primitive("DateTime", "ffffffff", "--fault", "time-signed")
        self.assertEqual(faulty["value"], "1969-12-31T23:59:59Z")


@unittest.skipUnless(os.environ.get("TPEG_CAPTURES"), "TPEG_CAPTURES is not set")
class Captures(unittest.TestCase):
    def test_the_dump_names_the_service_as_another_decoder_does(self):
        listing = Path(os.environ["TPEG_CAPTURES"], "tisa-tec-safety.txt")
        name = re.search(rb'Service Name += "(.*)"', listing.read_bytes())[1]
        result = run("dump.py", listing.with_suffix(".tpg"))
        self.assertIn(b"serviceName: " + name, result.stdout)
        self.assertEqual(result.stderr, b"")
