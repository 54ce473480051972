"""The golden vectors: their form, what they cover, and the reference's agreement with them."""
import json
import os
import re
import subprocess
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
STANDARD_MODELS = ("typ", "mmc", "sni", "pti", "pki")
BASES = ("standard", "corroborated", "inferred")
ID = re.compile(r"(ssf|typ|sni|pti|pki|ubcr)/vector(/[a-z0-9-]+)+")
KEYS = {"id", "summary", "clause", "basis", "requirement", "kind", "bytes", "value"}
OPTIONAL_KEYS = {"type", "application", "characterTable", "encodes"}
DECLARATION = re.compile(
    r"^(component \w+|abstract|structure|type) +(\w+)([^{\n]*)(?:\{\n((?:[^}].*\n)*)\})?", re.M)


def load(folder, key):
    for path in sorted((ROOT / "vectors" / folder).glob("*.json")):
        document = json.loads(path.read_text(encoding="utf-8"))
        if document["format"] != 1:
            raise ValueError(f"{path}: unknown format {document['format']}")
        yield from document[key]


VECTORS = list(load("golden", "vectors"))


class Declaration:
    """What these tests need of a class or type, read from the model's text."""

    def __init__(self, model, match):
        self.model = model
        self.name = match[2]
        # A class that only gives an id to a management container has that container's layout.
        owner = "mmc" if "extends mmc." in match[3] else model
        self.requirement = f"{owner}.layout.{self.name}"
        self.is_component = match[1].startswith("component")
        self.is_abstract = match[1] == "abstract"
        self.is_inferred = "basis inferred" in match[3]
        self.fields = dict(re.findall(r"^ +([a-z]\w*) +([\w.]+)", match[4] or "", re.M))
        for statement in ("bitswitch", "children"):
            self.fields.pop(statement, None)

    def vectors(self):
        return [vector for vector in VECTORS if vector["requirement"] == self.requirement]


DECLARATIONS = [
    Declaration(model, match)
    for model in STANDARD_MODELS
    for match in DECLARATION.finditer(
        (ROOT / "reference" / "models" / f"{model}.tpm").read_text(encoding="utf-8"))
]


def attributes(declaration):
    """The fields that are not sub-components, which have vectors of their own."""
    components = {other.name for other in DECLARATIONS if other.is_component}
    components |= {f"{other.model}.{other.name}" for other in DECLARATIONS if other.is_abstract}
    return {name for name, kind in declaration.fields.items() if kind not in components}


def objects(value):
    """Every object in a value, at any depth."""
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from objects(item)


def hex_of(vector):
    return "".join(digits for digits, _ in vector["bytes"])


def canonical(value):
    """Text that keeps true apart from 1, which Python's == does not, but not 2 from 2.0."""
    return json.dumps(json.loads(json.dumps(value), parse_int=float), sort_keys=True, indent=1)


def request(verb, vector, **payload):
    keys = ("characterTable",) + {"primitive": ("type",), "message": ("application",),
                                  "stream": ()}[vector["kind"]]
    return {"op": verb + vector["kind"].title(), **payload,
            **{key: vector[key] for key in keys if key in vector}}


def ask_reference(requests):
    """The replies of one `tpegcheck adapter` to the requests."""
    lines = [json.dumps({"id": number, **body})
             for number, body in enumerate([{"op": "hello", "protocol": 1}, *requests])]
    result = subprocess.run([os.environ["TPEGCHECK"], "adapter"], input="\n".join(lines) + "\n",
                            stdout=subprocess.PIPE, encoding="utf-8", check=True, timeout=120)
    replies = [json.loads(line) for line in result.stdout.rstrip("\n").split("\n")]
    if [reply["id"] for reply in replies] != list(range(len(lines))):
        raise AssertionError("the adapter did not answer each request once, in order")
    return replies[1:]


