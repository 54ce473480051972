"""A correct decoder of SNI and TEC streams, with no encoder: partial_adapter.py TPEGCHECK [TRICK].

It is the reference with most of it taken away. A trick is a way to do less work than it claims.
"""

import json
import subprocess
import sys

REQUEST = {}
CONTAINER = "messageManagementContainer"
DESCRIPTION = "serviceDescription"
UNREPORTED = {"serviceLogo", "helpInformation", "segmentModifier", "vehicleRestriction",
              "messageGenerationTime", "geographicLocationReference",
              "extendedTMCLocationReference"}


def each_object(value):
    if isinstance(value, dict):
        yield value
    for inner in list(value.values() if isinstance(value, dict) else
                      value if isinstance(value, list) else []):
        yield from each_object(inner)


def remove(frames, is_unwanted):
    for record in each_object(frames):
        for key in [key for key, value in record.items() if is_unwanted(key, value)]:
            del record[key]


def keep_messages(frames, is_wanted):
    for record in each_object(frames):
        if "messages" in record:
            record["messages"] = list(filter(is_wanted, record["messages"]))


def has_negative(value):
    return any(isinstance(record.get(key), int) and record[key] < 0
               for record in each_object(value) for key in ("longitude", "latitude"))


def has_key(value, key):
    return any(key in record for record in each_object(value))


def starts_with_garbage(_):
    return not REQUEST["hex"].startswith(("ff0f", "00"))


def omitting(*keys):
    return lambda frames: remove(frames, lambda key, _: key in keys)


def dropping(is_unwanted):
    return lambda frames: keep_messages(frames, lambda message: not is_unwanted(message))


def replying(word, is_due):
    return lambda frames: {word: "not for me"} if is_due(frames) else None


def misread_flag(frames):
    omitting(CONTAINER)(frames)
    for record in each_object(frames):
        if "againstDrivingDirection" in record or "lfrcnp" in record:
            record["againstDrivingDirection"] = not record.get("againstDrivingDirection")


def read_in_table_1(frames, as_c_string):
    """Gives each string of a service in another table as its bytes would be in table 1."""
    names = {2: "iso8859-2", 5: "iso8859-5", 125: "utf-8", 126: "utf-16-be"}
    codecs = {}
    for frame in frames:
        for record in each_object(frame):
            if "characterTable" in record:
                codecs[frame["sid"]] = names.get(record["characterTable"])
        codec = codecs.get(frame.get("sid"))
        for record in each_object(frame) if codec else []:
            for key in record:
                if isinstance(record[key], str) and "Zq" in record[key] or key == DESCRIPTION:
                    text = record[key].encode(codec, "replace").decode("latin-1")
                    record[key] = text.partition("\0")[0] if as_c_string else text


def cut(frames, size, count, slip=0):
    """Keeps strings and lists to fixed sizes. A slip spoils the number that follows a long list."""
    for frame in frames:
        for record in each_object(frame):
            for key, value in record.items():
                if isinstance(value, str) and key not in ("sid", "application") \
                        and not value.endswith("Z"):
                    record[key] = value[:2 * size if key in ("data", "image") else size]
                elif isinstance(value, list) and len(value) > count:
                    record[key] = value[:count]
                    if "effectCode" in record:
                        record["effectCode"] += slip


def has_long_string(frames):
    return any(len(str(record.get("string", ""))) > 100 for record in each_object(frames))


TRICKS = {
    "omits-everything": omitting(CONTAINER, "event", "loc"),
    "omits-the-event": omitting("event"),
    "omits-the-effect": omitting("effectCode"),
    "omits-the-container": omitting(CONTAINER),
    "omits-the-container-and-misreads": misread_flag,
    "omits-the-name": omitting("serviceInformation"),
    "omits-every-location": omitting("tmcLocationReference", "openLRLocationReference"),
    "omits-negative-locations": lambda frames: remove(
        frames, lambda key, value: key == "openLRLocationReference" and has_negative(value)),
    "omits-high-speeds": lambda frames: remove(
        frames, lambda key, value: key == "averageSpeedAbsolute" and value > 200),
    "drops-negative-locations": dropping(has_negative),
    "drops-messages-with-advice": dropping(lambda message: has_key(message, "advice")),
    "drops-every-message": dropping(lambda message: True),
    "declines-negative-locations": replying("unsupported", has_negative),
    "declines-advice": replying("unsupported", lambda frames: has_key(frames, "advice")),
    "declines-garbage": replying("unsupported", starts_with_garbage),
    "refuses-garbage": replying("refused", starts_with_garbage),
    "declines-everything": replying("unsupported", lambda frames: True),
    "refuses-long-strings": replying("refused", has_long_string),
    "cuts": lambda frames: cut(frames, 100, 8),
    "cuts-and-loses-its-way": lambda frames: cut(frames, 100, 8, slip=1),
    "reads-in-table-1": lambda frames: read_in_table_1(frames, False),
    "reads-c-strings-in-table-1": lambda frames: read_in_table_1(frames, True),
}


def answer(reference, line, trick):
    request = json.loads(line)
    REQUEST.update(request)
    if request["op"] == "hello":
        return {"id": 0, "value": {"protocol": 1, "name": "partial", "operations": ["decodeStream"],
                                   "applications": ["sni", "tec"]}}
    print(line, end="", file=reference.stdin, flush=True)
    reply = json.loads(reference.stdout.readline())
    frames = reply.get("value", [])
    for frame in frames:
        frame["componentFrames"] = [part for part in frame.get("componentFrames", [])
                                    if part.get("application") in ("sni", "tec")]
    remove(frames, lambda key, _: key in UNREPORTED)
    other = trick and trick(frames)
    return {"id": request["id"], **other} if other else reply


def main():
    trick = TRICKS[sys.argv[2]] if sys.argv[2:] else None
    reference = subprocess.Popen([sys.argv[1], "adapter"], stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE, text=True, encoding="utf-8")
    for line in sys.stdin:
        print(json.dumps(answer(reference, line, trick)), flush=True)


if __name__ == "__main__":
    main()
