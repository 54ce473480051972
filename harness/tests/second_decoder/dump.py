"""The subject as a dump tool: dump.py [--fault NAME] [--variant NAME]... [FILE]"""
import sys

import decoder
import switches
from wire import Malformed, Unsupported

BLOCK = 4096


def lines_of(key, value, depth):
    indent = "  " * depth
    if isinstance(value, dict):
        yield f"{indent}{key}"
        for inner, item in value.items():
            yield from lines_of(inner, item, depth + 1)
    elif isinstance(value, list):
        for item in value:
            yield from lines_of(key, item, depth)
    elif key in ("data", "image", "tpegLoc"):
        yield f"{indent}{key}: {len(value) // 2} bytes"
    elif value is not False:
        yield f"{indent}{key}: {'undecodable' if value is None else value}"


def dump(stream):
    """The exit status, standard output and standard error."""
    try:
        frames, complaints = decoder.decode(iter(lambda: stream.read(BLOCK), b""))
    except (Malformed, Unsupported) as error:
        return 1, "", f"cannot decode the stream: {error}\n"
    return (0, "".join(line + "\n" for line in lines_of("frame", frames, 0)),
            "".join(f"skipped: {complaint}\n" for complaint in complaints))


def main():
    paths = switches.select(sys.argv[1:])
    with open(paths[0], "rb") if paths else sys.stdin.buffer as stream:
        status, out, err = dump(stream)
    sys.stdout.buffer.write(out.encode())
    sys.stderr.write(err)
    return status


if __name__ == "__main__":
    sys.exit(main())
