"""Reads the manual's pages and the command's help, for the tests that hold them to the product."""

import functools
import os
import re
import subprocess
import textwrap
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(os.environ["TPEG_SOURCE_DIR"])
TPEGCHECK = Path(os.environ["TPEGCHECK"])
PAGES = sorted([*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md"), *SOURCE.glob("*/README.md")])

FENCE = re.compile(
    r"^(?: *<!-- file: (?P<file>\S+) -->\n+)?"
    r" *```(?P<language>\w*)\n(?P<text>.*?)^ *```$",
    re.MULTILINE | re.DOTALL,
)


@dataclass
class Block:
    language: str
    text: str
    file: str | None  # the name that a `<!-- file: NAME -->` line gives it

    def save(self, folder: Path) -> None:
        assert self.file
        path = folder / self.file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.text, encoding="utf-8")
        if self.text.startswith("#!"):
            path.chmod(0o755)


def blocks(markdown: str) -> list[Block]:
    return [
        Block(found["language"], textwrap.dedent(found["text"]), found["file"])
        for found in FENCE.finditer(markdown)
    ]


def save_files(page: str, folder: Path) -> None:
    for block in blocks((SOURCE / page).read_text(encoding="utf-8")):
        if block.file:
            block.save(folder)


@functools.cache
def help_text(*command: str) -> str:
    return subprocess.check_output([TPEGCHECK, *command, "--help"], text=True)


def commands() -> list[str]:
    listing = help_text().split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  (\S+)", listing, re.MULTILINE)


def options(*command: str) -> set[str]:
    rows = re.findall(r"^  (?:(-\w), )?(--[\w-]+)", help_text(*command), re.MULTILINE)
    return {name for row in rows for name in row if name}


def unknown_usage(text: str) -> list[str]:
    """The commands and options on lines of shell that --help does not know."""
    unknown = []
    text = re.sub(r"\\\n", " ", text)
    text = re.sub(r"""(?<=[ =])('[^'\n]*'|"[^"\n]*")""", "QUOTED", text)
    call = r"(?:^ *(?:[$-] )?|[|;&(] *|run: |COMMAND |\S*bin/)tpegcheck ([^|;&#>)\n]+)"
    for line in re.findall(call, text.replace("scripts/conform", "tpegcheck run"), re.MULTILINE):
        command, *words = line.split(" -- ")[0].split() or ["--help"]
        if command in commands():
            used = [word.split("=")[0] for word in words if re.match(r"--\w|-[a-z]$", word)]
            unknown += [f"{command} {word}" for word in used if word not in options(command)]
        elif re.fullmatch(r"[a-z-]+", command) and command not in {"help", *options()}:
            unknown.append(command)
    return unknown
