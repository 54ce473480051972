"""From the frames and SNI components of TISA's parser to the JSON form.

Nothing is decoded here, and nothing that the parser gets wrong is put right.
"""
import re
from datetime import datetime, timezone
from typing import Any, Callable

import tisa_messages
from tisa_values import Convert, Json, code, numbers, string, time

OMITS = [
    # SNI components and bearers that it steps over.
    "gst2", "gst5", "gst6", "subscriberInformation", "helpInformation", "relatedServiceLinkage",
    "ServiceLogo.image", "dabBearer", "internetBearer", "darcBearer", "dvbBearer",
    # It keeps kHz, from which the code cannot be told.
    "AMStation.frequency",
]

BEARER_LINE = "line with a bearer"


def gst1(table: Any) -> Json:
    lines = []
    for scid, aid, originator, coid, times, encryption, safety in table.ServiceComponents:
        line = {"scid": scid, "originatorSID": originator, "contentID": coid, "applicationID": aid,
                "encryptionIndicator": encryption, "safetyFlag": safety}
        if times:
            start, stop = (time(datetime.fromtimestamp(each, timezone.utc)) for each in times)
            line["operatingTime"] = {"startTime": start, "stopTime": stop}
        lines.append(line)
    return {"version": table.sni_table_version, "characterTable": table.character_table,
            "lines": lines}


def coverage_line(label: str, text: str) -> Json:
    west, north, east, south = (round(float(degrees) * 100)
                                for degrees in re.findall(r"-?\d+\.\d+", text))
    return {"scid": code(label), "northWest": {"longitude": west, "latitude": north},
            "southEast": {"longitude": east, "latitude": south}}


def hd_radio(attributes: list[Any]) -> Json:
    bearer: Json = {"fmStations": [], "amStations": []}
    for label, text in attributes:
        station = int(text.split("0x")[1].split(",")[0], 16)
        if "FM" in label:
            # It shows a code outside the band as it is.
            shown = float(text.split()[-2])
            frequency = round((shown - 87.5) * 10) if 87.5 < shown < 108 else round(shown)
            bearer["fmStations"].append({"stationID": station, "frequency": frequency})
        elif "AM" in label:
            bearer["amStations"].append({"stationID": station})
        else:
            bearer["stationID"] = station
    return bearer


def linkage_line(label: str, item: Any) -> Json:
    if label != BEARER_LINE:
        return {"scid": code(label), "carrierSID": re.findall(r"SID=([-\d.]+)", item)[0],
                "regionalisationFlag": "RegionalizedFlag" in item}
    line = linkage_line(*item.attributes[0])
    if item.type == "SNI_HD":
        line["bearer"] = {"hdRadioBearer": hd_radio(item.attributes[1:])}
    return line


def lines_of(line: Callable[[str, Any], Json]) -> Convert:
    return lambda table: {"version": table.attributes[0][1],
                          "lines": [line(label, item) for label, item in table.attributes[1:]]}


def strings(*keys: str) -> Convert:
    return lambda component: {key: string(text)
                              for key, (_, text) in zip(keys, component.attributes)}


SNI_COMPONENTS: dict[str, tuple[str, Convert]] = {
    "SNI_00": ("serviceInformation", strings("serviceName", "serviceDescription")),
    "SNI_01": ("gst1", gst1),
    "SNI_03": ("gst3", lines_of(
        lambda label, text: {"scid": code(label), "contentDescription": string(text)})),
    "SNI_04": ("gst4", lines_of(coverage_line)),
    "SNI_06": ("tableAccelerator", lambda table: {"version": table.attributes[0][1]}),
    "SNI_07": ("serviceLogo", lambda logo: {"graphicType": logo.graphic_type}),
    "SNI_08": ("sameServiceLinkage", lines_of(linkage_line)),
    "SNI_11": ("freeTextInformation", strings("freeText")),
    "SNI_14": ("gst7", lines_of(lambda label, text: dict(
        zip(("scid", "majorVersion", "minorVersion"), numbers(label + text))))),
    "SNI_33": ("sit1", lines_of(
        lambda label, text: {"scid": code(label), "numberOfMessages": int(text)})),
}


def component_frame(frame: Any, bad_crcs: set[int]) -> Json:
    content = frame.frame_continuation
    value: Json = {"scid": frame.SCID}
    if not content or content.dataCRC in bad_crcs:
        return value
    if content.name == "SNI":
        value["application"] = "sni"
        for parsed in content.components:
            if parsed.type in SNI_COMPONENTS:
                key, convert = SNI_COMPONENTS[parsed.type]
                value.setdefault(key, convert(parsed))
    elif content.components:
        value.update(tisa_messages.grouped(content.components), application=content.name.lower(),
                     groupPriority=getattr(content, "groupPriority", None))
    return value


def stream(frames: list[Any], complaints: list[str]) -> list[Json]:
    """The parser goes on after a wrong data CRC, but says so. What it flags is not delivered."""
    bad_crcs = {int(digits, 16) for text in complaints
                for digits in re.findall(r"data CRC \(actual=\S+ sent=0x(-?\w+)", text)}
    values = []
    for frame in frames:
        body = frame.serviceframe
        if frame.ServiceFrameType == 0 and body.frameCRC not in bad_crcs:
            values.append({"frameType": 0, "services": body.SIDs})
        elif frame.ServiceFrameType == 1:
            values.append({
                "frameType": 1, "sid": body.SID, "encryptionIndicator": body.EncID,
                "componentFrames": [component_frame(each, bad_crcs) for each in body.CompFrames]})
    return values
