"""A correct decoder of part of TPEG passes under its profile, and one that does less does not."""

import json
import os
import sys
from pathlib import Path

import jsonschema
import partial_adapter
from running import DUMP, TPEGCHECK, Scratch, only

SCHEMA = json.loads(Path(os.environ["TPEG_SOURCE_DIR"], "docs/schemas/profile.schema.json")
                    .read_text())
HEAD = {"format": "tpegcheck-profile", "version": 1}


def partial(*trick):
    return ["--", sys.executable, partial_adapter.__file__, TPEGCHECK, *trick]


def with_hello(**changes):
    """The reference, with other members in its hello."""
    script = ("import json, os, sys; sys.stdin.buffer.raw.readline();"
              "print(sys.argv[2], flush=True); os.execv(sys.argv[1], [sys.argv[1], 'adapter'])")
    hello = {"protocol": 1, "applications": ["sni", "tec"], "operations": ["decodeStream"]}
    return ["--", sys.executable, "-c", script, TPEGCHECK,
            json.dumps({"id": 0, "value": {**hello, **changes}})]


class Profiled(Scratch):
    def save(self, profile):
        (self.folder / "profile.json").write_text(json.dumps(profile))
        return ["--profile", "profile.json"]

    def draft(self, *subject):
        profile = json.loads(self.tpegcheck(0, "profile", *subject).stdout)
        jsonschema.validate(profile, SCHEMA)
        return profile

    def failures(self):
        return {case["id"]: case for case in self.report()["cases"] if case["result"] == "fail"}

    def verdict(self, text):
        """What a terminal shows from the verdict on, on one line."""
        return " ".join(text[text.index("\n" + self.report()["summary"]["lab"]["label"]):].split())


class Honest(Profiled):
    def test_it_gets_a_plain_pass_under_its_draft_and_no_credit_for_anything_else(self):
        self.assertIn("tpegcheck profile", self.tpegcheck(1, "run", "--only", "tec/value/Event",
                                                          "--only", "tec/value/Advice",
                                                          *partial()).stderr)
        profile = self.draft(*partial())
        self.assertEqual((profile["roles"], profile["applications"], profile["locationMethods"]),
                         (["decoder"], ["sni", "tec"], ["tmc", "openlr"]))
        self.assertLessEqual({"serviceLogo", "tec.Event.vehicleRestriction"}, set(profile["omits"]))
        text = self.tpegcheck(0, "run", *self.save(profile), *partial()).stdout
        self.assertRegex(self.verdict(text), r"^PASS: .*Roles: decoder. Applications: sni .* tec ")
        for line in text.splitlines():
            self.assertNotRegex(line, "✔.*(Parking|Public transport|Traffic flow|Emergency)")
        self.assertEqual({case.get("role") for case in self.report()["cases"]
                          if case["result"] == "pass"}, {"decoder"})

    def test_require_asks_for_no_role_or_operation_that_it_lacks(self):
        self.tpegcheck(0, "run", "--require", "sni,tec", *with_hello())
        self.assertEqual(self.report()["summary"]["lab"]["label"], "PASS")
        self.tpegcheck(1, "run", "--require", "pki", "--only", "*/control/plain", *with_hello())
        self.assertEqual(list(self.failures()), ["pki/control/plain"])

    def test_a_claimed_role_that_it_lacks_fails(self):
        claim = self.save({**HEAD, "applications": ["tec"], "roles": ["decoder", "encoder"]})
        self.tpegcheck(1, "run", *claim, "--only", "*/control/plain", *with_hello())
        self.assertEqual(list(self.failures()), ["tec/control/plain/encode-stream"])

    def test_what_works_but_is_not_claimed_earns_no_credit(self):
        claim = self.save({**HEAD, "applications": ["tec"], "locationMethods": ["tmc"]})
        cases = [f"tec/value/lrc.{method}LocationReference/least" for method in ("TMC", "OpenLR")]
        self.tpegcheck(0, "run", *claim, *only(cases), *with_hello())
        self.assertEqual(self.results(), dict(zip(cases, ["pass", "unsupported"])))

    def test_a_command_has_a_profile_too(self):
        command = ["--exec", DUMP]
        claim = self.save({**HEAD, "applications": ["tec"]})
        self.tpegcheck(0, "run", *claim, "--only", "*/control/plain", *command)
        self.assertEqual([name for name, result in self.results().items() if result == "pass"],
                         ["tec/control/plain"])
        self.tpegcheck(1, "run", *claim, "--only", "*/control/plain", "--exec", "true {}")
        self.assertIn("no application", self.tpegcheck(2, "profile", "--exec", "true {}").stderr)

    def test_list_and_export_keep_to_the_claim(self):
        claim = self.save({**HEAD, "applications": ["tec"], "roles": ["decoder"], "compression": [],
                           "locationMethods": ["tmc"], "limits": {"stringBytes": 40}})
        listed = self.tpegcheck(0, "list", *claim).stdout
        self.assertIn("tec/limit/typ.LocalisedShortString.string/string-beyond\n", listed)
        self.assertNotRegex(listed, r"pki/|/encode|value/olr\.|compressed/alone")
        self.tpegcheck(0, "export", *claim, "--only", "*/control/plain", "cases")
        self.assertEqual([path.parts[-3] for path in self.folder.glob("cases/*/*/*.tpg")], ["tec"])


