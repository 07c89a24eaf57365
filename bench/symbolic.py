"""Exact results. Each side runs in a new process, and its imports are not timed."""

from __future__ import annotations

import json

import roboticstoolbox as rtb

from bench.measuring import RATIOS, cold, heading, ratio
from bench.numeric import arm_file

TABLES = {
    "UR5": [
        ("0", "pi/2", "d1"),
        ("a2", "0", "0"),
        ("a3", "0", "0"),
        ("0", "pi/2", "d4"),
        ("0", "-pi/2", "d5"),
        ("0", "0", "d6"),
    ],
    "Puma560": [
        ("0", "pi/2", "d1"),
        ("a2", "0", "0"),
        ("a3", "-pi/2", "d3"),
        ("0", "pi/2", "d4"),
        ("0", "-pi/2", "0"),
        ("0", "0", "0"),
    ],
}
KIN = "import sympy, kin, kin.symbolic"


def run() -> None:
    heading(*RATIOS)
    for name, table in TABLES.items():
        lengths = [cell for a, _, d in table for cell in (a, d) if cell != "0"]
        rows = [{"a": a, "alpha": alpha, "d": d, "theta": f"q{i}"} for i, (a, alpha, d) in enumerate(table, 1)]
        text = json.dumps(
            {
                "kin": 1,
                "convention": "standard",
                "angles": "rad",
                "rows": rows,
                "joints": [{"name": r["theta"]} for r in rows],
                "constants": dict.fromkeys(lengths),
            }
        )
        operations = "sum(map(sympy.count_ops, T))"
        ours, our_size = cold(KIN, f"T = kin.symbolic.fk(kin.parse({text!r}))", operations)
        setup = f"import sympy, moro; from sympy import pi; sympy.var('q1:7 {' '.join(lengths)}', real=True)"
        theirs, their_size = cold(
            setup,
            f"T = moro.Robot({', '.join(f'({a}, {alpha}, {d}, q{i})' for i, (a, alpha, d) in enumerate(table, 1))}).T",
            operations,
        )
        ratio(f"Symbolic pose, {name}", ours, "moro", theirs, 0.05)
        ratio("Operations in it", our_size, "moro", their_size, 1, lambda number: f"{number:g}")
    for name in TABLES:
        ours, _ = cold(
            KIN, f"assert len(kin.symbolic.ik(kin.parse({arm_file(getattr(rtb.models.DH, name)())!r})).branches) == 8"
        )
        theirs, _ = cold(
            f"import sympy, flint, roboticstoolbox as rtb; robot = rtb.models.DH.{name}()", "robot.analytic_ik()"
        )
        ratio(f"Deriving closed-form IK, {name}", ours, "toolbox `analytic_ik()`", theirs, 0.33)
