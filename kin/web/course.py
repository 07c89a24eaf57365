"""The exercise that is open, what it and the address hide, and the student's progress."""

from __future__ import annotations

import contextlib
import json
import math
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from kin.arm import Arm
from kin.errors import KinError
from kin.formats.armfile import as_object, load_json
from kin.web.app import App
from kin.web.state import State

if TYPE_CHECKING:
    from kin.tutor.exercises import Exercise

_PROGRESS = "kin.progress."


@lru_cache(maxsize=2)
def _read(text: str) -> Exercise | None:
    from kin.tutor import exercises

    with contextlib.suppress(KinError):
        return exercises.from_json(load_json(text))
    return None


def exercise(app: App) -> Exercise | None:
    return _read(app.input("exercise")) if app.input("exercise") else None


def state_for(own: Exercise) -> State:
    from kin.tutor import exercises

    arm = Arm(own.spec)
    state = State.of(arm).with_inputs({"exercise": json.dumps(exercises.to_json(own)), "tab": "check"})
    # At zero, links line up and slides are drawn in, which hides the arm's shape.
    spans = map(state.arm._kinematics.span, range(len(arm.joints)))
    wanted = [
        math.radians((60, 30, -45)[i % 3]) if j.turns else high / 2
        for i, (j, (_, high)) in enumerate(zip(arm.joints, spans))
    ]
    return state.with_q(
        [rest if j.nearest_allowed(v) is None else v for j, v, rest in zip(arm.joints, wanted, state.q)]
    )


def is_hidden(app: App, panel: str) -> bool:
    own = exercise(app)
    return bool(own and panel in own.hidden) or bool(app.panels and panel not in app.panels)


def is_read_only(app: App) -> bool:
    return app.read_only or exercise(app) is not None


def solved(app: App, key: str) -> set[int]:
    return {int(word) for word in app.browser.kept(_PROGRESS + key).split() if word.isdecimal()}


def record(app: App, key: str, number: int) -> None:
    app.browser.keep(_PROGRESS + key, " ".join(map(str, sorted(solved(app, key) | {number}))))


def added(app: App) -> Mapping[str, Any]:
    """The "arms" and "exercises" that the teacher built into this site."""
    return as_object(load_json(app.browser.course() or "{}"), "The course")
