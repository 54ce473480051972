"""The manual's commands run, its options exist and its links lead somewhere.

CONTRIBUTING.md has the conventions.
"""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import manual

LINKED_FOLDERS = ["corpus", "docs", "fuzz", "harness", "reference", "vectors"]


def sessions(text):
    """Each command of a console block, with the lines shown after it."""
    for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, shown = re.sub(r"\\\n", " ", entry).partition("\n")
        yield command, shown.splitlines()


def first_missing(shown, output):
    """The first shown line that the output lacks, in order. Spacing does not count."""
    lines = (" ".join(line.split()) for line in output.splitlines())
    for expected in shown:
        pieces = [re.escape(" ".join(piece.split())) for piece in expected.split("...")]
        if any(pieces) and not any(re.fullmatch(".*".join(pieces), line) for line in lines):
            return expected
    return None


def complaint_about(command, shown, folder):
    marked = re.search(r"# exit (\d+)$", command)
    status = int(marked[1]) if marked else 0
    path = f"{manual.TPEGCHECK.parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-c", command], cwd=folder, env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        encoding="utf-8", errors="replace", timeout=120)
    if done.returncode != status:
        return f"$ {command}\nexit status {done.returncode}, not {status}:\n{done.stdout[-3000:]}"
    missing = first_missing(shown, done.stdout)
    return missing and f"$ {command}\nlacks the line {missing!r}:\n{done.stdout[:3000]}"


def failing_commands(markdown):
    complaints = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in LINKED_FOLDERS:
            Path(scratch, name).symlink_to(manual.SOURCE / name)
        for block in manual.blocks(markdown):
            if block.file:
                block.save(Path(scratch))
            elif block.language == "console":
                complaints += [complaint_about(*entry, scratch) for entry in sessions(block.text)]
    return list(filter(None, complaints))


def prose(markdown):
    return manual.FENCE.sub("", markdown)


def unknown_usage(markdown):
    code = [block.text for block in manual.blocks(markdown) if block.language != "console"]
    code += re.findall(r"^    (.*)", prose(markdown), re.MULTILINE)
    code += [span.replace("\n", " ") for span in re.findall(r"`([^`]+)`", prose(markdown))]
    return manual.unknown_usage("\n".join(code))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(markdown, page):
    text = re.sub(r"`[^`]+`", "", prose(markdown))
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", text):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and target.suffix == ".md"
                                   and anchor not in anchors(target)):
            broken.append(link)
    return broken


class Manual(unittest.TestCase):
    def expect_nothing(self, check):
        for page in manual.PAGES:
            with self.subTest(page=str(page.relative_to(manual.SOURCE))):
                found = check(page.read_text(encoding="utf-8"), page)
                if found:
                    self.fail("\n".join(found))

    def test_console_blocks_run_as_shown(self):
        self.expect_nothing(lambda markdown, _: failing_commands(markdown))

    def test_other_commands_use_options_that_exist(self):
        self.expect_nothing(lambda markdown, _: unknown_usage(markdown))

    def test_links_lead_somewhere(self):
        self.expect_nothing(broken_links)


class WrongPages(unittest.TestCase):
    def test_a_wrong_status_or_wrong_output_is_caught(self):
        page = "<!-- file: a.txt -->\n```\none 1\ntwo\n```\n```console\n{}\n```\n"
        self.assertEqual(failing_commands(page.format("$ cat a.txt\none ...\n...\ntwo")), [])
        for wrong in ["$ cat b.txt", "$ true # exit 1", "$ cat a.txt\ntwo\none 1"]:
            self.assertEqual(len(failing_commands(page.format(wrong))), 1, wrong)

    def test_a_wrong_command_or_option_is_caught(self):
        page = "`tpegcheck walk`\n```sh\ntpegcheck run --exec 'a --b' \\\n  --quack -- c --d\n```\n"
        self.assertEqual(unknown_usage(page), ["run --quack", "walk"])

    def test_a_wrong_link_is_caught(self):
        page = manual.SOURCE / "docs/library.md"
        self.assertEqual(broken_links("[a](ci.md) [b](no.md) [c](#no)", page), ["no.md", "#no"])
