"""The solver's tolerances. Lengths are in units of the arm's size, and angles in radians."""

GEOMETRY = 1e-9  # axes this close to meeting, or to parallel, are taken to be so
EXACT = 1e-11  # a candidate this close to the goal needs no polishing
REACHED = 1e-9  # a solution is at least this close to the goal
SAME = 1e-6  # joint values this close are one solution
TANGENT = 1e-13  # two roots are one where the equation is this close to touching
VANISHING = 1e-6  # an equation with coefficients this small may hold for any value
NEARLY = 1e-6  # an equation that misses by this much still gives a candidate to polish
HAIR = 1e-10  # a point this close to an axis is on it, and a joint there is free
