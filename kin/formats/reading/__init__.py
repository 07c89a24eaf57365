"""Tables as people write them, read in stages so that the forms combine freely.

`decode` turns bytes into text; `grids` and `code` find tables in it; `headers` names their columns; `markup` and
`cells` turn each cell into an expression; `joints` finds the variables; `units`, `ranges` and `context` read the
rest; and `table` puts the arm together.
"""
