"""`encode`, and the way back to it from `decode`. Frames are built without libtpeg."""
import copy
import json
import random
import tempfile
import unittest
import zlib

from sender import component_frame, crc, tpegcheck, transport


def component(scid, digits):
    data = bytes.fromhex(digits)
    return component_frame(scid, data + crc(data))


def service(*components, indicator=0):
    multiplex = b"".join(components)
    return transport(bytes([0, 130, 77, indicator])
                     + (zlib.compress(multiplex, 1) if indicator == 107 else multiplex))


def sni(table=1, aid=3):
    return component(0, f"01 010007 01{table:02x} 060001{aid:04x}")


def pki_component(number, attributes, children=""):
    rest = bytes([len(bytes.fromhex(attributes))]) + bytes.fromhex(attributes + children)
    return f"{number:02x}{len(rest):02x}{rest.hex()}"


def message(children="", number="07", selector="00"):
    return pki_component(0, "", pki_component(1, f"{number} 00 7f000000 {selector}") + children)


def parking(*messages, count=None):
    return component(6, f"00{len(messages) if count is None else count:02x}" + "".join(messages))


def advice(code):
    return pki_component(24, f"{code:02x}")


def site(digits):
    """A site description whose ParkingInfo has this parkingId."""
    return pki_component(5, "", pki_component(12, f"40{len(digits) // 2:02x}{digits}"))


def decode(stream, *options):
    output = tpegcheck("decode", "--input", "raw", "--format", "json", *options, "-", stdin=stream)
    return [json.loads(line) for line in output.stdout.splitlines()]


def encode(frames, *options):
    return tpegcheck("encode", *options, "-", stdin="\n".join(map(json.dumps, frames)).encode())


def messages_of(frames):
    return frames[0]["componentFrames"][1]["messages"]


class RoundTrip(unittest.TestCase):
    def test_any_bytes_come_back_through_json(self):
        chance = random.Random(1)
        whole = [service(sni(table), parking(message(site("41e9") + advice(2)), message()),
                         indicator=indicator)
                 for table in (1, 125, 126) for indicator in (0, 107, 9)]
        whole += [transport(b"\x01\x00\x82\x4d" + crc(b"\x01\x00\x82\x4d"), 0), bytes(3)]
        stream = bytearray()
        for _ in range(1500):
            piece = bytearray(chance.choice(
                [*whole, transport(chance.randbytes(chance.randrange(20)), chance.randrange(3))]))
            if chance.random() < 0.4:
                piece[chance.randrange(len(piece))] ^= 1 << chance.randrange(8)
            stream += piece[:chance.randrange(len(piece))] if chance.random() < 0.1 else piece
        frames = decode(stream)
        result = encode(frames)
        self.assertEqual(result.stderr, b"")
        self.assertTrue(result.stdout == stream)
        for key in ("_gap", "_missing", "_compressed", "_raw", "_damaged", "_wire", "services"):
            self.assertIn(f'"{key}"', json.dumps(frames))

    def test_a_nul_and_invalid_text_are_reported_and_kept(self):
        stream = service(sni(125), parking(message(site("4100ff"))))
        self.assertIn(b"not valid in the service's character table",
                      tpegcheck("decode", "-", stdin=stream).stderr)
        frames = decode(stream)
        self.assertEqual(messages_of(frames)[0]["parkingSiteDescription"]["parkingInfo"],
                         {"parkingId": "A\0\ufffd", "_wire": {"parkingId": "034100ff"}})
        self.assertEqual(encode(frames).stdout, stream)

    def test_whole_numbers_may_be_written_with_a_fraction(self):
        text_then_gst1 = "02 0b0003 02c3a9 010007 017d 0600010003"
        stream = service(component(0, text_then_gst1), parking("008001" + "00", count=2))
        frames = json.loads(json.dumps(decode(stream)), parse_int=float)
        self.assertEqual(encode([{**frames[0], "_format": 1.0}]).stdout, stream)


class Edits(unittest.TestCase):
    def assert_edit(self, before, edit, after):
        frames = decode(before)
        self.assertEqual(encode(frames).stdout.hex(), before.hex())
        edit(messages_of(frames))
        self.assertEqual(encode(frames).stdout.hex(), after.hex())

    def test_a_number_wins_over_its_padded_bytes(self):
        self.assert_edit(service(sni(), parking(message(number="8007"))),
                         lambda all: all[0]["messageManagementContainer"].update(messageID=8),
                         service(sni(), parking(message(number="08"))))

    def test_text_wins_over_its_invalid_bytes(self):
        self.assert_edit(
            service(sni(125), parking(message(site("ff")))),
            lambda all: all[0]["parkingSiteDescription"]["parkingInfo"].update(parkingId="é"),
            service(sni(125), parking(message(site("c3a9")))))

    def test_a_flag_wins_over_a_kept_selector_whose_spare_bits_stay(self):
        self.assert_edit(service(sni(), parking(message(selector="c100"))),
                         lambda all: all[0]["messageManagementContainer"].update(cancelFlag=False),
                         service(sni(), parking(message(selector="8100"))))

    def test_a_wrong_count_goes_when_the_messages_change(self):
        self.assert_edit(service(sni(), parking(message(), count=5)),
                         lambda all: all.append(all[0]),
                         service(sni(), parking(message(), message())))

    def test_an_order_is_followed_as_far_as_it_fits(self):
        self.assert_edit(service(sni(), parking(message(advice(1) + site("41") + advice(2)))),
                         lambda all: all[0].update(advice=[{"adviceText": 3}]),
                         service(sni(), parking(message(advice(3) + site("41")))))

    def test_a_multiplex_wins_over_its_old_zlib_stream(self):
        frames = decode(service(sni(), parking(message()), indicator=107))
        messages_of(frames).clear()
        self.assertEqual(zlib.decompress(encode(frames).stdout[11:]), sni() + parking())

    def test_a_new_character_table_changes_the_bytes_of_later_strings(self):
        def stream(table, digits):
            return service(sni(table)) + service(parking(message(site(digits))))
        frames = decode(stream(1, "e9"))
        frames[0]["componentFrames"][0]["gst1"]["characterTable"] = 126
        self.assertEqual(encode(frames).stdout, stream(126, "00e9"))


