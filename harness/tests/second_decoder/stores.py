"""The messages that a receiver keeps for one service component.

Times are the text of the JSON form, which sorts in the order of time.
"""
import mmc
import multipart
import pti
from switches import on


class _Entry:
    """One version of a message or a part. A cancellation stays, to keep older versions out."""

    def __init__(self, message, container, arrival):
        self.message = message
        self.version = container["versionID"]
        self.expiry = container.get("messageExpiryTime")
        self.cancelled = container.get("cancelFlag", False)
        self.generated = container.get("messageGenerationTime")
        self.arrival = arrival

    def expired(self, now):
        return self.expiry is not None and now > self.expiry


class _Store:
    def __init__(self):
        self.entries = {}
        self.reset_time = ""

    def reset(self, time):
        """18234-3 9.2.5, 18234-5 5.5.2.5: messages older than the time are no longer valid."""
        self.reset_time = "" if on("reset-acts-once") else time
        self.entries = {key: entry for key, entry in self.entries.items()
                        if not (self.older(entry, time) or on("reset-clears-all"))}

    def older(self, entry, time):
        age = entry.generated or (entry.arrival if on("reset-by-arrival") else None)
        return age is not None and (age <= time if on("reset-takes-equal-time") else age < time)

    def previous(self, key, now):
        entry = self.entries.get(key)
        if entry and entry.expired(now) and not on("expired-versions-remembered"):
            return None
        return entry


class PtiStore(_Store):
    """18234-5 5.1.1 and 5.5.2."""

    def take(self, message, now):
        key, entry = message["messageID"], _Entry(message, message, now)
        entry.cancelled = entry.version == pti.CANCELLED and not on("pti-255-is-a-version")
        if entry.cancelled and on("pti-cancellation-forgotten"):
            self.entries.pop(key, None)
        elif self._supersedes(entry, self.previous(key, now)) and not self.older(
                entry, self.reset_time):
            self.entries[key] = entry

    @staticmethod
    def _supersedes(entry, old):
        if old is None or on("pti-latest-arrival-wins"):
            return True
        if on("pti-versions-wrap") and not entry.cancelled:
            return 0 < (entry.version - old.version) % 256 < 128
        if on("pti-only-next-version") and not entry.cancelled:
            return entry.version == old.version + 1
        return entry.version > old.version or (
            entry.version == old.version and on("same-version-replaces"))

    def live(self, now):
        return [entry.message for entry in self.entries.values()
                if not entry.cancelled and not self._gone(entry, now)]

    @staticmethod
    def _gone(entry, now):
        if on("pti-stop-time-expires") and now > entry.message.get("stopTime", now):
            return True
        if entry.expiry is None:
            return on("pti-needs-expiry")
        if on("pti-deleted-at-expiry") and now == entry.expiry:
            return True
        return entry.expired(now) and not on("pti-expiry-ignored")


class MmcStore(_Store):
    """18234-7 Annex B. An entry's key is its messageID and, for a part, its partID."""

    def older(self, entry, time):
        # B.4.1 tells end-user devices to ignore the generation time.
        if on("reset-by-arrival"):
            return entry.arrival < time
        return super().older(entry, time)

    def take(self, message, now):
        kind, container = mmc.container_of(message)
        key = (container["messageID"], container.get("partID"))
        entry, old = _Entry(message, container, now), self.previous(key, now)
        if on("cancellation-ignored"):
            entry.cancelled = False
        if self.older(entry, self.reset_time) or not self._supersedes(entry, old):
            return
        if kind == mmc.PART and on("early-parts-dropped") and (key[0], None) not in self.entries:
            return
        if old and kind in old.message and old.version == entry.version:
            if not (old.cancelled or on("same-version-replaces")):
                entry.message = {**old.message, kind: container}
        elif old and on("update-merges"):
            entry.message = {**old.message, **message}
        is_update = old and old.version != entry.version and not entry.cancelled
        if is_update and kind == mmc.PART and on("additions-pile-up"):
            self.entries[(*key, old.version)] = old
        self._keep(key, entry)

    def _keep(self, key, entry):
        self.entries.pop(key, None)
        if entry.cancelled and (key[1] is None or on("part-cancels-message")):
            self.entries = {other: kept for other, kept in self.entries.items()
                            if other[0] != key[0]}
        if not (entry.cancelled and on("cancellations-forgotten")):
            self.entries[key] = entry

    @staticmethod
    def _supersedes(entry, old):
        if old is None or on("latest-arrival-wins"):
            return True
        if entry.cancelled and on("any-version-cancels"):
            return True
        if entry.version == old.version:
            # B.4.1: the container may change while the version stays.
            return not on("same-version-ignored")
        if entry.version > old.version:
            return True
        # B.4.1: a lower version has wrapped around if it expires later.
        if on("wrap-only-from-255"):
            return (old.version, entry.version) == (255, 0)
        if on("wrap-on-equal-expiry"):
            return entry.expiry >= old.expiry
        return entry.expiry > old.expiry and not on("no-wrap-around")

    def live(self, now):
        valid = {key: entry.message for key, entry in self.entries.items()
                 if not entry.cancelled and not self._gone(key, entry, now)}
        parts = {}
        for key, message in valid.items():
            if key[1] is not None:
                parts.setdefault(key[0], []).append(message)
        messages = [multipart.combine(message, parts.get(key[0], []))
                    if mmc.MASTER in message else message
                    for key, message in valid.items() if key[1] is None]
        if on("parts-shown-alone"):
            messages += [part for number, some in parts.items() for part in some
                         if (number, None) not in valid]
        return [message for message in messages if message is not None]

    @staticmethod
    def _gone(key, entry, now):
        if on("expiry-ignored") or (key[1] is not None and on("parts-never-expire")):
            return False
        return entry.expired(now) or (on("expires-a-second-early") and now == entry.expiry)
