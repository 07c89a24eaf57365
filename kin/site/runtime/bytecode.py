"""Runs inside Pyodide: copies a zip with its modules compiled, which makes importing several times quicker."""

import importlib
import importlib.util
import marshal
import sys
import zipfile

# What the page, PyScript and sympy take from the standard library.
_USED = """asyncio base64 bisect copy csv dataclasses decimal difflib fractions html inspect json logging numbers pkgutil
random shutil string tempfile timeit typing urllib.parse uuid zipfile ctypes hashlib pyodide.code pyodide.ffi.wrappers
pyodide.http pyodide.webloop"""


def compile_zip(only_used: bool) -> None:
    """With `only_used`, for the standard library: bytecode is larger than source, so the rest stays source."""
    for name in _USED.split() if only_used else ():
        importlib.import_module(name)
    used = {str(getattr(module, "__file__", "")).partition(".zip/")[2] for module in list(sys.modules.values())}
    # Flags 0b01: a file that is checked against no source.
    header = importlib.util.MAGIC_NUMBER + (0b01).to_bytes(4, "little") + bytes(8)
    with zipfile.ZipFile("/source.zip") as source, zipfile.ZipFile("/target.zip", "w") as target:
        for name in sorted(source.namelist()):
            data = source.read(name)
            if name.endswith(".py") and (name in used or not only_used):
                # Pyodide's own modules read their docstrings.
                code = compile(data, name, "exec", optimize=0 if "pyodide" in name else 2)
                name, data = name + "c", header + marshal.dumps(code)
            target.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 9)
