"""The faults that scripts/bench mutants makes, on small decoders."""

import os
import sys
import unittest

sys.path.insert(0, os.path.join(os.environ["TPEG_SOURCE_DIR"], "scripts/bench.d"))
from mutation import patterns, probes  # noqa: E402

PYTHON = """\
def parse(data):
    selector = data.BitArray()
    if selector.is_set(0):
        show("is_set(7)", data.IntUnLi())  # data.IntUnLi()
    if selector.is_set(1):
        show("rate", data.IntSiLi())
    return data.IntUnTi()
"""
C = """\
static int read_u8(cursor *c);
static int read_i16(cursor *c);
static void gate(cursor *c)
{
    int flags = read_u8(c);
    if (flags & 0x20) {
        put(read_u16(c));
    }
    if (flags & 0x1F) put(read_u8(c));
    else skip(c);
}
"""


def made(kind, file, source):
    """The lines that each fault of a kind changes, as they are afterwards."""
    return [[new.strip() for old, new in zip(source.splitlines(), fault.apply(source).splitlines())
             if old != new] for fault in patterns.find_faults({file: source}) if fault.kind == kind]


class Patterns(unittest.TestCase):
    def test_a_selector_test_moves_to_the_next_bit_but_not_in_a_string(self):
        self.assertEqual(made(patterns.NEXT_BIT, "a.py", PYTHON),
                         [["if selector.is_set(1):"], ["if selector.is_set(2):"]])

    def test_only_a_mask_of_one_bit_moves(self):
        self.assertEqual(made(patterns.NEXT_BIT, "a.c", C), [["if (flags & 0x10) {"]])

    def test_a_read_changes_its_sign_only_to_a_function_that_exists(self):
        self.assertEqual(made(patterns.SIGN, "a.py", PYTHON),
                         [['show("is_set(7)", data.IntSiLi())  # data.IntUnLi()'],
                          ['show("rate", data.IntUnLi())']])
        self.assertEqual(made(patterns.SIGN, "a.c", C), [["put(read_i16(c));"]])

    def test_a_read_narrows(self):
        self.assertEqual(made(patterns.NARROWER, "a.c", C), [["put(read_u8(c));"]])

    def test_two_attributes_swap_with_their_conditions_but_not_with_their_selector(self):
        self.assertEqual(made(patterns.SWAP, "a.py", PYTHON),
                         [["if selector.is_set(1):", 'show("rate", data.IntSiLi())',
                           "if selector.is_set(0):",
                           'show("is_set(7)", data.IntUnLi())  # data.IntUnLi()']])

    def test_a_statement_is_not_parted_from_its_else(self):
        self.assertEqual(made(patterns.SWAP, "a.c", C), [])

    def test_probes_tell_which_faults_are_reached_and_change_nothing(self):
        class Data:
            BitArray = lambda self: self  # noqa: E731
            is_set = lambda self, bit: bit == 1  # noqa: E731
            IntSiLi = IntUnTi = lambda self: -5  # noqa: E731

        faults = patterns.find_faults({"a.py": PYTHON})
        numbers, reached, shown = probes.number_probes(faults), set(), {}
        scope = {"mutant_probe": reached.add, "show": shown.__setitem__}
        exec(probes.with_probes("a.py", PYTHON, numbers), scope)
        self.assertEqual((scope["parse"](Data()), shown), (-5, {"rate": -5}))
        self.assertEqual({fault.line for fault in faults if fault.kind != patterns.SWAP
                          and numbers[fault.file, fault.probe] in reached}, {3, 5, 6})


if __name__ == "__main__":
    unittest.main()
