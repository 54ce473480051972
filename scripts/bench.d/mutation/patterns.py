"""Finds the places in Python or C source where a small fault can be made.

The patterns go by how decoders commonly name things, and know no subject. A fault that does not
build, or changes nothing, is dropped later, so a pattern may match too much."""
import re
from typing import Iterator, NamedTuple

NEXT_BIT, SIGN, NARROWER, SWAP = KINDS = (
    "The next selector bit", "A signed or unsigned read", "A narrower read", "Two reads swapped")

# Each rule rewrites a part of a function's name. It counts if the subject has the new name too.
UNSIGNED_ALIAS = "Distance(?:Centi)?Metres|Duration|Weight"
RENAMINGS = {
    SIGN: [("IntUn", "IntSi"), ("IntSi", "IntUn"), ("int_?un", "int_si"), ("int_?si", "int_un"),
           ("intun", "intsi"), ("intsi", "intun"), ("uint", "int"), ("uint", "sint"),
           ("(?<![a-z])s?int(?=\\d)", "uint"), ("UInt", "Int"), ("(?<!U)Int(?=\\d)", "UInt"),
           ("unsigned", "signed"), ("(?<!un)signed", "unsigned"),
           *[(f"(?<![a-z]){old}(?=\\d|mb|var)", new) for old, new in zip("uusi", "siuu")],
           *[(f"(?<![A-Z]){old}(?=\\d)", new) for old, new in zip("UUSI", "SIUU")],
           (f"^(?:{UNSIGNED_ALIAS})$", "IntSiLoMB"), ("^Velocity$", "IntSiTi")],
    NARROWER: [("LoMB$", "Ti"), ("Lo$", "Li"), ("Li$", "Ti"), ("(?<=Int..)24$", "Li"),
               ("lo_?mb$", "ti"), ("lo$", "li"), ("li$", "ti"), ("32", "16"), ("24", "16"),
               ("16", "8"), ("(?:mb|var(?:int)?)$", "8"), (f"^(?:{UNSIGNED_ALIAS})$", "IntUnTi")],
}
STRING = "|".join(rf"{quote}(?:\\.|[^{quote}\\\n])*{quote}" for quote in "'\"")
NOT_CODE = {
    "python": r"#.*|'{3}[\s\S]*?'{3}|" + r'"{3}[\s\S]*?"{3}|' + STRING,
    "c": r"//.*|/\*[\s\S]*?\*/|(?m:^#.*)|" + STRING,
}
CALL = re.compile(r"((?:\w+(?:\.|->))*)(\w+)\(")
BIT_TEST = re.compile(r"(?i)\b\w*(?:bit|is_?set|flag|has)\w*\((?:[^()\n]*, *)?(\d+)\)")
SELECTOR = r"(?i)\b\w*(?:sel|flag|mask|bits|switch)\w*"
BIT_INDEX = re.compile(SELECTOR + r"(?:\[| *& *\((?:1|0x40|0x80)u? *(?:<<|>>) *)(\d+)[\])]")
BIT_MASK = re.compile(SELECTOR + r" *& *(0x[0-9a-f]+|[1-9]\d*|(?-i:[A-Z][A-Z_0-9]+))\b")
NO_ATTRIBUTE = re.compile(r"\s*(?:for|while|def|class|return|else|elif|try|except|case|switch|})\b")
MOST_LINES = 4  # of a statement that is swapped


class Fault(NamedTuple):
    kind: str
    file: str
    line: int
    start: int  # the text from here to `end` becomes `new`
    end: int
    new: str
    probe: tuple[int, int]  # an expression that runs whenever the fault can matter

    def apply(self, source: str) -> str:
        return source[:self.start] + self.new + source[self.end:]

    def describe(self, source: str) -> str:
        """The lines before and after, each on one line."""
        first, last = source.rfind("\n", 0, self.start) + 1, (source + "\n").find("\n", self.end)
        after = source[first:self.start] + self.new + source[self.end:last]
        return " → ".join(f"`{' '.join(text.split())}`" for text in (source[first:last], after))


def language_of(file: str) -> str:
    return "python" if file.endswith(".py") else "c"


def code_of(file: str, source: str) -> str:
    """The source with blanks for its comments, and filler for its strings."""
    def blank(found: re.Match[str]) -> str:
        return re.sub(r"[^\n]", "$" if found[0][0] in "'\"" else " ", found[0])
    return re.sub(NOT_CODE[language_of(file)], blank, source)


