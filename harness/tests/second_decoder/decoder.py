"""From service frames to the JSON form (18234-2 7.2 to 7.5, 18234-3 9.2.1)."""
import zlib

import content
import pki
import pti
import sni
from primitives import SID
from switches import on
from transport import Framer
from wire import Malformed, Reader, crc_holds

APPLICATIONS = {application.AID: application for application in (pti, pki)}
ZLIB = 107
INFLATED_LIMIT = 16 << 20


class Service:
    """What the SNI has said of one service."""

    def __init__(self):
        self.gst1 = None
        self.routes = {}
        self.major_versions = {}
        self.held = []
        self.seen = set()

    @property
    def table(self):
        return self.gst1["characterTable"] if self.gst1 else 1

    def heeds(self, gst1):
        if self.gst1 is None:
            return True
        if on("gst1-version-must-rise"):
            return gst1["version"] > self.gst1["version"]
        if on("gst1-by-version"):
            return gst1["version"] != self.gst1["version"]
        return not on("gst1-read-once")

    def learn(self, tables):
        if "gst1" in tables and self.heeds(tables["gst1"]):
            self.gst1 = tables["gst1"]
            self.routes = {line["scid"]: line for line in self.gst1["lines"]}
        if "gst7" in tables:
            self.major_versions = {line["scid"]: line["majorVersion"]
                                   for line in tables["gst7"]["lines"]}

    def application_of(self, scid):
        """The application that can decode this component, or None."""
        line = self.routes.get(scid)
        if on("scid-taken-for-aid"):
            return APPLICATIONS.get(scid)
        if line is None:
            return None
        if line.get("encryptionIndicator") and not on("component-encryption-ignored"):
            return None
        if "encryptionIndicator" in line and on("indicator-zero-is-encrypted"):
            return None
        aid = line["applicationID"] & (0xFF if on("aid-low-byte") else 0xFFFF)
        application = APPLICATIONS.get(aid)
        # 18234-3 9.2.8: another major version is not backward compatible.
        if application and on("major-version-checked") and self.major_versions.get(
                scid, application.MAJOR_VERSION) != application.MAJOR_VERSION:
            return None
        return application


class Decoder:
    """Takes a stream in pieces, and gathers its frames and a complaint for each damage."""

    def __init__(self):
        self.frames = []
        self.complaints = []
        self.services = {}
        self.last_table = 1
        framer = Framer(self._transport_frame, self.complaints.append)
        self.feed = framer.feed
        self.finish = framer.finish
        self.stopped = False

    def _transport_frame(self, frame_type, body):
        if self.stopped:
            return
        try:
            if frame_type == 0:
                self.frames.append({"frameType": 0, "services": _read_directory(body)})
            elif frame_type == 1 or on("any-frame-type-is-data"):
                self._service_frame(body)
            else:
                self.stopped = on("unknown-frame-type-ends-stream")
                self.frames.append({"frameType": frame_type, "data": body.hex()})
        except Malformed as error:
            self.complaints.append(str(error))

    def _service_frame(self, body):
        if on("short-service-frame-crashes") and len(body) < 4:
            raise IndexError("read past the end of the buffer")
        reader = Reader(body)
        sid, indicator = SID.read(reader), reader.byte()
        frame = {"frameType": 1, "sid": sid, "encryptionIndicator": indicator}
        multiplex = body[4:-1] if on("multiplex-one-short") else body[4:]
        if (indicator == ZLIB and not on("no-zlib")) or on("always-compressed"):
            multiplex = _inflate(multiplex)
        elif indicator and not on("frame-encryption-ignored"):
            self.frames.append({**frame, "data": multiplex.hex()})
            return
        service = self.services.setdefault("" if on("one-sni-for-all") else sid, Service())
        pieces = list(self._split_multiplex(multiplex))
        if on("sni-read-first"):
            pieces.sort(key=lambda piece: piece[0] != 0)
        frame["componentFrames"] = self._component_frames(service, pieces)
        self.frames.append(frame)
        if service.held and service.gst1:
            held, service.held = service.held, []
            self.frames.append({**frame, "componentFrames": self._component_frames(service, held)})

    def _damage(self, text):
        if on("damage-drops-frame"):
            raise Malformed(text)
        self.complaints.append(text)

    def _split_multiplex(self, multiplex):
        """The SCID and data of each component frame whose header holds."""
        start = 0
        while start < len(multiplex):
            length = int.from_bytes(multiplex[start + 1:start + 3], "big",
                                    signed=on("component-frame-length-signed"))
            end = start + 5 + length
            if length >= 0 and end <= len(multiplex) and _header_holds(multiplex, start, length):
                yield multiplex[start], multiplex[start + 5:end]
                start = len(multiplex) if on("first-component-only") else end
                continue
            self._damage("a component frame header is damaged")
            if on("bad-header-ends-multiplex") or length < 0:
                return
            start = start + 1 if on("bad-header-searched") else end

    def _component_frames(self, service, pieces):
        frames = []
        for scid, data in pieces:
            application = sni if scid == 0 else service.application_of(scid)
            if application is None:
                if on("unknown-scid-ends-multiplex"):
                    break
                if service.gst1 is None and on("early-frames-held"):
                    service.held.append((scid, data))
                else:
                    frames.append({"scid": scid, "data": data.hex()})
                continue
            try:
                decoded = self._content(service, scid, application, data)
            except Malformed as error:
                self._damage(str(error))
                continue
            frames.append({"scid": scid, "application": application.NAME, **decoded})
        return frames

    def _content(self, service, scid, application, data):
        table = self.last_table if on("one-table-for-all") else service.table
        if application is sni:
            tables = content.read_sni(data, table, self.complaints.append)
            service.learn(tables)
            if "gst1" in tables:
                self.last_table = service.table
            return tables
        decoded = content.read_messages(application, data, table, self.complaints.append)
        if on("repeats-reported-once"):
            decoded["messages"] = list(_unseen(service, scid, application, decoded["messages"]))
        return decoded


