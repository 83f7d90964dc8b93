"""Frames become CSV text in memory, so that they go through the same reader as files."""

import csv
import io
import math
import numbers
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, cast

from conloc._native import InputError
from conloc._request import File

if TYPE_CHECKING:
    import numpy
    import pandas
    import polars

Rows = Iterable[Sequence[object]]


def as_text(value: object) -> str:
    """Writes a number so that only one reading fits it, a missing value as an empty cell, and a list as `a|b`."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value).__name__ in ("bool", "bool_"):
        return "yes" if value else "no"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real | Decimal):
        return _real_as_text(float(value))
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, Mapping):
        raise InputError(f"{value!r} is neither text, a number nor a list of names")
    if isinstance(value, Iterable) and not isinstance(value, str):
        return "|".join(as_text(name) for name in value)
    return str(value)


def _real_as_text(number: float) -> str:
    if math.isnan(number):
        return ""
    # pandas makes floats of whole numbers in a column with a gap, and department 7 must stay "7".
    if number.is_integer() and abs(number) < 1e15:
        return str(int(number))
    text = repr(number)
    # 1.234 could be read as over a thousand, and 1.2340 cannot.
    return text + "0" if len(text.partition(".")[2]) == 3 and "e" not in text else text


def _pandas_rows(frame: "pandas.DataFrame") -> Iterator[Sequence[object]]:
    if frame.columns.nlevels > 1:
        raise ValueError("its columns have several levels; give each column one name")
    # An index of whole numbers without a name only counts rows, unless the columns are the same numbers: a chart.
    index = frame.index
    only_counts = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    has_names = not only_counts or {as_text(row) for row in index} == {as_text(column) for column in frame.columns}
    yield [*(index.names if has_names else []), *frame.columns]
    for label, *cells in frame.itertuples(name=None):
        labels = label if index.nlevels > 1 else [label]
        yield [*(labels if has_names else []), *cells]


def _rows(table: object) -> Rows:
    libraries = {kind.__module__.partition(".")[0] + "." + kind.__name__ for kind in type(table).__mro__}
    if "pandas.DataFrame" in libraries:
        return _pandas_rows(cast("pandas.DataFrame", table))
    if "polars.LazyFrame" in libraries:
        return _rows(cast("polars.LazyFrame", table).collect())
    if "polars.DataFrame" in libraries:
        frame = cast("polars.DataFrame", table)
        return [frame.columns, *frame.iter_rows()]
    if "numpy.ndarray" in libraries:
        array = cast("numpy.typing.NDArray[numpy.generic]", table)
        if array.dtype.names is None or array.ndim != 1:
            raise ValueError("an array has no names; use a frame, a structured array, or conloc.solve_matrix")
        return [array.dtype.names, *array.tolist()]
    if isinstance(table, list) and table and all(isinstance(record, dict) for record in table):
        columns = list(dict.fromkeys(column for record in table for column in record))
        return [columns, *([record.get(column) for column in columns] for record in table)]
    raise ValueError(f"expected a path, a pandas or polars frame, or a list of records, not {type(table).__name__}")


def as_file(name: str, table: object) -> File:
    if isinstance(table, str | os.PathLike):
        return File(table)
    text = io.StringIO()
    try:
        # Quoted throughout, so that a semicolon in a name is never taken for the separator.
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows([as_text(cell) for cell in row] for row in _rows(table))
        return File(f"{name}.csv", text.getvalue().encode("utf-8-sig"))
    except (ValueError, csv.Error) as error:
        raise InputError(f"{name}: {error}") from None
