"""Where to build connections in a plant or campus, and how large, so that building plus moving costs least."""

from conloc._check import Check, check
from conloc._native import CheckError, InputError, __version__
from conloc._plan import Plan, PlanWarning, Progress, Route, Site
from conloc._solve import solve, solve_matrix
from conloc._sweep import SweepPoint, sweep

__all__ = [
    "Check",
    "CheckError",
    "InputError",
    "Plan",
    "PlanWarning",
    "Progress",
    "Route",
    "Site",
    "SweepPoint",
    "__version__",
    "check",
    "solve",
    "solve_matrix",
    "sweep",
]
