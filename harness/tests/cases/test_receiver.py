"""The reference as a receiver: against the second one, and through `decode --live-at`."""
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import unittest
from collections import Counter
from pathlib import Path

from sender import tpegcheck

SUBJECT = Path(__file__).parents[1] / "second_decoder"
sys.path.insert(0, str(SUBJECT))

import encoder  # noqa: E402

# Where the standards leave a choice, these are the reference's: see docs/library.md.
CHOICES = ("same-version-replaces", "reset-by-arrival", "parts-merged-by-id")
START = 1_900_000_000
PKI, OTHER_PKI, PTI = 1, 2, 3


def moment(minutes):
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(START + 60 * minutes))


def frame(*component_frames, sid="0.130.77"):
    return {"frameType": 1, "sid": sid, "encryptionIndicator": 0,
            "componentFrames": list(component_frames)}


def sni(aids, **tables):
    lines = [{"scid": scid, "contentID": scid, "applicationID": aid} for scid, aid in aids.items()]
    return {"scid": 0, "application": "sni",
            "gst1": {"version": 1, "characterTable": 1, "lines": lines}, **tables}


def parking(*messages, scid=PKI):
    return {"scid": scid, "application": "pki", "groupPriority": 0, "messages": list(messages)}


def container(number, version, expiry, **more):
    return {"messageID": number, "versionID": version, "messageExpiryTime": moment(expiry), **more}


class Sequence(random.Random):
    """Few ids, versions and times, so that they meet often."""

    def some(self, **values):
        return {key: value for key, value in values.items() if self.random() < 0.6}

    def body(self):
        def spaces():
            return self.randrange(1000)
        return self.some(
            currentCapacity=self.some(
                availableSpaces=spaces(), fillState=self.randint(1, 5),
                currentCapacityFor=[self.some(availableSpaces=spaces(), userType=1)
                                    for _ in range(self.randint(1, 2))]),
            advice=[{"adviceText": self.randint(1, 5)} for _ in range(self.randint(1, 3))])

    def pki_message(self, now):
        common = container(self.randint(1, 2), self.choice((0, 1, 2, 255)),
                           now + self.randint(-1, 12), cancelFlag=self.random() < 0.1)
        body = {} if common["cancelFlag"] else self.body()
        kind = self.random()
        if kind < 0.15:
            return {"messageManagementContainer": common, **body}
        if kind < 0.45:
            directory = [{"partID": part, "partType": self.choice((1, 2, 2))}
                         for part in sorted(self.sample(range(3), self.randint(1, 3)))]
            return {"mmcMasterMessage": {**common, "multiPartMessageDirectory": directory}, **body}
        if self.random() < 0.2:
            common["masterMessageVersions"] = self.sample((0, 1, 2, 255), 2)
        return {"mmcMessagePart": {**common, "partID": self.randrange(3),
                                   "updateMode": self.randint(1, 3)}, **body}

    def pti_message(self, now):
        message = {"messageID": self.randint(1, 2), "versionID": self.choice((0, 1, 2, 200, 255))}
        if message["versionID"] == 255:
            return message
        # No step falls in the very second of an expiry, which 18234-5 leaves open.
        return {**message, "startTime": moment(self.randrange(1000)),
                **self.some(messageGenerationTime=moment(now - self.randrange(4)),
                            messageExpiryTime=moment(now + self.randint(-1, 12) + 0.5))}

    def step(self, now):
        resets = {}
        if self.random() < 0.08:
            resets["gst5"] = {"version": 1, "lines": [
                {"scid": self.choice((PKI, PTI)), "resetTime": moment(now - 2),
                 "applicationData": ""}]}
        content = frame(
            sni({PKI: 3, OTHER_PKI: 3, PTI: 2}, **resets),
            parking(self.pki_message(now), self.pki_message(now),
                    scid=PKI if self.random() < 0.9 else OTHER_PKI),
            {"scid": PTI, "application": "pti", "messages": [self.pti_message(now)]},
            sid="0.130.77" if self.random() < 0.9 else "0.130.78")
        return {"time": moment(now), "hex": encoder.encode([content]).hex()}

    def request(self):
        count = self.randint(1, 12)
        return {"op": "receive", "steps": [self.step(now) for now in range(count)],
                "at": moment(count + self.randint(-1, 2))}


def ask(command, requests):
    lines = "".join(json.dumps({"id": number, **body}) + "\n"
                    for number, body in enumerate(requests))
    result = subprocess.run(command, input=lines, stdout=subprocess.PIPE, text=True, check=True)
    return [json.loads(line) for line in result.stdout.splitlines()]


def ask_reference(requests):
    return ask([os.environ["TPEGCHECK"], "adapter"], requests)


class Adapter(unittest.TestCase):
    maxDiff = None

    def test_two_receivers_agree_on_random_sequences(self):
        requests = [Sequence(seed).request() for seed in range(400)]
        variants = [word for name in CHOICES for word in ("--variant", name)]
        second = ask([sys.executable, SUBJECT / "adapter.py", *variants], requests)
        seen = Counter()
        for seed, (ours, theirs) in enumerate(zip(ask_reference(requests), second, strict=True)):
            self.assertCountEqual(ours["value"], theirs["value"], f"seed {seed}")
            seen.update(next(iter(held["message"])) for held in ours["value"])
        for kind in ("messageManagementContainer", "mmcMasterMessage", "messageID"):
            self.assertGreater(seen[kind], 50, kind)

    def test_a_request_without_its_times_or_bytes_is_refused(self):
        wrong = [{"steps": []}, {"at": moment(0)}, {"at": moment(0), "steps": [{"hex": ""}]},
                 {"at": moment(0), "steps": [{"time": moment(0), "hex": "f"}]}]
        for reply in ask_reference([{"op": "receive", **body} for body in wrong]):
            self.assertIn("refused", reply)


