"""Goes wrong in the way that its argument names."""

import atexit
import enum
import logging
import sys
import threading
import traceback


class Kind(enum.Enum):
    PLAIN = 1


def parse():
    return b""[7]


def two_lines():
    raise ValueError("bad frame\nat byte 7")


def noted():
    error = ValueError("bad frame")
    error.add_note("at byte 7")
    raise error


def grouped():
    try:
        parse()
    except IndexError as error:
        caught = error
    raise ExceptionGroup("frames", [caught])  # noqa: F821 (from Python 3.11)


def chained():
    try:
        parse()
    except IndexError as error:
        raise RuntimeError("bad frame") from error


def translated():
    try:
        parse()
    except IndexError:
        raise RuntimeError("bad frame")


def bad_handler():
    try:
        parse()
    except IndexError:
        {}["fallback"]


def cleanup():
    try:
        parse()
    finally:
        print("closing", file=sys.stderr)


def farewell():
    atexit.register(print, "closing", file=sys.stderr)
    atexit.register(print, "0 messages")
    parse()


def thread():
    worker = threading.Thread(target=parse)
    worker.start()
    worker.join()


def severity():
    Kind(7)


def direction():
    Kind(8)


def component():
    children()


def children():
    component()


def recursion():
    component()


def recursion_shifted():
    sys.setrecursionlimit(501)
    component()


def logged():
    try:
        parse()
    except IndexError:
        logging.exception("bad frame")


def logged_and_left():
    try:
        parse()
    except IndexError:
        traceback.print_exc()
        sys.exit(1)


def chatter():
    while True:
        print("message")


bug = sys.argv[1]
if bug == "logged_at_top":
    try:
        parse()
    except Exception:
        logging.exception("bad frame")
        print("the file is damaged", file=sys.stderr)
        sys.exit(1)
if bug == "raised_again":
    try:
        parse()
    except IndexError:
        raise
try:
    globals().get(bug, list)()
except KeyboardInterrupt:
    pass
