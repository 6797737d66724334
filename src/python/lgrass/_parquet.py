"""Parquet files, through pyarrow."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ._notes import coded_as
from ._tables import Columns

_ROWS_PER_BATCH = 1 << 18
_FOR_TEXT = ("header", "delimiter", "decimal", "comments", "encoding", "member")


def is_parquet(name: bytes, format: str | None) -> bool:
    if format not in (None, "auto"):
        return format == "parquet"
    try:
        if not os.path.isfile(name):  # A pipe cannot be looked into.
            return False
        with open(name, "rb") as file:
            # A list of genes may start with PAR1 too, but Parquet also ends so.
            return file.read(4) == b"PAR1" and (
                os.fsdecode(name).endswith(".parquet")
                or (file.seek(-4, os.SEEK_END) > 0 and file.read(4) == b"PAR1")
            )
    except (OSError, ValueError):
        return False  # The reader says why.


class ParquetEdges:
    def __init__(self, file: Any, chosen: Sequence[str], weight: str | None) -> None:
        if len(chosen) not in (0, 2, 3):
            raise ValueError("columns names a source, a target and perhaps a weight")
        self._file, names = file, file.schema_arrow.names
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        named = [name if name in names else by_number.get(name, name) for name in chosen]
        self.columns = (
            Columns(*[*named, weight][:3]) if named else Columns(weight=weight or "weight")
        )
        try:
            self._names = self.columns.among(names)
        except ValueError:
            wanted = [name for name in self.columns if name is not None]
            raise ValueError(f"has the columns {names}, and not {wanted}; pass columns") from None

    def whole(self) -> Any:
        return self._file.read(self._names)

    def batches(self) -> Iterator[Any]:
        for group in range(self._file.num_row_groups):  # Otherwise pyarrow reads far ahead.
            yield from self._file.iter_batches(_ROWS_PER_BATCH, [group], self._names)


@contextmanager
def parquet_edges(name: bytes, keywords: dict[str, Any]) -> Iterator[ParquetEdges]:
    """What goes wrong within it names the file."""
    path = os.fsdecode(name)
    try:
        import pyarrow
        from pyarrow import parquet
    except ImportError as error:
        raise ImportError(
            f"{path}: Parquet needs pyarrow: pip install 'lgrass[parquet]'"
        ) from error
    for keyword in _FOR_TEXT:
        if keywords[keyword] is not None:
            raise ValueError(f"{path}: is Parquet, which has no {keyword}")
    with open(name, "rb") as file:
        try:
            yield ParquetEdges(parquet.ParquetFile(file), keywords["columns"], keywords["weight"])
        except MemoryError:
            raise
        except (ValueError, TypeError, OSError, pyarrow.ArrowException) as error:
            raise coded_as(error, ValueError(f"{path}: {error}")) from None
