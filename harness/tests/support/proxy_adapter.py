"""The reference adapter with planted faults: proxy_adapter.py TPEGCHECK [ACTION=HEX...].

ACTION is refuse, decline, crash or hang, for the requests that carry HEX; `*` is every request.
"""

import json
import os
import signal
import subprocess
import sys


def main():
    plan = {data: action for action, data in (word.split("=") for word in sys.argv[2:])}
    reference = subprocess.Popen([sys.argv[1], "adapter"], stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE, text=True, encoding="utf-8")
    for line in sys.stdin:
        request = json.loads(line)
        action = request["op"] != "hello" and plan.get(request.get("hex"), plan.get("*"))
        if action == "crash":
            raise LookupError("planted")
        if action == "hang":
            with open("hanging", "w") as note:
                print(os.getpid(), reference.pid, file=note)
            signal.pause()
        if action == "refuse":
            print(json.dumps({"id": request["id"], "refused": "\x1b[31mno"}), flush=True)
        elif action == "decline":
            print(json.dumps({"id": request["id"], "unsupported": "no"}), flush=True)
        else:
            print(line, end="", file=reference.stdin, flush=True)
            print(reference.stdout.readline(), end="", flush=True)


if __name__ == "__main__":
    sys.stdin.reconfigure(encoding="utf-8")
    sys.stdout.reconfigure(encoding="utf-8")
    main()
