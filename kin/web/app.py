"""The page at work: it holds the state, passes events to their handlers and redraws what they changed."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from kin.arm import Arm
from kin.errors import KinError
from kin.web.browser import Browser
from kin.web.dom import Handler
from kin.web.draft import Draft
from kin.web.history import History
from kin.web.jobs import Jobs
from kin.web.shelf import Shelf, new_id
from kin.web.state import State

_ONLY_LOOKING = ("tab", "large", "animation")  # not steps to undo


class Region(NamedTuple):
    """A part of the page, or a layer of the canvas. It is drawn again only when what it `reads` has changed."""

    name: str
    reads: Callable[[App], object]
    view: Callable[[App], Any]
    on_canvas: bool = False


class App:
    def __init__(self, browser: Browser, state: State, regions: Sequence[Region]) -> None:
        self.browser = browser
        self.state = state
        self.ui: Mapping[str, str] = {}  # what is not worth keeping: the focused cell, the open dialog
        self.jobs = Jobs(browser)
        self.embedded = bool(browser.parameter("embed"))
        self.read_only = bool(browser.parameter("readonly"))
        self.panels = browser.parameter("panels").replace(",", " ").split()  # all of them, if none is named
        self.history = History()
        self.shelf = Shelf(browser)
        self.regions = regions
        self.handlers: dict[str, Mapping[str, Handler]] = {
            "app": {
                "job": self.jobs.receive,
                "frame": self._frame,
                "save": lambda _: self.save(),
                "undo": lambda _: self.undo(True),
                "redo": lambda _: self.undo(False),
            }
        }
        self._drawn: dict[str, object] = {}
        self._animation: tuple[float, float, Callable[[float], None]] | None = None

    @property
    def arm(self) -> Arm:
        return self.state.arm

    def change(self, state: State, what: str = "", own: bool = False) -> None:
        """`what` names the control that made the change. With `own`, it is work that belongs on the shelf."""
        if what.partition(".")[0] not in _ONLY_LOOKING:
            self.history.record(self.state, what)
        self.state = replace(state, home=new_id()) if own and not state.home else state
        self.browser.saveSoon()

    def edit(self, draft: Draft, what: str = "") -> None:
        self.stop_animation()
        self.change(self.state.with_draft(draft), what, own=True)

    def open(self, state: State, own: bool = False) -> None:
        """Puts another arm on the bench; with `own`, as a new one of the user's."""
        self.stop_animation()
        self.save()
        self.change(replace(state, home="") if own else state, own=own)
        self.ui = {"opened": new_id()}

    def undo(self, back: bool) -> None:
        self.stop_animation()
        self.save()
        self.state = self.history.step(self.state, back)
        self.show(typing="")
        self.browser.saveSoon()

    def save(self) -> None:
        self.state = self.shelf.save(self.state)

    def input(self, name: str, default: str = "") -> str:
        return self.state.inputs.get(name, default)

    def choice(self, name: str, options: Mapping[str, object]) -> str:
        """An input that must be one of the options; the first, if it is not."""
        return self.input(name) if self.input(name) in options else next(iter(options))

    def setter(self, name: str) -> Handler:
        """For a choice of what to look at."""
        return lambda text: self.change(self.state.with_inputs({name: text}), name)

    def typist(self, name: str) -> Handler:
        """For text that the user would not want to type again."""
        return lambda text: self.change(self.state.with_inputs({name: text}), name, own=True)

    def show(self, **changes: str) -> None:
        self.ui = {**self.ui, **changes}

    def animate(self, seconds: float, step: Callable[[float], None]) -> None:
        """Calls `step` once a frame with the share of the time that has passed, and last with 1."""
        self.stop_animation()
        self._animation = (time.monotonic(), seconds, step)
        self.browser.requestFrame()

    def stop_animation(self) -> None:
        """Jumps to the end of the running animation."""
        if self._animation:
            step, self._animation = self._animation[2], None
            step(1.0)

    def _frame(self, _: str) -> None:
        if self._animation:
            began, seconds, step = self._animation
            if time.monotonic() - began >= seconds:
                self.stop_animation()
            else:
                step((time.monotonic() - began) / seconds)
                self.browser.requestFrame()

    def dispatch(self, region: str, handler: str, value: str) -> None:
        try:
            if handler in self.handlers.get(region, {}):
                self.handlers[region][handler](value)
        except KinError as error:
            self.browser.toast(str(error))
        self.render()

    def render(self) -> None:
        for region in self.regions:
            reads = region.reads(self)
            if region.name not in self._drawn or self._drawn[region.name] != reads:
                self._drawn[region.name] = reads
                self._draw(region)
        self.jobs.schedule()

    def _draw(self, region: Region) -> None:
        handlers: dict[str, Handler] = {}

        def numbered(handler: Handler) -> str:
            handlers[str(len(handlers))] = handler
            return str(len(handlers) - 1)

        text = json.dumps(region.view(self), default=numbered, check_circular=False)
        self.handlers[region.name] = handlers
        (self.browser.draw if region.on_canvas else self.browser.render)(region.name, text)
