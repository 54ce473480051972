"""habit_subject.py, with the shortcuts that decoders from outside the project were seen to take."""
import json
import subprocess
import sys

from habit_subject import SYNC, edited, frame_size, habit, main, objects, omitting


def components(request, reply):
    """Each component frame of a stream, with its SID."""
    for frame in reply.get("value", []) if request["op"] == "decodeStream" else []:
        for component in frame.get("componentFrames", []):
            yield frame["sid"], component


def with_wire_details(request, ask):
    """A reply that also has the odd selectors and damaged components, under keys with a `_`."""
    if request["op"] != "decodeStream":
        return ask(request)
    done = subprocess.run([sys.argv[1], "decode", "--format", "json", "--input", "raw", "-"],
                          input=bytes.fromhex(request["hex"]), capture_output=True, check=False)
    return {"id": request["id"], "value": [json.loads(line) for line in done.stdout.splitlines()]}


def crashing(request, reply, is_fatal):
    if any(is_fatal(inner) for inner in objects(reply)):
        return {"id": request["id"], "crashed": "IndexError: planted"}
    return reply


@habit
def forgets_routes(request, ask):
    reply, is_routed = ask(request), {}
    for sid, component in components(request, reply):
        if component["scid"] == 0:
            is_routed[sid] = "gst1" in component
        elif not is_routed.get(sid):
            component.pop("messages", None)
    return reply


@habit
def keeps_latest_sni(request, ask):
    """Reports its state at the end, where each SNI has replaced the one before."""
    reply, latest = ask(request), {}
    for sid, component in components(request, reply):
        if component["scid"] == 0:
            latest.get(sid, {}).clear()
            latest[sid] = component
    return reply


@habit
def scid_1_is_tec(request, ask):
    reply, listed = ask(request), set()
    for _, component in components(request, reply):
        listed |= {line["scid"] for line in component.get("gst1", {}).get("lines", [])}
        if component["scid"] == 1 and 1 not in listed:
            # Between the priority and count, and the CRC.
            message = ask({"id": 0, "op": "decodeMessage", "application": "tec",
                           "hex": component["data"][4:-4]})
            component["messages"] = [message.get("value")]
    return reply


@habit
def drops_reassigned(request, ask):
    reply, routes, earlier = ask(request), {}, []
    for sid, component in components(request, reply):
        for line in component.get("gst1", {}).get("lines", []):
            key, aid = (sid, line["scid"]), line["applicationID"]
            for old_key, old in earlier if routes.get(key, aid) != aid else []:
                if old_key == key:
                    old.pop("messages", None)
            routes[key] = aid
        earlier.append(((sid, component["scid"]), component))
    return reply


@habit
def sixteen_services(request, ask):
    reply, known = ask(request), []
    for sid, component in components(request, reply):
        known += [] if sid in known else [sid]
        if known.index(sid) >= 16:
            component.clear()
    return reply


@habit
def believes_long_lengths(request, ask):
    """Steps over a false header by its length, if that is from 2,000 to 9,000."""
    stream = bytes.fromhex(request.get("hex", ""))
    length = int.from_bytes(stream[2:4], "big")
    if stream.startswith(SYNC) and not frame_size(stream, 0) and 2000 <= length <= 9000:
        request["hex"] = stream[length:].hex()
    return ask(request)


def renaming(change, request, ask):
    return edited(request, ask, "serviceName",
                  lambda holder: holder.update(serviceName=change(holder["serviceName"])))


@habit
def takes_latin_1_for_utf_8(request, ask):
    return renaming(lambda name: name.encode("latin-1", "replace").decode("utf-8", "replace"),
                    request, ask)


@habit
def converts_into_255_bytes(request, ask):
    return renaming(lambda name: name.encode()[:255].decode("utf-8", "ignore"), request, ask)


