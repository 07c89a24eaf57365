"""A slider and a number box for each joint."""

from __future__ import annotations

import math

from kin.arm import Arm
from kin.chain.build import read_value
from kin.chain.model import Joint
from kin.chain.units import from_radians, to_radians
from kin.chain.writing import brief, tidy
from kin.errors import KinError
from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Handler, Node, h


def shown(arm: Arm, joint: Joint, value: float) -> float:
    """A joint's value in the arm's own unit."""
    return from_radians(value, arm._spec.angles) if joint.turns else value


def held(arm: Arm, joint: Joint, value: float) -> float:
    return to_radians(value, arm._spec.angles) if joint.turns else value


def unit_sign(arm: Arm, turns: bool) -> str:
    return {"deg": "°", "rad": "rad"}[arm._spec.angles] if turns else arm._spec.length_unit


def slider(arm: Arm, index: int, value: float, slide: Handler, **more: object) -> Node:
    joint = arm.joints[index]
    low, high = arm._kinematics.span(index)
    if joint.turns and not low <= value <= high and low <= low + (value - low) % math.tau <= high:
        value = low + (value - low) % math.tau
    low, high = tidy(shown(arm, joint, low)), tidy(shown(arm, joint, high))
    step = 10.0 ** math.floor(math.log10((high - low or 1) / 100))
    return h(
        "input",
        type="range",
        min=low,
        max=high,
        step="any",
        data_step=step,
        value=shown(arm, joint, value),
        on_input=slide,
        **more,
    )


def view(app: App) -> Node:
    rows = [_row(app, index, value) for index, value in enumerate(app.state.q)]
    return h(
        "div.stack",
        h("h2", "Joints"),
        *rows or [w.hint("Write a name such as q1 in a θ or d cell to add one.")],
    )


def _row(app: App, index: int, value: float) -> Node:
    arm, joint = app.arm, app.arm.joints[index]
    angles = arm._spec.angles if joint.turns else None
    typing, _, typed = app.ui.get("typing", "").partition("=")
    problem = ""

    def move(to: float) -> None:
        app.stop_animation()
        app.change(app.state.with_joint(index, to), f"joint.{index}")

    def slide(text: str) -> None:
        app.show(typing="")
        move(held(arm, joint, float(text)))

    def read(text: str) -> float | str:
        try:
            return read_value(text, angles)
        except KinError as error:
            return f"{joint.name}: {error}"

    def type_in(text: str) -> None:
        app.show(typing=f"{index}={text}")
        if isinstance(number := read(text), float):
            move(number)

    if typing != str(index):
        typed = brief(shown(arm, joint, value), 3 if angles == "deg" else 4)
    elif isinstance(outcome := read(typed), str) and typed.strip() not in ("", "-", "."):
        problem = outcome
    warning = not problem and joint.nearest_allowed(value) is None
    return h(
        "div.joint",
        w.symbol(joint.name),
        slider(arm, index, value, slide, data_joint=joint.name, aria_label=f"{joint.name} slider"),
        w.text_box(
            f"{joint.name} value", typed, type_in, problem, on_blur=lambda _: None if problem else app.show(typing="")
        ),
        h("span.unit", unit_sign(arm, joint.turns)),
        w.note(problem, kind="error") if problem else None,
        w.note(f"{joint.name} is outside its limits.", kind="warning") if warning else None,
        key=joint.name,
    )
