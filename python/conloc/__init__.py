"""Where to build connections in a plant or campus, and how large, so that building plus moving costs least."""

from conloc._native import InputError, __version__
from conloc._plan import Plan, Progress, Route, Site
from conloc._solve import solve, solve_matrix

__all__ = ["InputError", "Plan", "Progress", "Route", "Site", "__version__", "solve", "solve_matrix"]
