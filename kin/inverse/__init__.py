"""Numeric inverse kinematics: every solution, the families, and the reasons. docs/methods.md has the method."""
