"""The reference with habits: habit_subject.py TPEGCHECK HABIT[,HABIT...] [FILE].

It is an adapter, or with a FILE a command that prints what it decodes.
"""
import json
import subprocess
import sys
from binascii import crc_hqx
from datetime import datetime, timedelta

SYNC, HEADER = b"\xff\x0f", 7
WIDE = (126, 127)
HABITS = {}


def habit(function):
    HABITS[function.__name__.replace("_", "-")] = function
    return function


def objects(value):
    """Every object within a JSON value, parents first."""
    if isinstance(value, dict):
        yield value
    for inner in value.values() if isinstance(value, dict) else value:
        if isinstance(inner, (dict, list)):
            yield from objects(inner)


def edited(request, ask, key, edit):
    """The reply of a decoder that calls edit(holder) for each object that has the key."""
    reply = ask(request)
    for holder in objects(reply):
        if key in holder:
            edit(holder)
    return reply


def omitting(key, request, ask):
    reply = edited(request, ask, key, lambda holder: holder.pop(key))
    if request["op"] == "hello":
        reply["value"].setdefault("omits", []).append(key)
    return reply


def frame_size(stream, at):
    """The size of the valid transport frame at an offset, or 0 (18234-2 7.3.3)."""
    head = stream[at:at + HEADER]
    size = HEADER + int.from_bytes(head[2:4], "big")
    covered = head[:4] + stream[at + 6:at + min(size, HEADER + 11)]
    is_frame = head.startswith(SYNC) and at + size <= len(stream)
    return size if is_frame and crc_hqx(covered, 0xFFFF) ^ 0xFFFF == int.from_bytes(
        head[4:6], "big") else 0


def spending(frames, request, ask):
    """The reply of a decoder that loses this many good frames after each piece of garbage."""
    if request["op"] != "decodeStream":
        return ask(request)
    stream, kept, at, owed = bytes.fromhex(request["hex"]), b"", 0, 0
    while at < len(stream):
        size = frame_size(stream, at)
        if size and not owed:
            kept += stream[at:at + size]
        elif size:
            owed -= 1
        elif stream[at]:
            owed = frames
        at += size or 1
    return ask({"id": request["id"], "op": "decodeStream", "hex": kept.hex()})


@habit
def relocks_late(request, ask):
    return spending(1, request, ask)


@habit
def never_relocks(request, ask):
    return spending(sys.maxsize, request, ask)


def identity(frame, component, message):
    container = next(inner for inner in objects(message) if "versionID" in inner)
    return (frame["sid"], component["scid"], container["messageID"], container["versionID"],
            container.get("partID"))


def drop_repeats(frames, seen):
    for frame in frames:
        for component in frame.get("componentFrames", []):
            fresh = []
            for message in component.get("messages", []):
                key = identity(frame, component, message)
                fresh += [] if key in seen else [message]
                seen.add(key)
            if "messages" in component:
                component["messages"] = fresh
    return frames


@habit
def decodes_once(request, ask):
    seen = set()
    for step in request.get("steps", []):
        frames = ask({"id": 0, "op": "decodeStream", "hex": step["hex"]})["value"]
        step["hex"] = ask({"id": 0, "op": "encodeStream",
                           "value": drop_repeats(frames, seen)})["value"]
    reply = ask(request)
    if request["op"] == "decodeStream":
        drop_repeats(reply.get("value", []), seen)
    return reply


def purging(delay, request, ask):
    """The reply of a receiver that takes each PTI expiry time for a later one."""
    def move(value, step):
        for message in objects(value):
            if "messageExpiryTime" in message:
                time = datetime.strptime(message["messageExpiryTime"], "%Y-%m-%dT%H:%M:%SZ")
                message["messageExpiryTime"] = (time + step).isoformat() + "Z"

    def move_pti(value, step):
        move([inner for inner in objects(value) if inner.get("application") == "pti"], step)
        return value

    for step in request.get("steps", []):
        frames = ask({"id": 0, "op": "decodeStream", "hex": step["hex"]})["value"]
        step["hex"] = ask({"id": 0, "op": "encodeStream",
                           "value": move_pti(frames, delay)})["value"]
    return move_pti(ask(request), -delay) if request["op"] == "receive" else ask(request)


