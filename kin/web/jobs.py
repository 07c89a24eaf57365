"""Slow work, handed to the worker. A result is filed under its whole request, so it cannot pass for another's."""

from __future__ import annotations

import json
import time
from dataclasses import dataclass
from typing import Any, Literal

from kin import limits
from kin.web.browser import Browser

_KEPT = 12
_PATIENCE = 2.0  # seconds for which an outdated job may hold up a wanted one; restarting costs about as much


@dataclass
class Job:
    status: Literal["running", "done", "failed", "cancelled"] = "running"
    result: Any = None
    message: str = "Starting…"
    fraction: float | None = None


class Jobs:
    def __init__(self, browser: Browser) -> None:
        self.browser = browser
        self.known: dict[str, Job] = {}
        self.wanted: dict[str, str] = {}  # request to the bundle it needs, as of the last render
        self.running: str | None = None
        self.since: float | None = None  # when the running job got past loading
        self.version = 0

    def get(self, name: str, arguments: dict[str, Any], needs: str = "") -> tuple[str, Job]:
        """The request and its job, which `schedule` starts if it is new."""
        request = json.dumps([name, arguments])
        self.known[request] = job = self.known.pop(request, None) or Job()
        self.wanted[request] = needs
        for old in list(self.known)[:-_KEPT]:
            del self.known[old]
        return request, job

    def schedule(self) -> None:
        waiting = [request for request in self.wanted if self.known.get(request, Job("done")).status == "running"]
        if not waiting or self.running in waiting:
            return
        if self.running is not None:
            if self.since is None or time.monotonic() - self.since < _PATIENCE:
                return
            self.browser.stopJob()
        self.running, self.since = waiting[0], None
        self.browser.startJob(self.running, self.wanted[self.running])

    def cancel(self, request: str) -> None:
        if self.running is not None:
            self.browser.stopJob()
        self.running = self.since = None
        self.known[request] = Job("cancelled")
        self.version += 1

    def retry(self, request: str) -> None:
        self.known.pop(request, None)
        self.version += 1

    def receive(self, text: str) -> None:
        """A message from the worker about the running job."""
        message = json.loads(text)
        job = self.known.get(self.running or "") or Job()
        if message["status"] == "running":
            job.message, job.fraction = message["message"], message.get("fraction")
            if not message.get("loading"):
                self.since = self.since or time.monotonic()
        elif message["status"] == "alive":
            if not self.running or self.since is None or time.monotonic() - self.since < limits.JOB_SECONDS:
                return
            self.browser.stopJob()
            job.status, job.message = (
                "failed",
                f"This was stopped after {limits.JOB_SECONDS} seconds. It is too large to work out here.",
            )
            self.running = None
        else:
            job.status, job.result, job.message = (
                message["status"],
                message.get("result"),
                message.get("message", ""),
            )
            self.running = None
        self.version += 1
