"""What every command shares: help, the man page, completion, --model and output errors."""

import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import manual

APPLICATION = """format 1
model ferry "Ferries"
import quay
application 4000 version 1.0 frame plain {
    messages Sailing*
}
component 0 Sailing {
    berth Berth
}
"""
TOOLKIT = 'format 1\nmodel quay "Quays"\nstructure Berth {\n    number IntUnTi\n}\n'


def tpegcheck(*arguments, stdout=subprocess.PIPE):
    return subprocess.run([manual.TPEGCHECK, *arguments], stdin=subprocess.DEVNULL, stdout=stdout,
                          stderr=subprocess.PIPE, text=True, timeout=60)


class Help(unittest.TestCase):
    def test_every_command_has_examples_that_use_its_own_options(self):
        self.assertIn("run", manual.commands())
        for command in manual.commands():
            with self.subTest(command):
                examples = manual.help_text(command).split("Examples:")[1]
                self.assertIn(f"tpegcheck {command}", examples)
                self.assertEqual(manual.unknown_usage(examples), [])

    def test_no_command_is_an_error_that_lists_the_commands(self):
        done = tpegcheck()
        self.assertEqual((done.returncode, done.stdout, done.stderr), (2, "", manual.help_text()))

    def test_the_version_has_three_numbers(self):
        self.assertRegex(tpegcheck("--version").stdout, r"^tpegcheck \d+\.\d+\.\d+\n$")

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_the_man_page_is_clean_roff_and_has_every_option(self):
        page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou"], check=True, text=True,
                              input=tpegcheck("--man-page").stdout, capture_output=True)
        self.assertEqual(page.stderr, "")
        for command in manual.commands():
            self.assertIn(f"tpegcheck {command}", page.stdout)
            for option in manual.options(command):
                self.assertIn(option, page.stdout)

    def test_output_that_cannot_be_written_is_an_error(self):
        for arguments in [["--version"], ["--man-page"], ["list"]]:
            with self.subTest(arguments), open("/dev/full", "w") as full:
                done = tpegcheck(*arguments, stdout=full)
                self.assertEqual(done.returncode, 2)
                self.assertIn("standard output: No space left on device", done.stderr)


class Completion(unittest.TestCase):
    def offers(self, *words):
        script = f"""{tpegcheck("--bash-completion").stdout}
            COMP_WORDS=(tpegcheck {shlex.join(words)}) COMP_CWORD={len(words)}
            _tpegcheck && echo "${{COMPREPLY[@]}}" """
        return subprocess.check_output(["bash", "-c", script], text=True).split()

    def test_commands_options_and_choices_are_offered(self):
        self.assertEqual(self.offers("val"), ["validate"])
        self.assertEqual(self.offers("--ver"), ["--version"])
        self.assertEqual(self.offers("run", "--stri"), ["--strict"])
        self.assertEqual(self.offers("decode", "--format", "a"), ["annotated"])
        self.assertEqual(self.offers("decode", "--format", "=", "j"), ["json"])

    def test_files_and_another_programs_options_are_left_to_bash(self):
        self.assertEqual(self.offers("decode", ""), [])
        self.assertEqual(self.offers("run", "--", "./adapter", "--stri"), [])


class ModelOption(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.model = self.folder / "ferry.tpm"
        self.model.write_text(APPLICATION)

    def load(self):
        return tpegcheck("encode", "--model", self.model, "-")

    def test_an_import_is_found_beside_the_model_in_any_encoding(self):
        (self.folder / "quay.tpm").write_text(TOOLKIT, encoding="utf-16", newline="\r\n")
        done = self.load()
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_missing_import_is_placed_at_its_line(self):
        done = self.load()
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, r"ferry\.tpm:3:\d+: .*quay")

    def test_an_error_in_an_import_names_that_file(self):
        (self.folder / "quay.tpm").write_text(TOOLKIT.replace("IntUnTi", "Nothing"))
        self.assertRegex(self.load().stderr, r"quay\.tpm:4:12: .*Nothing")
        (self.folder / "quay.tpm").write_text(TOOLKIT.replace("Quays", "Qu\xe4ys"), "latin-1")
        self.assertIn("quay.tpm:2: the text is not valid UTF-8", self.load().stderr)
