"""encode --output, against containers that are built here from their standards."""
import base64
import gzip
import random
import zlib

from carriers import data_groups, packets
from running import Scratch
from sender import SID, crc, service, transport, u16


def component_frame(scid, data):
    """18234-2 7.5.3"""
    head = bytes([scid]) + u16(len(data))
    return head + crc(head + data[:13]) + data


def protected(data):
    return data + crc(data)


def noise(size):
    return component_frame(77, random.Random(size).randbytes(size))


# GST1 gives SCID 2 to TEC. Its message has a management container and a TMC location.
SNI = component_frame(0, protected(bytes.fromhex("01 01 0007 01 01 02 00 01 0005")))
LOCATION = bytes.fromhex("02 06 05 1234 0d 01 00")
MESSAGE = bytes.fromhex("00 16 00  01 08 07 2a 01 70000000 00  02 09 00") + LOCATION
TEC = component_frame(2, protected(b"\x00\x01" + MESSAGE))
FRAME = service(SNI, TEC)


class Output(Scratch):
    def encode(self, stream, form, status=0):
        (self.folder / "in.tpg").write_bytes(stream)
        frames = self.tpegcheck(0, "decode", "--input", "raw", "--format", "json", "in.tpg").stdout
        (self.folder / "frames.json").write_text(frames)
        done = self.tpegcheck(status, "encode", "--output", form, "frames.json", text=False)
        return done.stderr.decode() if status else done.stdout

    def test_each_form_has_the_bytes_of_its_standard(self):
        group = data_groups(FRAME, 8191)
        for form, expected in {
                "stream": FRAME,
                "dab-groups": group[0],
                "dab-packets": b"".join(packets(group, size=96)),
                "dab-packets:1023,dab-groups": b"".join(packets(group, 1023, 96)),
                "service-frame": SID + b"\0" + SNI + TEC,
                "component-frame": TEC,
                "tec": MESSAGE,
                "lrc.TMCLocationReference": LOCATION,
                "hex,tec": MESSAGE.hex().encode() + b"\n",
                "base64,hex,tec": base64.b64encode(MESSAGE.hex().encode() + b"\n") + b"\n",
                "base64,lrc.TMCLocationReference": base64.b64encode(LOCATION) + b"\n"}.items():
            with self.subTest(form):
                self.assertEqual(self.encode(FRAME, form), expected)
        self.assertEqual(gzip.decompress(self.encode(FRAME, "gzip")), FRAME)

    def test_a_compressed_frame_has_indicator_107_and_a_zlib_stream(self):
        written = self.encode(FRAME, "zlib")
        self.assertEqual(written, service(written[11:], encryption=107))
        self.assertEqual(zlib.decompress(written[11:]), SNI + TEC)
        self.assertEqual(self.encode(written, "zlib"), written)
        self.assertEqual(self.encode(FRAME, "service-frame,zlib"), written[7:])

    def test_groups_hold_whole_frames_and_count_on(self):
        frame = service(SNI, noise(3000))
        groups = data_groups(frame * 37, 2 * len(frame))
        self.assertEqual(self.encode(frame * 37, "dab-groups"), b"".join(groups))
        self.assertEqual(self.encode(frame * 37, "dab-packets"), b"".join(packets(groups, size=96)))

    def test_a_group_holds_8191_bytes(self):
        room = 8191 - len(service(SNI, noise(0)))
        full = service(SNI, noise(room))
        self.assertEqual(self.encode(full, "dab-groups"), data_groups(full, 8191)[0])
        self.assertIn("more than 8,191 bytes",
                      self.encode(service(SNI, noise(room + 1)), "dab-groups", 1))

    def test_decode_reads_back_what_was_written(self):
        for form in ("zlib", "dab-groups", "dab-packets:9,zlib", "gzip,base64,dab-groups",
                     "service-frame", "hex,service-frame,zlib", "component-frame"):
            with self.subTest(form):
                (self.folder / "out").write_bytes(self.encode(FRAME, form))
                text = self.tpegcheck(0, "decode", "--input", form, "--app", "2=tec", "out").stdout
                self.assertRegex(text, r"locationID\W+4660")

    def test_what_a_form_cannot_carry_is_named(self):
        for stream, form, cause in [
                (FRAME * 2, "service-frame", "several frames"),
                (transport(b"abc", 9), "service-frame", "another type"),
                (service(SNI, TEC, TEC), "component-frame", "several component frames"),
                (service(b"secret", encryption=200), "component-frame", "multiplex is encrypted"),
                (FRAME, "pki", "no message of its application"),
                (FRAME, "lrc.OpenLRLocationReference", "no value of its class"),
                (FRAME * 2, "lrc.TMCLocationReference", "several values"),
                (service(noise(65526)), "zlib", "more than a frame holds")]:
            with self.subTest(cause):
                self.assertIn(cause, self.encode(stream, form, 1))

    def test_a_wrong_form_is_refused_with_its_cause(self):
        for form, cause in {"dab-group": "did you mean 'dab-groups'",
                            "OpenLRLocationReference": "did you mean 'lrc.OpenLRLocationReference'",
                            "zlib,dab-groups": "dab-groups cannot lie within zlib",
                            "component-frame,zlib": "zlib cannot lie within component-frame",
                            "dab-groups,tec": "whole transport frames",
                            "dab-packets:0": "from 1 to 1023",
                            "dab-packets:1022": "error correction",
                            "mmc.MMCTemplate": "abstract",
                            "IntUnLoMB": "no class",
                            "http": "is not a form",
                            "zlib,": "'' is not a form",
                            ",".join(["hex"] * 9): "at most 8"}.items():
            with self.subTest(form):
                self.assertIn(cause, self.tpegcheck(2, "encode", "--output", form, "-").stderr)

    def test_a_lone_frame_is_neither_empty_nor_longer_than_a_length_can_say(self):
        for data, cause in ((b"", "it is empty"), (bytes(65536), "not one service frame")):
            (self.folder / "in").write_bytes(data)
            done = self.tpegcheck(1, "decode", "--input", "service-frame", "in")
            self.assertIn(cause, done.stderr)
