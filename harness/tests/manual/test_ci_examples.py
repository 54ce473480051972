"""The pipelines of docs/ci.md, with their commands run as each service would run them.

Steps that install or build are left out: test_install.py covers building from a git URL.
"""

import os
import re
import shlex
import subprocess
from xml.etree import ElementTree

import yaml

import manual
from running import TPEGCHECK, Scratch

KNOWN, NEW = "ssf/sync/garbage-before-frame/01", "ssf/sync/garbage-before-frame/02"
FEW = ["--only", "pki/control", "--only", KNOWN, "--only", NEW]
SETUP = re.compile(r"apt-get|install-tpegcheck|^make$")


class Pipelines(Scratch):
    def setUp(self):
        super().setUp()
        manual.save_files("docs/ci.md", self.folder)
        self.set_baseline(KNOWN)
        # Where the GitLab example installs it. It keeps each run to a few cases.
        shim = self.folder / "tools/bin/tpegcheck"
        shim.parent.mkdir(parents=True)
        shim.write_text(f'#!/bin/sh\n[ "$1" = run ] && set -- "$@" {shlex.join(FEW)}\n'
                        f'exec {shlex.quote(TPEGCHECK)} "$@"\n')
        shim.chmod(0o755)
        self.path = f"{shim.parent}{os.pathsep}{os.environ['PATH']}"

    def set_baseline(self, *names):
        (self.folder / "known.txt").write_text("\n".join(["tpegcheck-baseline 1", *names]))

    def shell(self, lines, **variables):
        script = "\n".join(line for line in lines if not SETUP.search(line))
        return subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=self.folder,
                              env=os.environ | variables, capture_output=True, text=True)

    def failures(self, junit):
        cases = ElementTree.parse(self.folder / junit).iterfind(".//testcase[failure]")
        return {case.get("name") for case in cases}

    def test_github_fails_on_a_new_failure_and_still_shows_the_summary(self):
        workflow = yaml.safe_load((self.folder / ".github/workflows/tpeg.yml").read_text())
        steps = workflow["jobs"]["conformance"]["steps"]
        failed = []
        for step in steps:
            if "run" in step and (not failed or "always()" in step.get("if", "")):
                done = self.shell([step["run"]], PATH=self.path, GITHUB_STEP_SUMMARY="page.md")
                failed += [done.returncode] if done.returncode else []
        self.assertEqual(failed, [1])
        self.assertIn("1 new failure", (self.folder / "page.md").read_text())
        self.assertTrue((self.folder / steps[-1]["with"]["path"] / "index.html").exists())

    def test_gitlab_leaves_the_verdict_to_the_merge_which_needs_every_shard(self):
        pipeline = yaml.safe_load((self.folder / ".gitlab-ci.yml").read_text())

        def job(name, **variables):
            return self.shell(pipeline["default"]["before_script"] + pipeline[name]["script"],
                              CI_PROJECT_DIR=str(self.folder), **variables)

        total = pipeline["shard"]["parallel"]
        for index in range(1, total + 1):
            self.assertEqual(job("conformance").returncode, 2)
            done = job("shard", CI_NODE_INDEX=str(index), CI_NODE_TOTAL=str(total))
            self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(job("conformance").returncode, 1)
        self.assertEqual(self.failures(pipeline["conformance"]["artifacts"]["reports"]["junit"]),
                         {"verdict", NEW})

    def test_ctest_finds_the_installed_command_and_follows_the_baseline(self):
        built = self.shell(['cmake --install "$TPEG_BUILD_DIR" --prefix prefix',
                            'cmake -S . -B build -DCMAKE_PREFIX_PATH="$PWD/prefix" '
                            f'"-DTPEG_CASES={";".join(FEW)}"'])
        self.assertEqual(built.returncode, 0, built.stderr)
        ctest = ["ctest --test-dir build --output-on-failure --no-tests=error"]
        self.assertNotEqual(self.shell(ctest, PATH=self.path).returncode, 0)
        self.assertEqual(self.failures("build/results/junit.xml"), {"verdict", NEW})
        self.set_baseline(KNOWN, NEW)
        done = self.shell(ctest, PATH=self.path)
        self.assertEqual(done.returncode, 0, done.stdout)
