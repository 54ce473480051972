"""A plain command goes on showing the planted faults that it is known to."""
import unittest

from proving import FAULTS, each, run
from shown_by_command import SHOWN_BY_COMMAND


def result_of(name):
    case = SHOWN_BY_COMMAND[name]
    limit = "1" if "hangs" in name else "20"
    report = run(["--timeout", limit, "--only", case], ["--fault", name], as_command=True)[1]
    return next(one["result"] for one in report["cases"] if one["id"] == case)


class Score(unittest.TestCase):
    def test_each_listed_fault_fails_or_warns_in_its_case(self):
        self.assertLessEqual(set(SHOWN_BY_COMMAND), set(FAULTS))
        results = each(result_of, list(SHOWN_BY_COMMAND))
        self.assertEqual({name: result for name, result in results.items()
                          if result not in ("fail", "warn")}, {})
