"""The gallery of ready-made arms."""

from __future__ import annotations

from functools import cache, partial

from kin import gallery
from kin.arm import Arm
from kin.chain.spec import JointSpec, Row, Spec
from kin.formats import armfile
from kin.web import course
from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Handler, Node, h
from kin.web.panels import mine
from kin.web.state import State

_arm = cache(gallery.Entry.arm)


def _tile(picture: str, name: str, about: str, choose: Handler) -> Node:
    image = h("img", src=f"{picture}.svg", alt="", width=240, height=160)
    return h("button.tile", image, h("strong", name), h("span", about), type="button", on_click=choose)


def view(app: App) -> Node:
    def choose(entry: gallery.Entry, _: str) -> None:
        app.open(State.of(_arm(entry), entry.q(_arm(entry))).with_inputs({"tab": app.input("tab")}))

    def from_axes(example: gallery.FromAxes, _: str) -> None:
        from kin.web.panels.frames.axes import example_state

        app.open(example_state(example))

    def from_course(data: object, _: str) -> None:
        app.open(State.of(Arm(armfile.from_json(data))))

    def tile(entry: gallery.Entry) -> Node:
        arm = _arm(entry)
        kinds = "".join(joint.kind for joint in arm.joints)
        return _tile(f"gallery/{entry.id}", arm.name, f"{kinds} · {arm.convention or 'moves'}", partial(choose, entry))

    def blank() -> None:
        app.open(State.of(Arm(Spec("standard", (Row(a="1", theta="q1"),), joints=(JointSpec("q1"),)))))

    groups = [
        h(
            "section",
            h("h3", group),
            h("div.tiles", *(tile(e) for e in gallery.ENTRIES.values() if e.group == group)),
        )
        for group in dict.fromkeys(entry.group for entry in gallery.ENTRIES.values())
    ]
    examples = (
        _tile(f"gallery/{key}", e.name, "".join(joint[0] for joint in e.joints), partial(from_axes, e))
        for key, e in gallery.FROM_AXES.items()
    )
    groups.append(h("section", h("h3", "From joint axes"), h("div.tiles", *examples)))
    if added := course.added(app).get("arms"):
        tiles = (
            _tile(f"course/{key}", data["name"], data.get("convention", "moves"), partial(from_course, data))
            for key, data in added.items()
        )
        groups.insert(0, h("section", h("h3", "For this course"), h("div.tiles", *tiles)))
    start = w.toolbar(
        w.button("Exercises", lambda: app.show(dialog="problems")),
        w.button("Start an empty table", blank, glyph="plus"),
        w.button("Save a copy of this arm", lambda: mine.save_copy(app), glyph="copy"),
    )
    return w.dialog("Gallery", lambda: app.show(dialog=""), start, mine.view(app), *groups, kind="large")