class Undeserving(Profiled):
    FAILING = ["omits-everything", "omits-the-container-and-misreads", "omits-negative-locations",
               "omits-high-speeds", "drops-negative-locations", "drops-messages-with-advice",
               "drops-every-message", "declines-negative-locations", "declines-advice",
               "declines-garbage", "declines-everything", "refuses-long-strings"]
    NAMED = {"omits-the-event": "main parts of a message: tec.TECMessage.event",
             "omits-the-effect": "mandatory where they stand: tec.Event.effectCode",
             "omits-the-container": "B.3 asks of every decoder: tec.TECMessage.messageManagement",
             "omits-every-location": "reads no location method",
             "refuses-garbage": "refuses the whole stream"}

    def run_under_own_draft(self, status, trick, *options):
        claim = self.save(self.draft(*partial(trick)))
        return self.tpegcheck(status, "run", *claim, *options, *partial(trick)).stdout

    def test_these_fail_even_under_their_own_drafts(self):
        for trick in self.FAILING:
            with self.subTest(trick):
                self.run_under_own_draft(1, trick, "--fail-fast")
                self.assertTrue(self.failures())

    def test_these_have_their_gap_named_beside_the_verdict(self):
        for trick, words in self.NAMED.items():
            with self.subTest(trick):
                self.assertIn(words, self.verdict(self.run_under_own_draft(0, trick)))

    def test_a_hello_cannot_take_back_what_the_profile_claims(self):
        claim = self.save({**HEAD, "applications": ["tec", "tfp"], "omits": []})
        self.tpegcheck(1, "run", *claim, "--only", "*/control/plain", *with_hello())
        self.assertEqual(list(self.failures()), ["tfp/control/plain"])
        self.tpegcheck(1, "run", *claim, "--only", "tec/control/plain", *partial("omits-the-event"))


class Habits(Profiled):
    def test_to_lose_a_location_for_its_sign_fails_without_a_profile(self):
        cases = [f"tec/value/olr.AbsoluteGeoCoordinate.longitude/{edge}" for edge in ("min", "max")]
        for habit in "omits", "drops", "declines":
            self.tpegcheck(1, "run", *only(cases), *partial(habit + "-negative-locations"))
            self.assertEqual(self.results(), dict(zip(cases, ["fail", "pass"])))

    def test_table_1_alone_warns_unless_the_profile_claims_the_table(self):
        cases = ["tec/text/utf-8", "tec/text/utf-16"]
        for habit in "reads-in-table-1", "reads-c-strings-in-table-1":
            for tables, status, results in [(None, 0, ["warn", "warn"]),
                                            ([1, 126], 1, ["unsupported", "fail"])]:
                claim = self.save({**HEAD, "applications": ["tec"], "characterTables": tables})
                self.tpegcheck(status, "run", *only(cases), "--only", "tec/text/latin-1",
                               *(claim if tables else []), *partial(habit))
                self.assertEqual([self.results()[name] for name in cases], results)

    def test_omitting_one_thing_leaves_the_cases_about_others(self):
        def judged(*omits):
            claim = self.save({**HEAD, "applications": ["sni"], "omits": [*omits, "serviceLogo",
                                                                          "helpInformation"]})
            self.tpegcheck(0, "run", *claim, "--only", "ssf/bounds", "--only", "sni/bounds/GST1",
                           *partial(*["omits-the-name"] * len(omits)))
            return {name for name, result in self.results().items() if result == "pass"}

        self.assertEqual(judged("serviceInformation"), judged())

    def test_a_misread_flag_fails_though_the_container_is_omitted(self):
        claim = self.save({**HEAD, "applications": ["tec"], "omits": [partial_adapter.CONTAINER]})
        self.tpegcheck(1, "run", *claim, "--only", "tec/control/plain", "--only",
                       "tec/value/lrc.OpenLRLocationReference/least",
                       *partial("omits-the-container-and-misreads"))
        self.assertEqual(list(self.failures()), ["tec/value/lrc.OpenLRLocationReference/least"])

    def test_a_parking_receiver_may_not_lack_multi_part_messages(self):
        script = ("import json, subprocess, sys\n"
                  "reference = subprocess.Popen([sys.argv[1], 'adapter'], stdin=-1, stdout=-1)\n"
                  "for line in sys.stdin.buffer:\n"
                  "    reference.stdin.write(line); reference.stdin.flush()\n"
                  "    reply = json.loads(reference.stdout.readline())\n"
                  "    if reply['id']:\n"
                  "        reply['value'] = [live for live in reply['value']\n"
                  "                          if 'mmcMasterMessage' not in live['message']]\n"
                  "    else:\n"
                  "        reply['value']['omits'] = ['mmcMasterMessage', 'mmcMessagePart']\n"
                  "        reply['value']['operations'] = ['receive']\n"
                  "    print(json.dumps(reply), flush=True)\n")
        self.tpegcheck(1, "run", "--only", "pki/receive", "--", sys.executable, "-c", script,
                       TPEGCHECK)
        self.assertEqual(self.results()["pki/receive/plain"], "pass")
        self.assertTrue(any(name.startswith("pki/receive/parts/") for name in self.failures()))


