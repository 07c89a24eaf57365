import contextlib
import math

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support import assert_same_arm, make

import kin
from kin.chain import rewrite
from kin.chain.build import read_value

PI = math.pi


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2*3", 7), ("-2^2", -4), ("2^3^0", 2), ("2**-1", 0.5), ("1/2/4", 0.125), ("1 - 2 - 3", -4), (".400", 0.4),
        ("3.16e-1", 0.316), ("−3", -3), ("3π/2", 1.5 * PI), ("2(1 + 2)", 6), ("√2", 2**0.5), ("√2/2", 2**-0.5),
        ("2√4", 4), ("3²", 9), ("1½", 1.5), ("(128.3+115.0)", 243.3), ("cos(60)", 0.5), ("cos(pi)", -1), ("2×3", 6),
    ],
)  # fmt: skip
def test_values(text, value):
    assert read_value(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "in_degrees", "in_radians"),
    [
        ("90", PI / 2, 90), ("90°", PI / 2, PI / 2), ("pi/2", PI / 2, PI / 2), ("90 + pi", 1.5 * PI, 90 + PI),
        ("90*pi/180", PI / 2, PI / 2), ("2*(45 + pi)", 2.5 * PI, 90 + 2 * PI), ("1 rad", 1, 1), ("-30 deg", -PI / 6, -PI / 6),
        ("atan2(1, 1)", PI / 4, PI / 4), ("deg2rad(90)", PI / 2, PI / 2), ("180°/2", PI / 2, PI / 2),
    ],
)  # fmt: skip
def test_each_term_of_an_angle_has_its_own_unit(text, in_degrees, in_radians):
    assert (read_value(text, "deg"), read_value(text, "rad")) == pytest.approx((in_degrees, in_radians))


@pytest.mark.parametrize("name", ["E", "I", "S", "N", "gamma", "lambda", "e", "beta", "None"])
def test_no_name_is_special(name):
    arm = make([(f"2{name}", "0", "0", "q")], "q", constants={name: 0.25})
    assert arm.fk([0]).position == (0.5, 0, 0)
    assert kin.symbolic.fk(arm)[0, 3] == 2 * sympy.Symbol(name) * sympy.cos(sympy.Symbol("q"))


def test_spellings_of_a_name_are_one_name():
    arm = make([("l₁ + l_1", "0", "0", "θ1 + 90°")], "theta1", constants={"l1": 1})
    assert arm.fk([0]).position == pytest.approx((0, 2, 0))


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("9^9^9^9", "exponent"), ("((2^9)^9)^9", "exponent"), ("1e999999999", "out of range"), ("1e13", "too large"),
        ("(" * 50 + "1" + ")" * 50, "nested"), ("-" * 100 + "1", "nested"), ("√" * 100 + "1", "nested"),
        ("1+" * 200 + "1", "limit is 200"), ("1/0", "zero"), ("1/(2 - 2)", "zero"), ("sqrt(-1)", "not a real"),
        ("(1", "not closed"), ("1)", 'no "\\("'), ("1 +", "ends too early"), ("", "empty"), ("0,5", "comma"),
        ("1 2", "out of place"), ("foo(1)", "none of the functions"), ("90°", "angle where a length"),
        ("__import__('os')", "not a length"), ("l9", "neither a joint nor a constant"), ("q", "cannot stand here"),
    ],
)  # fmt: skip
def test_a_bad_cell_is_refused_with_its_place_and_cause(cell, cause):
    with pytest.raises(kin.KinError, match=f"Row 1, a: .*{cause}"):
        make([(cell, "0", "0", "q")], "q")


def test_a_letter_for_a_zero():
    with pytest.raises(kin.KinError, match=r'Row 1, α.*"9O" is not an angle'):
        make([("0", "9O", "0", "q")], "q")


@settings(max_examples=600)
@given(
    st.lists(st.sampled_from([*"0129.e+-*/^()°π√, kq", "sin(", "phi", "rad", "atan2(", "²"]), max_size=12).map("".join)
    | st.text(max_size=12)
)
def test_any_cell_gives_an_arm_or_a_kin_error(text):
    for row in ((text, "0", "0", "q"), ("1", "0", "0", f"q + {text}")):
        with contextlib.suppress(kin.KinError):
            assert all(map(math.isfinite, make([row], "q", constants={"k": 2, "phi": 30}).fk([1]).entries))


@pytest.mark.parametrize("unit", ["deg", "rad"])
@pytest.mark.parametrize(
    "cell",
    ["90", "37.5", "1.5708", "pi/7", "180 - phi", "k*phi", "k*pi/2", "sqrt(2)", "acos(1/3)", "phi/k", "1e-9", "2 rad",
     "k*(phi + 10)", "k*(phi + 1 rad)", "(phi + 20°)/k", "k*30°", "3*sqrt(2)°", "atan(k)/k"],
)  # fmt: skip
def test_changing_the_unit_keeps_the_arm(cell, unit):
    arm = make([("cos(phi + 20)", cell, "1", f"-q + {cell}")], "q", angles=unit, constants={"k": 3, "phi": 1.25})
    other = kin.Arm(rewrite.in_unit(arm._spec, arm._chain, "rad" if unit == "deg" else "deg"))
    assert_same_arm(arm, other, 1e-12)


def test_changing_the_unit_reads_well_and_comes_back():
    joints = [{"name": "q", "min": -90, "max": 60}]
    arm = make([("l1+0", "90", "0", "q - 45"), ("0", "phi", "0", "0")], constants={"phi": 60, "l1": 2}, joints="q")
    arm = kin.Arm(kin.formats.armfile.from_json(kin.formats.armfile.to_json(arm._spec) | {"joints": joints}))
    radians = kin.Arm(rewrite.in_unit(arm._spec, arm._chain, "rad"))
    assert radians._spec.rows[0] == ("l1+0", "pi/2", "0", "q - pi/4")
    assert radians._spec.joints[0].min == pytest.approx(-PI / 2)
    assert rewrite.in_unit(radians._spec, radians._chain, "deg") == arm._spec
