"""From the JSON form to a stream (18234-2 7.2 to 7.5)."""
import zlib

import pki
import pti
import sni
from decoder import ZLIB
from primitives import SID
from switches import on
from transport import COVERED, SYNC
from wire import Unsupported, crc, word

APPLICATIONS = {application.NAME: application for application in (sni, pti, pki)}


def application_named(name):
    if name not in APPLICATIONS:
        raise Unsupported(f"application {name}")
    return APPLICATIONS[name]


def _application_data(frame, table):
    application = application_named(frame["application"])
    if application is sni:
        pieces = sni.write_all(frame, 1 if on("writes-sni-in-latin-1") else table)
    else:
        pieces = [application.write(message, table) for message in frame.get("messages") or []]
    head = [frame.get("groupPriority", 0)] if application.PRIORITISED else []
    head.append(len(pieces))
    if on("writes-count-before-priority"):
        head.reverse()
    messages = b"".join(pieces)
    data = bytes(head) + messages
    return data + word(crc(messages if on("writes-data-crc-without-count") else data))


def _component_frame(frame, table):
    data = bytes.fromhex(frame["data"]) if "data" in frame else _application_data(frame, table)
    head = bytes([frame["scid"]]) + word(len(data))
    covered = data[:COVERED if on("writes-component-crc-of-11") else 13]
    return head + word(crc(head + covered)) + data


def _service_frame(frame, tables):
    sid, indicator = frame["sid"], frame.get("encryptionIndicator", 0)
    head = SID.write(sid) + bytes([indicator])
    if "data" in frame:
        return head + bytes.fromhex(frame["data"])
    multiplex = b""
    for component in frame.get("componentFrames") or []:
        if component.get("gst1"):
            tables[sid] = component["gst1"]["characterTable"]
        multiplex += _component_frame(component, tables.get(sid, 1))
    if indicator == ZLIB:
        if on("no-zlib"):
            raise Unsupported("zlib")
        multiplex = zlib.compress(multiplex, 0 if on("writes-zlib-stored") else 9)
    return head + multiplex


def _directory(frame):
    services = frame.get("services") or []
    body = bytes([len(services)]) + b"".join(map(SID.write, services))
    return body if on("writes-directory-without-crc") else body + word(crc(body))


def _transport_frame(frame, tables):
    frame_type = frame["frameType"]
    if frame_type == 0:
        body = _directory(frame)
    elif frame_type == 1:
        body = _service_frame(frame, tables)
    else:
        body = bytes.fromhex(frame["data"])
    head = SYNC + word(len(body) + on("writes-length-with-frame-type"))
    covered = body[:COVERED]
    if on("writes-header-crc-padded"):
        covered = covered.ljust(COVERED, b"\0")
    return head + word(crc(head + bytes([frame_type]) + covered)) + bytes([frame_type]) + body


def encode(frames):
    tables = {}
    gap = b"\0" * 3 if on("writes-padding") else b"\xff" * 3 if on("writes-padding-of-ff") else b""
    return b"".join(_transport_frame(frame, tables) + gap for frame in frames)