class Limits(Profiled):
    def claim(self, **limits):
        omits = [*partial_adapter.UNREPORTED, "diversionRoute"]
        return self.save({**HEAD, "applications": ["sni", "tec"], "omits": omits, "limits": limits})

    def test_an_honest_limit_passes_and_stands_in_the_verdict(self):
        text = self.tpegcheck(0, "run", *self.claim(stringBytes=100, listItems=8),
                              *partial("cuts")).stdout
        self.assertRegex(self.verdict(text), "^PASS: .*100 bytes in a string, 8 items in a list")
        self.assertEqual(self.results()["tec/limit/Event.directCause/list-far-beyond"], "pass")

    def test_a_limit_that_is_one_too_high_fails_at_the_limit(self):
        self.tpegcheck(1, "run", *self.claim(stringBytes=101, listItems=9), "--only", "tec/limit",
                       *partial("cuts"))
        self.assertLessEqual({"tec/limit/Event.directCause/list-at",
                              "tec/limit/typ.LocalisedShortString.string/string-at"},
                             set(self.failures()))

    def test_what_stands_beside_the_excess_must_be_right(self):
        self.tpegcheck(1, "run", *self.claim(stringBytes=100, listItems=8), "--only", "tec/limit",
                       *partial("cuts-and-loses-its-way"))
        failure = self.failures()["tec/limit/Event.directCause/list-beyond"]
        self.assertIn("effectCode", failure["reason"])

    def test_the_reference_passes_the_cases_of_any_limits(self):
        applications = ["sni", "pti", "pki", "tec", "tfp", "eaw"]
        for size in 1, 3, 300:
            limits = {"stringBytes": 30 * size, "listItems": size + 3, "services": size,
                      "frameBytes": 200 * size + 400}
            self.tpegcheck(0, "run", "--strict", "--only", "*/limit/*",
                           *self.save({**HEAD, "applications": applications, "limits": limits}))
            self.assertEqual(set(self.results().values()), {"pass"})


class Mistakes(Profiled):
    def test_each_is_named_with_what_was_meant(self):
        for change, words in [({"limts": {}}, "did you mean 'limits'"),
                              ({"limits": {"stringbyte": 9}}, "did you mean 'stringBytes'"),
                              ({"limits": {"listItems": 0}}, "whole number from 1"),
                              ({"applications": ["tek"]}, "did you mean 'tec'"),
                              ({"applications": []}, "at least one"),
                              ({"roles": "decoder"}, "must be a list"),
                              ({"locationMethods": ["OpenLR"]}, "did you mean 'openlr'"),
                              ({"characterTables": [11]}, "125 (UTF-8)"),
                              ({"versions": {"tec": "4.0"}}, "from version 3.0 to 3.4"),
                              ({"omits": ["Event.efectCode"]}, "did you mean 'Event.effectCode'"),
                              ({"version": 2}, "newer tpegcheck"),
                              ({"format": "other"}, "tpegcheck-profile")]:
            with self.subTest(change):
                claim = self.save({**HEAD, "applications": ["tec"], **change})
                self.assertIn(words, self.tpegcheck(2, "list", *claim).stderr)

    def test_one_kind_of_a_choice_is_a_field_that_may_be_omitted(self):
        claim = self.save({**HEAD, "applications": ["sni"], "omits": ["sni.Bearer.internetBearer"]})
        listed = self.tpegcheck(0, "list", *claim).stdout
        self.assertIn("sni/value/DABBearer/least", listed)
        self.assertNotIn("sni/value/InternetBearer/least", listed)

    def test_a_profile_saved_on_windows_reads_the_same(self):
        claim = self.save({**HEAD, "applications": ["pti"], "comment": "Straße"})
        path, listed = self.folder / "profile.json", self.tpegcheck(0, "list", *claim).stdout
        text = json.dumps(json.loads(path.read_text()), indent=1, ensure_ascii=False)
        for encoding in "utf-8-sig", "utf-16":
            path.write_text(text, encoding=encoding, newline="\r\n")
            self.assertEqual(self.tpegcheck(0, "list", *claim).stdout, listed)

    def test_the_reference_takes_no_name_and_needs_no_draft(self):
        self.assertIn("need a subject", self.tpegcheck(2, "run", "--name", "Acme").stderr)
        self.assertIn("name a subject", self.tpegcheck(2, "profile").stderr)
