"""--feed and --app: what the subject gets, what is asked of it, and where the feed is kept."""
import json
import os
import shlex
import sys
import zlib
from pathlib import Path

import jsonschema

from carriers import data_groups, packets
from running import TPEGCHECK, Scratch, only
from sender import crc, u16

SOURCE = Path(os.environ["TPEG_SOURCE_DIR"])
SECOND = ["--", sys.executable, str(SOURCE / "harness/tests/second_decoder/adapter.py")]
PLAIN = "tec/control/plain"
OPENLR = "lrc.OpenLRLocationReference"


def frames(stream):
    """18234-2 7.3.3, for frames that follow one another: each with the error in its header CRC."""
    while stream.strip(b"\0"):
        frame, stream = (stream[:(size := 7 + int.from_bytes(stream[2:4], "big"))], stream[size:])
        yield frame, bytes(a ^ b for a, b in zip(frame[4:6], crc(frame[:4] + frame[6:18])))


def components(multiplex):
    while multiplex:
        yield multiplex[:(size := 5 + int.from_bytes(multiplex[1:3], "big"))]
        multiplex = multiplex[size:]


def schema(name):
    return json.loads((SOURCE / f"docs/schemas/{name}.schema.json").read_text())


class Feeds(Scratch):
    def export(self, names, *options):
        """For each case that is carried, its bytes and its outcomes."""
        folder = self.folder / f"export-{len(list(self.folder.iterdir()))}"
        self.tpegcheck(0, "export", *only(names), *options, folder)
        return {case["id"]: ((folder / f"{case['id']}.tpg").read_bytes(),
                             json.loads((folder / f"{case['id']}.json").read_text())["outcomes"])
                for case in json.loads((folder / "manifest.json").read_text())["cases"]}


