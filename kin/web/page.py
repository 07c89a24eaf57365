"""Puts the panels together and opens the first arm."""

from __future__ import annotations

from kin import gallery
from kin.web import opening
from kin.web.app import App, Region
from kin.web.browser import Browser
from kin.web.panels import header, joints, results, stage, symbols, table
from kin.web.state import State


def _everything(app: App) -> object:
    return app.state, app.ui, app.jobs.version


REGIONS = (
    Region(
        "header", lambda app: (app.state.draft.spec.name, bool(app.history.past), bool(app.history.future)), header.view
    ),
    Region("notice", lambda app: (app.ui.get("notice"), app.shelf.working, app.ui.get("told")), header.notice),
    Region("table", lambda app: (app.state.draft, app.ui.get("row"), app.input("exercise")), table.view),
    Region("joints", lambda app: (app.arm, app.state.values, app.ui.get("typing"), app.ui.get("all")), joints.view),
    Region("symbols", lambda app: (app.state.draft, app.state.good, app.input("exercise")), symbols.view),
    Region("results", results.reads, results.view),
    Region("stage", stage.reads, stage.view),
    Region("arm", _everything, stage.scene, on_canvas=True),
    Region(
        "cloud",
        lambda app: (app.arm, app.state.is_current, app.state.inputs, app.jobs.version),
        stage.cloud,
        on_canvas=True,
    ),
    Region("dialog", lambda app: app.ui.get("dialog") and _everything(app), header.dialog),
)


def start(browser: Browser) -> App:
    arm = gallery.FIRST.arm()
    app = App(browser, State.of(arm, gallery.FIRST.q(arm)), REGIONS)
    opening.connect(app)
    opening.first_arm(app)
    return app
