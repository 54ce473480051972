"""What a subject prints, and what its files are called, stays text in every form of a report."""

import json
import os
import re
import shlex
import subprocess
from xml.etree import ElementTree

from running import CASES, DUMP, TPEGCHECK, Scratch, only, streams

WORDS = b"</script><img src=x>]]>&|`\x1b[2J\x07\xff\xc0\xe2\x80\xae$(touch${IFS}pwned)"
CONTROLS = "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]"


def outside_code_spans(markdown):
    return re.sub(r"(`+)(?!`).*?(?<!`)\1(?!`)", "", markdown)


class HostileSubject(Scratch):
    def test_it_stays_text_and_the_rerun_command_still_works(self):
        (self.folder / "bad").write_bytes(streams()[CASES[1]])
        (self.folder / "words").write_bytes(WORDS + b"\0\n")
        script = self.folder / os.fsdecode(b"my \"odd\" it's \x1b\xff $(touch pwned).sh")
        script.write_text('#!/bin/sh\ncmp -s "$1" bad && cat words >&2 && kill -ABRT $$\n'
                          + DUMP.replace("{}", '"$1"'))
        script.chmod(0o755)
        (self.folder / "known").write_bytes(b"tpegcheck-baseline 1\n<img|`\x1b[2J\n")
        done = self.tpegcheck(1, "run", *only(CASES), "--baseline", "known", "--name", WORDS,
                              "--exec", shlex.quote(str(script)) + " {}", text=False)
        self.assertEqual(self.results(), dict(zip(CASES, ["pass", "fail", "pass"])))

        forms = {path.name: path.read_bytes().decode()
                 for path in (self.folder / "tpegcheck-report").glob("*.*")}
        forms["terminal"] = (done.stdout + done.stderr).decode()
        for name, text in forms.items():
            with self.subTest(name):
                self.assertIn("[2J", text)
                self.assertNotRegex(text, CONTROLS)
        self.assertNotIn("<img", forms["index.html"])
        self.assertNotIn("<img", outside_code_spans(forms["summary.md"]))
        junit = ElementTree.fromstring(forms["junit.xml"])
        self.assertIn("</script><img src=x>]]>&",
                      junit.find(f".//testcase[@name='{CASES[1]}']/failure").text)

        [rerun] = [case["rerun"] for case in self.report()["cases"] if "rerun" in case]
        subprocess.run(["bash", "-c", rerun], cwd=self.folder, capture_output=True)
        self.assertEqual(self.results("tpegcheck-rerun"), {CASES[1]: "fail"})
        self.assertFalse((self.folder / "pwned").exists())

    def test_it_stays_text_in_a_release_check(self):
        """The subject was sound, and now says hostile things in place of every reply."""
        self.tpegcheck(0, "run", *only(CASES), "--name", WORDS, "--out", "earlier", "--",
                       TPEGCHECK, "adapter", text=False)
        hello = {"protocol": 1, "name": "<img src=x>\x1b[2J", "version": "|`",
                 "applications": ["sni", "pki"], "operations": ["decodeStream"]}
        (self.folder / "replies").write_bytes(
            json.dumps({"id": 0, "value": hello}).encode() + b"\n" + WORDS + b"\n")
        done = self.tpegcheck(1, "release", *only(CASES), "--against", "earlier", "--seconds",
                              "0.1", "--jobs", "1", "--", "sh", "-c",
                              "cat replies; exec cat >/dev/null", text=False)
        page = (self.folder / "tpegcheck-release/release.md").read_text(encoding="utf-8")
        for text in page, (done.stdout + done.stderr).decode():
            self.assertIn("NOT READY", text)
            self.assertIn("[2J", text)
            self.assertNotRegex(text, CONTROLS)
        self.assertNotIn("<img", outside_code_spans(page))
