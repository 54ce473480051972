"""Random valid streams that owe nothing to the suite, from the layouts of `tpegcheck model`."""
import json
import random
import re
import subprocess
import time
from typing import Any, NamedTuple

ROW = re.compile(r" +(?P<size>\S+) +(?:(?P<when>bit \d+|\d\.\.[1n]|1|or|if [a-z0-9 ]+?) {2,})?"
                 r"(?!(?:bit|if) )(?P<key>[a-z]\w*)(?P<list>\[\])? +(?:\d+ )?(?P<type>[\w.]+) *"
                 r"(?P<notes>.*)")
BITS = {"Ti": 8, "Li": 16, "24": 24, "Lo": 32, "LoMB": 32, "1": 8, "2": 16, "3": 24, "4": 32}
MOST_DEPTH = 7


class Row(NamedTuple):
    size: str
    when: str
    key: str
    is_list: bool
    type: str
    notes: str


class Sampler:
    def __init__(self, tpegcheck: str, seed: int) -> None:
        self.tpegcheck, self.random = tpegcheck, random.Random(seed)
        self.classes: dict[str, list[Row]] = {}
        self.tables: dict[str, list[int]] = {}
        self.types: dict[str, str] = {}
        self.applications: dict[str, int] = {}
        self.shared: dict[str, int] = {}  # attributes that must agree throughout a stream
        for line in self.ask("model").splitlines():
            name = line.split()[0]
            self.read_layout(name, self.ask("model", name))
            if found := re.search(r"application (\d+)", line):
                self.applications[name] = int(found[1])

    def ask(self, *arguments: str) -> str:
        return subprocess.run([self.tpegcheck, *arguments], check=True, capture_output=True,
                              encoding="utf-8").stdout

    def read_layout(self, model: str, layout: str) -> None:
        for block in layout.split("\n\n")[1:]:
            head, *lines = block.splitlines()
            kind, *words = head.replace(",", " ").split()
            name = f"{model}.{next(word for word in words if not word.isdigit())}"
            if kind == "table":
                self.tables[name] = [int(code) for code in re.findall(r"(?m)^ +(\d+) ", block)]
            elif kind == "type":
                self.types[name] = lines[0]
            else:
                self.classes[name] = [
                    Row(row["size"], row["when"] or "", row["key"], bool(row["list"]), row["type"],
                        row["notes"]) for row in map(ROW.fullmatch, lines) if row]

    def resolve(self, model: str, name: str) -> str:
        known = (*self.classes, *self.tables, *self.types)
        if "." in name or f"{model}.{name}" in known:
            return name if "." in name else f"{model}.{name}"
        return next((other for other in known if other.endswith(f".{name}")), name)

    def integer(self, bits: int, is_signed: bool, notes: str) -> int:
        """Half of them are spread over the range, and half over its magnitudes."""
        low, high = (-(1 << bits - 1), (1 << bits - 1) - 1) if is_signed else (0, (1 << bits) - 1)
        if limits := re.search(r"(-?\d+)\.\.(-?\d+)", notes):
            low, high = int(limits[1]), int(limits[2])
        magnitude = 1 << self.random.randint(1, bits)
        if self.random.random() < 0.5 and low < magnitude:
            low, high = max(low, -magnitude), min(high, magnitude)
        return self.random.randint(low, high)

    def leaf(self, name: str, notes: str) -> Any:
        pick = self.random
        if found := re.fullmatch(r"Int(Un|Si)(\w+)", name):
            return self.integer(BITS[found[2]], found[1] == "Si", notes)
        if name.endswith("String"):
            length = pick.choice([1, 5, 9, 20, 20, 150, 300 if name == "LongString" else 40])
            return "".join(pick.choices("abcdefghijklmnop ABC", k=length))
        if name.endswith("Bytes"):
            return pick.randbytes(pick.randint(1, 8)).hex()
        if name == "DateTime":
            return time.strftime("%FT%TZ", time.gmtime(pick.randrange(1 << 30, 1 << 32)))
        if name == "ServiceIdentifier":
            return ".".join(str(pick.randrange(256)) for _ in range(3))
        if name == "Float":
            return pick.randrange(4000) / 4
        return pick.random() < 0.5 if name == "Boolean" else None

    def value(self, model: str, row: Row, depth: int) -> Any:
        name = self.resolve(model, row.type)
        if row.key in self.shared:
            return self.shared[row.key]
        if row.notes.startswith("table chosen by"):
            return 1
        if row.notes.startswith("one of"):
            key = self.random.choice(re.findall(r"\d+ (\w+)", row.notes))
            name = next(full for full in self.classes if full.lower() == f"{model}.{key.lower()}")
            return {key: self.structure(name, depth)}
        if name in self.classes:
            return self.structure(name, depth)
        if self.tables.get(name):
            return self.random.choice(self.tables[name])
        if name in self.types:
            size, _, notes = self.types[name].split(maxsplit=2)
            return self.integer(BITS.get(size, 32), notes.startswith("signed"),
                                f"{row.notes} {notes}")
        return self.leaf(name, row.notes)

    def structure(self, name: str, depth: int) -> dict[str, Any]:
        choices: list[list[Row]] = []
        for row in self.classes[name]:
            if row.when == "or":
                choices[-1].append(row)
            else:
                choices.append([row])
        chance = self.random.choice([0.3, 0.6, 0.9]) if depth < MOST_DEPTH else 0
        optional = [rows for rows in choices if rows[0].when not in ("", "1", "1..n")]
        # A container or a choice of many gets few members, which keeps a stream small.
        if optional and all(rows[0].size == "n" for rows in optional):
            chance = min(chance, 1.5 / len(optional))
        chosen = [rows for rows in optional if self.random.random() < chance] or optional[:1]
        result: dict[str, Any] = {}
        for rows in choices:
            row = self.random.choice(rows)
            needed = re.search(r"needs (\w+)", row.notes)
            if (rows in optional and rows not in chosen) or (needed and not result.get(needed[1])):
                continue
            values = [self.value(name.split(".")[0], row, depth + 1)
                      for _ in range(self.random.choice([1, 1, 2, 3]) if row.is_list else 1)]
            result[row.key] = values if row.is_list else values[0]
        return result

    def message(self, application: str) -> dict[str, Any]:
        """A component frame with one message. A cancellation has no body."""
        content = self.structure(f"{application}.frame", 0)
        message = content["messages"][0]
        for key, part in message.items():
            if isinstance(part, dict) and part.get("cancelFlag"):
                part["cancelFlag"] = self.random.random() < 0.2
                message = {key: part} if part["cancelFlag"] else message
        return {**content, "application": application, "messages": [message]}

    def stream(self, application: str) -> bytes:
        """One frame, or nothing if the encoder refuses what was drawn."""
        self.shared = {"scid": self.random.randint(1, 255), "characterTable": 1}
        line = {"scid": self.shared["scid"], "contentID": 1,
                "applicationID": self.applications[application] or self.applications["tec"]}
        sni: dict[str, Any] = {"gst1": {"version": self.random.randrange(256), "characterTable": 1,
                                        "lines": [line]}}
        if application == "sni":
            self.shared["version"] = sni["gst1"]["version"]
            sni.update(self.structure("sni.frame", 0))
            for table in sni.values():
                if isinstance(table, dict) and "lines" in table:
                    del table["lines"][1:]  # all have the same SCID
        frames = [{**sni, "scid": 0, "application": "sni"}]
        frames += [self.message(application)] if application != "sni" else []
        frame = {"frameType": 1, "sid": self.leaf("ServiceIdentifier", ""),
                 "encryptionIndicator": 0, "componentFrames": frames}
        encoded = subprocess.run([self.tpegcheck, "encode", "-"], input=json.dumps(frame).encode(),
                                 capture_output=True)
        return b"" if encoded.returncode else encoded.stdout
