"""Real programs that crash, through `run` and `fuzz` alike. The sources are in crashing/."""

import functools
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from running import TPEGCHECK, Scratch, only

SOURCES = Path(__file__).with_name("crashing")
OVERFLOW = "AddressSanitizer: heap-buffer-overflow in "
LEAK = "LeakSanitizer: detected memory leaks in "


@functools.cache
def distinct_streams():
    """Pairs of a case and its stream, each of which can stand for one bug."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([TPEGCHECK, "export", "--only", "pki/skip/*/more-attributes", folder],
                       check=True, capture_output=True)
        cases = {file.read_bytes(): str(file.relative_to(folder).with_suffix(""))
                 for file in sorted(Path(folder).rglob("more-attributes.tpg"))}
    return [(case, stream) for stream, case in cases.items()]


def needs(*programs):
    missing = [program for program in programs if not shutil.which(program)]
    return unittest.skipIf(missing, f"{' and '.join(missing)} is not installed")


def place(source, code):
    """FILE:LINE of the one line that holds the code."""
    lines = (SOURCES / source).read_text().splitlines()
    [number] = [number for number, line in enumerate(lines, 1) if code in line]
    return f"{source}:{number}"


def frames(*names, prefix=""):
    return ", from ".join(prefix + name for name in names)


class RealCrashes(Scratch):
    def setUp(self):
        super().setUp()
        environment = {name: value for name, value in os.environ.items()
                       if not name.endswith("SAN_OPTIONS")}
        patch = mock.patch.dict(os.environ, environment | {"RUST_BACKTRACE": "1"}, clear=True)
        patch.start()
        self.addCleanup(patch.stop)

    def build(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)

    def sanitized(self, compiler, *arguments):
        self.build(compiler, "-fsanitize=address,undefined", "-fno-sanitize=object-size",
                   *arguments, "-o", "bugs")

    def assign(self, bugs):
        """Gives each bug a case, and a file that names it after the checksum of the stream."""
        for folder in ("streams", "chosen"):
            shutil.rmtree(self.folder / folder, ignore_errors=True)
            (self.folder / folder).mkdir()
        self.assertLessEqual(len(bugs), len(distinct_streams()))
        cases = {}
        for bug, (case, stream) in zip(bugs, distinct_streams()):
            checksum = subprocess.run(["cksum"], input=stream, capture_output=True).stdout
            (self.folder / "chosen" / checksum.decode().strip()).write_text(bug)
            (self.folder / "streams" / f"{bug}.tpg").write_bytes(stream)
            cases[bug] = case
        return cases

    def check(self, program, expected, after=""):
        """`expected` gives each bug's signature, or None for no crash. Returns run's cases."""
        cases = self.assign(expected)
        # The reference does the decoding, so that only a crash can fail a case.
        # The program is slow to start, so it is spared the streams that these are compared with.
        command = (f'{shlex.quote(TPEGCHECK)} decode {{}}; bug="chosen/$(cksum <{{}})"; '
                   f'[ -f "$bug" ] || exit 0; {shlex.join(map(str, program))} "$(cat "$bug")" '
                   f"{after}")
        signatures = set(expected.values()) - {None}
        status = 1 if signatures else 0

        self.tpegcheck(status, "run", *only(cases.values()), "--timeout", "60", "--exec", command)
        by_id = {case["id"]: case for case in self.report()["cases"]}
        for bug, signature in expected.items():
            with self.subTest(bug):
                case = by_id[cases[bug]]
                self.assertEqual(case["reason"] if case["result"] == "fail" else None,
                                 signature and f"The subject crashed: {signature}.")

        said = self.tpegcheck(status, "fuzz", "--replay", "streams", "--timeout", "60",
                              "--exec", command).stdout
        # A signature without a place is followed by what is odd about the input.
        causes = re.findall(r"^crash: (.*?)(?: \([a-z -]+\))?$", said, re.MULTILINE)
        self.assertCountEqual(causes, signatures)
        return {bug: by_id[case] for bug, case in cases.items()}

    def check_python(self, expected, after=""):
        self.check([sys.executable, SOURCES / "bugs.py"], expected, after)

    @staticmethod
    def python(kind, *names):
        return f"{kind} in {frames(*names, prefix='bugs.py:')}"

    def test_python_is_seen_whatever_follows_the_trace(self):
        expected = {
            "two_lines": self.python("ValueError", "two_lines", "<module>"),
            "farewell": self.python("IndexError", "parse", "farewell", "<module>"),
            "cleanup": self.python("IndexError", "parse", "cleanup", "<module>"),
            "raised_again": self.python("IndexError", "parse", "<module>"),
            "thread": self.python("IndexError", "parse"),
        }
        self.check_python(expected)
        self.check_python(expected, after="2>&1")

    @unittest.skipIf(sys.version_info < (3, 11), "notes and groups came with Python 3.11")
    def test_python_notes_and_groups(self):
        self.check_python({"noted": self.python("ValueError", "noted", "<module>"),
                           "grouped": self.python("IndexError", "parse", "grouped", "<module>")})

    def test_python_is_named_by_its_own_frames(self):
        self.check_python({
            "severity": self.python("ValueError", "severity", "<module>"),
            "direction": self.python("ValueError", "direction", "<module>"),
            "chained": self.python("IndexError", "parse", "chained", "<module>"),
            "translated": self.python("IndexError", "parse", "translated", "<module>"),
            "bad_handler": self.python("KeyError", "bad_handler", "<module>"),
            "recursion": self.python("RecursionError", "children", "component"),
            "recursion_shifted": self.python("RecursionError", "children", "component"),
        })

    def test_python_that_logs_what_it_caught_has_not_crashed(self):
        self.check_python({"logged": None, "logged_and_left": None, "logged_at_top": None})

    def check_closed_pipe(self, *program):
        """The program's own exit status has to reach tpegcheck, or its trace would not count."""
        self.check(["bash", "-c", 'set -o pipefail; "$@" | head -1', "-", *program],
                   {"chatter": None})

    def test_python_with_a_closed_pipe_has_not_crashed(self):
        self.check_closed_pipe(sys.executable, SOURCES / "bugs.py")

    def check_c(self, compiler, *options):
        self.sanitized(compiler, *options, "-x", "c", SOURCES / "bugs.c.in")
        cases = self.check(["./bugs"], {
            "name": OVERFLOW + frames("print_name", "main"),
            "title": OVERFLOW + frames("print_title", "main"),
            "leak_name": LEAK + frames("keep_name", "main"),
            "leak_list": LEAK + frames("keep_list", "main"),
            "twice": "AddressSanitizer: attempting double-free in main",
            "null": "AddressSanitizer: SEGV in " + frames("measure", "main"),
            "shift": "undefined behaviour in " + frames(place("bugs.c.in", "1 << bits"), "main"),
            "recursion": "AddressSanitizer: stack-overflow in " + frames("children", "component"),
        })
        record = str(cases["name"])
        self.assertRegex(record, r"ERROR: AddressSanitizer.* #\d 0x\? in print_name")
        self.assertNotIn("Shadow byte", record)

    @needs("gcc")
    def test_c_from_gcc(self):
        self.check_c("gcc", "-g")

    @needs("clang", "llvm-symbolizer")
    def test_c_from_clang_without_debug_information(self):
        self.check_c("clang")

    def check_cpp(self, compiler, *options):
        self.sanitized(compiler, *options, SOURCES / "bugs.cpp")
        self.check(["./bugs"], {
            "number": OVERFLOW + frames("read_number", "main"),
            "list": OVERFLOW + frames("read_list", "main"),
            "call": OVERFLOW + frames("Frame::operator()", "main"),
            "name": OVERFLOW + frames("Frame::copy_name", "main"),
            "text": OVERFLOW + frames("Frame::copy_text", "main"),
            "thrown": "std::out_of_range",
        })

    @needs("g++")
    def test_cpp_from_gcc_without_debug_information(self):
        self.check_cpp("g++")

    @needs("clang++", "llvm-symbolizer")
    def test_cpp_from_clang(self):
        self.check_cpp("clang++", "-g")

    @needs("javac", "java")
    def test_java(self):
        self.build("javac", "-d", ".", SOURCES / "Bugs.java")
        underflow = "java.nio.BufferUnderflowException in "
        self.check(["java", "-cp", ".", "Bugs"], {
            "name": underflow + frames("readName", "wrap", "main", prefix="Bugs."),
            "time": underflow + frames("readTime", "wrap", "main", prefix="Bugs."),
            "thread": underflow + "Bugs.readName",
            "recursion": "java.lang.StackOverflowError in Bugs.children, from Bugs.component",
            "logged": None,
        })

    @needs("node")
    def test_node(self):
        top = place("bugs.js", "process.argv")
        self.check(["node", SOURCES / "bugs.js"], {
            "frame": "RangeError in " + frames("new Frame", "Object.frame", top),
            "message": "RangeError in " + frames("new Message", "Object.message", top),
            "custom": "BadFrame in " + frames("Object.custom", top),
            "rejected": "TypeError in " + frames(place("bugs.js", "forEach"), "Object.rejected"),
            "json": "SyntaxError in " + frames("Object.json", top),
            "recursion": "RangeError in " + frames("children", "component"),
            "logged": None,
        })
        self.check_closed_pipe("node", SOURCES / "bugs.js")

    @needs("go")
    def test_go(self):
        os.environ["GOCACHE"] = str(self.folder / "cache")
        self.build("go", "build", "-o", "bugs", SOURCES / "bugs.go")
        index = "panic: runtime error: index out of range in "
        self.check(["./bugs"], {
            "length": index + frames("main.(*frame).length", "main.main"),
            "crc": index + frames("main.(*frame).crc", "main.main"),
            "generic": index + frames("main.first[...]", "main.main"),
            "recursion": "fatal error: stack overflow in main.children, from main.component",
            "logged": None,
        })

    @needs("rustc")
    def test_rust(self):
        self.build("rustc", "-o", "bugs", SOURCES / "bugs.rs")
        index = place("bugs.rs", "bytes[7]")
        self.check(["./bugs"], {
            "name": "panic in " + frames("bugs::Frame::name", "bugs::main"),
            "text": "panic in " + frames("bugs::Frame::text", "bugs::main"),
            "length": "panic in " + frames(index, "bugs::length", "bugs::main"),
            "crc": "panic in " + frames(index, "bugs::crc", "bugs::main"),
            "recursion": "stack overflow",
            "logged": None,
        })
        self.check_closed_pipe("./bugs")
        os.environ["RUST_BACKTRACE"] = "full"
        self.check(["./bugs"], {"crc": "panic in " + frames(index, "bugs::crc", "bugs::main")})
