import re
import subprocess
import sys
import urllib.request
import venv

import numpy as np
import pytest
from support import ROOT, arm_data, arm_path, reference_pose

from kin.cli import main


def fk(capsys, name, *words):
    assert main(["fk", str(arm_path(name)), *words]) == 0
    return capsys.readouterr().out


def test_numbers(capsys):
    printed = re.findall(r"-?\d\.\d+", fk(capsys, "scara", "-q", "-30", "-pi/2", "0.1"))
    expected = reference_pose(arm_data("scara"), [-np.pi / 6, -np.pi / 2, 0.1])
    np.testing.assert_allclose(list(map(float, printed)), expected.flat, atol=1e-4)
    assert fk(capsys, "scara", "--entry", "1", "4", "--set", "L1=2") == "2.2500\n"


def test_formulas(capsys):
    assert fk(capsys, "spatial-3r", "--symbolic", "--short", "--entry", "1", "4") == "c1*(l3*c2 + l4*c23)\n"
    assert fk(capsys, "spatial-3r", "--symbolic", "--links", "--latex").count(r"\begin{bmatrix}") == 4


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["-q", "1"], "Expected 3"), (["--end", "9"], "no frame"), (["--set", "x=1"], "no constant")],
)
def test_errors(capsys, words, cause):
    assert main(["fk", str(arm_path("scara")), *words]) == 2
    assert cause in capsys.readouterr().err


def test_build_leaves_other_peoples_folders_alone(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert main(["build", str(tmp_path)]) == 2
    assert "not a Kin site" in capsys.readouterr().err
    assert (tmp_path / "index.html").read_text() == "mine"


def test_installed_from_a_git_url_it_works_outside_the_checkout(tmp_path):
    """pip builds a wheel from the URL, so this tries both."""
    clone, home = tmp_path / "clone", tmp_path / "venv"
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", f"--git-dir={clone}"]
    subprocess.run(["git", "init", "-q", "--bare", clone], check=True)
    for words in (["add", "-A"], ["commit", "-qm", "As it stands"]):
        subprocess.run([*git, f"--work-tree={ROOT}", *words], check=True, cwd=ROOT)
    venv.create(home)
    scripts = home / ("Scripts" if sys.platform == "win32" else "bin")
    install = [sys.executable, "-m", "pip", "--python", home, "install", "-q", "--no-compile"]
    subprocess.run([*install, f"kin-workbench[site] @ git+file://localhost{clone.as_uri()[7:]}"], check=True)

    def kin(*words):
        return subprocess.check_output([scripts / "kin", *words], cwd=tmp_path, text=True)

    kin("build", "out")
    assert kin("fk", "out/gallery/scara.json", "--symbolic", "--entry", "3", "4") == "d1 - d3\n"
    licences = (tmp_path / "out/LICENSES.txt").read_text(encoding="utf-8")
    assert all(name in licences for name in ("Mozilla Public", "three 0.", "katex 0.", "sympy-1.", "Apache License"))
    with subprocess.Popen(
        [scripts / "kin", "serve", "--port", "0", "--no-browser"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            assert urllib.request.urlopen(url).read() == (tmp_path / "out/index.html").read_bytes()
        finally:
            server.terminate()
