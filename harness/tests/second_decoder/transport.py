"""Finding transport frames in a byte stream that arrives in pieces (18234-2 7.2.1, 7.3)."""
from switches import on
from wire import crc_holds

SYNC = b"\xff\x0f"
HEADER = 7
COVERED = 11
WAIT, FALSE_SYNC = "wait", "false sync"


class Framer:
    """Calls deliver(frame_type, service_frame) for each frame, and complain(text) for damage."""

    def __init__(self, deliver, complain):
        self.deliver = deliver
        self.complain = complain
        self.buffer = b""
        self.position = 0
        self.lost = False

    def feed(self, chunk):
        self.buffer = self.buffer[self.position:] + chunk
        self.position = 0
        self._scan(ended=False)
        left = len(self.buffer) - self.position
        if left == 1 and on("sync-split-lost") or left > 1 and on("frame-split-lost"):
            self.position = len(self.buffer)

    def finish(self):
        self._scan(ended=True)

    def _scan(self, ended):
        while not self.lost and self._find_sync():
            outcome = self._examine(ended)
            if outcome is WAIT and not ended:
                return
            if outcome is WAIT:
                self._end_in_frame()
            elif outcome is FALSE_SYNC:
                self.complain("no valid frame follows a sync word")
                self._pass_false_sync()
            else:
                frame_type = self.buffer[self.position + HEADER - 1]
                self.position += HEADER + len(outcome)
                self.deliver(frame_type, outcome)

    def _find_sync(self):
        """Moves to the next sync word, or else keeps only a byte that may begin one."""
        buffer, start = self.buffer, self.position
        found = buffer.find(SYNC, start)
        while found > 0 and on("sync-overlap-missed") and self._follows_odd_run(found):
            found = buffer.find(SYNC, found + 2)
        tail = len(buffer) - buffer.endswith(SYNC[:1])
        self.position = found if found >= 0 else max(start, tail)
        gap = buffer[start:self.position]
        if gap.strip(b"\0"):
            self.complain("bytes between frames are not padding")
            self.lost = on("garbage-ends-stream")
        elif gap:
            self.lost = on("padding-ends-stream")
        return found >= 0 and not self.lost

    def _follows_odd_run(self, found):
        """A search that swallows the byte after each FF misses a sync word after an odd run."""
        before = self.buffer[self.position:found]
        return (len(before) - len(before.rstrip(SYNC[:1]))) % 2 == 1

    def _length(self):
        field = self.buffer[self.position + 2:self.position + 4]
        return int.from_bytes(field, "big", signed=on("field-length-signed"))

    def _header_holds(self, length):
        """Whether the header CRC is right, or WAIT. 7.3.3: its range shrinks for short frames."""
        buffer, start = self.buffer, self.position
        end = start + HEADER + min(length, COVERED)
        if length < 0:
            return False
        if on("header-crc-past-short-frame"):
            end = start + HEADER + COVERED
        if len(buffer) < end:
            return WAIT
        return on("header-crc-unchecked") or crc_holds(
            buffer[start:start + 4] + buffer[start + 6:end], buffer[start + 4:start + 6])

    def _examine(self, ended):
        """The service frame at the sync word, or WAIT, or FALSE_SYNC."""
        start = self.position + HEADER
        if len(self.buffer) < start:
            return WAIT
        length = self._length()
        holds = self._header_holds(length)
        if holds is not True:
            return holds or FALSE_SYNC
        if len(self.buffer) < start + length:
            return WAIT
        frame = self.buffer[start:start + length]
        if on("splits-at-sync-words") and SYNC in frame:
            return FALSE_SYNC
        if on("frame-buffer-4096") and length > 4096:
            return FALSE_SYNC
        if on("third-sync-step") or on("third-sync-step-waits"):
            return self._third_step(start + length, ended) or frame
        return frame

    def _third_step(self, end, ended):
        """7.3.5 c: what stands against the frame that ends there, if anything."""
        following = self.buffer[end:end + 2]
        if len(following) < 2 and (not ended or on("third-sync-step-waits")):
            return WAIT
        allowed = (SYNC, b"\0\0", b"\0\xff")
        return None if any(pair.startswith(following) for pair in allowed) else FALSE_SYNC

    def _pass_false_sync(self):
        if on("false-sync-length-trusted"):
            step = HEADER + self._length()
        else:
            step = HEADER if on("false-sync-skips-header") else len(SYNC)
        self.position = min(self.position + step, len(self.buffer))

    def _end_in_frame(self):
        """The input ends before this frame does. The standard leaves open what comes of it."""
        self.complain("the input ends inside a frame")
        start = self.position + HEADER
        is_frame = len(self.buffer) >= start and self._header_holds(self._length()) is True
        if is_frame and on("cut-frame-salvaged"):
            self.deliver(self.buffer[start - 1], self.buffer[start:start + self._length()])
        if is_frame and not on("cut-frame-searched"):
            self.position = len(self.buffer)
        else:
            self.position += len(SYNC)
