"""A receiver: it takes timed input, and says which messages are live."""
from decoder import Decoder
from stores import MmcStore, PtiStore
from switches import on

STORES = {"pti": PtiStore, "pki": MmcStore}


class Receiver:
    def __init__(self):
        self.decoder = Decoder()
        # By SID, SCID and application: an id is unique only within its service component.
        self.stores = {}
        self.resets = {}

    def take(self, data, now):
        self.decoder.feed(data)
        self.decoder.finish()
        for frame in self.decoder.frames:
            for component in frame.get("componentFrames", []):
                if component.get("application") == "sni":
                    self._reset(frame["sid"], component.get("gst5", {}).get("lines", []))
                for message in component.get("messages", []):
                    self._store(frame["sid"], component["scid"],
                                component["application"]).take(message, now)
        self.decoder.frames.clear()

    def _store(self, sid, scid, application):
        for (other_sid, other_scid, other_application), store in self.stores.items():
            if other_application == application and (
                    other_sid == sid or on("ids-shared-by-services")) and (
                    other_scid == scid or on("ids-shared-by-components")):
                return store
        store = self.stores[sid, scid, application] = STORES[application]()
        if (sid, scid) in self.resets:
            store.reset(self.resets[sid, scid])
        return store

    def _reset(self, sid, lines):
        if on("reset-ignored"):
            return
        for line in lines:
            self.resets[sid, line["scid"]] = line["resetTime"]
            for (other_sid, scid, _), store in self.stores.items():
                if other_sid == sid and (scid == line["scid"] or on("reset-hits-whole-service")):
                    store.reset(line["resetTime"])

    def live(self, now):
        return [{"sid": sid, "scid": scid, "application": application, "message": message}
                for (sid, scid, application), store in self.stores.items()
                for message in store.live(now)]
