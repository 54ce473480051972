"""Putting a master message and its parts together (18234-7 B.4.3, B.4.4, B.6.3)."""
import mmc
import pki
from switches import on

MANDATORY = 1
REPLACE_TOP_LEVEL, REPLACE_ATTRIBUTES, ADD_INFORMATION = 1, 2, 3


def _replace_top_level(combined, body):
    if on("replace-keeps-surplus"):
        body = {key: item + combined.get(key, [])[len(item):] if isinstance(item, list) else item
                for key, item in body.items()}
    if on("replace-drops-the-rest"):
        return {mmc.MASTER: combined[mmc.MASTER], **body}
    return {**combined, **body}


def _replace_attributes(combined, part, component=pki.MESSAGE):
    """Sub-components of one kind correspond by their position."""
    roles = {key: (child, repeats) for key, child, repeats in component.children.values()}
    merged = dict(combined)
    for key, item in part.items():
        if key not in roles:
            merged[key] = item
        elif key not in combined:
            if on("attribute-update-adds"):
                merged[key] = item
        elif on("attribute-update-shallow") and component is not pki.MESSAGE:
            merged[key] = item
        elif roles[key][1]:
            pairs = [_replace_attributes(old, new, roles[key][0])
                     for old, new in zip(combined[key], item)]
            merged[key] = pairs + combined[key][len(pairs):]
        else:
            merged[key] = _replace_attributes(combined[key], item, roles[key][0])
    return merged


def _add_information(combined, body):
    added = {key: combined.get(key, []) + item if isinstance(item, list) else item
             for key, item in body.items()}
    return {**combined, **added}


def _merger(mode):
    if mode == REPLACE_ATTRIBUTES and not on("attribute-update-replaces"):
        return _replace_attributes
    if mode == ADD_INFORMATION and not on("addition-replaces"):
        return _add_information
    if mode in (REPLACE_TOP_LEVEL, REPLACE_ATTRIBUTES, ADD_INFORMATION):
        return _replace_top_level
    return lambda combined, _body: combined


def _fits(part, master):
    versions = part[mmc.PART].get("masterMessageVersions")
    if not versions or on("master-versions-ignored"):
        return True
    return master["versionID"] in (versions[:1] if on("first-master-version-only") else versions)


def combine(message, parts):
    """The message that a master and its live parts give, or None while it may not be shown."""
    master = message[mmc.MASTER]
    directory = {entry["partID"]: entry["partType"]
                 for entry in master["multiPartMessageDirectory"]}
    parts = [part for part in parts if _fits(part, master) and (
        part[mmc.PART]["partID"] in directory or on("unlisted-parts-merged"))]
    present = {part[mmc.PART]["partID"] for part in parts}
    needed = {part_id for part_id, part_type in directory.items()
              if part_type == MANDATORY or on("all-parts-awaited")}
    if not needed <= present and not on("mandatory-parts-not-awaited"):
        return None
    if on("parts-merged-by-id"):
        parts.sort(key=lambda part: part[mmc.PART]["partID"])
    for part in parts:
        body = {key: item for key, item in part.items() if key != mmc.PART}
        message = _merger(part[mmc.PART]["updateMode"])(message, body)
    return message
