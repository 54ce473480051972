"""tpegcheck run from end to end, with the reference behind planted faults as the subject."""

import json
import os
import re
import shlex
import signal
import socketserver
import subprocess
import threading
from pathlib import Path

from running import CASES, DUMP, PROXY, TPEGCHECK, Scratch, only, proxy, streams, wait_until


def without_times(report):
    del report["run"]["started"], report["run"]["milliseconds"]
    return report


class Adapters(Scratch):
    def test_the_reference_passes_and_merged_shards_equal_one_run_with_other_jobs(self):
        done = self.tpegcheck(0, "run", "--quick", "--strict", "--jobs", "3")
        self.assertNotIn("\x1b", done.stdout + done.stderr)
        self.assertEqual(list(self.results().values()),
                         ["pass"] * self.report()["scope"]["selectedCases"])
        self.assertEqual({path.name for path in (self.folder / "tpegcheck-report").iterdir()},
                         {"report.json", "junit.xml", "summary.md", "index.html"})
        for shard in "12":
            self.tpegcheck(0, "run", "--quick", "--strict", "--jobs", "1", "--shard",
                           shard + "/2", "--out", shard)
        self.tpegcheck(0, "report", "--merge", "1", "2", "--out", "merged")
        self.assertEqual(without_times(self.report("merged")), without_times(self.report()))

    def test_a_crash_fails_its_own_case_and_the_rerun_command_repeats_it(self):
        self.tpegcheck(1, "run", *only(CASES), "--name", "mine", "--subject-version", "2.1",
                       *proxy("crash", CASES[1]), "refuse=it's $(odd)")
        report = self.report()
        self.assertEqual(self.results(), {CASES[0]: "pass", CASES[1]: "fail", CASES[2]: "pass"})
        self.assertEqual((report["subject"]["name"], report["subject"]["version"]), ("mine", "2.1"))
        [failure] = [case for case in report["cases"] if case["result"] == "fail"]
        self.assertIn("LookupError in proxy_adapter.py:main", failure["reason"])
        self.assertEqual(failure["evidence"]["hex"], streams()[CASES[1]].hex())
        self.assertTrue(failure["evidence"]["spans"] and failure["evidence"]["outcomes"])
        rerun = subprocess.run(failure["rerun"], shell=True, cwd=self.folder, capture_output=True)
        self.assertEqual(rerun.returncode, 1)
        self.assertEqual(self.results("tpegcheck-rerun"), {CASES[1]: "fail"})
        self.assertEqual(self.report(), report)

    def test_fail_fast_stops_at_the_first_failure(self):
        self.tpegcheck(1, "run", "--fail-fast", "--", *PROXY, "refuse=*")
        results = list(self.results().values())
        self.assertEqual((results.count("fail"), results[-1]), (1, "fail"))
        self.assertIn("first failure", self.report()["scope"]["partial"])

    def test_an_adapter_that_refuses_everything_is_not_told_to_check_its_hello(self):
        done = self.tpegcheck(1, "run", "--only", "pki/control/plain", "--only",
                              "pki/bounds/Advice", "--", *PROXY, "refuse=*")
        self.assertEqual(set(self.results().values()), {"fail", "unsupported"})
        self.assertNotIn("hello", done.stderr)

    def test_it_gives_up_on_an_adapter_that_hangs_on_everything(self):
        done = self.tpegcheck(1, "run", "--timeout", "0.05", "--", *PROXY, "hang=*")
        self.assertEqual(list(self.results().values()), ["fail"])
        self.assertIn("--timeout", done.stderr)

    def start_hanging(self):
        """Returns a run that hangs on its second case, and the ids of the subject's processes."""
        run = subprocess.Popen([TPEGCHECK, "run", *only(CASES), "--timeout", "600",
                                *proxy("hang", CASES[1])], cwd=self.folder,
                               stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(run.kill)
        note = self.folder / "hanging"
        self.assertTrue(wait_until(lambda: note.exists() and note.read_text().endswith("\n")))
        return run, note.read_text().split()

    def test_an_interrupted_run_leaves_a_partial_report_and_no_process(self):
        run, pids = self.start_hanging()
        run.send_signal(signal.SIGINT)
        self.assertEqual(run.wait(60), 2)
        self.assertEqual(self.report()["scope"]["partial"], "interrupted")
        self.assertEqual(list(self.results().values()), ["pass"])
        self.assertEqual([pid for pid in pids if Path("/proc", pid).exists()], [])

    def test_even_a_killed_run_leaves_no_process(self):
        run, pids = self.start_hanging()
        run.kill()
        run.wait(60)
        self.assertTrue(wait_until(lambda: not any(Path("/proc", pid).exists() for pid in pids)))


class FlakyDevice(socketserver.StreamRequestHandler):
    """The reference on a port. It drops the line once on one case, and always on another."""

    def handle(self):
        with subprocess.Popen([TPEGCHECK, "adapter"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as reference:
            for line in self.rfile:
                data = json.loads(line).get("hex")
                if data in self.server.drops:
                    if self.server.drops[data] == "once":
                        del self.server.drops[data]
                    return
                reference.stdin.write(line)
                reference.stdin.flush()
                self.wfile.write(reference.stdout.readline())


class Devices(Scratch):
    def test_a_dropped_connection_fails_only_the_case_that_always_causes_it(self):
        with socketserver.TCPServer(("127.0.0.1", 0), FlakyDevice) as device:
            device.drops = {streams()[CASES[0]].hex(): "once", streams()[CASES[1]].hex(): "always"}
            threading.Thread(target=device.serve_forever, daemon=True).start()
            try:
                self.tpegcheck(1, "run", *only(CASES), "--connect",
                               f"127.0.0.1:{device.server_address[1]}")
            finally:
                device.shutdown()
        self.assertEqual(list(device.drops.values()), ["always"])
        self.assertEqual(self.results(), dict(zip(CASES, ["pass", "fail", "pass"])))


class Commands(Scratch):
    def test_a_signal_fails_one_case_and_its_control_is_run_but_not_reported(self):
        (self.folder / "bad").write_bytes(streams()[CASES[0]])
        self.tpegcheck(1, "run", *only(CASES), "--exec", "cmp -s {} bad && kill -SEGV $$; " + DUMP)
        self.assertEqual(self.results(), dict(zip(CASES, ["fail", "pass", "pass"])))

    def test_quick_cases_come_first_and_a_finding_is_named_once_as_it_turns_up(self):
        listing = json.loads(self.tpegcheck(0, "list", "--for-exec", "--format", "json", "--only",
                                            "ssf/sync").stdout)
        cases = [case for rule in listing["requirements"] for case in rule["cases"]
                 if rule["id"] == "ssf.sync.search" and case["application"] == "sni"
                 and "between" not in case["id"]]
        slow = next(case["id"] for case in cases if not case["quick"])
        quick = [case["id"] for case in cases if case["quick"]][-1]
        done = self.tpegcheck(1, "run", *only([slow, quick]), "--exec",
                              "od -An -tx1 -N2 {} | grep -q 'ff 0f' || kill -SEGV $$; " + DUMP)
        self.assertEqual(list(self.results().items()), [(slow, "fail"), (quick, "fail")])
        self.assertEqual(re.findall(r"(\S+) fails: .*SIGSEGV", done.stderr), [quick])

    def test_an_error_pattern_that_matches_on_valid_input_earns_a_warning(self):
        done = self.tpegcheck(0, "run", *only(CASES), "--error-pattern", "CRC",
                              "--exec", "echo CRC ok; " + DUMP)
        self.assertRegex(done.stderr, "--error-pattern matches .*/control/plain")

    def test_a_command_that_prints_nothing_never_succeeds_and_is_seldom_run(self):
        done = self.tpegcheck(1, "run", "--exec", "echo >> runs; true {}")
        self.assertRegex(done.stderr, "(?s)--quick.*does not show")
        self.assertEqual(set(self.results().values()), {"unsupported"})
        self.assertLess((self.folder / "runs").stat().st_size, len(self.results()) / 10)

    def test_require_fails_the_unsupported_cases_of_an_application(self):
        self.tpegcheck(1, "run", "--only", "*/control/plain", "--require", "sni,pki",
                       "--exec", "false {}")
        self.assertEqual({name for name, result in self.results().items() if result == "fail"},
                         {"sni/control/plain", "pki/control/plain"})
        self.assertEqual(self.results()["tec/control/plain"], "unsupported")

    def test_a_command_that_cannot_start_is_an_error_with_its_own_words(self):
        done = self.tpegcheck(2, "run", "--exec", shlex.quote(PROXY[0]) + " missing.py {}")
        self.assertRegex(done.stderr, "cannot start(.|\n)*missing.py")
        self.assertEqual(os.listdir(self.folder), [])


class Mistakes(Scratch):
    def test_a_full_disk_is_an_error_though_every_case_passed(self):
        (self.folder / "out").mkdir()
        (self.folder / "out/junit.xml").symlink_to("/dev/full")
        done = self.tpegcheck(2, "run", *only(CASES), "--out", "out")
        self.assertIn("out/junit.xml: No space left on device", done.stderr)
        self.assertIn("3 passed", done.stdout)

    def test_a_wrong_argument_is_named(self):
        for arguments, words in [
                (["--only", "pki/skip/rot"], "did you mean 'pki/skip/root'"),
                (["--only", "*/encode*", "--exec", "cat"], "need an adapter"),
                (["--require", "pkki"], "did you mean 'pki'"),
                (["--shard", "3/2"], "I/N"),
                (["--update-baseline"], "--baseline"),
                (["--exec", "cat", "--", "cat"], "one subject"),
                (["--exec", "cat", "{}"], "one quoted word"),
                (["--"], "a program must follow"),
        ]:
            with self.subTest(arguments):
                self.assertIn(words, self.tpegcheck(2, "run", *arguments).stderr)
