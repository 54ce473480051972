"""The reference adapter with a mistake in its messages: careless_adapter.py TPEGCHECK FAULT.

Each fault rewrites the messages of a component frame into what such a decoder would report. More
arguments name pairs of attributes, as FIRST,SECOND, for the fault `exchanged`, or are --model=FILE.
"""
import copy
import json
import subprocess
import sys


def records(value):
    """Every object within a value."""
    if isinstance(value, dict):
        yield value
    if isinstance(value, (dict, list)):
        for inner in list(value.values() if isinstance(value, dict) else value):
            yield from records(inner)


def keep(old, new, lists_grow):
    if isinstance(old, list) and isinstance(new, list):
        for before, after in zip(old, new):
            keep(before, after, lists_grow)
        if lists_grow:
            new += old[len(new):]
    elif isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if new.get(key, False) is False and not lists_grow:
                new[key] = copy.deepcopy(value)
            else:
                keep(value, new.get(key), lists_grow)


def stale(messages):
    """Decodes each message into the record of the last, and clears nothing."""
    for old, new in zip(messages, messages[1:]):
        keep(old, new, False)


def stale_count(messages):
    """Fills the arrays of the last message again, and never lowers their counts."""
    for old, new in zip(messages, messages[1:]):
        keep(old, new, True)


def exchanged(messages):
    """Reads two attributes in the wrong order. Of two set flags, it sees only the first."""
    for first, second in (pair.split(",") for pair in sys.argv[3:]):
        for record in records(messages):
            if record.get(first, False) is False or record.get(second, False) is False:
                continue
            if record[first] is True and record[second] is True:
                record[second] = False
            else:
                record[first], record[second] = record[second], record[first]


def stops_at_empty_list(messages):
    """Takes a count of 0 for the end of the class."""
    for record in records(messages):
        keys = list(record)
        empty = [at for at, key in enumerate(keys) if record[key] == []]
        for key in keys[empty[0] + 1:] if empty else []:
            del record[key]


def one_selector(messages):
    """Applies the selector of a list's first item to all of them."""
    for record in records(messages):
        for items in record.values():
            if isinstance(items, list) and len(items) > 2 and isinstance(items[0], dict):
                items[1:] = [{key: item[key] for key in items[0] if key in item and
                              (items[0][key] is not False or item[key] is False)}
                             for item in items[1:]]


def fixed_size(messages):
    """Reads the components in the later points of a line as if they had no options."""
    for record in records(messages):
        for point in records([record.get("last"), record.get("intermediates")]):
            for option in ("srBearingLeft", "srBearingRight", "againstDrivingDirection"):
                point.pop(option, None)


def one_byte_length(messages):
    """Loses its place after an attribute block of over 127 bytes."""
    for at, message in enumerate(messages):
        if any(isinstance(value, str) and len(value) > 127
               for record in records(message) for value in record.values()):
            del messages[at + 1:]


def flattened(messages):
    """Gives a sub-component to the outermost class that has others of its kind."""
    for outer in records(messages):
        for advice in outer.get("advice", []) if "vehicleRestriction" in outer else []:
            outer["vehicleRestriction"] += advice.pop("vehicleRestriction", [])


FAULTS = {fault.__name__: fault for fault in (
    stale, stale_count, exchanged, stops_at_empty_list, one_selector, fixed_size, one_byte_length,
    flattened)}


def main():
    models = [word for word in sys.argv if word.startswith("--model=")]
    reference = subprocess.Popen([sys.argv[1], "adapter", *models], stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE)
    for line in sys.stdin.buffer:
        reference.stdin.write(line)
        reference.stdin.flush()
        reply = json.loads(reference.stdout.readline())
        if json.loads(line)["op"] == "hello":
            reply["value"]["operations"] = ["decodeStream"]
        for frame in list(records(reply)):
            if "messages" in frame and sys.argv[2] != "none":
                FAULTS[sys.argv[2]](frame["messages"])
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
