"""Edges as the rows of a pandas, Polars or Arrow table. It imports none of them."""

import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import real_array


class Columns(NamedTuple):
    source: Any = "source"
    target: Any = "target"
    weight: Any = "weight"

    @staticmethod
    def of(keywords: Mapping[str, Any]) -> "Columns":
        return Columns(**{name: keywords[name] for name in Columns._fields if name in keywords})

    def among(self, names: list[Any]) -> list[Any]:
        """Those that are to be read. Only the default weight may be absent."""
        is_unweighted = self.weight is None or (self.weight == "weight" and "weight" not in names)
        wanted = list(self[:2] if is_unweighted else self)
        for keyword, name in zip(self._fields, wanted, strict=False):
            if names.count(name) != 1:
                problem = "more than one column" if name in names else "no column"
                raise ValueError(
                    f"the table has {problem} {name!r}; {keyword} names one of {names}"
                )
        if len(set(wanted)) < len(wanted):
            raise ValueError(f"source, target and weight must be different columns, not {wanted}")
        return wanted


class Rows(NamedTuple):
    sources: NDArray[Any]
    targets: NDArray[Any]
    weights: NDArray[np.float64] | None


def _library_of(given: object) -> str | None:
    for library, kinds in {
        "pandas": ["DataFrame"],
        "polars": ["DataFrame"],
        "pyarrow": ["Table", "RecordBatch"],
    }.items():
        module = sys.modules.get(library)
        if any(isinstance(given, getattr(module, kind, ())) for kind in kinds):
            return library
    return None


def _names_of(table: Any) -> list[Any]:
    return list(table.column_names if _library_of(table) == "pyarrow" else table.columns)


def is_table(given: Any, columns: Columns) -> bool:
    """A frame without the two columns is an array, if it is shaped like a graph's."""
    if _library_of(given) is None:
        return False
    is_named = columns[:2] != Columns()[:2] or {*columns[:2]} <= {*_names_of(given)}
    return is_named or given.shape[0] not in (given.shape[1], 2)


def _column(table: Any, name: Any) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """The values that are there, and which are missing."""
    column, library = table[name], _library_of(table)
    if library == "pandas":
        missing = column.isna().to_numpy()
        return (column[~missing] if missing.any() else column).to_numpy(), missing
    if library == "polars":
        return column.drop_nulls().to_numpy(), column.is_null().to_numpy()
    return np.asarray(column.drop_null()), np.asarray(column.is_null())


def rows_of(table: Any, columns: Columns, options: Any) -> Rows:
    names = columns.among(_names_of(table))
    ends = []
    for name in names[:2]:
        labels, missing = _column(table, name)
        if missing.any():
            raise ValueError(f"row {missing.argmax()} has no {name!r}, and an edge needs two nodes")
        ends.append(labels)
    if len(names) == 2:
        return Rows(ends[0], ends[1], None)
    present, missing = _column(table, names[2])
    weights = real_array(present, f"the column {names[2]!r}")
    if missing.any():
        if options.missing_weight is None:
            raise ValueError(f"row {missing.argmax()} has no {names[2]!r}; pass missing_weight")
        present, weights = weights, np.full(len(missing), options.missing_weight)
        weights[~missing] = present
    return Rows(ends[0], ends[1], weights)


def kept_rows(
    table: Any, columns: Columns, mask: NDArray[np.bool_], weights: NDArray[np.float64] | None
) -> Any:
    """With all their columns. New weights replace the old ones, or become a column."""
    library, name = _library_of(table), "weight" if columns.weight is None else columns.weight
    kept = table[mask].copy() if library == "pandas" else table.filter(mask)
    if weights is None:
        return kept
    if library == "pandas":
        kept[name] = weights
        return kept
    if library == "polars":
        return kept.with_columns(sys.modules[library].Series(name, weights))
    return type(table).from_pydict({**{own: kept[own] for own in kept.column_names}, name: weights})


def table_like(template: Any, columns: Columns, rows: Rows) -> Any:
    """The three columns alone, whose labels have the template's types."""
    library = _library_of(template)
    data = dict(zip(columns._replace(weight=columns.weight or "weight"), rows, strict=True))
    if library == "pandas":
        # The categories of one batch need not have the labels of the others.
        kinds = {name: template[name].dtype for name in columns[:2]}
        return type(template)(data).astype({n: k for n, k in kinds.items() if k != "category"})
    if library == "polars":
        listed = {
            n: v.tolist() if n in columns[:2] else v for n, v in data.items() if v is not None
        }
        return type(template)(listed).cast({name: template[name].dtype for name in columns[:2]})
    arrow = sys.modules["pyarrow"]
    for name in columns[:2]:
        data[name] = arrow.array(data[name], type=template[name].type)
    return type(template).from_pydict(data)
