"""Undo and redo."""

from __future__ import annotations

import time
from collections import deque

from kin.web.state import State

_PAUSE = 1.5  # seconds; quicker changes by one control are one step


class History:
    def __init__(self) -> None:
        self.past: deque[State] = deque(maxlen=200)
        self.future: list[State] = []
        self._last = ("", 0.0)

    def record(self, before: State, what: str) -> None:
        if not what or what != self._last[0] or time.monotonic() - self._last[1] > _PAUSE:
            self.past.append(before)
        self._last = (what, time.monotonic())
        self.future.clear()

    def step(self, now: State, back: bool) -> State:
        source, target = (self.past, self.future) if back else (self.future, self.past)
        self._last = ("", 0.0)
        if not source:
            return now
        target.append(now)
        return source.pop()
