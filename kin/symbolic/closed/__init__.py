"""Closed-form inverse kinematics, derived as a textbook derives it.

`equations` lists every way to move links to the goal's side, and finds numerically which joints each entry
contains. `sides` writes a chosen entry out in symbols, `rules` solves it, and `derive` strings the steps together
and checks them. `pages` writes the result for reading and for running.
"""
