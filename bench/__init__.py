"""Kin beside its peers, measured in one run. `python3 run.py bench [PART…]` prints the tables of docs/figures.md."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))  # the accuracy figures ask what the tests ask
