"""A recording reads the same in every form, and nothing is misread in silence."""
import base64
import functools
import gzip
import json
import random
import shutil
import subprocess
import unittest
import zlib

from carriers import (PADDING_PACKET, SAVINGS, TEXT_FORMS, chunked, data_groups, hexdump, http,
                      packets, wrapped_base64, xxd)
from sender import (SOUND, Verdict, flipped, mmc, name, on_air, parking, pki, service, sni, spaces,
                    string, tpegcheck, validate_all)

STREAM = SOUND + bytes(80) + b"".join(on_air(pki(parking(mmc(n), spaces(n)))) for n in range(2, 6))
LONG = STREAM * 120  # more than the window from which a form is recognised; as hex, than one read


def decode(data, *arguments):
    return tpegcheck("decode", "--format", "json", *arguments, "-", stdin=data)


@functools.cache
def frames_of(stream):
    return decode(stream, "--input", "raw").stdout


class InputCase(unittest.TestCase):
    def assert_reads(self, data, stream=STREAM, *arguments, notice=None):
        """The JSON form is lossless, so equal frames mean equal bytes."""
        done = decode(data, *arguments)
        self.assertTrue(done.stdout == frames_of(stream), done.stderr)
        if notice:
            self.assertRegex(done.stderr.decode(), notice)
        else:
            self.assertEqual((done.returncode, done.stderr), (0, b""))

    def assert_refuses(self, data, message, *arguments, status=1):
        done = decode(data.encode() if isinstance(data, str) else data, *arguments)
        self.assertRegex(done.stderr.decode(), message)
        self.assertEqual(done.returncode, status)


class Text(InputCase):
    def test_the_yardstick_is_the_stream_itself(self):
        self.assertEqual(tpegcheck("encode", "-", stdin=frames_of(STREAM)).stdout, STREAM)

    def assert_all_read(self, texts, stream, errors=lambda key: []):
        """CRCs cover every byte of its frames, and padding has one value."""
        for key, summary in validate_all(texts).items():
            with self.subTest(key):
                self.assertEqual((summary["bytes"], summary["remarks"], summary["errors"]),
                                 (len(stream), {}, errors(key)))

    def test_every_form(self):
        for form, write in TEXT_FORMS.items():
            with self.subTest(form):
                self.assert_reads(write(STREAM).encode())

    def test_every_form_however_it_is_saved(self):
        self.assert_all_read({(form, saving): save(write(STREAM))
                              for form, write in TEXT_FORMS.items()
                              for saving, save in SAVINGS.items()}, STREAM)

    def test_every_form_at_length(self):
        texts = {form: write(LONG).encode() for form, write in TEXT_FORMS.items()}
        self.assert_all_read(texts, LONG)

    def test_a_title_is_skipped_and_named(self):
        titles = "Capture of 2026-03-01, cafe antenna", "TPEG", "Morning feed:"
        self.assert_all_read({(form, title): f"{title}\n{write(STREAM)}".encode()
                              for form, write in TEXT_FORMS.items() for title in titles}, STREAM,
                             lambda key: [f"line 1 is not data, and was skipped: {key[1]}"])

    def test_a_title_that_could_be_hex_is_not_guessed_at(self):
        self.assert_refuses(f"Dead feed:\n{STREAM.hex()}", "line 1: 'feed:'")

    def test_the_output_of_real_tools(self):
        for tool in ("xxd", "xxd -p", "xxd -i", "xxd -g1 -u", "xxd -c 32", "hexdump -C",
                     "od -t x1", "od -A x -t x1z", "od -A n -v -t x1", "base64"):
            if shutil.which(tool.split()[0]):
                with self.subTest(tool):
                    self.assert_reads(subprocess.check_output(tool.split(), input=STREAM))

    def test_a_slip_names_its_line(self):
        spaced = TEXT_FORMS["spaced, upper case"](STREAM).splitlines()
        for slip, cause in (("0G", "is not hex"), ("F", "has an odd number of hex digits")):
            text = "\n".join([*spaced[:2], f"{spaced[2]} {slip}", *spaced[3:]])
            self.assert_refuses(text, f"line 3: '{slip}' {cause}")
        self.assert_refuses("0xff, 0x0f, 0x00, 0x06,\n0x57, 12, 0x00", "line 2: .* decimal or hex")

    def test_a_lost_line_of_a_dump_is_noticed(self):
        for write in xxd, hexdump:
            rows = write(STREAM).splitlines()
            self.assert_refuses("\n".join(rows[:2] + rows[3:]), "line 3: .* a line is missing")

    def test_a_dump_of_swapped_words_is_refused(self):
        self.assert_refuses("0000000 0fff 0600 9e57 0100 3326 6d22 000b 0000\n", "byte order")

    def test_a_lost_character_of_base64_is_noticed(self):
        rows = wrapped_base64(STREAM).splitlines()
        rows[1] = rows[1][1:]
        self.assert_refuses("\n".join(rows), "line 3: the line before it ends within a group")

    def test_broken_utf_16_is_refused(self):
        self.assert_refuses(xxd(STREAM).encode("utf-16") + b"\0", "not valid UTF-16")