@habit
def purges_late(request, ask):
    return purging(timedelta(seconds=2), request, ask)


@habit
def never_purges(request, ask):
    return purging(timedelta(days=3650), request, ask)


def marking(mark, request, ask):
    """The reply of an encoder that begins UTF-16 and UTF-32 text with a character."""
    table = next((inner["characterTable"] for inner in objects(request)
                  if "characterTable" in inner), 1)
    if not request["op"].startswith("encode") or table not in WIDE:
        return ask(request)
    for holder in objects(request):
        for key in ("value", "string", "serviceName", "serviceDescription"):
            if isinstance(holder.get(key), str):
                holder[key] = mark + holder[key]
    return ask(request)


@habit
def writes_mark(request, ask):
    return marking("\ufeff", request, ask)


@habit
def writes_two_marks(request, ask):
    return marking("\ufeff\ufeff", request, ask)


@habit
def no_dvb_bytes(request, ask):
    return edited(request, ask, "dvbBearer", lambda holder: holder["dvbBearer"].clear())


@habit
def wrong_dvb_bytes(request, ask):
    return edited(request, ask, "dvbBearer", lambda holder: holder["dvbBearer"].update(data="77"))


@habit
def no_dab_bearer(request, ask):
    return omitting("dabBearer", request, ask)


@habit
def no_directory(request, ask):
    return omitting("services", request, ask)


@habit
def no_priority(request, ask):
    return omitting("groupPriority", request, ask)


@habit
def swaps_sizes(request, ask):
    def swap(holder):
        other = {"maxLength": "maxHeight", "maxHeight": "maxLength"}
        holder["sizeRestrictions"] = {other.get(key, key): value
                                      for key, value in holder["sizeRestrictions"].items()}
    return edited(request, ask, "sizeRestrictions", swap)


@habit
def other_specification(request, ask):
    """Reads, or writes, another value for the inferred attribute of ParkingSpecification."""
    def change(holder):
        holder["parkingType"] ^= 1
    for holder in objects(request):
        if "parkingType" in holder:
            change(holder)
    return edited(request, ask, "parkingType", change)


@habit
def loses_specified_messages(request, ask):
    def is_lost(message):
        return any("parkingSpecification" in inner for inner in objects(message))

    def drop(holder):
        holder["messages"] = [one for one in holder["messages"] if not is_lost(one)]
    reply = edited(request, ask, "messages", drop)
    return {"id": request["id"], "refused": "too short"} if is_lost(reply) else reply


@habit
def only_tec(request, ask):
    reply = ask(request)
    if request["op"] == "hello":
        reply["value"].update(applications=["sni", "tec"], operations=["decodeStream"])
    return reply


@habit
def idle(request, ask):
    return ask(request) if request["op"] == "hello" else {"id": request["id"], "value": None}


def main(tpegcheck, names, path=None):
    reference = subprocess.Popen([tpegcheck, "adapter"], stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE, text=True)

    def answer(request, habits):
        if habits:
            return HABITS[habits[0]](request, lambda inner: answer(inner, habits[1:]))
        print(json.dumps(request), file=reference.stdin, flush=True)
        return json.loads(reference.stdout.readline())

    if path:
        with open(path, "rb") as stream:
            request = {"id": 1, "op": "decodeStream", "hex": stream.read().hex()}
        print(json.dumps(answer(request, names.split(",")), indent=1, ensure_ascii=False))
    for line in [] if path else sys.stdin:
        print(json.dumps(answer(json.loads(line), names.split(","))), flush=True)
    reference.stdin.close()
    reference.wait()


if __name__ == "__main__":
    sys.stdin.reconfigure(encoding="utf-8")
    sys.stdout.reconfigure(encoding="utf-8")
    main(*sys.argv[1:])
