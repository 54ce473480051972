"""An adapter for TISA's Python parser, https://github.com/sls13n/pyTPEG.

    tpegcheck run -- python3 tisa_adapter.py PATH-OF-YOUR-CHECKOUT
"""
import contextlib
import importlib
import io
import json
import sys
import traceback
import warnings
from pathlib import Path
from typing import Any, Callable

import tisa_form
import tisa_messages
from tisa_values import PRIMITIVES, Json

HELLO = {
    "protocol": 1,
    "name": "pyTPEG",
    "version": "unversioned",
    "applications": ["sni", "tec", "tfp", "eaw"],
    "operations": ["decodeStream", "decodePrimitive"],
    "omits": tisa_form.OMITS + tisa_messages.OMITS,
}


class Crash(Exception):
    """An exception left the parser, and would have ended its program."""


def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """Runs the parser's code. Only that can be a crash, so a slip of ours is never its fault."""
    try:
        # The parser prints as it goes, and standard output belongs to the protocol.
        with contextlib.redirect_stdout(io.StringIO()):
            return function(*arguments)
    except Exception as error:
        # The harness groups crashes by the innermost place in the trace.
        raise Crash(traceback.format_exc(limit=-5)) from error


class Parser:
    """Runs the parser's own main loop, and keeps the frames that it makes."""

    def __init__(self, folder: Path) -> None:
        sys.path.insert(0, str(folder))
        sys.dont_write_bytecode = True
        warnings.simplefilter("ignore")
        self.main: Any = importlib.import_module("TPEG_parser")
        self.errors: Any = importlib.import_module("Base.TPEG_error")
        self.errors.TPEG_error_suppress_reports(True)
        # The JSON form has coordinates as they were sent, and not in degrees.
        self.main.TPEG_string.IntSi24asWGS84Coord = self.main.TPEG_string.IntSi24
        self.frames: list[Any] = []
        self._keep_frames()
        self._keep_bearers_in_order()

    def _keep_frames(self) -> None:
        frame_class = self.main.TPEG_Transport_Frame

        def new_frame(*arguments: Any, **options: Any) -> Any:
            self.frames.append(frame_class(*arguments, **options))
            return self.frames[-1]

        self.main.TPEG_Transport_Frame = new_frame

    @staticmethod
    def _keep_bearers_in_order() -> None:
        """The parser keeps the linkage lines that have a bearer in a list of their own."""
        base = importlib.import_module("Base.TPEG_SNI_base_component").TPEG_SNI_base_component
        parse = base.parse_subcomponent

        def parse_and_note(table: Any, *arguments: Any, **options: Any) -> Any:
            bearer = parse(table, *arguments, **options)
            table.attributes.append([tisa_form.BEARER_LINE, bearer])
            return bearer

        base.parse_subcomponent = parse_and_note

    def decode_stream(self, data: bytes) -> Json:
        self.frames.clear()
        self.errors.TPEG_error_reset()
        call(self.main.parse_TPEG_binary, data, "input")
        complaints = [text for _, _, text in self.errors._error_log]
        return {"value": tisa_form.stream(self.frames, complaints)}

    def decode_primitive(self, name: str, data: bytes) -> Json:
        if name == "CRC":
            return {"value": call(self.main.TPEG_CRC, data)}
        if name not in PRIMITIVES:
            return {"unsupported": f"type {name}"}
        self.errors.TPEG_error_reset()
        result = call(getattr(self.main.TPEG_string(data), name))
        if self.errors._error_log:
            return {"refused": self.errors._error_log[0][2]}
        return {"value": PRIMITIVES[name](result)}


def answer(parser: Parser, request: Json) -> Json:
    try:
        if request["op"] == "hello":
            return {"value": HELLO}
        if request["op"] == "decodeStream":
            return parser.decode_stream(bytes.fromhex(request["hex"]))
        if request["op"] != "decodePrimitive":
            return {"unsupported": f"operation {request['op']}"}
        if request.get("characterTable", 1) != 1:
            return {"unsupported": "the parser's string functions take no character table"}
        return parser.decode_primitive(request["type"], bytes.fromhex(request["hex"]))
    except Crash as crash:
        return {"crashed": str(crash)}


def main() -> int:
    if len(sys.argv) != 2:
        print("usage: tisa_adapter.py PATH-OF-A-pyTPEG-CHECKOUT", file=sys.stderr)
        return 2
    folder = Path(sys.argv[1], "TPEG")
    if not (folder / "TPEG_parser.py").is_file():
        print(f"{sys.argv[1]} is no pyTPEG checkout: it lacks TPEG/TPEG_parser.py", file=sys.stderr)
        return 2
    parser = Parser(folder)
    for line in sys.stdin.buffer:
        request = json.loads(line)
        print(json.dumps({"id": request["id"], **answer(parser, request)}), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