@habit
def drops_matrix_at_bit_1(request, ask):
    def drop(holder):
        holder["flowMatrix"] = [matrix for matrix in holder["flowMatrix"]
                                if not int(matrix.get("_selector", "00")[:2], 16) & 0x20]
    return edited(request, lambda inner: with_wire_details(inner, ask), "flowMatrix", drop)


@habit
def shifts_by_32(request, ask):
    return crashing(request, with_wire_details(request, ask),
                    lambda inner: len(bytes.fromhex(inner.get("_selector", ""))) >= 5)


@habit
def stops_at_section_type(request, ask):
    def stop(holder):
        for at, section in enumerate(holder["vectorSections"]):
            if "sectionType" in section:
                del holder["vectorSections"][at + 1:]
    return omitting("sectionType", request,
                    lambda inner: edited(inner, ask, "vectorSections", stop))


@habit
def hundred_sections(request, ask):
    return edited(request, ask, "vectorSections",
                  lambda holder: holder.update(vectorSections=holder["vectorSections"][:100]))


@habit
def eight_advice(request, ask):
    return crashing(request, ask(request), lambda inner: len(inner.get("advice", [])) > 8)


@habit
def lists_advice_backwards(request, ask):
    return edited(request, ask, "advice", lambda holder: holder["advice"].reverse())


@habit
def four_names(request, ask):
    return edited(request, ask, "parkingName",
                  lambda holder: holder.update(parkingName=holder["parkingName"][:4]))


@habit
def fifth_name_is_address(request, ask):
    def slip(holder):
        if "parkingAddress" in holder and len(holder["parkingName"]) > 4:
            holder["parkingAddress"] = holder["parkingName"][4:5]
    return edited(request, ask, "parkingName", slip)


@habit
def no_altitude(request, ask):
    return omitting("altitude", request, ask)


@habit
def altitude_shifts_line(request, ask):
    def shift(point):
        if "altitude" in point.get("coordinate", {}):
            point["lineProperties"]["bearing"]["value"] ^= 1
    return edited(request, ask, "lineProperties", shift)


@habit
def unsigned_last_point(request, ask):
    def wrap(holder):
        if "coordinate" in holder["last"]:
            holder["last"]["coordinate"]["longitude"] &= 0xFFFF
    return edited(request, ask, "last", wrap)


@habit
def zero_for_cut_spaces(request, ask):
    def invent(message):
        # A CurrentCapacity whose one attribute byte is a selector with bit 1 set.
        if "06020120" in message["_damaged"]:
            message["currentCapacity"] = {"availableSpaces": 0}
    return edited(request, lambda inner: with_wire_details(inner, ask), "_damaged", invent)


@habit
def only_flow(request, ask):
    """Has nothing to report of a TFP message without a method."""
    reply = ask(request)
    for _, component in components(request, reply):
        if component.get("application") == "tfp":
            component["messages"] = [message for message in component.get("messages", [])
                                     if any(key.startswith("flow") for key in message)]
    return reply


@habit
def no_management(request, ask):
    return omitting("messageManagementContainer", request, ask)


@habit
def declines_empty_capacity(request, ask):
    reply = ask(request)
    if any(inner.get("currentCapacity") == {} for inner in objects(reply)):
        return {"id": request["id"], "unsupported": "a capacity that says nothing"}
    return reply


@habit
def miscounts_spaces(request, ask):
    return edited(request, ask, "availableSpaces",
                  lambda holder: holder.update(availableSpaces=holder["availableSpaces"] ^ 1))


@habit
def loses_spaces(request, ask):
    return edited(request, ask, "availableSpaces", lambda holder: holder.pop("availableSpaces"))


@habit
def takes_los_for_delay(request, ask):
    return edited(request, ask, "los", lambda holder: holder.update(delay=holder.pop("los")))


@habit
def loses_duration(request, ask):
    return edited(request, ask, "duration", lambda holder: holder.pop("duration"))


if __name__ == "__main__":
    sys.stdin.reconfigure(encoding="utf-8")
    sys.stdout.reconfigure(encoding="utf-8")
    main(*sys.argv[1:])
