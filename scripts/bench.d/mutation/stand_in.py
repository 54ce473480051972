"""Answers for a Python decoder from its stored outputs, to the command in client.c.

    python3 -m mutation.stand_in RECIPE COMMAND...

runs COMMAND while the client stands in for the copy that RECIPE names. The scripts that the
section leaves in its cache do this."""
import contextlib
import json
import os
import select
import socket
import struct
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Optional

from .decoder import HERE, INPUT, Copy, Decoder, Subject
from .patterns import Fault


def client(cache: Path) -> Path:
    """A static program starts in half the time, but not every machine has the library."""
    program, source = cache / "client", HERE / "client.c"
    if not program.exists() or program.stat().st_mtime < source.stat().st_mtime:
        line = ["cc", "-O2", "-o", str(program), str(source)]
        if subprocess.run([*line, "-static"], stderr=subprocess.DEVNULL).returncode:
            subprocess.run(line, check=True)
    return program


def answer(connection: socket.socket, copy: Copy, fault: Optional[Fault]) -> None:
    with connection.makefile("rb") as request:
        folder, _, path = request.read().partition(b"\0")
    with open(os.path.join(folder, path), "rb") as file:
        output = copy.decoder.output(copy, file.read(), fault)
    out, err = output.out.replace(INPUT, path), output.err.replace(INPUT, path)
    connection.sendall(struct.pack("3i", output.status, len(out), len(err)) + out + err)


def serve(command: list[str], copy: Copy, fault: Optional[Fault], **options: Any) -> int:
    """Answers clients until the command ends, and gives its status."""
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/socket")
        listener.listen(64)
        environment = {**os.environ, "TPEG_STAND_IN": f"{folder}/socket"}
        with subprocess.Popen(command, env=environment, **options) as process:
            ended = os.pidfd_open(process.pid)
            try:
                while ended not in select.select([listener.fileno(), ended], [], [])[0]:
                    # A client that timed out is gone, and its file with it.
                    with listener.accept()[0] as connection, contextlib.suppress(
                            ConnectionError, FileNotFoundError):
                        answer(connection, copy, fault)
            finally:
                os.close(ended)
                listener.close()
                process.terminate()
        return process.returncode


def write_recipe(copy: Copy, fault: Optional[Fault]) -> Path:
    decoder, path = copy.decoder, copy.folder / "recipe.json"
    path.write_text(json.dumps({"subject": decoder.subject, "cache": str(decoder.cache),
                                "fault": decoder.faults.index(fault) if fault else None}))
    return path


def main() -> int:
    os.environ.pop("PYTHONPATH", None)  # it led here, and is not for the decoder
    recipe = json.loads(Path(sys.argv[1]).read_text())
    with tempfile.TemporaryDirectory() as scratch:
        decoder = Decoder(Subject(*recipe["subject"]), Path(recipe["cache"]), Path(scratch))
        fault = None if recipe["fault"] is None else decoder.faults[recipe["fault"]]
        copy = decoder.mutant(fault) if fault else decoder.original
        status = serve(sys.argv[2:], copy, fault)
        copy.stop()
        decoder.close()
    return status


if __name__ == "__main__":
    sys.exit(main())