class Errors(unittest.TestCase):
    def test_each_names_the_line_the_path_and_the_cause(self):
        sound = service(sni(), parking(message(site("41") + advice(1))))
        [frame] = decode(sound)
        first = "componentFrames.1.messages.0."
        container = first + "messageManagementContainer."
        for path, value, cause in (
                ("sid", "1.2", 'sid: expected a service id as "0.130.77", found "1.2"'),
                ("sid", None, "sid is missing"),
                ("_format", 2, "expected _format 1"),
                ("data", "00", "exactly one of services, componentFrames and data"),
                ("_gap", "0", "_gap: expected pairs of hex digits"),
                ("componentFrames", {}, "expected an array, found an object"),
                ("componentFrames.1", {"_raw": "xy"}, "hex digits in _raw"),
                ("componentFrames.1.application", "ferry", "(see --model)"),
                ("componentFrames.1._count", [1], "_count must be"),
                (first + "advice", {}, "messages[0]: advice must be an array"),
                (first + "advice.0", [], "advice[0]: expected an object, found an array"),
                (first + "advise", [], 'ParkingMessage has no key "advise"'),
                (first + "_lengthWidth", 6, "a width from 1 to 5"),
                (container + "versionID", 256, "versionID: expected an integer from 0 to 255"),
                (container + "versionID", 1.5, "found 1.5"),
                (container + "versionID", None, "versionID is missing"),
                (container + "cancelFlag", 1, "expected true or false"),
                (container + "messageExpiryTime", "2026-02-30T00:00:00Z", "expected a time"),
                (first + "parkingSiteDescription.parkingInfo.parkingId", 5, "expected a string"),
                (first + "parkingSiteDescription.parkingInfo.parkingId", "€", "ISO-8859-1 lacks"),
                (first + "parkingSiteDescription.parkingInfo.parkingId", "a" * 256, "holds 255")):
            with self.subTest(cause):
                holder = wrong = copy.deepcopy(frame)
                *steps, last = [int(step) if step.isdigit() else step for step in path.split(".")]
                for step in steps:
                    holder = holder[step]
                holder[last] = value
                result = encode([frame, wrong, frame])
                self.assertEqual((result.returncode, result.stdout), (1, sound))
                self.assertIn(":2: ", result.stderr.decode())
                self.assertIn(cause, result.stderr.decode())

    def test_a_primitive_that_its_type_cannot_hold_is_refused(self):
        rows = (("Float", 1e39, "single-precision"), ("MultipleBooleans", [1], "true or false"),
                ("MultipleBooleans", [True] * 1025, "1,024"), ("BitArray", [-1], "bit numbers"),
                ("NumericalMagnitude", 3000001, "3,000,000"), ("CRC", 1, "cannot be encoded"))
        requests = [json.dumps({"id": 0, "op": "encodePrimitive", "type": name, "value": value})
                    for name, value, _ in rows]
        replies = tpegcheck("adapter", stdin="\n".join(requests).encode()).stdout.splitlines()
        for (_, _, cause), reply in zip(rows, replies, strict=True):
            self.assertIn(cause, json.loads(reply)["refused"])

    def test_broken_json_is_a_fault_and_a_missing_file_an_error(self):
        self.assertEqual(tpegcheck("encode", "-", stdin=b'{"frameType":').returncode, 1)
        self.assertEqual(tpegcheck("encode", "/no/such.json").returncode, 2)


class Routing(unittest.TestCase):
    def test_app_decodes_a_recording_that_lacks_its_sni(self):
        stream = service(parking(message()))
        self.assertIn(b"--app SCID=NAME", tpegcheck("decode", "-", stdin=stream).stderr)
        frames = decode(stream, "--app", "6=pki")
        [held] = frames[0]["componentFrames"][0]["messages"]
        self.assertEqual(held["messageManagementContainer"]["messageID"], 7)
        self.assertEqual(encode(frames).stdout, stream)

    def test_a_wrong_app_is_refused(self):
        for option in ("6", "256=pki", "6=mmc", "6=parking"):
            self.assertEqual(tpegcheck("decode", "--app", option, "-").returncode, 2, option)

    def test_a_model_is_found_by_its_aid_or_by_app_and_takes_over_a_built_in_aid(self):
        with tempfile.NamedTemporaryFile("w", suffix=".tpm") as file:
            print('format 1\nmodel own "Own"\napplication 3 version 1.0 frame counted protected {\n'
                  ' messages M*\n}\ncomponent 9 M {\n depth IntSiLi\n}', file=file, flush=True)
            for aid, options in ((3, []), (5, ["--app", "6=own"])):
                stream = service(sni(aid=aid), component(6, "01 090302fffe"))
                frames = decode(stream, "--model", file.name, *options)
                self.assertEqual(messages_of(frames), [{"depth": -2}])
                self.assertEqual(encode(frames, "--model", file.name).stdout, stream)


if __name__ == "__main__":
    unittest.main()