class Cases(Feeds):
    def test_each_feed_holds_the_plain_case(self):
        stream = self.export([PLAIN])[PLAIN][0]
        (frame, _), _ = frames(stream)
        _, tec = components(frame[11:])
        group = data_groups(stream, 8191)
        for feed, expected in {"dab-groups": group[0],
                               "dab-packets:7": b"".join(packets(group, 7, 96)),
                               "service-frame": frame[7:],
                               "component-frame": tec,
                               "tec": tec[7:-2]}.items():
            with self.subTest(feed):
                self.assertEqual(self.export([PLAIN], "--feed", feed)[PLAIN][0], expected)

    def test_compression_keeps_all_damage(self):
        names = ["ssf/crc/header", "ssf/crc/data", "ssf/crc/component-header", "tec/bounds/Event"]
        plain, fed = self.export(names), self.export(names, "--feed", "zlib")
        self.assertEqual(plain.keys(), fed.keys())
        for name, (stream, outcomes) in plain.items():
            self.assertEqual(fed[name][1], outcomes)
            self.assertEqual(
                [(frame[6:11], zlib.decompress(frame[11:]), error)
                 for frame, error in frames(fed[name][0])],
                [(frame[6:10] + bytes([107]), frame[11:], error)
                 for frame, error in frames(stream)])

    def test_the_rest_of_a_data_group_may_be_lost_after_damage(self):
        name = "ssf/crc/header/low-byte/tec"
        fed = self.export([name, "ssf/sync/garbage-before-frame", "ssf/frame/length"],
                          "--feed", "dab-groups")
        self.assertEqual([item["outcome"] for item in fed[name][1]["items"]],
                         ["must", "never", "may"])
        self.assertFalse([name for name in fed if "garbage" in name or "32768" in name])
        self.assertIn("ssf/frame/length/04097/tec", fed)

    def test_text_that_needs_gst1_is_not_sent_without_it(self):
        self.assertIn("tec/text/utf-8", self.export(["tec/text"], "--feed", "service-frame"))
        for feed in ("component-frame", "tec"):
            fed = self.export(["tec/text"], "--feed", feed)
            self.assertIn("tec/text/spaces", fed)
            self.assertFalse({"tec/text/utf-8", "tec/text/latin-1"} & fed.keys())

    def test_only_the_value_of_a_class_is_sent_and_expected(self):
        fed = self.export(["tec"], "--feed", OPENLR)
        self.assertFalse([name for name in fed if "Event" in name or "TMC" in name])
        self.assertIn(f"tec/bounds/{OPENLR}/length-huge", fed)
        self.assertNotIn(f"tec/bounds/{OPENLR}/twice", fed)
        self.assertEqual(fed[PLAIN][0], fed[f"tec/value/{OPENLR}/least"][0])
        for name, (value, outcomes) in fed.items():
            self.assertEqual(value[0], 8, name)  # 21219-7: the id of OpenLR
            musts = [item for item in outcomes.get("items", []) if item["outcome"] == "must"]
            self.assertEqual([list(item["value"]) for item in musts],
                             [["openLRLocationReference"]] if "items" in outcomes else [], name)

    def test_fixed_scids_move_components_and_their_tables(self):
        name = "ssf/crc/component-header/low-byte/tec"
        stream = self.export([name], "--app", "200=tec")[name][0]
        errors = []
        for frame, error in frames(stream):
            self.assertEqual(error, b"\0\0")
            for part in components(frame[11:]):
                self.assertEqual(part[-2:], crc(part[5:-2]))
                errors.append((part[0], part[3:5] != crc(part[:3] + part[5:18])))
                if part[0] == 0:
                    self.assertRegex(part, b"(?s)\xc8\0." + u16(5))
        self.assertEqual([wrong for scid, wrong in errors if scid == 200], [False, True, False])
        self.assertEqual({scid for scid, _ in errors}, {0, 200})

    def test_a_decoy_in_an_encrypted_frame_moves_too(self):
        name = "ssf/frame/encrypted/001/tec"
        _, (decoy, _), *_ = frames(self.export([name], "--app", "2=tec")[name][0])
        self.assertEqual([part[0] for part in components(decoy[11:])], [0, 2])

    def test_the_second_decoder_passes_what_is_carried(self):
        self.tpegcheck(0, "run", "--quick", "--strict", "--feed", "zlib", "--app", "10=pki",
                       "--app", "3=pti", *SECOND)
        results = self.results()
        self.assertEqual(results["pki/control/three-frames"], "pass")
        self.assertEqual(results["pki/control/plain/encode-stream"], "pass")
        for name in ("similar-aid", "scid-loses-application", "two-components", "encryption-200"):
            self.assertEqual(results[f"sni/route/{name}/pki"], "unsupported")


