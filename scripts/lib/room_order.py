"""Checks what C files include against the order of the rooms: room_order.py FILE...

It runs in the root of the checkout. A room is a folder of harness/src.
"""

import os
import re
import sys
from pathlib import Path
from typing import Iterator, Optional

# A room includes only itself and later rows. The libraries beneath the harness come last.
ROWS = [
    ["main.c"],
    ["commands"],
    ["release", "playout"],
    ["run", "campaign", "validate"],
    ["diagnosis"],
    ["judge"],
    ["cases"],
    ["subject"],
    ["carriers"],
    ["form", "layout", "cli"],
    ["reports"],
    ["base"],
]
LIBRARIES = ("reports", "base")
# The other rooms take plain settings and return failures.
USERS_OF_CLI = ("main.c", "commands", "cli")

RANK = {room: rank for rank, row in enumerate(ROWS) for room in row}
SEARCH_PATH = ("harness/src", "reports/include", "reports/src", "base/include", ".")
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def room_of(path: Path) -> Optional[str]:
    """None for a file that the order says nothing about."""
    if path.parts[:2] == ("harness", "src"):
        name = path.parts[2]
        return name if name in RANK and name not in LIBRARIES else f"harness/src/{name}"
    return path.parts[0] if path.parts[0] in LIBRARIES else None


def included_room(source: Path, header: str) -> Optional[str]:
    for folder in (str(source.parent), *SEARCH_PATH):
        path = Path(os.path.normpath(Path(folder, header)))
        if path.is_file():
            return room_of(path)
    return None


def objection(room: str, other: Optional[str]) -> Optional[str]:
    if other is None or other == room:
        return None
    if other not in RANK:
        return f"{other} is not a room"
    if other == "cli" and room not in USERS_OF_CLI:
        return f"{room} includes cli, which is only for commands and main.c"
    if RANK[other] == RANK[room]:
        return f"{room} includes {other}, which is in the same row"
    if RANK[other] < RANK[room]:
        return f"{room} includes {other}, which is above it"
    return None


def breaches(source: Path) -> Iterator[str]:
    room = room_of(source)
    if room is None:
        return
    if room not in RANK:
        yield f"{source}:1: {room} is not a room; the rooms are listed in {Path(__file__).name}"
        return
    for number, line in enumerate(source.read_text(errors="replace").split("\n"), 1):
        include = INCLUDE.match(line)
        if include and (problem := objection(room, included_room(source, include[1]))):
            yield f"{source}:{number}: {problem}"


def main(files: list[str]) -> int:
    found = [breach for file in files for breach in breaches(Path(file))]
    for breach in found:
        print(breach)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
