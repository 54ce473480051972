"""The streams that tpegcheck run saves beside its report."""
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

TPEGCHECK = os.environ["TPEGCHECK"]
ADAPTER = ["--", sys.executable, str(Path(__file__).parents[1] / "second_decoder" / "adapter.py")]
LONG = "pki/form/long-message"
ONE_BYTE = [*ADAPTER, "--fault", "component-length-one-byte"]
# It counts its starts, and crashes on any input of 200 bytes or more.
CRASHES = "echo >> starts; [ $(wc -c < {}) -lt 200 ] || kill -SEGV $$; echo read"


class Reproducers(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.work = Path(scratch.name)
        self.folder = self.work / "tpegcheck-report/findings"

    def tpegcheck(self, status, *arguments):
        done = subprocess.run([TPEGCHECK, *arguments], cwd=self.work, capture_output=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def saved(self):
        (path,) = self.folder.glob("*.tpg")
        return path

    def case(self, name):
        return self.tpegcheck(0, "show", name, "--raw").stdout

    def test_a_difference_is_saved_as_a_shorter_valid_stream_that_still_shows_it(self):
        self.tpegcheck(1, "run", "--only", LONG, *ONE_BYTE)
        self.assertLess(self.saved().stat().st_size, len(self.case(LONG)))
        self.tpegcheck(1, "fuzz", "--replay", self.saved(), *ONE_BYTE)
        self.assertIn(b"1 compared",
                      self.tpegcheck(0, "fuzz", "--replay", self.saved(), *ADAPTER).stdout)
        self.tpegcheck(0, "validate", "--out", "checked", self.saved())

    def test_a_wrong_value_of_the_sni_is_saved_without_the_other_components(self):
        self.tpegcheck(1, "run", "--only", "sni/value/InternetBearer/least", *ADAPTER,
                       "--fault", "url-short-string")
        listing = self.tpegcheck(0, "decode", self.saved()).stdout
        self.assertIn(b"url", listing)
        self.assertNotIn(b"serviceName", listing)

    def test_a_crash_is_minimised_in_few_starts_and_a_known_one_in_none(self):
        run = ["run", "--only", LONG, "--exec", CRASHES]
        self.tpegcheck(1, *run)
        self.assertTrue(200 <= self.saved().stat().st_size < len(self.case(LONG)))
        first = (self.work / "starts").stat().st_size
        (self.work / "known").write_text(f"tpegcheck-baseline 2\n{LONG} crash\n")
        self.assertIn(b"KNOWN", self.tpegcheck(1, *run, "--baseline", "known").stdout)
        self.assertEqual(self.saved().read_bytes(), self.case(LONG))
        unminimised = (self.work / "starts").stat().st_size - first
        self.assertIn(first - unminimised, range(1, 61))

    def test_under_a_feed_the_file_is_what_the_subject_takes(self):
        self.tpegcheck(1, "run", "--only", LONG, "--feed", "hex", "--exec",
                       CRASHES.replace("200", "500"))
        text = self.saved().read_text()
        self.assertGreaterEqual(len(text), 500)
        self.assertEqual(bytes.fromhex(text)[:2], b"\xff\x0f")
        self.assertLess(len(bytes.fromhex(text)), len(self.case(LONG)))

    def test_content_that_must_not_be_decoded_keeps_the_bytes_of_its_case(self):
        name = "ssf/crc/component-header/high-byte/pti"
        self.tpegcheck(1, "run", "--only", name, *ADAPTER, "--fault", "component-crc-unchecked")
        self.assertEqual(self.saved().read_bytes(), self.case(name))

    def test_only_the_files_of_an_earlier_report_are_removed(self):
        self.folder.mkdir(parents=True)
        others = ["crash-0123abcd.tpg", "my-own-stream.tpg", "notes.txt"]
        for name in *others, "a-message-is-lost-0123abcd.tpg", "../../target":
            (self.folder / name).write_text("x")
        (self.folder / "a-value-is-cut-0123abcd.bin").symlink_to(self.work / "target")
        self.tpegcheck(0, "run", "--only", LONG, *ADAPTER)
        self.assertEqual(sorted(os.listdir(self.folder)), others)
        self.assertTrue((self.work / "target").exists())

    def test_a_link_in_the_place_of_the_folder_is_not_followed(self):
        elsewhere = self.work / "elsewhere"
        elsewhere.mkdir()
        (elsewhere / "a-message-is-lost-0123abcd.tpg").write_text("x")
        self.folder.parent.mkdir()
        self.folder.symlink_to(elsewhere)
        self.assertIn(b"is a link", self.tpegcheck(2, "run", "--only", LONG, *ONE_BYTE).stderr)
        self.assertEqual(os.listdir(elsewhere), ["a-message-is-lost-0123abcd.tpg"])


if __name__ == "__main__":
    unittest.main()
