"""Runs inside Pyodide: copies a zip with each module compiled, which makes importing several times quicker."""

import importlib.util
import marshal
import zipfile

if __name__ == "__main__":
    # Flags 0b01: a file that is checked against no source.
    HEADER = importlib.util.MAGIC_NUMBER + (0b01).to_bytes(4, "little") + bytes(8)
    with zipfile.ZipFile("/source.zip") as source, zipfile.ZipFile("/target.zip", "w") as target:
        for name in sorted(source.namelist()):
            data = source.read(name)
            if name.endswith(".py"):
                name, data = name + "c", HEADER + marshal.dumps(compile(data, name, "exec", optimize=2))
            target.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 9)