class Binary(InputCase):
    def test_gzip(self):
        self.assert_reads(gzip.compress(LONG), LONG)
        self.assert_reads(gzip.compress(STREAM[:50]) + gzip.compress(STREAM[50:]) + bytes(9))

    def test_gzip_that_is_cut_or_damaged_says_so(self):
        self.assert_reads(gzip.compress(STREAM)[:-8], notice="cut short")
        self.assert_refuses(flipped(gzip.compress(STREAM), -6), "gzip data is damaged")

    def test_layers(self):
        layered = base64.encodebytes(gzip.compress(xxd(STREAM).encode("utf-16")))
        self.assert_reads(layered)
        self.assertEqual(Verdict(layered).input["form"],
                         "base64, gzip, UTF-16 or UTF-32 text, hex dump")

    def test_endless_layers_are_refused(self):
        self.assert_refuses(functools.reduce(lambda data, _: gzip.compress(data), range(9), STREAM),
                            "more than 8 layers", status=2)

    def test_http(self):
        length = f"Content-Length: {len(STREAM)}"
        for title, response in {
                "plain": http(STREAM), "with a length": http(STREAM, length),
                "chunked": http(chunked(STREAM, 37), "Transfer-Encoding: chunked"),
                "no longer chunked": http(STREAM, "Transfer-Encoding: chunked"),
                "gzip": http(gzip.compress(STREAM), "Content-Encoding: gzip"),
                "deflate": http(zlib.compress(STREAM), "Content-Encoding: deflate"),
                "inflated": http(STREAM, "Content-Encoding: gzip", "Content-Length: 99"),
                "redirected": http(b"", status="302 Found") + http(STREAM, length)}.items():
            with self.subTest(title):
                self.assert_reads(response)
        self.assert_reads(http(STREAM, length) * 2, STREAM * 2)

    def test_an_http_error_is_named(self):
        self.assert_refuses(http(b"<html>", status="403 Forbidden"), "status 403")

    def test_anything_may_precede_the_first_frame(self):
        noise = random.Random(6).randbytes(100_000)
        for lead in b"Content-Type: application/x-tpeg\r\n\r\n", b"cafe 1234\n", noise:
            verdict = Verdict(lead + STREAM, "--strict")
            self.assertEqual((verdict.input["frames"], verdict.status), (5, 0))


