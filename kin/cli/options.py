"""The options that every command on an arm shares."""

from __future__ import annotations

import argparse
from typing import Any

from kin.arm import Arm
from kin.chain import names
from kin.chain.build import read_value
from kin.errors import KinError, count, quote
from kin.formats import reader


def arm_command(commands: Any, name: str, summary: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=summary)
    parser.add_argument("file", metavar="FILE", help="an arm file")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="give a constant a value")
    return parser


def value(arm: Arm, text: str, is_angle: bool, place: str) -> float:
    """A number typed in the arm's own units, in radians if it is an angle."""
    try:
        return read_value(text, arm._spec.angles if is_angle else None, arm._chain)
    except KinError as error:
        raise KinError(f"{place}: {error}") from None


def assignments(texts: list[str], option: str) -> list[tuple[str, str]]:
    for text in texts:
        if "=" not in text:
            raise KinError(f"{option} takes NAME=VALUE, but got {quote(text)}.")
    return [(text.partition("=")[0].strip(), text.partition("=")[2]) for text in texts]


def load_arm(arguments: argparse.Namespace) -> Arm:
    arm = reader.load(arguments.file)
    angles = set(map(names.key, arm._chain.angle_constants))
    given = assignments(arguments.set, "--set")
    return arm.with_constants(**{name: value(arm, text, names.key(name) in angles, name) for name, text in given})


def joint_values(arm: Arm, words: list[str] | None) -> list[float]:
    if words is None:
        return [0.0] * len(arm.joints)
    cells = [cell for word in words for cell in word.split(",") if cell.strip()]
    if len(cells) != len(arm.joints):
        wanted = ", ".join(joint.name for joint in arm.joints)
        raise KinError(f"Expected {count(len(arm.joints), 'joint value')} ({wanted}), but got {len(cells)}.")
    return [value(arm, cell, joint.turns, joint.name) for joint, cell in zip(arm.joints, cells)]