class Reports(Feeds):
    def profile(self, **keys):
        document = {"format": "tpegcheck-profile", "version": 1, "applications": ["tec"], **keys}
        (self.folder / "p.json").write_text(json.dumps(document))
        return document

    def test_a_case_that_is_not_carried_is_out_of_scope_even_if_claimed(self):
        jsonschema.validate(self.profile(feed="zlib", scids={"2": "tec"}), schema("profile"))
        name = "ssf/frame/compressed/not/tec"
        for options in (["--profile", "p.json"], ["--feed", "zlib", "--app", "2=tec"],
                        ["--require", "tec", "--feed", "zlib", "--app", "2=tec"]):
            self.tpegcheck(0, "run", *only([PLAIN, name]), *options)
            report = self.report()
            jsonschema.validate(report, schema("report"))
            self.assertEqual(report["scope"]["feed"], "zlib")
            self.assertEqual(report["scope"]["scids"], ["2=tec"])
            self.assertEqual(self.results(), {PLAIN: "pass", name: "unsupported"})
            self.assertEqual([(entry["reason"], entry["outOfScope"])
                              for entry in report["summary"]["unsupported"]],
                             [("The feed cannot carry an uncompressed multiplex.", True)])

    def test_a_rerun_gives_the_subject_the_same_bytes(self):
        name, feed = "tec/text/spaces", ["--feed", "hex,component-frame", "--app", "2=tec"]
        raw = self.tpegcheck(0, "show", "--raw", *feed, name).stdout.strip()
        self.assertTrue(raw.startswith("02"))
        command = (f"grep -q {raw} {{}} && kill -SEGV $$; {shlex.quote(TPEGCHECK)} decode "
                   "--input hex,component-frame --app 2=tec {}")
        self.tpegcheck(1, "run", "--only", name, *feed, "--exec", command)
        self.tpegcheck(1, *shlex.split(self.report()["cases"][0]["rerun"])[1:])
        self.assertIn("SIGSEGV", self.report("tpegcheck-rerun")["cases"][0]["reason"])

    def test_runs_with_other_feeds_are_compared_with_a_warning_and_not_merged(self):
        for out, feed in (("1", "zlib"), ("2", "stream"), ("3", "zlib")):
            self.tpegcheck(0, "run", "--only", "tec/control", "--feed", feed, "--out", out,
                           "--shard", "2/2" if out == "3" else "1/2")
        self.assertIn("differ in --feed", self.tpegcheck(0, "report", "--compare", "1", "2").stdout)
        self.assertIn("another run", self.tpegcheck(2, "report", "--merge", "2", "3").stderr)
        self.assertIn("fed as zlib", self.tpegcheck(0, "report", "--merge", "1", "3").stdout)

    def test_a_draft_keeps_the_feed(self):
        draft = json.loads(self.tpegcheck(0, "profile", "--feed", "zlib", "--app", "2=pti",
                                          "--", TPEGCHECK, "adapter").stdout)
        jsonschema.validate(draft, schema("profile"))
        self.assertEqual((draft["feed"], draft["scids"]), ("zlib", {"2": "pti"}))

    def test_what_cannot_work_is_refused(self):
        for options, cause in [(["--feed", "dab-groups"], "needs a subject"),
                               (["--feed", "tec", *SECOND], "needs --exec"),
                               (["--feed", "tec", "--app", "2=tec"], "has no frames"),
                               (["--app", "2=sni"], "always has SCID 0"),
                               (["--app", "0=tec"], "from 1 to 255"),
                               (["--feed", "dab"], "--feed: 'dab' is not a form")]:
            self.assertIn(cause, self.tpegcheck(2, "run", *options).stderr)
        for keys, cause in [({"feed": 1}, 'in "feed": it must be a name'),
                            ({"scids": {"256": "tec"}}, "not an SCID"),
                            ({"scids": {"2": "tex"}}, "did you mean 'tec'"),
                            ({"feed": "tec", "scids": {"2": "tec"}}, "has no frames")]:
            self.profile(**keys)
            self.assertIn(cause, self.tpegcheck(2, "run", "--profile", "p.json").stderr)


class Fuzzing(Feeds):
    # It takes only a value of OpenLR, whose id is 8, and breaks on one of odd size.
    CRASHES = 'grep -q ^08 {} && [ $(($(wc -c < {}) / 2 % 2)) = 1 ] && kill -SEGV $$; echo read'

    def test_a_finding_keeps_its_feed(self):
        options = ["--feed", f"hex,{OPENLR}", "--exec", self.CRASHES]
        self.tpegcheck(1, "fuzz", "--runs", "20", "--out", "found", *options)
        record = json.loads((self.folder / "found/findings.json").read_text())
        self.assertEqual(record["feed"], f"hex,{OPENLR}")
        finding = record["findings"][0]
        value = bytes.fromhex((self.folder / finding["fedFile"]).read_text())
        self.assertIn(value, (self.folder / finding["file"]).read_bytes())
        self.assertEqual((value[0], len(value) % 2), (8, 1))
        self.tpegcheck(1, *shlex.split(finding["rerun"])[1:])
        self.tpegcheck(1, "fuzz", "--replay", "found", *options)
        self.assertIn("replay the stream beside it",
                      self.tpegcheck(2, "fuzz", "--replay", finding["fedFile"], *options).stderr)

    def test_a_correct_decoder_has_no_finding(self):
        self.tpegcheck(0, "release", "--only", PLAIN, "--seconds", "1", "--require", "tec",
                       "--feed", "zlib", "--app", "2=tec", "--", TPEGCHECK, "adapter")
        record = json.loads((self.folder / "tpegcheck-release/fuzz/findings.json").read_text())
        self.assertEqual((record["feed"], record["scids"]), ("zlib", {"2": "tec"}))
        self.assertGreater(record["compared"], 0)
