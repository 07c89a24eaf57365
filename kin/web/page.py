"""Puts the panels together and opens the first arm."""

from __future__ import annotations

import base64

from kin import gallery, limits
from kin.errors import KinError, quote
from kin.formats import reader
from kin.web.app import App, Region
from kin.web.browser import Browser
from kin.web.panels import header, joints, results, stage, symbols, table
from kin.web.state import State

REGIONS = (
    Region("header", lambda app: (app.state.draft.spec.name,), header.view),
    Region("notice", lambda app: app.ui.get("notice"), header.notice),
    Region("table", lambda app: (app.state.draft, app.ui.get("row")), table.view),
    Region("joints", lambda app: (app.arm, app.state.values, app.ui.get("typing")), joints.view),
    Region("symbols", lambda app: (app.state.draft, app.state.good), symbols.view),
    Region("results", lambda app: (app.state, app.ui, app.jobs.version), results.view),
    Region("stage", stage.reads, stage.view),
    Region("arm", lambda app: (app.state, app.ui, app.jobs.version), stage.scene, on_canvas=True),
    Region("dialog", lambda app: app.ui.get("dialog") and (app.state, app.ui, app.jobs.version), header.dialog),
)


def start(browser: Browser) -> App:
    arm = gallery.FIRST.arm()
    app = App(browser, State.of(arm, gallery.FIRST.q(arm)), REGIONS)
    url = browser.parameter("arm")

    def ready() -> None:
        app.render()
        browser.setAttribute("kin", "ready")

    def failed(reason: str) -> None:
        app.show(notice=f"The arm at {quote(url, 200)} did not open, so this is another arm. {reason}")
        ready()

    def fetched(data: str) -> None:
        try:
            app.open(State.of(reader.parse(base64.b64decode(data).decode("utf-8-sig", "replace"))))
        except KinError as error:
            failed(str(error))
        else:
            ready()

    app.handlers["fetch"] = {"done": fetched, "failed": failed}
    if url:
        browser.fetchFile(url, limits.FILE_BYTES)
    else:
        ready()
    return app
