"""Baselines and scripts name cases, so an id that has been released must stay."""
import json
import lzma
import os
import subprocess
import unittest
from pathlib import Path

RELEASED = Path(__file__).parent / "case-ids-0.1.txt.xz"


class CaseIds(unittest.TestCase):
    def test_every_released_id_still_names_a_case(self):
        listing = subprocess.run([os.environ["TPEGCHECK"], "list", "--format", "json"],
                                 capture_output=True, check=True).stdout
        ids = {case["id"] for rule in json.loads(listing)["requirements"] for case in rule["cases"]}
        released = set(lzma.decompress(RELEASED.read_bytes()).decode().split())
        self.assertIn("ssf/sync/garbage-before-frame/03", released)
        self.assertEqual(sorted(released - ids)[:20], [])
