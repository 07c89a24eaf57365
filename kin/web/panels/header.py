"""The bar at the top, and the dialogs that it opens."""

from __future__ import annotations

from importlib import import_module

from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Node, h

_DIALOGS = ("gallery",)  # modules in this folder, loaded on first use


def view(app: App) -> Node:
    def rename(text: str) -> None:
        app.edit(app.state.draft.edited(name=text), "name")

    return h(
        "div.bar",
        w.text_box("Name of the arm", app.state.draft.spec.name, rename, placeholder="Unnamed arm", id="name"),
        h(
            "div.actions",
            w.button("Gallery", lambda: app.show(dialog="gallery"), "quiet"),
            w.icon_button("theme", "Switch between light and dark", app.browser.toggleTheme),
        ),
    )


def notice(app: App) -> Node | None:
    if not app.ui.get("notice"):
        return None
    dismiss = w.icon_button("close", "Dismiss", lambda: app.show(notice=""))
    return h("div.banner", w.note(app.ui["notice"], kind="error"), dismiss)


def dialog(app: App) -> Node | None:
    if app.ui.get("dialog") not in _DIALOGS:
        return None
    tree: Node = import_module(f"{__package__}.{app.ui['dialog']}").view(app)
    return tree