class Dab(InputCase):
    def test_frames_are_joined_across_data_groups(self):
        for size in 20, 100, 8000:
            with self.subTest(size):
                self.assert_reads(b"".join(data_groups(LONG, size)), LONG)

    def test_one_data_group(self):
        self.assert_reads(*data_groups(STREAM, 1000))

    def test_optional_fields_of_a_data_group(self):
        self.assert_reads(b"".join(data_groups(STREAM, 100, 0xF0, b"\1\2\x80\0\x12\3\4")))

    def test_a_repeated_data_group_counts_once(self):
        self.assert_reads(b"".join(group * 2 for group in data_groups(STREAM, 100)))

    def test_a_damaged_data_group_is_skipped_and_named(self):
        groups = data_groups(SOUND * 6, len(SOUND))
        groups[3] = flipped(groups[3], 20)
        self.assert_reads(b"".join(groups), SOUND * 5, notice="no whole DAB data group")

    def test_packets_of_each_size(self):
        for size in 24, 48, 72, 96:
            with self.subTest(size):
                self.assert_reads(b"".join(packets(data_groups(LONG, 500), size=size)), LONG)

    def test_packets_whose_groups_have_no_crc(self):
        self.assert_reads(b"".join(packets(data_groups(STREAM, 100, 0))))

    def test_packets_with_no_data_groups(self):
        self.assert_reads(b"".join(packets([STREAM])))

    def test_packets_as_hex(self):
        self.assert_reads(xxd(b"".join(packets(data_groups(STREAM, 100)))).encode())

    def test_addresses_are_kept_apart(self):
        other = STREAM[::-1].replace(b"\xff", b"\0")
        streams = {2: other, 5: STREAM, 9: STREAM[len(SOUND):] + SOUND}
        runs = [packets(data_groups(stream, 100), address) for address, stream in streams.items()]
        mixed = b"".join(b"".join(turn) + PADDING_PACKET for turn in zip(*runs))
        self.assert_reads(mixed, notice="--input dab-packets:9")
        self.assert_reads(mixed, streams[9], "--input", "dab-packets:9")
        self.assert_refuses(mixed, "no TPEG frame .* address 2", "--input", "dab-packets:2")

    def test_a_lost_packet_costs_its_group(self):
        sent = packets(data_groups(SOUND * 4, len(SOUND)))
        del sent[len(sent) // 4 + 1]
        self.assert_reads(b"".join(sent), SOUND * 3, notice="a DAB packet is missing")


class Override(InputCase):
    def test_raw_stops_recognition(self):
        self.assert_refuses(STREAM.hex(), "no TPEG frame", "--input", "raw")

    def test_named_layers(self):
        self.assert_reads(zlib.compress(STREAM.hex().encode()), STREAM, "--input", "gzip,hex,raw")

    def test_a_wrong_name_lists_the_forms(self):
        self.assert_refuses(STREAM, "the forms are raw, gzip", "--input", "zip", status=2)
        self.assert_refuses(STREAM, "from 1 to 1023", "--input", "dab-packets:0", status=2)

    def test_app_decodes_a_recording_with_no_sni(self):
        stream = service(pki(parking()))
        self.assertEqual(Verdict(stream).input["messages"], 0)
        self.assertEqual(Verdict(stream, "--app", "1=pki").input["messages"], 1)


class Bare(InputCase):
    def value(self, data, *arguments):
        done = decode(data, "--as", *arguments)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        return [json.loads(line) for line in done.stdout.splitlines()]

    def test_a_primitive_from_the_standards_examples(self):
        self.assertEqual(self.value(b"84 89 BA 89 11\n", "IntUnLoMB"), [1093567633])
        self.assertEqual(self.value(b"0xED57", "IntSiLoMB"), [-2345])
        self.assertEqual(self.value(b"\xed\x57", "IntSiLoMB"), [-2345])

    def test_hex_of_bytes_that_look_like_hex_is_read_once(self):
        self.assertEqual(self.value(b"31 32", "IntUnLi"), [0x3132])
        self.assertEqual(self.value(b"12", "IntUnLi", "--input", "raw"), [0x3132])

    def test_a_component(self):
        self.assertEqual(self.value(spaces(412), "pki.CurrentCapacity"), [{"availableSpaces": 412}])

    def test_messages(self):
        messages = self.value((parking(mmc(7)) + parking(mmc(8))).hex(" ").encode(), "pki")
        self.assertEqual([it["messageManagementContainer"]["messageID"] for it in messages], [7, 8])

    def test_a_character_table(self):
        text = string("Köln".encode())
        self.assertEqual(self.value(text, "ShortString", "--character-table", "125"), ["Köln"])
        verdict = Verdict(string(b"K\xf6ln"), "--as", "ShortString", "--character-table", "125")
        self.assertEqual(verdict.remarks, {"ssf.send.text": "fail"})

    def test_validate_judges_messages_and_values(self):
        self.assertEqual(Verdict(parking(), "--as", "pki").remarks, {})
        self.assertEqual(Verdict(name(), "--as", "sni").remarks, {})
        self.assertEqual(Verdict(parking(mmc(cancel=True)), "--as", "pki").remarks,
                         {"mmc.send.cancellation": "fail"})
        self.assertEqual(Verdict(b"0x65", "--as", "FixedPercentage").remarks,
                         {"typ.send.range": "fail"})

    def test_bytes_with_no_known_message_do_not_simply_pass(self):
        self.assertEqual(Verdict(b"63 00", "--as", "pki").remarks["ssf.send.frames"], "warn")

    def test_what_is_not_that_value_is_refused(self):
        self.assert_refuses("84 89", "not a well-formed IntUnLoMB", "--as", "IntUnLoMB")
        self.assert_refuses("01 02", "ends after 1 of its 2 bytes", "--as", "IntUnTi")
        self.assert_refuses("", "it is empty", "--as", "pki")
        self.assert_refuses(service(sni()), "leave out --as", "--as", "sni")
        self.assert_refuses("00", "did you mean pki.Logo", "--as", "Logo", status=2)
        self.assert_refuses(bytes(2**20 + 1), "limit", "--as", "pki", status=2)


class NoFrame(unittest.TestCase):
    def test_it_fails_and_says_what_the_file_looks_like(self):
        for content, look in ((b"", "empty"), (bytes(500), "padding"), (b"PK\3\4\0\0", "ZIP"),
                              (b"<?xml version='1.0'?>\n<tpeg/>", "tpegML"),
                              (frames_of(SOUND), "tpegcheck encode"),
                              (gzip.compress(b"<html></html>"), "read as gzip, .* HTML"),
                              (SOUND.decode("latin-1").encode(), "converted as if it were text"),
                              (b"\x1b[1;31mff\x1b[0m 0f\n", "colour codes"),
                              (flipped(SOUND, 5), "header is damaged"),
                              (random.Random(6).randbytes(99_999), "other binary data")):
            with self.subTest(look):
                verdict = Verdict(content)
                self.assertRegex(verdict.cases["ssf.send.frames"]["reason"], look)
                self.assertEqual(verdict.status, 1)
                self.assertEqual(verdict.report["summary"]["totals"]["pass"], 0)


class SavedJson(unittest.TestCase):
    def test_encode_says_when_there_is_nothing_to_encode(self):
        self.assertIn(b"holds no frame", tpegcheck("encode", "-", stdin=b"\r\n").stderr)

    def test_encode_reads_it_however_it_is_saved(self):
        frames = [json.loads(line) for line in frames_of(STREAM).splitlines()]
        layouts = {"lines": frames_of(STREAM).decode(), "an array": json.dumps(frames, indent=2),
                   "indented": "\n".join(json.dumps(frame, indent="\t") for frame in frames)}
        for layout, text in layouts.items():
            for saving, save in SAVINGS.items():
                with self.subTest(layout=layout, saving=saving):
                    self.assertEqual(tpegcheck("encode", "-", stdin=save(text)).stdout, STREAM)