class Form(unittest.TestCase):
    def test_ids_are_readable_and_unique(self):
        ids = [vector["id"] for vector in VECTORS]
        self.assertEqual([name for name in ids if not ID.fullmatch(name)], [])
        self.assertEqual([name for name in set(ids) if ids.count(name) > 1], [])

    def test_each_vector_has_the_documented_keys(self):
        for vector in VECTORS:
            with self.subTest(vector["id"]):
                self.assertEqual(set(vector) - OPTIONAL_KEYS, KEYS)
                self.assertIn(vector["basis"], BASES)
                self.assertRegex(vector["clause"], r"^(18234-[2357]|21219-3) [0-9A-E][0-9.]*$")
                self.assertEqual("type" in vector, vector["kind"] == "primitive")

    def test_each_run_of_bytes_is_explained(self):
        for vector in VECTORS:
            with self.subTest(vector["id"]):
                for digits, meaning in vector["bytes"]:
                    self.assertRegex(digits, r"^([0-9a-f]{2})+$")
                    self.assertTrue(meaning)

    def test_each_vector_names_a_testable_requirement(self):
        known = {entry["id"] for entry in load("requirements", "requirements")
                 if "untestable" not in entry}
        known |= {declaration.requirement for declaration in DECLARATIONS}
        self.assertEqual({vector["requirement"] for vector in VECTORS} - known, set())

    def test_the_vector_of_an_inferred_layout_is_inferred(self):
        bases = {vector["basis"] for declaration in DECLARATIONS if declaration.is_inferred
                 for vector in declaration.vectors()}
        self.assertEqual(bases, {"inferred"})


class Coverage(unittest.TestCase):
    def test_the_models_were_read(self):
        self.assertEqual({each.model for each in DECLARATIONS}, set(STANDARD_MODELS))
        # 18234-7 7.1 lists 25 component ids.
        self.assertEqual(sum(each.is_component for each in DECLARATIONS if each.model == "pki"), 25)

    def test_every_component_and_general_type_has_a_vector(self):
        missing = [each.requirement for each in DECLARATIONS if not each.vectors()
                   and (each.is_component or each.model == "typ")]
        self.assertEqual(missing, [])

    def test_every_class_appears_with_all_of_its_attributes(self):
        for declaration in DECLARATIONS:
            # A structure or an abstract class appears in the vectors of what uses it.
            vectors = declaration.vectors() if declaration.is_component else VECTORS
            wanted = attributes(declaration)
            with self.subTest(declaration.requirement):
                self.assertTrue(any(wanted <= set(each) for vector in vectors
                                    for each in objects(vector["value"])),
                                f"no vector has all of {sorted(wanted)}")

    def test_every_numag_code_has_a_vector(self):
        codes = [hex_of(each) for each in VECTORS if each.get("type") == "NumericalMagnitude"]
        self.assertEqual(sorted(codes), [f"{code:02x}" for code in range(256)])

    def test_every_character_table_has_a_vector(self):
        tables = {each.get("characterTable", 1) for each in VECTORS
                  if each["requirement"] == "ssf.character-tables"}
        self.assertEqual(tables, {*range(1, 11), 13, 14, 15, 125, 126, 127})  # 18234-2 A.2


class Reference(unittest.TestCase):
    maxDiff = None

    def encode(self, vectors):
        self.assertTrue(vectors)
        replies = ask_reference([request("encode", each, value=each["value"]) for each in vectors])
        return [reply.get("value", reply) for reply in replies]

    def assert_decodes(self, vectors, inputs):
        replies = ask_reference([request("decode", vector, hex=digits)
                                 for vector, digits in zip(vectors, inputs)])
        for vector, reply in zip(vectors, replies):
            with self.subTest(vector["id"]):
                self.assertEqual(canonical(reply.get("value", reply)), canonical(vector["value"]))

    def test_bytes_decode_to_the_value(self):
        self.assert_decodes(VECTORS, map(hex_of, VECTORS))

    def test_the_value_encodes_to_the_bytes(self):
        vectors = [each for each in VECTORS if each.get("encodes", True)]
        for vector, digits in zip(vectors, self.encode(vectors)):
            with self.subTest(vector["id"]):
                self.assertEqual(digits, hex_of(vector))

    def test_any_other_value_encodes_to_other_bytes_that_mean_the_same(self):
        vectors = [each for each in VECTORS
                   if not each.get("encodes", True) and each.get("type") != "CRC"]
        encodings = self.encode(vectors)
        self.assertEqual([vector["id"] for vector, digits in zip(vectors, encodings)
                          if digits == hex_of(vector)], [])
        self.assert_decodes(vectors, encodings)


if __name__ == "__main__":
    unittest.main()
