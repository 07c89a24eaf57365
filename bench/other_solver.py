"""General six-joint arms beside ssik. It is a part of its own because ssik prepares for about a minute."""

from __future__ import annotations

import os

import numpy as np
import roboticstoolbox as rtb
import ssik

import kin
from bench.measuring import RATIOS, each, heading, ratio
from bench.numeric import arm_file


def run() -> None:
    os.environ["SSIK_DERIVATION_CACHE"] = "off"  # or a second run would read its preparation from disk
    heading(*RATIOS)
    jaco = rtb.models.DH.Jaco()
    for link in jaco.links:
        link.offset, link.flip = 0, False
    arm = kin.parse(arm_file(jaco))
    poses = list(arm.fk_many(np.random.default_rng(0).uniform(-np.pi, np.pi, (40, 6))))
    peer = ssik.Manipulator.from_dh(jaco.alpha, jaco.a, jaco.d)
    first = each([arm.ik, peer.solve], poses[:1], rounds=1)
    ratio("General six joints, first answer", first[0], "ssik", first[1], None)
    ours, theirs = each([arm.ik, peer.solve], poses)
    ratio("General six joints, each pose after", ours, "ssik", theirs, None)
