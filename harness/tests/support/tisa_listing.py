"""Reads the listing that TISA publishes beside a capture, and gives its messages in the JSON form.

A listing is an outline: a heading opens a component or a structure, and `+ name = value` lines
are its attributes. Only names and notations are translated, so every value is TISA's own.
"""
import re

HEADING = r"(?P<heading>\w+) -- \((?:Component ID|DataStructure).*"
# A quoted text runs over line ends and may hold quotes, so it ends where the outline goes on.
TEXT = r'(?:LangCode: \d+, )?"[\s\S]*?"(?=\n +(?:\+ |\w+ -- |---- ))'
ITEM = re.compile(rf"^(?P<indent> +)(?:{HEADING}|\+ (?P<name>[\w ]+?) += (?P<value>{TEXT}|.*))",
                  re.M)
MESSAGE = re.compile(r"^ +(TEC|EAW)message -- .*?\n(.*?---- End )", re.M | re.S)

KEYS = {
    "MMC": "messageManagementContainer",
    "MessageManagementContainer": "messageManagementContainer",
    "Event": "event",
    "DirectCause": "directCause_0",
    "LocationReferencingContainer": "loc",
    "LRC_TMC": "tmcLocationReference",
    "AlertInformation": "alertInfo",
    "LocalisedAlertTextInfo": "alertTextInfo_0",
    "AffectedArea": "affectedArea_0",
    "InformationArea": "informationArea",
    "LRC_OLR": "openLRLocationReference",
    "OLR_PolygonLR": "polygonLocationReference",
    "OLR_RectangleLR": "rectangleLocationReference",
    "OLR_LocationDescription": "locationDescription",
    "delta longitude": "longitude",
    "delta latitude": "latitude",
    "headline": "headLine",
}


def coordinate(degrees):
    """The 24-bit number. The listing shows the inner edge of its step, to five decimals."""
    steps = float(degrees) * 2**24 / 360
    return round(steps + (0.5 if steps > 0 else -0.5))


def value_of(name, text):
    if name in ("longitude", "latitude"):
        return coordinate(text)
    if name == "countryCode":
        return int(text, 16)
    if name == "direction":
        return {"Positive": True, "Negative": False}[text]
    if name == "version":
        major, minor = text.split(".")
        return int(major) << 4 | int(minor)
    if localised := re.fullmatch(r'LangCode: (\d+), "(.*)"', text, re.S):
        return {"languageCode": int(localised[1]), "string": localised[2]}
    if text.startswith('"'):
        return text[1:-1]
    if re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d", text):
        return text.replace(" ", "T") + "Z"
    return int(text.split(":")[0])


def store(parent, name, value):
    key, _, index = KEYS.get(name, name).partition("_")
    if index:
        parent.setdefault(key, []).append(value)
    else:
        parent[key] = value


def read_message(text):
    message = {}
    open_objects = [(-1, message)]
    for item in ITEM.finditer(text):
        indent = len(item["indent"])
        while open_objects[-1][0] >= indent:
            open_objects.pop()
        parent = open_objects[-1][1]
        if item["heading"]:
            child = {}
            store(parent, item["heading"], child)
            open_objects.append((indent, child))
        else:
            store(parent, item["name"], value_of(item["name"], item["value"]))
    return message


def read_messages(listing):
    return [read_message(message[2]) for message in MESSAGE.finditer(listing)]


def sni_lines(sni):
    yield f"Table version = {sni['gst1']['version']}\n"
    yield f"Character table = {sni['gst1']['characterTable']}\n"
    for line in sni["gst1"]["lines"]:
        flag = ", SafetyFlag set" if line["safetyFlag"] else ""
        ids = f"COID={line['contentID']:2}, AID={line['applicationID']:2}"
        yield f"SCID {line['scid']} = ({ids}{flag})"
    for line in sni["gst7"]["lines"]:
        yield (f"SCID {line['scid']} = Specification Version: "
               f"(Major= {line['majorVersion']}, Minor= {line['minorVersion']})")
    for line in sni.get("gst3", {}).get("lines", []):
        yield f"Content SCID {line['scid']} = \"{line['contentDescription']}\""
    if service := sni.get("serviceInformation"):
        yield f"Service Name = \"{service['serviceName']}\""
        yield f"Service Description = \"{service['serviceDescription']}\""


def framing_lines(frame):
    """What a listing says of a frame of the JSON form, apart from its messages."""
    yield f"(SID = {frame['sid']})"
    yield f"EncID={frame['encryptionIndicator']})"
    for part in frame["componentFrames"]:
        yield f"SCID = {part['scid']}\n"
        if "groupPriority" in part:
            yield f"Group priority = {part['groupPriority']}\n"
        if part["application"] == "sni":
            yield from sni_lines(part)