def decode_at(minutes, frames, *options, model=()):
    stream = tpegcheck("encode", *model, "-", stdin=json.dumps(frames).encode()).stdout
    return tpegcheck("decode", *model, "--live-at", moment(minutes), *options, "-", stdin=stream)


FERRY = """format 1
model ferry "Ferries"
import mmc
application 4000 version 1.0 frame counted protected {
    messages Sailing*
}
component 0 Sailing {
    mmt   mmc.MMCTemplate
    deck  Deck*
}
component 1 Whole extends mmc.MessageManagementContainer {
}
component 2 Deck {
    free  IntUnLi
}
"""


class LiveAt(unittest.TestCase):
    def live(self, *arguments, **options):
        result = decode_at(*arguments, "--format", "json", **options)
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        return [json.loads(line) for line in result.stdout.splitlines()]

    def test_it_lists_the_last_version_of_what_is_neither_expired_nor_cancelled(self):
        def message(*arguments, **more):
            return {"messageManagementContainer": container(*arguments, **more)}
        frames = [frame(sni({PKI: 3}), parking(message(9, 0, 60), message(2, 0, 5),
                                               message(3, 0, 60))),
                  frame(parking(message(9, 1, 60), message(3, 1, 60, cancelFlag=True)))]
        self.assertEqual(self.live(6, frames), [
            {"sid": "0.130.77", "scid": PKI, "application": "pki",
             "message": message(9, 1, 60, cancelFlag=False)}])
        self.assertEqual(len(self.live(5, frames)), 2)
        self.assertEqual(self.live(61, frames), [])

    def test_it_manages_the_messages_of_a_users_model(self):
        messages = [{"whole": container(7, version, 60, cancelFlag=False), "deck": [{"free": free}]}
                    for version, free in ((1, 10), (2, 20), (0, 30))]
        frames = [frame(sni({1: 4000}), {"scid": 1, "application": "ferry", "messages": messages})]
        with tempfile.NamedTemporaryFile("w", suffix=".tpm") as model:
            print(FERRY, file=model, flush=True)
            [held] = self.live(0, frames, model=("--model", model.name))
        self.assertEqual(held["message"], messages[1])

    def test_it_takes_messages_that_have_no_frame(self):
        # 18234-5 7.4.1: MID, VER, a length of 1 and an empty selector. MID 5 is then cancelled.
        result = tpegcheck("decode", "--live-at", moment(0), "--as", "pti", "--input", "raw", "-",
                           stdin=bytes.fromhex("000500000100 000601000100 0005ff000100"))
        self.assertRegex(result.stdout, rb"^[^\n]*pti\n\w+\n  messageID: 6\n  versionID: 1\n$")

    def test_text_tells_how_schedules_stand_and_what_frequencies_mean(self):
        def slot(scid, **masked):
            return {"scid": scid,
                    "timeSlot": {"maskedTime": masked, "dayMask": {}, "duration": 600}}
        # START is 2030-03-17T17:46:40Z.
        tables = sni({PKI: 3}, gst2={"version": 1, "lines": [
            slot(1, hour=17, minute=45, second=0), slot(2, hour=6, minute=0, second=0),
            slot(3, year=2029)]}, sameServiceLinkage={"version": 1, "lines": [
                {"scid": 1, "carrierSID": "0.1.2", "bearer": bearer} for bearer in (
                    {"hdRadioBearer": {"stationID": 5,
                                       "fmStations": [{"stationID": 6, "frequency": 204}],
                                       "amStations": [{"stationID": 7, "frequency": 129}]}},
                    {"dabBearer": {"extendedCountryCode": 1, "ensembleID": 2,
                                   "frequencies": [14103]}})]})
        tables["gst1"]["lines"][0]["operatingTime"] = {"startTime": moment(9),
                                                       "stopTime": moment(5)}
        text = decode_at(0, [frame(tables)]).stdout.decode()
        for line in ("operatingTime: running, with its next start announced",
                     "timeSlot: running since 2030-03-17T17:45:00Z",
                     "timeSlot: next at 2030-03-18T06:00:00Z", "timeSlot: never again",
                     "frequency: 204 (107.9 MHz)", "frequency: 129 (540 kHz)", "225.648 MHz"):
            self.assertIn(line, text)

    def test_a_wrong_time_or_a_bare_type_is_refused(self):
        for options, cause in ((["--live-at", "noon"], b"2026-03-01T10:00:00Z"),
                               (["--live-at", moment(0), "--as", "IntUnTi"], b"needs messages")):
            result = tpegcheck("decode", *options, "-")
            self.assertEqual(result.returncode, 2)
            self.assertIn(cause, result.stderr)


if __name__ == "__main__":
    unittest.main()
