"""For each rule that binds a sender, a stream that breaks that rule alone, and what it earns."""
import struct
import zlib

from sender import (BUS, LAB, LOCATION, NOON, PKI, PLACE, SID, SOUND, component, component_frame,
                    counted, directory, flipped, gst1, gst7, journey, lab, long_component, master,
                    mmc, multibyte, name, on_air, parking, part, pki, pti, route, service, sni,
                    sni_with, spaces, string, table, transport, u16, u32)

OTHER_SID = bytes([7, 8, 10])
LOGO = long_component(7, b"\x01\x89PNG")


def site(*body):
    return on_air(pki(parking(None, *body)))


def sendings(*messages):
    """Each message in a frame of its own."""
    return b"".join(on_air(pki(message)) for message in messages)


def journeys(*messages):
    return b"".join(on_air(pti(message)) for message in messages)


def announcing(*more, **replaced):
    return service(sni(*more, **replaced))


def hd_link(am_code, scid=PKI):
    bearer = long_component(0x0F, u32(77), b"\0\1", u32(78), bytes([am_code]))
    return bytes([scid, 1]) + OTHER_SID + bearer


def related_link(scid, originator=OTHER_SID):
    return bytes([scid, 0]) + OTHER_SID + originator + b"\1" + u16(3)


def encrypted(frame):
    """A service whose GST1 marks SCID 9 as encrypted."""
    return service(sni_with(route(9, 3, encryption=b"\x80")), frame)


def two_messages_counted_as(total):
    return service(sni(table(0x21, bytes([PKI]) + u32(total))),
                   pki(parking(mmc(1)), parking(mmc(2))))


def at_local_time(text):
    time_type = long_component(2, b"\1\1", b"\1" + string(string(text)))
    return journey(PLACE, long_component(0xA1, long_component(7, time_type)))


def nested(depth):
    box = component(0, b"\0")
    for _ in range(depth - 1):
        box = component(0, b"\0", box)
    return box


def compressed(multiplex):
    return service(zlib.compress(multiplex), encryption=107)


def many_messages(count):
    """Cancellations, which are the shortest messages, each with an id of its own."""
    ids = range(count)
    return on_air() + b"".join(
        service(pki(*(component(0, b"", mmc(number, cancel=True)) for number in ids[at:at + 250])))
        for at in ids[::250])


FRAMING = {
    "ssf.send.frames": ("fail", b"Dear all,\nthe recording is attached.\n"),
    "ssf.send.padding": ("warn", SOUND + b"\0\0junk" + SOUND),
    "ssf.send.whole-frames": ("note", SOUND[30:] + SOUND + SOUND[:-9]),
    "ssf.send.service-frame": ("fail", SOUND + transport(SID)),
    "ssf.send.directory-complete": ("note", directory(OTHER_SID) + SOUND),
    "ssf.send.component-frame-length": ("fail", on_air(pki(parking())[:-1])),
    "ssf.send.multiplex": ("warn", SOUND + service()),
    "ssf.send.count": ("fail", on_air(pki(parking(), count=2))),
    "ssf.send.group-priority": ("fail", on_air(pki(
        parking(mmc(1, priority=1)), parking(mmc(2, priority=3)), priority=3))),
    "ssf.send.group-agrees": ("warn", on_air(pki(parking(mmc(priority=1)), priority=3))),
    "ssf.send.field-length": ("fail", SOUND[:-9] + SOUND),
    "ssf.send.header-crc": ("fail", SOUND + flipped(SOUND, 5) + SOUND),
    "ssf.send.frame-type": ("warn", SOUND + transport(b"later", 2)),
    "ssf.send.directory-crc": ("fail", transport(flipped(directory(SID)[7:], -1), 0) + SOUND),
    "ssf.send.encryption": ("note", SOUND + service(b"secret", encryption=200)),
    "ssf.send.compression": ("fail", SOUND + service(b"not zlib", encryption=107)),
    "ssf.send.sid-range": ("warn", service(sni(), sid=bytes([101, 0, 0]))),
    "ssf.send.test-sid": ("note", service(sni(), sid=bytes([0, 255, 255]))),
    "ssf.send.component-header-crc": ("fail", on_air(flipped(pki(parking()), 4))),
    "ssf.send.data-crc": ("fail", on_air(flipped(pki(parking()), -1))),
}

