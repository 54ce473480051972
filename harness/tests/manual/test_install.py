"""Installed, packaged and fetched copies serve the examples of docs/library.md."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import manual

BUILD = Path(os.environ["TPEG_BUILD_DIR"])
CACHE = (BUILD / "CMakeCache.txt").read_text()


@unittest.skipIf(re.search(r"^CMAKE_C_FLAGS:.*(sanitize|coverage)", CACHE, re.MULTILINE),
                 "an instrumented library does not link into plain programs")
class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.work = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.work)
        # Moving the copy shows that no file in it depends on the prefix.
        cls.prefix = cls.work / "moved"
        cls.lib = cls.prefix / re.search(r"^CMAKE_INSTALL_LIBDIR:PATH=(.*)", CACHE, re.MULTILINE)[1]
        cls.shell(f"cmake --install '{BUILD}' --prefix prefix && mv prefix moved")
        manual.save_files("docs/library.md", cls.work)

    @classmethod
    def shell(cls, script):
        settings = {
            "PATH": f"{cls.prefix}/bin{os.pathsep}{os.environ['PATH']}",
            "PKG_CONFIG_PATH": f"{cls.lib}/pkgconfig",
            "LD_LIBRARY_PATH": str(cls.lib),
            "CMAKE_PREFIX_PATH": str(cls.prefix),
        }
        inherited = {name: text for name, text in os.environ.items() if not name.startswith("GIT_")}
        done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=cls.work,
                              env=inherited | settings, capture_output=True, text=True)
        if done.returncode != 0:
            raise AssertionError(f"{script}\n{done.stdout[-4000:]}{done.stderr[-4000:]}")
        return done.stdout

    def expect_working(self, program, shared):
        self.assertEqual(self.shell(f"tpegcheck encode parking.json | {program}"),
                         (self.work / "expected.txt").read_text())
        self.assertEqual("libtpeg.so" in self.shell(f"readelf --dynamic {program}"), shared)

    def symbols(self, options, library):
        listing = self.shell(f"nm --defined-only {options} {self.lib / library}")
        return set(re.findall(r"^\w+ \w (\S+)$", listing, re.MULTILINE))

    def test_data_and_manual_are_there(self):
        for pattern in ["tpegcheck/models/pki.tpm", "tpegcheck/vectors/requirements/*.json",
                        "tpegcheck/schemas/report*.json", "tpegcheck/schemas/adapter*.json",
                        "man/man1/tpegcheck.1", "bash-completion/completions/tpegcheck",
                        "doc/tpegcheck/LICENSE", "doc/tpegcheck/docs/library.md",
                        "doc/tpegcheck/harness/examples/*.py"]:
            self.assertTrue(list(self.prefix.glob(f"share/{pattern}")), pattern)

    def test_the_shared_library_exports_just_what_the_headers_declare(self):
        headers = self.shell("echo '#include <tpeg/tpeg.h>' | cc -E $(pkg-config --cflags tpeg) -")
        defined = self.symbols("--extern-only", "libtpeg.a")
        self.assertIn("tpeg_decoder_new", defined)
        self.assertEqual(self.symbols("--dynamic", "libtpeg.so"),
                         defined & set(re.findall(r"\btpeg_\w+", headers)))

    def test_the_static_library_keeps_to_its_prefix(self):
        defined = self.symbols("--extern-only", "libtpeg.a")
        self.assertEqual({name for name in defined if not name.startswith("tpeg_")}, set())

    def test_each_header_stands_alone_in_c_and_cpp(self):
        self.shell("""for compiler in 'cc -x c -std=c11' 'c++ -x c++ -std=c++11'; do
            $compiler -fsyntax-only -Wall -Wextra -Werror -Imoved/include moved/include/tpeg/*.h
        done""")

    def test_pkg_config_links_either_library(self):
        self.assertEqual(self.shell(". ./try.sh"), (self.work / "expected.txt").read_text())
        self.expect_working("./messages", shared=True)
        self.shell("cc -static messages.c -o static $(pkg-config --static --cflags --libs tpeg)")
        self.expect_working("./static", shared=False)

    def test_find_package_gives_either_library(self):
        self.shell("cp -r installed shared; sed -i s/::tpeg/::shared/ shared/CMakeLists.txt")
        for project in ["installed", "shared"]:
            self.shell(f"cmake -S {project} -B {project}/build && cmake --build {project}/build")
            self.expect_working(f"{project}/build/messages", shared=project == "shared")

    def build_example_fuzzer(self, compiler):
        self.shell(f"""CC={compiler} cmake -S moved/share/doc/tpegcheck/fuzz/example -B {compiler}
            cmake --build {compiler} --target planted_fuzzer""")
        return f"PLANTED=name-buffer {compiler}/planted_fuzzer"

    def expect_overflow(self, command):
        self.assertIn("stack-buffer-overflow",
                      self.shell(f"! ASAN_OPTIONS=symbolize=0 {command} 2>&1"))

    @unittest.skipUnless(shutil.which("clang"), "needs clang")
    def test_libfuzzer_finds_the_overflow_of_the_example_and_gcc_replays_it(self):
        fuzzer = self.build_example_fuzzer("clang")
        self.expect_overflow(f"{fuzzer} -seed=1 -runs=2000000 -exact_artifact_path=found.tpg")
        self.shell("PLANTED= clang/planted_fuzzer found.tpg")
        self.expect_overflow(f"{self.build_example_fuzzer('gcc')} found.tpg")

    @unittest.skipUnless(shutil.which("afl-clang-fast"), "needs AFL++")
    def test_afl_finds_the_overflow_of_the_example(self):
        fuzzer = self.build_example_fuzzer("afl-clang-fast")
        self.shell(f"""mkdir seeds; cp moved/share/tpegcheck/corpus/stream/frames-* seeds
            unset ASAN_OPTIONS
            export AFL_NO_UI=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_BENCH_UNTIL_CRASH=1
            export AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 PLANTED=name-buffer
            AFL_CUSTOM_MUTATOR_LIBRARY={self.lib}/libtpeg_afl.so afl-fuzz -s 1 -E 2000000 \\
                -t 10000 -i seeds -o found -- afl-clang-fast/planted_fuzzer""")
        self.expect_overflow(f"{fuzzer} found/default/crashes/id*")

    def test_fetch_content_needs_nothing_but_zlib(self):
        shutil.copytree(manual.SOURCE, self.work / "repository",
                        ignore=shutil.ignore_patterns("build", ".git"))
        self.shell("""export GIT_CONFIG_GLOBAL=/dev/null
            git init --quiet --initial-branch main repository && git -C repository add --all
            git -C repository -c user.name=test -c user.email= commit --quiet --message copy
            cmake -S fetched -B fetched/build -DTPEG_URL="file://$PWD/repository"
            cmake --build fetched/build --parallel 2""")
        self.expect_working("fetched/build/messages", shared=False)
        self.assertNotRegex((self.work / "fetched/build/CMakeCache.txt").read_text(),
                            "jansson|nettle|cmocka|TPEG_PYTHON|TPEG_WERROR:BOOL=ON")

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs dpkg-dev")
    def test_the_debian_package_holds_the_same_files_and_names_its_needs(self):
        self.shell(f"cpack --config '{BUILD}/CPackConfig.cmake' -B package\n"
                   "dpkg-deb --extract package/tpegcheck_*.deb unpacked")
        files = "find . ! -type d | sort"
        self.assertEqual(self.shell(f"cd unpacked/usr; {files}"), self.shell(f"cd moved; {files}"))
        needs = self.shell("dpkg-deb --field package/tpegcheck_*.deb Depends")
        for library in ["libjansson", "libnettle", "zlib1g"]:
            self.assertIn(library, needs)
        self.shell("unpacked/usr/bin/tpegcheck encode parking.json >/dev/null")
