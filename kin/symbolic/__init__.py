"""Exact results, as a textbook writes them. This is the only folder that imports sympy."""

from kin.symbolic.forward import entry, fk, jacobian, point

__all__ = ["entry", "fk", "jacobian", "point"]
