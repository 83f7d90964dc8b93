"""How a plan is pickled: as everything that it can show or save, so that loading it needs no input and no solve."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from conloc import _native
from conloc._request import FilePath


@dataclass(frozen=True)
class Rendered:
    """Stands in for `_native.Solved`. Stored pickles name this class and its fields."""

    json: str
    svg: str
    text: str
    files: list[tuple[str, bytes]]

    def to_json(self) -> str:
        return self.json

    def to_svg(self) -> str:
        return self.svg

    def summary(self) -> str:
        return self.text

    def save(self, folder: FilePath) -> list[Path]:
        return _native.save_files(folder, self.files)


def reduce_solved(solved: _native.Solved) -> tuple[Callable[..., Any], tuple[object, ...]]:
    return Rendered, (solved.to_json(), solved.to_svg(), solved.summary(), solved.files())
