"""What a solve returns."""

import copyreg
import html
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict

from conloc import _native
from conloc._rendered import Rendered, reduce_solved
from conloc._request import FilePath

if TYPE_CHECKING:
    import pandas

copyreg.pickle(_native.Solved, reduce_solved)


class _SiteDetails(TypedDict, total=False):
    x: float
    y: float
    queue: float
    action: str


class Site(_SiteDetails):
    """A site that the plan uses."""

    name: str
    capacity: float
    load: float
    cost: float


class _RouteDetails(TypedDict, total=False):
    scenario: str
    kind: str


# `from` is a keyword, which only this form allows. It is None for a delivery.
_RouteEnds = TypedDict("_RouteEnds", {"from": str | None, "to": str})


class Route(_RouteEnds, _RouteDetails):
    """The part of a flow that goes through one site."""

    site: str
    amount: float


class PlanWarning(TypedDict):
    """The input may well mean something else. `flags` are the words of a command line that say so."""

    message: str
    flags: list[str]


class Progress(NamedTuple):
    """How far a solve has come. `cost` is None until there is a plan."""

    seconds: float
    cost: float | None
    lower_bound: float


_COLUMNS = {
    "sites": ["name", "capacity", "load", "cost"],
    "routes": ["from", "to", "site", "amount"],
    "direct": ["from", "to", "amount"],
    "unserved": ["from", "to", "amount"],
}


class Plan:
    """The result of a solve, which has passed the checker. Printing it gives the command's summary.

    It can be copied and pickled.
    """

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    cost: float | None
    """None if there is no plan; the summary says why."""
    lower_bound: float | None
    """No plan costs less."""
    gap: float | None
    verified: bool
    """Whether the independent verifier of proofs accepted `lower_bound` in this run."""
    seconds: float
    sites: list[Site]
    routes: list[Route]
    notes: list[str]
    """What was assumed in reading the input."""

    def __init__(self, solved: _native.Solved) -> None:
        self._solved: _native.Solved | Rendered = solved
        fields = self.to_dict()
        self.status, self.verified, self.seconds = fields["status"], fields["verified"], fields["seconds"]
        self.cost, self.lower_bound, self.gap = fields["cost"], fields["lower_bound"], fields["gap"]
        self.sites, self.routes = fields["sites"], fields["routes"]
        self.notes = solved.notes()

    @property
    def warnings(self) -> list[PlanWarning]:
        """What is in doubt about the input. Empty for a clean one."""
        warnings: list[PlanWarning] = self.to_dict().get("warnings", [])
        return warnings

    def to_json(self) -> str:
        """The plan in the `conloc-plan` format, which `conloc check` reads."""
        return self._solved.to_json()

    def to_dict(self) -> dict[str, Any]:
        """Every field of the `conloc-plan` format."""
        fields: dict[str, Any] = json.loads(self.to_json())
        return fields

    def to_svg(self) -> str:
        """The map."""
        return self._solved.to_svg()

    def to_pandas(self, table: Literal["sites", "routes", "direct", "unserved"] = "sites") -> "pandas.DataFrame":
        """One of the plan's tables as a frame."""
        import pandas

        if table not in _COLUMNS:
            raise ValueError(f"table is {table!r}, expected one of {', '.join(_COLUMNS)}")
        records = self.to_dict().get(table)
        return pandas.DataFrame(records) if records else pandas.DataFrame(columns=_COLUMNS[table])

    def save(self, folder: FilePath) -> list[Path]:
        """Writes what `conloc solve --out` writes, and returns the paths."""
        return [Path(path) for path in self._solved.save(folder)]

    def __str__(self) -> str:
        return "".join(f"Note: {note}\n" for note in self.notes) + self._solved.summary()

    def __repr__(self) -> str:
        doubts = "".join(f"; warning: {warning['message']}" for warning in self.warnings)
        return f"<conloc.Plan {self.status}, cost={self.cost}, {len(self.sites)} sites{doubts}>"

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>{self.to_svg()}"
