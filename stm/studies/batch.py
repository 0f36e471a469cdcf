"""One model on every row of a table. A row without a result keeps its place, with the reason."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from stm.base.errors import Fault, InputError, OptionError, StmError, did_you_mean, quote
from stm.base.options import described, positive_option
from stm.beam import GEOMETRY, GEOMETRY_RULE
from stm.io.tables.advice import flag
from stm.io.tables.table import Table
from stm.models.model import Model
from stm.models.run import missing_message, run
from stm.result import Result


@dataclass(frozen=True)
class Batch:
    table: Table
    model: Model
    parts: list[tuple[np.ndarray, Result]]
    errors: dict[int, str]

    def numbers(self, name: str) -> np.ndarray:
        """A quantity of the result for each row; NaN where there is none."""
        found = np.full(self.table.size, math.nan)
        for rows, result in self.parts:
            value = result.utilisation if name == "utilisation" else result.values.get(name)
            if value is not None:
                found[rows] = value
        return found

    def words(self, name: str) -> list[str]:
        found = np.full(self.table.size, "", dtype=object)
        for rows, result in self.parts:
            if (value := getattr(result, name)) is not None:
                found[rows] = value
        return found.tolist()

    def flagged(self, *codes: str) -> np.ndarray:
        found = np.zeros(self.table.size, dtype=bool)
        for rows, result in self.parts:
            found[rows] = result.flagged(*codes)
        return found

    @property
    def out_of_range(self) -> np.ndarray:
        return self.flagged("range", "material")

    def located_errors(self) -> list[str | None]:
        """Each row's error with its place, or None."""
        found: list[str | None] = [None] * self.table.size
        for row, error in self.errors.items():
            found[row] = self.table.located(row, error)
        return found

    def _messages(self, of: Callable[[Result], list[tuple[str, ...]]]) -> list[tuple[str, ...]]:
        found: list[tuple[str, ...]] = [()] * self.table.size
        for rows, result in self.parts:
            for row, messages in zip(rows.tolist(), of(result), strict=True):
                found[row] = messages
        return found

    def verdict_columns(self, units: str = "si") -> dict[str, list[Any]]:
        """`verdict`, `reasons` and `not_checked`, if any row is judged; and `options`, if any is set."""
        columns: dict[str, list[Any]] = {}
        if any(verdicts := self.words("verdict")):
            columns["verdict"] = [word or None for word in verdicts]
            for name, of in (("reasons", Result.reasons_by_beam), ("not_checked", Result.not_checked_by_beam)):
                found = self._messages(partial(of, units=units))
                columns[name] = [texts if word else None for texts, word in zip(found, verdicts, strict=True)]
        if self.parts and (options := described(self.parts[0][1].options, units)):
            columns["options"] = [tuple(options)] * self.table.size
        return columns

    def warnings(self, units: str = "si") -> list[tuple[str, ...]]:
        found = self._messages(partial(Result.warnings_by_beam, units=units))
        assumed = {name: mask for name, mask in self.table.assumed.items() if name in self.model.needs}
        for row in self.table.assumed_rows if assumed else ():
            names = [name for name, mask in assumed.items() if mask[row]]
            if names and row not in self.errors:
                found[row] += (assumed_note(names),)
        return found


def assumed_note(names: Sequence[str]) -> str:
    return f"Assumed, not given: {', '.join(names)} ({GEOMETRY_RULE})."


def lacking(table: Table, model: Model) -> list[str]:
    return [name for name in ("b", "d", *model.needs) if not table.has(name)]


def unmapped(table: Table, names: Sequence[str], message: str) -> InputError:
    """One error for the fields that a table lacks, with the column that might hold each."""
    hints = [table.doubts[name] for name in names if name in table.doubts]
    if table.extras and any(name not in table.doubts for name in names) and not set(names) <= set(GEOMETRY):
        message += f" Not read: {', '.join(map(quote, list(table.extras)[:12]))}."
    if "bar" in names and "bar" not in table.doubts:
        strengths = table.column("f_u")
        material = "FRP" if (table.column("E") < 180_000).any() or (strengths > 700).any() else "steel"
        hints.append(f"If all the ties are {material}: {flag('bar', material)}")
    plates = [name for name in names if name in GEOMETRY and name not in table.doubts]
    if plates and not set(names) <= set(GEOMETRY):
        hints.append(f"To assume {' and '.join(plates)}, as for the tests: --assume-geometry")
    error = table.error("\n".join([message, *hints]))
    error.faults = tuple(Fault(name, table.doubts.get(name, message)) for name in names)
    return error


def require(table: Table, model: Model) -> None:
    """A missing column is an error of the whole table."""
    if names := lacking(table, model):
        raise unmapped(table, names, missing_message(model, names))


def check_options(models: Sequence[Model], options: Mapping[str, Any]) -> None:
    """Each option must belong to one of the models."""
    known = {name for model in models for name in model.options}
    for name in options.keys() - known:
        ids = ", ".join(model.id for model in models[:6])
        raise OptionError(f"The option {quote(name)} belongs to none of: {ids}.{did_you_mean(name, known)}")


def solve_table(table: Table, model: Model, options: Mapping[str, Any]) -> Batch:
    """Options of other models are passed over."""
    own = model.own(options)
    if own.get("top_node") is not None:
        too_deep = table.column("d") < positive_option("top_node", own["top_node"])
        table = table.without(dict.fromkeys(np.flatnonzero(too_deep).tolist(), "top_node is deeper than d."))
    batch = Batch(table, model, [], dict(table.errors))
    for rows, beam in table.groups:
        try:
            result = run(model, beam, own)
        except OptionError:
            raise
        except StmError as error:
            batch.errors.update(dict.fromkeys(rows.tolist(), str(error)))
        else:
            batch.parts.append((rows, result))
            batch.errors.update({int(rows[index]): text for index, text in result.errors.items()})
    return batch
