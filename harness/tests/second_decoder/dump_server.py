"""Answers as dump.py does, without a start of Python for each stream: dump_server.py ... FOLDER

A client writes the name of a file to the pipe FOLDER/request, reads the exit status from the pipe
FOLDER/status, and then finds the output in FOLDER/out and FOLDER/err.
"""
import sys
import traceback
from pathlib import Path

import switches
from dump import dump

CRASHED = 134  # the client then aborts


def main():
    folder = Path(switches.select(sys.argv[1:])[0])
    while True:
        name = (folder / "request").read_text().rstrip("\n")
        try:
            with open(name, "rb") as stream:
                status, out, err = dump(stream)
            (folder / "out").write_bytes(out.encode())
        except Exception:
            (folder / "out").write_bytes(b"")
            status, err = CRASHED, traceback.format_exc()
        (folder / "err").write_text(err)
        (folder / "status").write_text(f"{status}\n")


if __name__ == "__main__":
    main()
