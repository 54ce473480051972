"""need_packages, on a PATH where the package tools are stand-ins that only take notes."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

LIBRARY = Path(os.environ["TPEG_SOURCE_DIR"], "scripts/lib/packages.sh")

DEBIAN = {
    "dpkg-query": 'case "$3" in present) echo installed ;; removed) echo config-files ;; esac',
    "apt-get": 'case "$*" in *unknown*) exit 100 ;; *install*) echo "apt-get $*" >&2 ;; esac',
}
ROOT = {"id": "echo 0"}
USER = {"id": "echo 1000"}
SUDO = {"sudo": 'echo sudo >&2; exec "$@"'}


class NeedPackages(unittest.TestCase):
    def said(self, tools, packages):
        with tempfile.TemporaryDirectory() as folder:
            for name, body in tools.items():
                Path(folder, name).write_text(f"#!/bin/sh\n{body}\n")
                Path(folder, name).chmod(0o755)
            for name in ["env", "grep"]:
                Path(folder, name).symlink_to(shutil.which(name))
            script = f'set -euo pipefail; source "$1"; need_packages {packages}'
            done = subprocess.run([shutil.which("bash"), "-c", script, "conform", LIBRARY],
                                  env={"PATH": folder}, stdin=subprocess.DEVNULL,
                                  capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout), (0, ""), done.stderr)
        return done.stderr

    def test_nothing_happens_when_nothing_is_missing(self):
        self.assertEqual(self.said(DEBIAN | USER | SUDO, "present"), "")

    def test_only_what_is_missing_is_installed_and_it_is_announced(self):
        said = self.said(DEBIAN | ROOT | SUDO, "absent present removed")
        self.assertRegex(said, "^conform: installing missing packages: absent removed\n"
                               "apt-get .* --no-install-recommends absent removed\n$")

    def test_an_ordinary_user_goes_through_sudo(self):
        self.assertRegex(self.said(DEBIAN | USER | SUDO, "absent"), "sudo\napt-get .* absent\n")

    def test_without_sudo_the_command_is_only_shown(self):
        self.assertEqual(self.said(DEBIAN | USER, "absent"),
                         "conform: packages are missing; as root, run: apt-get install absent\n")

    def test_an_unknown_package_does_not_hold_back_the_others(self):
        self.assertRegex(self.said(DEBIAN | ROOT, "unknown absent"),
                         "cannot install unknown\napt-get .* absent\n")

    def test_another_system_gets_the_list(self):
        self.assertIn("equivalents of these packages: one two", self.said(ROOT, "one two"))
