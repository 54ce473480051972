"""The commands that describe the suite without running it."""

import hashlib
import json

from running import CASES, CONTROL, Scratch, only


class List(Scratch):
    def test_patterns_are_starts_of_ids_requirements_and_globs(self):
        listing = self.tpegcheck(0, "list", "--format", "json", "--for-exec", "--only",
                                 "sni/control", "--only", "ssf.skip.root", "--skip", "t??/*",
                                 "--skip", "*/decoy-*").stdout
        listed = {case["id"]: rule["id"] for rule in json.loads(listing)["requirements"]
                  for case in rule["cases"]}
        self.assertLess({*CASES, "sni/control/plain"}, set(listed))
        for name, rule in listed.items():
            self.assertTrue(name.startswith("sni/control/") or rule == "ssf.skip.root", name)
            self.assertNotRegex(name, "^tec/|^tfp/|/decoy-")

    def test_a_start_must_end_at_a_separator(self):
        self.assertIn("matches no case", self.tpegcheck(2, "list", "--only", "ss").stderr)

    def test_each_requirement_has_cases_or_says_why_not(self):
        text = self.tpegcheck(0, "list", "--brief").stdout
        self.assertRegex(text, r"(?m)^ssf.skip.root .* required, \w+, decoder\n.*\n  \d+ cases$")
        self.assertRegex(text, r"\n  Untestable: \w")
        self.assertIn("Checked by 'tpegcheck validate'", text)


class Show(Scratch):
    def test_it_gives_the_requirement_the_control_and_the_meaning_of_the_bytes(self):
        text = self.tpegcheck(0, "show", CASES[0]).stdout
        for line in ["Requirement +ssf.skip.root", f"Builds on +{CONTROL}", " +0  ff 0f +sync word",
                     " +6  01 +frameType: 1"]:
            self.assertRegex(text, f"(?m)^{line}$")

    def test_a_mistyped_id_gets_a_suggestion(self):
        self.assertIn(f"did you mean '{CONTROL}'", self.tpegcheck(2, "show", "x" + CONTROL).stderr)


class Export(Scratch):
    def test_the_manifest_lists_each_stream_after_its_control_with_true_digests(self):
        self.tpegcheck(0, "export", *only(CASES), "out")
        out = self.folder / "out"
        manifest = json.loads((out / "manifest.json").read_text())
        self.assertEqual(manifest["format"], 1)
        seen = [None]
        for entry in manifest["cases"]:
            self.assertIn(entry.get("control"), seen)
            seen.append(entry["id"])
            for part in entry["stream"], entry["expected"]:
                self.assertEqual(hashlib.sha256((out / part["file"]).read_bytes()).hexdigest(),
                                 part["sha256"])
        self.assertLess({*CASES, CONTROL}, set(seen))

        stream = (out / f"{CASES[0]}.tpg").read_bytes()
        self.assertEqual(self.tpegcheck(0, "show", CASES[0], "--raw", text=False).stdout, stream)
        shown = json.loads(self.tpegcheck(0, "show", CASES[0], "--format", "json").stdout)
        self.assertEqual(shown["request"]["hex"], stream.hex())
        outcomes = json.loads((out / f"{CASES[0]}.json").read_text())["outcomes"]
        self.assertIn("must", [item["outcome"] for item in outcomes["items"]])

    def test_an_export_that_fills_the_disk_leaves_no_manifest(self):
        stream = self.folder / f"out/{CONTROL}.tpg"
        stream.parent.mkdir(parents=True)
        stream.symlink_to("/dev/full")
        (self.folder / "out/manifest.json").write_text("of an earlier export")
        self.assertIn("No space left", self.tpegcheck(2, "export", *only(CASES), "out").stderr)
        self.assertFalse((self.folder / "out/manifest.json").exists())
