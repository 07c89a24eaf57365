"""Exact results, as a textbook writes them. This is the only folder that imports sympy."""

from kin.symbolic.closed.derive import ik
from kin.symbolic.forward import entry, fk, jacobian, point
from kin.symbolic.identities import commuting, equal, equal_orders, transform

__all__ = ["commuting", "entry", "equal", "equal_orders", "fk", "ik", "jacobian", "point", "transform"]