def _unseen(service, scid, application, messages):
    for message in messages:
        identity = (scid, application.NAME, application.identity(message))
        if identity not in service.seen:
            service.seen.add(identity)
            yield message


def _header_holds(multiplex, start, length):
    """7.5.3: the CRC covers 13 bytes of data, or all of it if there are fewer."""
    covered = 13 if on("component-crc-past-short-data") else min(length, 13)
    return on("component-crc-unchecked") or crc_holds(
        multiplex[start:start + 3] + multiplex[start + 5:start + 5 + covered],
        multiplex[start + 3:start + 5])


def _read_directory(body):
    reader = Reader(body)
    services = [SID.read(reader) for _ in range(reader.byte())]
    covered = body[1 if on("directory-crc-without-count") else 0:reader.position]
    if not crc_holds(covered, reader.take(2)) and not on("directory-crc-unchecked"):
        raise Malformed("the CRC of the stream directory is wrong")
    return services


def _inflate(compressed):
    inflater = zlib.decompressobj()
    try:
        multiplex = inflater.decompress(compressed, INFLATED_LIMIT)
        while on("cut-zlib-hangs") and not inflater.eof:
            multiplex += inflater.decompress(b"")
    except zlib.error as error:
        raise Malformed("the compressed multiplex is damaged") from error
    if not inflater.eof:
        raise Malformed("the compressed multiplex is cut short or too large")
    return multiplex


def fill_in_defaults(frame):
    """18234-3 Table 9: content comes from its carrier, and is not encrypted."""
    for component in frame.get("componentFrames", []):
        for line in component.get("gst1", {}).get("lines", []):
            line.setdefault("originatorSID", frame["sid"])
            line.setdefault("encryptionIndicator", 0)


def decode(chunks):
    """The frames of a whole stream, and the complaints about it."""
    decoder = Decoder()
    for chunk in chunks:
        decoder.feed(chunk)
    decoder.finish()
    if on("defaults-filled-in"):
        for frame in decoder.frames:
            fill_in_defaults(frame)
    if decoder.complaints and on("damage-refuses-input"):
        raise Malformed(decoder.complaints[0])
    return decoder.frames, decoder.complaints
