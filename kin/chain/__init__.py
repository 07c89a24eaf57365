"""Expressions, the chain model and its forward kinematics."""
