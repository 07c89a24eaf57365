"""The entry point that PyScript runs: it joins the page to the browser."""

from js import kinBrowser
from pyodide.ffi import create_proxy

from kin.web import page

kinBrowser.connect(create_proxy(page.start(kinBrowser).dispatch))
