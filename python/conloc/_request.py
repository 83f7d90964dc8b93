"""What is handed to the compiled half, which reads these attributes by name."""

from dataclasses import dataclass, field
from os import PathLike

FilePath = str | PathLike[str]


@dataclass(frozen=True)
class File:
    """A file on disk, or with `contents` one in memory."""

    path: FilePath
    contents: bytes | None = None


@dataclass(frozen=True)
class Matrix:
    amounts: list[float]
    unit_costs: list[float]
    """One row for each flow, flattened."""
    sizes: list[list[tuple[float, float]]]
    """By site: the capacity and the cost of each size."""


@dataclass
class Request:
    input: FilePath | None = None
    matrix: Matrix | None = None
    tables: list[tuple[str, File]] = field(default_factory=list)
    settings: list[tuple[str, str]] = field(default_factory=list)
    start: File | None = None
    method: str = "auto"
    formulation: str = "published"
    gap: float = 1e-4
    time_limit: float = 60.0
    threads: int | None = None
    strict: bool = False
    proof: FilePath | None = None
    floor_plan: FilePath | None = None
    floor_plan_corners: tuple[float, float, float, float] | None = None
