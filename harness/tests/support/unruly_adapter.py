"""The reference adapter with one bad habit of its process: unruly_adapter.py TPEGCHECK HABIT."""

import json
import os
import signal
import subprocess
import sys
import time

HABIT, _, ARGUMENT = sys.argv[2].partition("=")
LEAK = """==77==ERROR: LeakSanitizer: detected memory leaks

Direct leak of 8 byte(s) in 1 object(s) allocated from:
    #0 0x7f0000001000 in __interceptor_malloc asan_malloc_linux.cpp:69
    #1 0x550000002000 in read_name /src/decoder.c:12
"""


def before_reply(number, request):
    if HABIT == "hang-every" and number % int(ARGUMENT) == 0:
        signal.pause()
    if HABIT == "pause-every" and number % int(ARGUMENT) == 0:
        time.sleep(0.6)
    if HABIT == "delays":
        time.sleep(DELAYS.get(request.get("hex"), 0))
    if HABIT == "dawdle":
        open("dawdling", "w").close()
        time.sleep(0.2)
    if HABIT == "no-thread" and number == 10:
        raise RuntimeError("can't start new thread")


def spoil(line):
    if HABIT == "objects":
        return '{"id":%d,"value":[%s{}]}\n' % (json.loads(line)["id"], "{}," * (2 << 20))
    if HABIT == "surrogate":
        return line.replace('"Zq', '"\\udc80Zq')
    return line


def main():
    if HABIT == "alone":
        os.mkdir("device-in-use")
    reference = subprocess.Popen([sys.argv[1], "adapter"], stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE, text=True, encoding="utf-8")
    for number, line in enumerate(sys.stdin):
        if number:
            before_reply(number, json.loads(line))
        print(line, end="", file=reference.stdin, flush=True)
        reply = reference.stdout.readline()
        print(spoil(reply) if number else reply, end="", flush=True)
    if HABIT == "abort-at-exit":
        os.abort()
    if HABIT == "leak":
        print(LEAK, file=sys.stderr)
        sys.exit(23)
    if HABIT == "raise-at-exit":
        input()


if __name__ == "__main__":
    DELAYS = json.load(open(ARGUMENT)) if HABIT == "delays" else {}
    sys.stdin.reconfigure(encoding="utf-8")
    sys.stdout.reconfigure(encoding="utf-8")
    main()