def calls(code: str) -> Iterator[tuple[re.Match[str], int]]:
    """Each call that is no definition, with its end."""
    for call in CALL.finditer(code):
        before = code[code.rfind("\n", 0, call.start()) + 1:call.start()]
        if not before[:1].isspace() or before.split() == ["def"]:
            continue
        depth, end = 1, call.end()
        while depth and end < len(code):
            depth += {"(": 1, ")": -1}.get(code[end], 0)
            end += 1
        yield call, end


def renamings(name: str, known: set[str]) -> Iterator[tuple[str, str]]:
    for kind, rules in RENAMINGS.items():
        others = (re.sub(old, new, name, count=1) for old, new in rules)
        other = next((other for other in others if other != name and other in known), None)
        if other:
            yield kind, other


def next_bits(code: str) -> Iterator[tuple[tuple[int, int], str]]:
    for found in (*BIT_TEST.finditer(code), *BIT_INDEX.finditer(code)):
        yield found.span(1), str(int(found[1]) + 1)
    for found in BIT_MASK.finditer(code):
        if not found[1][0].isdigit():
            yield found.span(1), f"({found[1]} >> 1)"
        elif (mask := int(found[1], 0)).bit_count() == 1:
            yield found.span(1), f"0x{mask >> 1 or 2:02X}"


def statements(code: str) -> Iterator[tuple[int, int, int]]:
    """The start and end of each statement with the block below it, and the start of the next."""
    lines = [(line.start(), line.end(), len(line[1]), line[2])
             for line in re.finditer(r"(?m)^([ \t]*)(\S.*)", code)]
    for number, (start, end, indent, _) in enumerate(lines):
        rest = lines[number + 1:number + 1 + MOST_LINES]
        for other_start, other_end, other_indent, text in rest:
            if other_indent > indent or (other_indent == indent and text.strip() == "}"):
                end = other_end
            else:
                is_whole = not re.match(r"(} *)?(else|elif)\b", text) or other_indent < indent
                if is_whole and code.count("(", start, end) == code.count(")", start, end):
                    yield start, end, other_start if other_indent == indent else -1
                break
        else:
            if len(rest) < MOST_LINES:
                yield start, end, -1


def swaps(code: str, reads: list[tuple[int, int]]) -> Iterator[tuple[int, int, int, int]]:
    """The spans of two neighbours that both read, where the second needs nothing of the first."""
    found = {start: (end, following) for start, end, following in statements(code)
             if not NO_ATTRIBUTE.match(code, start) and any(start <= at < end for at, _ in reads)}
    for start, (end, following) in found.items():
        if following not in found:
            continue
        second = code[following:found[following][0]]
        assigned = re.findall(r"([\w.]+) *=(?!=)", code[start:end])
        if not any(re.search(rf"(?<![\w.]){re.escape(name)}\b", second) for name in assigned):
            yield start, end, following, found[following][0]


def all_reads(code: str, known: set[str]) -> list[tuple[int, int]]:
    """The calls that are given a cursor, which is whatever a read of an integer is given."""
    def cursor(call: re.Match[str]) -> str:
        argument = re.compile(r"&?\w+").match(code, call.end())
        return call[1].rstrip(".->") if call[1] not in ("", "self.") else (
            argument[0] if argument else "")
    found = list(calls(code))
    integers = [call for call, _ in found if any(renamings(call[2], known))]
    cursors = {cursor(call) for call in integers} - {""}
    return [(call.start(), end) for call, end in found
            if call in integers or (cursor(call) in cursors and call[2] != "len")]


def faults_in(file: str, source: str, code: str, known: set[str]) -> Iterator[Fault]:
    def fault(kind: str, span: tuple[int, int], new: str, probe: tuple[int, int]) -> Fault:
        return Fault(kind, file, source.count("\n", 0, span[0]) + 1, *span, new, probe)

    for span, new in next_bits(code):
        yield fault(NEXT_BIT, span, new, span)
    for call, end in calls(code):
        for kind, name in renamings(call[2], known):
            yield fault(kind, call.span(2), name, (call.start(), end))
    reads = all_reads(code, known)
    for start, middle, resume, end in swaps(code, reads):
        new = source[resume:end] + source[middle:resume] + source[start:middle]
        if new != source[start:end]:
            yield fault(SWAP, (start, end), new, next(read for read in reads if read[0] >= start))


def find_faults(sources: dict[str, str]) -> list[Fault]:
    """Every fault that the patterns allow, from the text of each file by its name."""
    codes = {file: code_of(file, source) for file, source in sorted(sources.items())}
    known = {call[2] for code in codes.values() for call in CALL.finditer(code)}
    return [fault for file, code in codes.items()
            for fault in faults_in(file, sources[file], code, known)]
