"""Each case on the rules of 21219-3 catches a decoder that is careless about its rule."""
import functools
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from running import TPEGCHECK, only

ADAPTER = [sys.executable, Path(__file__).parents[1] / "support/careless_adapter.py", TPEGCHECK]

# The end of a case's id, and the fault that it is there for.
FAULTS = {"then-absent": "stale", "body-then-none": "stale", "three-then-one": "stale_count",
          "empty-before-more": "stops_at_empty_list", "uneven-items": "one_selector",
          "with-its-options": "fixed_size", "long-attributes": "one_byte_length",
          "at-two-levels": "flattened"}

MODEL = """format 1
model kiosk "A test"
application 4001 version 1.0 frame counted protected {
    messages Stall*
}
component 0 Stall {
    name ShortString
    open Boolean
    price IntUnLoMB?
    queue IntUnTi?
    sizes IntUnTi*
    awning Awning?
}
component 1 Awning {
    width IntUnTi
}
"""


@functools.cache
def rules():
    """The requirement of each case of the family."""
    listing = subprocess.run([TPEGCHECK, "list", "--format", "json", "--only", "*/conversion"],
                             capture_output=True, check=True).stdout
    return {case["id"]: rule["id"] for rule in json.loads(listing)["requirements"]
            for case in rule["cases"]}


def run(options, *fault):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "kiosk.tpm").write_text(MODEL)
        done = subprocess.run([TPEGCHECK, "run", "--strict", "--jobs", "1", "--out", ".", *options,
                               "--", *ADAPTER, *fault], cwd=folder, capture_output=True, text=True,
                              check=False)
        if done.returncode > 1:
            raise RuntimeError(done.stderr)
        cases = json.loads(Path(folder, "report.json").read_text())["cases"]
    return {case["id"]: case for case in cases if "/conversion/" in case["id"]}


def pair_of(name):
    field, ending = name.split("/")[-2:]
    return f"{ending.removeprefix('after-')},{field.split('.')[-1]}"


class Conversion(unittest.TestCase):
    def assert_all_miss(self, names, *fault):
        cases = run(only(names), *fault)
        self.assertEqual([name for name in names if cases[name]["result"] not in ("fail", "warn")],
                         [])
        return cases

    def test_a_stream_decoder_of_tec_is_judged_on_each_rule(self):
        cases = run(["--only", "tec/conversion"], "none")
        self.assertEqual({case["result"] for case in cases.values()}, {"pass"})
        self.assertEqual({case["requirement"] for case in cases.values()}, set(rules().values()))
        self.assertEqual(len(set(rules().values())), 12)

    def test_every_case_is_there_for_a_fault(self):
        endings = {name.split("/")[-1] for name in rules()}
        self.assertEqual({one for one in endings if not one.startswith("after-")}, set(FAULTS))

    def test_a_fault_that_the_controls_let_pass_is_caught(self):
        for ending, fault in FAULTS.items():
            with self.subTest(ending):
                names = [name for name in rules() if name.endswith("/" + ending)]
                cases = self.assert_all_miss(names, fault)
                self.assertEqual([name for name in names if "followsControl" in cases[name]], [])

    def test_an_exchange_of_two_neighbours_is_caught(self):
        """A pair's exchange would undo or hide its neighbour's, so the two are in other runs."""
        pairs = {name: pair_of(name) for name in rules() if "/after-" in name}
        while pairs:
            taken = {}
            for pair in pairs.values():
                if not taken.keys() & set(pair.split(",")):
                    taken.update(dict.fromkeys(pair.split(","), pair))
            names = [name for name, pair in pairs.items() if pair in taken.values()]
            self.assert_all_miss(names, "exchanged", *set(taken.values()))
            pairs = {name: pair for name, pair in pairs.items() if name not in names}

    def test_a_users_model_is_held_to_the_rules(self):
        cases = run(["--model=kiosk.tpm", "--only", "kiosk/conversion"], "stale",
                    "--model=kiosk.tpm")
        missed = {name.split("/")[2]: case["requirement"] for name, case in cases.items()
                  if name.endswith("/then-absent") and case["result"] == "fail"
                  and "followsControl" not in case}
        self.assertEqual(missed, {
            "Stall.open": "ubcr.selector", "Stall.price": "ubcr.optional",
            "Stall.queue": "ubcr.optional", "Stall.sizes": "ubcr.list",
            "Stall.awning": "ubcr.components.optional"})
