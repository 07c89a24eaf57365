"""Runs Kin from a checkout, with nothing but Python 3.11 or later.

python3 run.py            open the workbench (further words go to the `kin` command)
python3 run.py test       ruff, mypy and the tests (further words go to pytest)
python3 run.py bench      Kin beside its peers (further words pick the parts)
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = str(HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def run(*command: str) -> None:
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


def install(extra: str) -> None:
    """Installs into .venv, unless that was done for this pyproject.toml already; then it needs no network."""
    stamp = HOME / f"kin-{extra}.stamp"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.is_file() and stamp.read_text() == wanted:
        return
    print("Installing into .venv (only this once)…", flush=True)
    if not Path(PYTHON).exists():
        try:
            venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            shutil.rmtree(HOME, ignore_errors=True)
            sys.exit("This Python cannot make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    run(PYTHON, "-m", "pip", "install", "--quiet", "--editable", f".[{extra}]")
    stamp.write_text(wanted)


def find_chromium() -> None:
    """Leaves the browser's path in KIN_CHROMIUM; where that stays unset, the tests use Playwright's own."""
    names = (os.environ.get("KIN_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    found = next(filter(None, map(shutil.which, names)), None)
    if not found and shutil.which("apt-get") and os.geteuid() == 0:
        subprocess.call(["apt-get", "update", "-qq"])
        subprocess.call(["apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium"])
        found = shutil.which("chromium")
    if found:
        os.environ["KIN_CHROMIUM"] = found
    else:
        run(PYTHON, "-m", "playwright", "install", "chromium")


def main(words: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Kin needs Python 3.11 or later.")
    if words[:1] == ["test"]:
        install("test")
        find_chromium()
        run(PYTHON, "-m", "ruff", "check")
        run(PYTHON, "-m", "ruff", "format", "--check")
        run(PYTHON, "-m", "mypy")
        run(PYTHON, "-c", "import kin.site.build; kin.site.build.cached_site()")
        run(PYTHON, "-m", "pytest", "--numprocesses=2", "--dist=loadfile", *words[1:])
    elif words[:1] == ["bench"]:
        install("bench")
        find_chromium()
        run(PYTHON, "-m", "bench", *words[1:])
    else:
        install("site")
        serving = not words or words[0].startswith("-")
        sys.exit(subprocess.call([PYTHON, "-m", "kin", *["serve"] * serving, *words]))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