SYNTAX = {
    "ssf.send.spare-bits": ("warn", site(component(6, b"\x80\x01"))),
    "ssf.send.mandatory-component": ("fail", on_air(pki(component(0, b"", LOCATION)))),
    "ssf.send.single-component": ("fail", site(spaces(1), spaces(2))),
    "ssf.send.component-order": ("fail", on_air(pki(component(0, b"", LOCATION, mmc())))),
    "ssf.send.component-length": ("fail", site(b"\x06\x09\x01\x00")),
    "ssf.send.attributes": ("fail", site(component(6, b"\x20\x01"))),
    "ssf.send.selector": ("fail", site(component(6))),
    "ssf.send.unknown-component": ("note", site(component(99, b"new"))),
    "ssf.send.extra-attributes": ("note", site(component(6, b"\x00new"))),
    "ssf.send.character-table": ("warn", announcing(gst1=gst1(characters=60))),
    "ssf.send.text": ("fail", announcing(name=name(b"K\xf6ln"))),
    "ssf.send.text-nul": ("note", announcing(name=name(b"To\0wn"))),
    "typ.send.range": ("fail", site(component(6, b"\x10\x65"))),
    "typ.send.signed-size": ("warn", lab(component(0, b"\x40\x80\x05"))),
    "typ.send.nonempty": ("fail", site(component(8, b"\x00\x00"))),
    "typ.send.dependent-attribute": ("warn", site(component(8, b"\x20\x08\x0c\x00"))),
    "typ.send.table-code": ("warn", site(component(6, b"\x08\x07"))),
}

SNI = {
    "sni.send.application": ("note", service(sni_with(route(9, 999)), component_frame(9, b"x"))),
    "sni.send.gst1": ("warn", announcing(gst1=None)),
    "sni.send.scid-zero": ("fail", service(sni_with(route(9, 0), 3))),
    "sni.send.acid": ("warn", service(sni_with(route(9, 3, content=PKI)))),
    "sni.send.component-once": ("fail", announcing(name())),
    "sni.send.coverage": ("fail", announcing(
        table(4, bytes([PKI]) + struct.pack(">4h", 600, 4700, 1500, 5500)))),
    "sni.send.service-name": ("warn", announcing(name=None)),
    "sni.send.scid-listed": ("fail", on_air(component_frame(9, b"x"))),
    "sni.send.scid-once": ("fail", announcing(gst7=gst7(bytes([PKI, 1, 0])))),
    "sni.send.originator": ("warn", service(sni_with(route(9, 3, originator=SID)))),
    "sni.send.unencrypted": ("fail", service(sni_with(route(0, 0, encryption=b"\x80"), 3))),
    "sni.send.plain-header": ("fail", encrypted(flipped(component_frame(9, b"secret"), 4))),
    "sni.send.one-version": ("fail", announcing(gst7=gst7(version=2))),
    "sni.send.new-version": ("fail", announcing(table(3, b"\1", string(b"Cars")))
                             + announcing(table(3, b"\1", string(b"Vans")))),
    "sni.send.known-scids": ("warn", announcing(table(3, b"\x09", string(b"Ghost")))),
    "sni.send.gst7": ("warn", announcing(gst7=None)),
    "sni.send.gst7-complete": ("fail", announcing(gst1=gst1(route(9, 3)))),
    "sni.send.major-version": ("note", service(sni(gst7=gst7(pki_version=(2, 0))), pki(parking()))),
    "sni.send.self-link": ("warn", announcing(table(8, bytes([PKI, 0]) + SID))),
    "sni.send.regionalisation": ("warn", announcing(table(8, bytes([PKI, 2]) + OTHER_SID))),
    "sni.send.related-scid": ("warn", announcing(table(9, related_link(0)))),
    "sni.send.logo": ("warn", announcing(long_component(7, b"\x02\x89PNG"))),
    "sni.send.am-frequency": ("fail", announcing(table(8, hd_link(123)))),
    "sni.send.hd-radio": ("fail", announcing(table(8, hd_link(122), hd_link(128)))),
    "sni.send.sit1-count": ("warn", two_messages_counted_as(1)),
}

