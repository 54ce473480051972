"""A copy of a decoder that says which faults an input reaches, so that no other input need be run.

The first time that an expression runs, its probe writes a mark to standard error."""
import re

from .patterns import Fault, language_of

MARK = re.compile(rb"\x1eprobe (\d+)\x1e")
C_HEAD = "static void mutant_probe(int number);\n#line 1\n"
C_TAIL = """
#include <stdio.h>
static void mutant_probe(int number)
{
    static char seen[%d];
    if (!seen[number])
        fprintf(stderr, "\\036probe %%d\\036", number);
    seen[number] = 1;
}
"""


def number_probes(faults: list[Fault]) -> dict[tuple[str, tuple[int, int]], int]:
    places = sorted({(fault.file, fault.probe) for fault in faults})
    return {place: number for number, place in enumerate(places)}


def with_probes(file: str, source: str, numbers: dict[tuple[str, tuple[int, int]], int]) -> str:
    """In Python, fork_server.py supplies mutant_probe."""
    is_python = language_of(file) == "python"
    insertions = []
    for (name, (start, end)), number in numbers.items():
        if name == file:
            opening = f"(mutant_probe({number}){' or' if is_python else ','} "
            insertions += [(start, -end, opening), (end, -len(source) - 1, ")")]
    for at, _, text in sorted(insertions, reverse=True):
        source = source[:at] + text + source[at:]
    return source if is_python or not insertions else C_HEAD + source + C_TAIL % len(numbers)


def split_marks(errors: bytes) -> tuple[set[int], bytes]:
    """The probes that were reached, and the rest of standard error."""
    return {int(number) for number in MARK.findall(errors)}, MARK.sub(b"", errors)
