"""The Frames tab: what comes before the table. Each of its views is a module here, with a `view` and an `own_scene`."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

from kin.drawing import shapes
from kin.drawing.shapes import Shape
from kin.errors import KinError
from kin.geometry.transform import IDENTITY
from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Node, h

_VIEWS = {
    "transform": "Transform",
    "rotation": "Rotation",
    "equality": "Equal?",
    "equations": "Equations",
    "axes": "From axes",
}


def _current(app: App) -> ModuleType:
    return import_module(f"{__name__}.{app.choice('frames.view', _VIEWS)}")


def view(app: App) -> Node:
    chosen = app.choice("frames.view", _VIEWS)
    return h(
        "div.stack",
        w.toolbar(w.segments("Topic", _VIEWS, chosen, app.setter("frames.view"))),
        h("div.stack.roomy", *_current(app).view(app), key=chosen),
    )


def own_scene(app: App) -> list[Shape]:
    """In place of the arm."""
    try:
        return list(_current(app).own_scene(app))
    except KinError:
        return shapes.frame(IDENTITY, 1, "")