PUBLIC_TRANSPORT = {
    "pti.send.new-version": ("fail", journeys(
        journey(), journey(PLACE, long_component(0xA0, b"\x01\x00")))),
    "pti.send.no-wrap": ("warn", journeys(journey(version=254), journey(version=0))),
    "pti.send.event": ("fail", journeys(journey(PLACE))),
    "pti.send.cancellation": ("fail", journeys(journey(version=255))),
    "pti.send.location": ("warn", journeys(journey(BUS))),
    "pti.send.start-stop": ("warn", journeys(journey(selector=6, times=u32(NOON) + u32(NOON - 1)))),
    "pti.send.generation-time": ("warn", service(
        sni(table(5, b"\2" + u32(NOON) + b"\0")), pti(journey()))),
    "pti.send.once": ("warn", on_air(pti(journey(), journey()))),
    "pti.send.local-time": ("fail", journeys(at_local_time(b"14.05.2002 14:30"))),
    "pti.send.subtype": ("warn", journeys(journey(PLACE, long_component(0xA0, b"\x05\x01")))),
}

PARKING = {
    "pki.send.location": ("warn", sendings(parking(location=b""))),
    "pki.send.capacity": ("warn", site(component(5, b"", component(
        13, b"\x01\x20" + u16(100), component(10, b"\x01" + u16(101)))))),
    "mmc.send.new-version": ("fail", sendings(parking(None, spaces(1)), parking(None, spaces(2)))),
    "mmc.send.same-version": ("warn", sendings(parking(), parking(mmc(version=1)))),
    "mmc.send.one-version": ("fail", sendings(parking(mmc(version=5), spaces(1)),
                                              parking(mmc(version=4), spaces(2)))),
    "mmc.send.expiry": ("fail", sendings(parking(mmc(made=NOON + 1)))),
    "mmc.send.cancellation": ("fail", sendings(parking(mmc(cancel=True)))),
    "mmc.send.one-kind": ("warn", sendings(parking(), parking(master(1)))),
    "mmc.send.one-master": ("fail", on_air(pki(parking(master(1)), parking(master(1, 2))))),
    "mmc.send.master-sent": ("warn", sendings(parking(part(1)))),
    "mmc.send.part-listed": ("fail", on_air(pki(parking(master(1)), parking(part(2))))),
    "mmc.send.part-once": ("fail", sendings(parking(master(1, 1)))),
    "mmc.send.part-codes": ("fail", sendings(parking(master(1, part_type=3)))),
}

# A line of GST3 is three values in two bytes.
FULL_OF_VALUES = counted(0, [table(3, b"\0\0" * 30000)]) * 5
FULL_OF_NOTES = counted(LAB, [component(0, b"\0", b"\x63\0" * 30000)]) * 3

LIMITS = {
    "limit.nesting": ("stop", lab(nested(65))),
    "limit.values": ("stop", compressed(FULL_OF_VALUES)),
    "limit.diagnostics": ("stop", lab() + compressed(FULL_OF_NOTES)),
    "limit.inflated": ("stop", compressed(bytes(4 * 2**20 + 1))),
    "limit.services": ("stop", b"".join(service(sni(), sid=b"\7" + u16(i)) for i in range(1025))),
    "limit.booleans": ("stop", lab(component(0, b"\x20" + multibyte(1025) + b"\0"))),
    "limit.messages": ("note", many_messages(131073)),
}

BROKEN = {**FRAMING, **SYNTAX, **SNI, **PUBLIC_TRANSPORT, **PARKING, **LIMITS}
