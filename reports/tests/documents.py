"""Stored reports for the end-to-end tests, and the command that reads them."""
import json
import os
import subprocess
from pathlib import Path

FIXTURES = Path(__file__).parent / "fixtures"

# Markup of every format, a terminal command, a right-to-left override and a non-character.
HOSTILE = ("</script><img src=x onerror=\"document.title='owned'\"><!--<script>]]>&amp;"
           "`` | \\| [a](b) {{data}} %n \x1b[2J\r\n\u202e\uffff")
HOSTILE_SHOWN = HOSTILE.split("\x1b")[0] + r"\x1b[2J\r\n\u202e\uffff"
TITLE = "A message is lost when a lengthComp takes two bytes, whichever application it belongs to"
REPRODUCER = "findings/1-lengthcomp-a1b2c3d4.tpg"
CHOICES = ("format", "mode", "result", "hex", "role", "kind", "reasonKind")


def tpegcheck(*arguments, **options):
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([os.environ["TPEGCHECK"], *map(str, arguments)], stderr=subprocess.PIPE,
                          encoding="utf-8", timeout=120, **options)


def render(document, form):
    return tpegcheck("report", "--format", form, "-", input=json.dumps(document))


def fixture(name="run"):
    return json.loads((FIXTURES / f"{name}-v1.json").read_text())


def claimed():
    """A run under a profile, in which nothing failed and little was judged of PKI."""
    document = fixture()
    document["scope"] = {
        "mode": "adapter", "profile": {"applications": ["sni", "pki"]},
        "claim": ["It decodes SNI and PKI.",
                  "It does not report " + ", ".join(f"field{i}" for i in range(60)) + "."],
        "gaps": ["18234-3 makes the service name mandatory."]}
    for test in document["cases"]:
        test.pop("inBaseline", None)
        if test["id"].startswith("pti"):
            test.update(result="unsupported", reasonKind="not-claimed", reason="No PTI.")
        elif test["id"].startswith("ssf"):
            test["result"] = "pass"
        elif test["result"] == "fail":
            test.update(result="unsupported", reasonKind="not-reported", reason="No spaces.")
    return document


def diagnosed():
    """A run whose first finding has cases of two requirements, and blames a third."""
    document = fixture()
    document["requirements"].insert(1, {
        "id": "ssf.length", "clause": "18234-2 6.3.3.1", "summary": "A length may take two bytes.",
        "level": "required", "basis": "standard", "binds": "decoder"})
    for name in ("pki/capacity/two-bytes", "pki/capacity/largest", "pti/empty"):
        case(document, name).update(finding=TITLE, blames="ssf.length")
    case(document, "pki/capacity/two-bytes").update(
        nearestPass="pki/capacity/zero", reproducer=REPRODUCER,
        output="Zürich 156\nfrei für 156\n", outputMark=22, outputMarkSize=3)
    case(document, "pki/capacity/largest")["evidence"] = {"offset": 0, "hex": "83ff7f"}
    return document


def with_result(document, result):
    """The same run, had every case had that result."""
    return dict(document, cases=[dict(test, result=result) for test in document["cases"]])


def case(document, case_id):
    return next(test for test in document["cases"] if test["id"] == case_id)


def hostile(value, key=None):
    """A report with HOSTILE after every string that is free text."""
    if isinstance(value, dict):
        return {name: hostile(member, name) for name, member in value.items()}
    if isinstance(value, list):
        return [hostile(item) for item in value]
    if isinstance(value, str) and key not in CHOICES:
        return value + HOSTILE
    return value


def all_failing(count, causes):
    document = fixture()
    example = case(document, "pki/capacity/two-bytes")
    plain = {key: value for key, value in example.items() if key != "evidence"}
    document["cases"] = [dict(example if i < 600 else plain, id=f"case/{i}", index=i,
                              cause=str(i % causes)) for i in range(count)]
    return document
