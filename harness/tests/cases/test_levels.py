"""A decoder or receiver is asked no more than its clause asks."""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from running import TPEGCHECK

# The clause, level and basis, each with what the clause offers.
STATED = {
    "ssf.reserved": ("18234-5 7.4.1", "required", "standard"),  # a field in the syntax box
    "pti.unassigned-code": ("18234-5 8.9.6", "recommended", "standard"),  # a comment in the tables
    "pki.unassigned-code": ("18234-7 8.3", "recommended", "standard"),  # a note
    "typ.unassigned-code": ("18234-7 A.4.4", "recommended", "corroborated"),  # a note
    "mmc.receive.additional-part": ("18234-7 B.6.3.1", "recommended", "inferred"),  # a permission
    "ubcr.design.structures": ("21219-3 4.5.8", "recommended", "standard"),  # a note
    "ssf.send.selector": ("18234-2 6.3.1", "required", "standard"),  # where selectors are defined
}

# It keeps one SCID for each application, and so reports every message under the last one listed.
ONE_SCID = """
import subprocess, sys
reference = subprocess.Popen([sys.argv[1], "adapter"], stdin=-1, stdout=-1, bufsize=0)
for line in sys.stdin.buffer:
    reference.stdin.write(line)
    reply = reference.stdout.readline()
    if b'"scid":33,' in reply:
        reply = reply.replace(b'"scid":9,"application"', b'"scid":33,"application"')
    sys.stdout.buffer.write(reply)
    sys.stdout.flush()
"""


class Levels(unittest.TestCase):
    def test_a_requirement_weighs_what_its_clause_does(self):
        listing = subprocess.run([TPEGCHECK, "list", "--brief", "--format", "json"],
                                 capture_output=True, check=True).stdout
        self.assertEqual({rule["id"]: (rule["clause"], rule["level"], rule["basis"])
                          for rule in json.loads(listing)["requirements"] if rule["id"] in STATED},
                         STATED)

    def test_two_components_of_one_application_are_kept_apart(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([TPEGCHECK, "run", "--only", "sni/route/two-components", "--out", folder,
                            "--", sys.executable, "-c", ONE_SCID, TPEGCHECK], capture_output=True,
                           check=False)
            cases = json.loads(Path(folder, "report.json").read_text())["cases"]
        self.assertEqual({(case["requirement"], case["result"]) for case in cases},
                         {("ssf.multiplex.streams", "fail")})
