"""`kin serve` and `kin build`."""

from __future__ import annotations

import argparse
import contextlib
import threading
from functools import partial
from pathlib import Path
from typing import Any

say = partial(print, flush=True)


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("serve", help="open the workbench, building it first if need be")
    parser.add_argument("--port", type=int, help="default: the first free one from 8000")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.set_defaults(run=serve)
    parser = commands.add_parser("build", help="write a site that any static server can serve")
    parser.add_argument("out", metavar="OUT", type=Path, help="a new or empty folder, or an earlier build")
    parser.add_argument(
        "--add",
        type=Path,
        nargs="+",
        action="extend",
        default=[],
        metavar="PATH",
        help="your own arms and exercises: files or folders",
    )
    parser.add_argument("--zip", action="store_true", help="also write OUT.zip")
    parser.set_defaults(run=build)


def serve(arguments: argparse.Namespace) -> None:
    import webbrowser

    from kin.site.build import cached_site
    from kin.site.serve import server

    with server(cached_site(say), arguments.port) as running:
        url = f"http://127.0.0.1:{running.server_port}/"
        say(f"Kin is at {url} (Ctrl+C stops it)")
        if not arguments.no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt):
            running.serve_forever()


def build(arguments: argparse.Namespace) -> None:
    from kin.site.build import archive, build

    build(arguments.out, say, arguments.add)
    say(f"The site is in {arguments.out}.")
    if arguments.zip:
        archive(arguments.out, target := Path(f"{arguments.out.resolve()}.zip"))
        say(f"Its zip is {target}.")
