"""A user's model gets cases whatever its shape, and the reference passes them."""
import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

MODELS = {
    "bare": """
application 901 version 1.0 frame plain {
    messages Reading*
}
component 0 Reading {
    level IntUnTi
}
""",
    "single": """
application 9 version 2.1 frame counted protected {
    status Status
    notes Note? unordered
}
component 200 Status {
}
component 100 Note {
    text LongString
}
""",
    "kinds": """
import mmc
import lrc
application 60000 version 1.0 frame prioritised protected {
    messages Report*
}
component 0 Report {
    mmt mmc.MMCTemplate
    place Place
    body Body+
    more Report* unordered
}
component 1 Management extends mmc.MessageManagementContainer {
}
component 2 Place extends lrc.LocationReferencingContainer {
}
abstract Body {
    messageID IntUnTi
}
component 3 Numbers extends Body {
    tiny IntSiTi?
    wide IntSi24
    long IntSiLo?
    packed IntSiLoMB?
    fixed FixedPointNumber?
    amount typ004?
    maybe Boolean?
    only IntUnTi range 7..7
    below IntSiLi range -9..-3
    day IntUnTi range 30..31
    stopTime IntUnTi?
    versionID ShortString?
    country typ005?
}
component 4 Lists extends Body {
    switches Boolean*
    three IntUnLi[3..3]
    many ShortString[4..200]
    blobs ByteField*
    tree Tree?
    inner Inner? inline
    either Shape?
}
structure Tree {
    label ShortString?
    branches Tree*
}
component 5 Inner {
    partID IntUnTi
    when TimeToolkit?
}
abstract Shape {
}
component 6 Circle extends Shape {
    radius Float
}
component 7 Box extends Shape {
    url ShortString
}
structure Unused {
    nothing IntUnTi
}
""",
    "older": """
application 902 version 1.0 frame counted protected {
    messages Entry*
}
component 1 Entry header short {
    name ShortString
    parts Part* unordered
}
component 1 Part header short {
    bitswitch
    first IntUnLo?
    words ShortString* count IntUnTi
    rest Bytes
}
""",
    "takeover": """
application 3 version 1.0 frame prioritised counted protected {
    messages Lot*
}
component 0 Lot {
    messageID IntUnLoMB
    name ShortString
}
""",
}

FIRST_SEED = int(os.environ.get("TPEG_MODEL_SEED", "0"))
RANDOM_MODELS = 16


def random_field(choose, index, own):
    if choose.random() < 0.03:
        return choose.choice(["bitswitch", "selector", "length", "children long counted"])
    name = choose.choice([f"f{index}"] * 12 + ["messageID", "versionID", "url", "day", "scid"])
    kind = choose.choice("IntUnTi IntSiLi IntUnLoMB Boolean Float ShortString LongString DateTime "
                         "LocalTime ByteField typ007 TimeToolkit C0 C1 C1 C2 C2".split())
    if kind.startswith("C"):
        count = choose.choice("??*" if kind <= own else ["", "?", "*", "+"])
        return f"{name} {kind}{count} {choose.choice(['', '', '', 'elective'])}"
    forms = ["", "", "?", "?", "? elective", "*", "+", "[2..3]", "* count IntUnTi"]
    if kind.startswith("Int"):
        forms += ["? nonzero", " range 3..9", "? default 7"]
    return f"{name} {kind}{choose.choice(forms)}"


def random_model(seed):
    choose = random.Random(seed)
    header = choose.choice(["", "", "", "header long", "header short"])
    frame = choose.choice(["plain", "protected", "prioritised counted protected"])
    lines = ["format 1", f'model m{seed} "A test"',
             f"application {1000 + seed} version 1.0 frame {frame} {{",
             "messages C0" + choose.choice("****+?"), "}"]
    for number in range(3):
        is_component = number == 0 or choose.random() < 0.6
        lines += [f"component {number} C{number} {header} {{" if is_component
                  else f"structure C{number} {{"]
        lines += [random_field(choose, index, f"C{number}")
                  for index in range(choose.randrange(6))] + ["}"]
    return "\n".join(lines) + "\n"


class UserModels(unittest.TestCase):
    def test_each_model_gets_cases_that_the_reference_passes(self):
        with tempfile.TemporaryDirectory() as folder:
            options = []
            for name, text in MODELS.items():
                Path(folder, f"{name}.tpm").write_text(f'format 1\nmodel {name} "A test"{text}')
                options += ["--model", f"{name}.tpm", "--only", f"{name}/", "--only", f"*/{name}"]
            done = subprocess.run([os.environ["TPEGCHECK"], "run", "--strict", *options],
                                  cwd=folder, capture_output=True, text=True, check=False)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
            report = json.loads(Path(folder, "tpegcheck-report", "report.json").read_text())
        self.assertEqual([case for case in report["cases"] if case["result"] != "pass"], [])
        ids = {case["id"] for case in report["cases"]}
        self.assertLessEqual({
            "bare/value/Reading.level/max", "ssf/sync/garbage-before-frame/03/bare",
            "single/value/Note.text/300-bytes", "kinds/value/Numbers.packed/five-bytes-negative",
            "kinds/skip/Inner/more-attributes", "kinds/bounds/Report/nested-in-itself",
            "kinds/value/Lists.switches/alone", "older/skip/Entry/unknown-last",
            "takeover/text/utf-16"}, ids)

    def test_no_model_that_the_loader_accepts_breaks_the_suite(self):
        with tempfile.TemporaryDirectory() as folder:
            options = []
            for seed in range(FIRST_SEED, FIRST_SEED + RANDOM_MODELS):
                path = Path(folder, f"m{seed}.tpm")
                path.write_text(random_model(seed))
                if subprocess.run([os.environ["TPEGCHECK"], "model", path], check=False,
                                  capture_output=True).returncode == 0:
                    options += ["--model", path, "--only", f"m{seed}/", "--only", f"*/m{seed}"]
            self.assertGreater(len(options), 6 * RANDOM_MODELS // 3)
            done = subprocess.run([os.environ["TPEGCHECK"], "run", "--strict", *options],
                                  cwd=folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr)
