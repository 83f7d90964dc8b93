"""Checking a plan without trusting its solver."""

import json
import os
from dataclasses import dataclass, field

from conloc import _native
from conloc._keywords import Input, as_request, refuse_others
from conloc._native import InputError
from conloc._plan import Plan, PlanWarning
from conloc._request import File, FilePath


@dataclass(frozen=True)
class Check:
    """What a check that passed has shown. Printing it gives the command's words."""

    cost: float
    lower_bound: float | None
    """What the proof certifies; None without a proof."""
    gap: float | None
    changes: list[tuple[str, str]]
    """The plan's own settings that change the input, each as its keyword and its value."""
    notes: list[str]
    """What was assumed in reading the input."""
    _summary: str = field(repr=False)
    warnings: list[PlanWarning] = field(default_factory=list)
    """What is in doubt about the input."""

    @property
    def verified(self) -> bool:
        """Whether a proof was given, and so supports the plan's status, lower bound and gap."""
        return self.lower_bound is not None

    def __str__(self) -> str:
        return self._summary + "".join(f"\nWarning: {warning['message']}" for warning in self.warnings)


def check(
    input: Input = None,
    plan: Plan | FilePath | None = None,
    *,
    proof: FilePath | None = None,
    strict: bool = False,
    **keywords: object,
) -> Check:
    """Checks a plan against an input, and with `proof` also its status, lower bound and gap, as `conloc check` does.

    `plan` is a `Plan` or the path of its JSON. `input` and the keywords describe the plant as for `solve`; the arrays
    of `solve_matrix` are given as one tuple. The plan's own settings apply unless keywords say otherwise.

    Raises `CheckError` if the plan is not valid, if the proof does not support it, or with `strict` if its settings
    change the input. Raises `InputError` if the input, the plan or the proof cannot be read, or with
    `strict` if the input gets a warning.
    """
    refuse_others("check", keywords, allowed=())
    if isinstance(plan, Plan):
        file = File("the plan", plan.to_json().encode())
    elif isinstance(plan, str | os.PathLike):
        file = File(plan)
    else:
        raise InputError(f"plan is a {type(plan).__name__}, expected a Plan or a path")
    found = _native.check(as_request(input, keywords | {"proof": proof, "strict": bool(strict)}), file)
    changes = [(name.replace("-", "_"), value) for name, value in found["changes"]]
    warnings = [json.loads(warning) for warning in found["warnings"]]
    return Check(found["cost"], found["lower_bound"], found["gap"], changes, found["notes"], found["summary"], warnings)
