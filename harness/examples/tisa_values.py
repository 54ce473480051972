"""The values of TISA's parser, most of which it keeps as the text that it prints."""
import re
from datetime import datetime
from typing import Any, Callable

Json = dict[str, Any]
Convert = Callable[[Any], Any]


def numbers(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"-?\d+", text)]


def same(value: Any) -> Any:
    return value


def code(text: str) -> int:
    """From "5: impassability"."""
    return numbers(text)[0]


def string(quoted: str) -> str:
    return quoted[1:-1]


def localised(text: str) -> Json:
    language, _, quoted = text.partition(", ")
    return {"languageCode": code(language), "string": string(quoted)}


def time(value: Any) -> Any:
    """The parser gives -1 for a time that is cut short."""
    return value.strftime("%Y-%m-%dT%H:%M:%SZ") if isinstance(value, datetime) else value


def named_numbers(text: str) -> Json:
    """From "<TimeInterval>: days:2, hours:3"."""
    return {key: int(digits) for key, digits in re.findall(r"(\w+):(\d+)", text)}


PRIMITIVES: dict[str, Convert] = {
    **dict.fromkeys(("IntUnTi", "IntUnLi", "IntUnLo", "IntUnLoMB", "IntSiTi", "IntSiLi", "IntSi24",
                     "IntSiLoMB", "DistanceMetres", "Weight", "Velocity", "ServiceIdentifier"),
                    same),
    "DateTime": time,
    "ShortString": string,
    "LongString": string,
    "LocalisedShortString": localised,
    "LocalisedLongString": localised,
    "BitArray": lambda bits: [number for number, is_set in enumerate(bits.options) if is_set],
    "DaySelector": lambda text: {day.lower(): True for day in text.split(" or ") if day},
    "TimeInterval": named_numbers,
    "TimePoint": lambda text: {key.removesuffix("s"): number
                               for key, number in named_numbers(text).items()},
}
