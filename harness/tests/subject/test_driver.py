"""What goes wrong with a subject or the machine gets the same verdict from run and from fuzz."""

import json
import os
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path

import running
from running import CASES, DUMP, TPEGCHECK, Scratch, only, streams, wait_until

UNRULY = Path(running.__file__).with_name("unruly_adapter.py")
MANY = ["--only", "pki/skip"]
FINDS_RACES = b"__tsan_" in Path(TPEGCHECK).read_bytes()
IS_SANITIZED = FINDS_RACES or b"__asan_" in Path(TPEGCHECK).read_bytes()
single_threaded = unittest.skipIf(FINDS_RACES, "it is slow there, and has one worker at a time")


def unruly(habit):
    return ["--", sys.executable, str(UNRULY), TPEGCHECK, habit]


class Both(Scratch):
    def failures(self):
        return [case for case in self.report()["cases"] if case["result"] == "fail"]

    def findings(self):
        path = self.folder / "tpegcheck-findings/findings.json"
        return json.loads(path.read_text())["findings"]

    def both(self, status, *subject, cases=None, runs=40):
        """Returns what the two commands said on standard error."""
        return [self.tpegcheck(status, *start, *subject).stderr
                for start in (["run", *(cases or only(CASES))], ["fuzz", "--runs", str(runs)])]

    def assert_repeats(self, command, words):
        done = subprocess.run(command, shell=True, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(words, done.stdout)


@single_threaded
class InnerProcesses(Both):
    """The decoder lists a stream, and goes wrong on one of them."""

    def check(self, status, command, ending="kill -SEGV $$", prefix=()):
        (self.folder / "bad").write_bytes(streams()[CASES[1]])
        decoder = f'{DUMP.replace("{}", "$1")}\nif cmp -s "$1" bad; then {ending}; fi\n'
        (self.folder / "decoder").write_text(decoder)
        (self.folder / "wrapper").write_text('sh decoder "$1" 2>/dev/null\necho done\n')
        said = []
        for start in ["run", *only(CASES)], ["fuzz", "--replay", "bad"]:
            done = subprocess.run([*prefix, TPEGCHECK, *start, "--exec", command], text=True,
                                  cwd=self.folder, capture_output=True)
            self.assertEqual(done.returncode, status, (command, done.stdout, done.stderr))
            said.append(done.stdout)
        self.assertEqual([case["id"] for case in self.failures()], CASES[1:2] * status)
        return said

    def test_a_crash_in_a_pipeline_or_a_wrapper_that_goes_on_is_a_crash(self):
        python = shlex.join([sys.executable, "-c",
                             "import subprocess, sys; subprocess.run(sys.argv[1:])"])
        for command in ["sh decoder {} | cat", "sh wrapper {}", "bash -c 'sh decoder $0 | cat' {}",
                        python + " sh decoder {}"]:
            for said in self.check(1, command):
                self.assertIn("SIGSEGV", said)

    def test_so_is_an_uncaught_exception_there(self):
        (self.folder / "bug.py").write_text("def parse():\n    return [][0]\n\n\nparse()\n")
        for said in self.check(1, "sh decoder {} | cat", shlex.quote(sys.executable) + " bug.py"):
            self.assertIn("IndexError in bug.py:parse", said)

    def test_no_match_a_closed_pipe_and_a_helper_that_is_stopped_are_none(self):
        for ending in ["echo text | grep absent", "yes | head -n 1", "sleep 60 & kill $!; wait"]:
            self.check(0, "sh decoder {} | cat", ending)

    @unittest.skipUnless(shutil.which("strace") and not IS_SANITIZED,
                         "it needs strace, and a tpegcheck without sanitizers")
    def test_where_ptrace_is_not_to_be_had_the_words_of_the_shell_count(self):
        traced = ["strace", "-f", "-e", "trace=none", "-o", "/dev/null"]
        self.check(1, "sh decoder {}; echo done", prefix=traced)
        self.check(0, "sh decoder {}; echo done", "true", prefix=traced)


class Sequences(Both):
    def assert_found(self, words):
        [failure], [finding] = self.failures(), self.findings()
        self.assertTrue(failure["id"].startswith("adapter/"))
        for found in failure, finding:
            self.assertRegex(found["reason"], words)
        return failure, finding

    def test_a_hang_on_every_250th_request_comes_with_those_requests(self):
        self.both(1, "--timeout", "2", "--jobs", "1", *unruly("hang-every=250"), cases=MANY,
                  runs=300)
        failure, finding = self.assert_found("hung.*earlier ones")
        lines = (self.folder / finding["file"]).read_text().splitlines()
        self.assertEqual([json.loads(line)["id"] for line in lines], list(range(251)))
        self.assert_repeats(failure["rerun"], "hung")

    @single_threaded
    def test_a_pause_on_every_250th_request_is_none(self):
        self.both(0, "--jobs", "1", *unruly("pause-every=250"), cases=MANY, runs=300)

    def test_an_abort_or_a_leak_report_at_the_exit_is_a_finding(self):
        for habit, words in ("abort-at-exit", "SIGABRT"), ("leak", "LeakSanitizer.*read_name"):
            self.both(1, *unruly(habit))
            self.assert_repeats(self.assert_found(words + ".*as it exited")[1]["rerun"], "exits")

    def test_an_exception_at_the_end_of_the_input_is_none(self):
        self.both(0, *unruly("raise-at-exit"))

    @single_threaded
    def test_shards_share_such_a_finding_and_a_baseline_can_list_it(self):
        for shard in "12":
            self.tpegcheck(1, "run", *only(CASES), "--shard", shard + "/2", "--out", shard,
                           *unruly("leak"))
        self.tpegcheck(1, "report", "--merge", "1", "2", "--out", "tpegcheck-report")
        self.assertEqual(len(self.failures()), 1)
        known = ["run", *only(CASES), "--baseline", "known"]
        self.tpegcheck(0, *known, "--update-baseline", *unruly("leak"))
        self.tpegcheck(0, *known, *unruly("leak"))
        self.tpegcheck(1, *known, *unruly("abort-at-exit"))


class Hangs(Both):
    def delay(self, seconds):
        """Delays the cases, and returns the options that select them and the subject."""
        self.tpegcheck(0, "export", *only(seconds), "cases")
        delays = {(self.folder / f"cases/{name}.tpg").read_bytes().hex(): delay
                  for name, delay in seconds.items()}
        (self.folder / "delays").write_text(json.dumps(delays))
        return [*MANY, *only(seconds), "--timeout", "4", *unruly("delays=delays")]

    def huge_counts(self):
        listed = self.tpegcheck(0, "list", "--only", "typ.bounds.list").stdout.split()
        return [name for name in listed if name.endswith("/count-huge")]

    def test_one_hang_of_a_kind_gets_the_whole_timeout_and_a_slow_case_passes(self):
        hanging = self.huge_counts()[:3]
        self.tpegcheck(1, "run", *self.delay({CASES[0]: 1, **dict.fromkeys(hanging, 600)}))
        self.assertEqual([case["id"] for case in self.failures()], hanging)
        self.assertEqual(sorted("longer than usual" in case["reason"] for case in self.failures()),
                         [False, True, True])

    def test_slow_cases_of_one_kind_all_pass_though_some_were_cut_short(self):
        first, *_, last = self.huge_counts()
        self.tpegcheck(0, "run", "--jobs", "2", "--only", "*/bounds/*/count-*",
                       *self.delay({first: 2.5, last: 2.5}))

    def test_a_command_that_is_slow_on_many_streams_is_not_blamed(self):
        slow = "case $(cksum <{}) in *[13]0\\ *|*[57]5\\ *) sleep 0.7;; esac; "
        self.both(0, "--jobs", "3", "--exec", slow + DUMP, cases=["--only", "pki/skip/root"],
                  runs=30)

    @single_threaded
    def test_a_pause_of_tpegcheck_is_no_hang(self):
        command = ["--exec", "[ -e dawdling ] || { touch dawdling; sleep 0.2; }; " + DUMP]
        for start in ["run", "--only", CASES[0]], ["fuzz", "--runs", "1"]:
            for subject in command, unruly("dawdle"):
                (self.folder / "dawdling").unlink(missing_ok=True)
                with subprocess.Popen([TPEGCHECK, *start, "--timeout", "2", *subject],
                                      cwd=self.folder, stdout=subprocess.PIPE,
                                      stderr=subprocess.STDOUT, text=True) as process:
                    self.assertTrue(wait_until((self.folder / "dawdling").exists))
                    process.send_signal(signal.SIGSTOP)
                    time.sleep(2.2)
                    process.send_signal(signal.SIGCONT)
                    said = process.communicate()[0]
                self.assertEqual(process.returncode, 0, said)
                self.assertNotRegex(said, "hung|fails")


class Replies(Both):
    def test_two_million_objects_are_refused_at_the_stated_limit(self):
        self.both(1, *unruly("objects"), runs=2)
        for found in self.failures()[0], self.findings()[0]:
            self.assertIn("limit of 200000 objects", found["reason"])

    def test_a_lone_surrogate_is_wrong_text(self):
        self.tpegcheck(1, "run", *only(CASES), *unruly("surrogate"))
        self.assertRegex(self.failures()[0]["reason"], "The value of .* is wrong")
        self.assertIn("\\udc80Zq", self.failures()[0]["actual"])
        self.tpegcheck(1, "fuzz", "--runs", "20", *unruly("surrogate"))
        self.assertEqual({finding["kind"] for finding in self.findings()}, {"difference"})

    def test_a_command_that_only_prints_its_usage_is_not_fuzzed(self):
        for status in "02":
            done = self.tpegcheck(2, "fuzz", "--seconds", "600", "--exec",
                                  f"echo 'Usage: decoder -f FILE'; exit {status} # {{}}")
            self.assertRegex(done.stderr, "(?s)nothing was tested.*decoder -f FILE")
        self.tpegcheck(0, "fuzz", "--runs", "5", "--exec", "true {}")


class Machine(Both):
    def limited(self, kind, value, *subject):
        """Returns what run and fuzz say under a limit, having ended with status 2."""
        said = []
        for start in ["run", *MANY], ["fuzz", "--runs", "300"]:
            done = subprocess.run([TPEGCHECK, *start, *subject], cwd=self.folder, text=True,
                                  capture_output=True, timeout=120,
                                  preexec_fn=lambda: resource.setrlimit(kind, (value, value)))
            self.assertEqual(done.returncode, 2, done.stdout + done.stderr)
            said.append(done.stderr)
        return said

    @single_threaded
    def test_too_few_files(self):
        for files in 7, 8:
            for subject in ["--exec", DUMP], []:
                for said in self.limited(resource.RLIMIT_NOFILE, files, *subject):
                    self.assertIn("ulimit -n", said)

    @unittest.skipIf(IS_SANITIZED, "a sanitizer cannot run under a limit on memory")
    def test_too_little_memory(self):
        hungry = shlex.join([sys.executable, "-c", "bytearray(900 << 20)"])
        command = f"test $(wc -c <{{}}) -lt 300 || {hungry}; {DUMP}"
        for said in self.limited(resource.RLIMIT_AS, 800 << 20, "--jobs", "1", "--exec", command):
            self.assertIn("limit of 800 MiB", said)

    @unittest.skipUnless(os.getuid() == 0 and not IS_SANITIZED,
                         "it needs root, to count the processes of a user that has no other")
    def test_too_few_processes(self):
        self.folder.chmod(0o777)
        shutil.copy(TPEGCHECK, self.folder)
        for processes in range(1, 7):
            for start in ["run", *only(CASES)], ["fuzz", "--runs", "9"]:
                done = subprocess.run(
                    ["prlimit", f"--nproc={processes}", "./tpegcheck", *start, "--jobs", "1",
                     "--exec", "cat {} | ./tpegcheck decode - | cat"], cwd=self.folder, text=True,
                    capture_output=True, timeout=120, user=54321, group=54321, extra_groups=[])
                self.assertEqual(done.returncode, 2, (processes, done.stdout, done.stderr))
                self.assertRegex(done.stderr, "ulimit -u|Resource temporarily unavailable")

    def test_an_adapter_that_is_refused_a_thread(self):
        for said in self.both(2, *unruly("no-thread"), cases=MANY):
            self.assertIn("ulimit -u", said)

    def test_a_second_instance_that_cannot_start(self):
        for start in ["run", *MANY], ["fuzz", "--runs", "300"]:
            done = self.tpegcheck(2, *start, "--jobs", "2", *unruly("alone"))
            self.assertRegex(done.stderr, "(?s)instance 2 .*--jobs 1.*device-in-use")
            (self.folder / "device-in-use").rmdir()
