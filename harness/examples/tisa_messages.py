"""From the TEC, TFP and EAW messages of TISA's parser to the JSON form."""
import re
from typing import Any

from tisa_values import Convert, Json, code, localised, numbers, string, time

OMITS = [
    # It parses these and then discards them.
    "restrictionLocation", "segmentLocation",
    # It steps over these.
    "flowPolygonObject", "flowStatus", "mmcMasterMessage", "mmcMessagePart",
]

# By the parser's type or name of a component: our key, and whether it repeats.
COMPONENTS = {
    **dict.fromkeys(("TEC", "TFP", "EAW"), ("messages", True)),
    "MMC_component": ("messageManagementContainer", False),
    "TEC_Event": ("event", False),
    "TEC_DirectCause": ("directCause", True),
    "TEC_LinkedCause": ("linkedCause", True),
    "TEC_Advice": ("advice", True),
    "TEC_Restriction": ("vehicleRestriction", True),
    "TEC_DiversionRoute": ("diversionRoute", True),
    "TEC_TemporarySpeedLimit": ("temporarySpeedLimit", True),
    "TFP_FlowMatrix": ("flowMatrix", True),
    "TFP_FlowVector": ("vectors", True),
    "EAW_AlertInformation": ("alertInfo", False),
    "EAW_LocalisedAlertTextInfo": ("alertTextInfo", True),
    "EAW_AlertInfoParameters": ("alertParameters", True),
    "EAW_Resource": ("resource", True),
    "EAW_CrossLinkage": ("crossLinkage", False),
    "AffectedArea": ("affectedArea", True),
    "InformationArea": ("informationArea", False),
    "LocationReferencingContainer": ("loc", False),
    "LRC_TMC": ("tmcLocationReference", False),
    "LRC_ETL": ("extendedTMCLocationReference", False),
    "LRC_GLR": ("geographicLocationReference", False),
    "LRC_OLR": ("openLRLocationReference", False),
    "OLR_GeoCoordinateLR": ("geoCoordinateLocationReference", False),
    "OLR_CircleLR": ("circleLocationReference", False),
    "OLR_PolygonLR": ("polygonLocationReference", False),
    "OLR_RectangleLR": ("rectangleLocationReference", False),
    "OLR_LocationDescription": ("locationDescription", False),
}

# Our keys, by the parser's name of an attribute or by its class's type and that name.
KEYS = {
    "Tendency": "tendency",
    "laneRestriction": "laneRestrictionType",
    "unverifiedinformation": "unverifiedInformation",
    "COID": "coid",
    "SID": "originatorSID",
    "TemporarySpeedLimitSection": "speedLimitSection",
    "section": "vectorSections",
    "flowVectorSpatialResolution": "spatialResolutionVector",
    "headline": "headLine",
    "preciseTMCInformation": "preciseTMCInfo",
    "geographicBoundingCircleSector": "geographicBoundingSector",
    "adjacentRoadSideDescriptor": "adjacentRoadDescriptor",
    "delta longitude": "longitude",
    "delta latitude": "latitude",
    "GLR_WGS84coordinate.WGS84longitude": "longitude",
    "GLR_WGS84coordinate.WGS84latitude": "latitude",
    "ETL_WGS84coordinate.WGS84longitude": "wgs84Longitude",
    "ETL_WGS84coordinate.WGS84latitude": "wgs84Latitude",
}


def flow_section(section: Json) -> Json:
    return {"spatialOffset": section["spatialOffset"],
            "status": {key: section[key] for key in ("los", "averageSpeed", "delay")},
            "spatialResolutionSection": section["spatialResolution"]}


def version_byte(text: str) -> int:
    major, minor = numbers(text)
    return major << 4 | minor


# By our key, the values whose form does not tell how to read them.
CONVERTERS: dict[str, Convert] = {
    **dict.fromkeys(("countryCode", "extendedCountryCode"), lambda digits: int(digits, 16)),
    **dict.fromkeys(("derefURI", "digest"), lambda text: text.encode("latin-1").hex()),
    **dict.fromkeys(("version", "specVersionID"), version_byte),
    "distanceAccuracy": ["100m", "500m", "1Km", "more than 1Km"].index,
    "vectorSections": flow_section,
}

BOOLEANS: Json = {"True": True, "Positive": True, "Negative": False,
                  "True (Exit)": True, "False (Entry)": False}


def plain(item: Any) -> Any:
    if hasattr(item, "attributes"):
        return record(item)
    if not isinstance(item, str):
        return time(item)
    if item.startswith('"'):
        return string(item)
    if item.startswith("LangCode"):
        return localised(item)
    return code(item) if re.match(r"-?\d+: ", item) else BOOLEANS.get(item, item)


def grouped(children: list[Any]) -> Json:
    value: Json = {}
    for child in children:
        name = child.type if child.type in COMPONENTS else child.name
        key, repeats = COMPONENTS.get(name, ("", False))
        if repeats:
            value.setdefault(key, []).append(record(child))
        elif key:
            value.setdefault(key, record(child))
    return value


def record(parsed: Any) -> Json:
    children = getattr(parsed, "subcomponents", [])
    if parsed.type == "OLR_PolygonLR":
        value = {"holes": [record(child) for child in children if child.type == parsed.type]}
    else:
        value = grouped(children)
    for label, item in parsed.attributes:
        # The items of a list are numbered, as in "freeText_0".
        name, _, index = (item.name if label == "_complex_" else label).partition("_")
        key = KEYS.get(name) or KEYS.get(f"{parsed.type}.{name}", name)
        if key == "locationTableVersion":
            value[key] = parsed.locationTableVersion
        elif key and (index or key == "linkedTPEGMessage"):
            value.setdefault(key, []).append(CONVERTERS.get(key, plain)(item))
        elif key:
            value[key] = CONVERTERS.get(key, plain)(item)
    return value
