"""Closed-form inverse kinematics, derived as a textbook derives it.

`equations` lists every way to move links to the goal's side, and finds numerically which joints each entry contains.
`ordering` chooses among them; `sides` writes a chosen one out in symbols; `rules` and `steps` solve it; `checking`
tries the result; and `derive` is the way in. `pages` writes a derivation for reading and for running.
"""
