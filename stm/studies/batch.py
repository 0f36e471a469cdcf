"""Running one model on every row of a table. A row without a result keeps its place, with the reason."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from stm.base.errors import Fault, InputError, OptionError, StmError, did_you_mean, quote
from stm.base.options import Options, described, positive_option
from stm.beam import GEOMETRY, GEOMETRY_RULE
from stm.io.tables.advice import flag
from stm.io.tables.cells import with_samples
from stm.io.tables.records import Columns
from stm.io.tables.table import Table
from stm.models.model import Model
from stm.models.run import missing_message, run
from stm.result import Result


@dataclass(frozen=True)
class Batch:
    """One model's results for every row of a table.

    Args:
        table: The beams.
        model: The model that was run.
        parts: For each group of beams that was solved as one array, its row indices and its result.
        errors: Why a row has no result, by row index.
    """

    table: Table
    model: Model
    parts: list[tuple[np.ndarray, Result]]
    errors: dict[int, str]

    def numbers(self, name: str) -> np.ndarray:
        """A numeric result for every row.

        Args:
            name: A key of `Result.values`, or "utilisation".

        Returns:
            The values in N, mm, MPa and radians, with NaN where a row has none.
        """
        column = np.full(self.table.size, math.nan)
        for rows, result in self.parts:
            value = result.utilisation if name == "utilisation" else result.values.get(name)
            if value is not None:
                column[rows] = value
        return column

    def words(self, name: str) -> list[str]:
        """A text result for every row.

        Args:
            name: An attribute of `Result`, such as "verdict" or "governs".

        Returns:
            The texts, with "" where a row has none.
        """
        column = np.full(self.table.size, "", dtype=object)
        for rows, result in self.parts:
            if (value := getattr(result, name)) is not None:
                column[rows] = value
        return column.tolist()

    @property
    def out_of_range(self) -> np.ndarray:
        """Whether each row is outside the model's range, or has a bar material that the model was not made for."""
        outside = np.zeros(self.table.size, dtype=bool)
        for rows, result in self.parts:
            outside[rows] = result.flagged("range", "material")
        return outside

    def located_errors(self) -> list[str | None]:
        """Each row's error, prefixed with the row's place in its source; None for a row without an error."""
        column: list[str | None] = [None] * self.table.size
        for row, error in self.errors.items():
            column[row] = self.table.located(row, error)
        return column

    def _messages(self, messages_by_beam: Callable[[Result], list[tuple[str, ...]]]) -> list[tuple[str, ...]]:
        column: list[tuple[str, ...]] = [()] * self.table.size
        for rows, result in self.parts:
            for row, messages in zip(rows.tolist(), messages_by_beam(result), strict=True):
                column[row] = messages
        return column

    def reasons(self, units: str = "si") -> list[tuple[str, ...]]:
        """Why each row fails.

        Args:
            units: "si" or "us", for the messages.

        Returns:
            The reasons for each row. A row that passes, or that has no verdict, has none.
        """
        messages = self._messages(partial(Result.reasons_by_beam, units=units))
        return [texts if verdict else () for texts, verdict in zip(messages, self.words("verdict"), strict=True)]

    def verdict_columns(self, units: str = "si") -> Columns:
        """The output columns that state each row's verdict and what it was based on.

        Args:
            units: "si" or "us", for the messages.

        Returns:
            `verdict`, `reasons` and `not_checked` if any row has a verdict, and `options` if any option is set.
        """
        columns: Columns = {}
        verdicts = self.words("verdict")
        if any(verdicts):
            columns["verdict"] = [verdict or None for verdict in verdicts]
            for name, by_beam in (("reasons", Result.reasons_by_beam), ("not_checked", Result.not_checked_by_beam)):
                messages = self._messages(partial(by_beam, units=units))
                columns[name] = [texts if verdict else None for texts, verdict in zip(messages, verdicts, strict=True)]
        if self.parts and (options := described(self.parts[0][1].options, units)):
            columns["options"] = [tuple(options)] * self.table.size
        return columns

    def warnings(self, units: str = "si") -> list[tuple[str, ...]]:
        """The model's warnings, with a note on any assumed geometry that the model used.

        Args:
            units: "si" or "us", for the messages.

        Returns:
            The warnings for each row.
        """
        column = self._messages(partial(Result.warnings_by_beam, units=units))
        assumed = {name: mask for name, mask in self.table.assumed.items() if name in self.model.needs}
        if not assumed:
            return column
        for row in self.table.assumed_rows:
            names = [name for name, mask in assumed.items() if mask[row]]
            if names and row not in self.errors:
                column[row] += (assumed_note(names),)
        return column


def assumed_note(names: Sequence[str]) -> str:
    """Tell the user which dimensions were assumed.

    Args:
        names: The assumed fields, out of the height and the two plates.

    Returns:
        A sentence that lists them and states the rule.
    """
    return f"Assumed, not given: {', '.join(names)} ({GEOMETRY_RULE})."


def lacking(table: Table, model: Model) -> list[str]:
    """Find the fields that a model needs and a table has no column for.

    Args:
        table: The beams.
        model: The model to be run.

    Returns:
        The names of the missing fields.
    """
    return [name for name in ("b", "d", *model.needs) if not table.has(name)]


def missing_fields_error(table: Table, names: Sequence[str], message: str) -> InputError:
    """Build one error for all the fields that a table lacks.

    Args:
        table: The beams.
        names: The missing fields.
        message: The error's first sentence.

    Returns:
        An error with a fault for each field. Its text names the columns that might hold the fields, and the flags that
        would supply them.
    """
    hints = [table.doubts[name] for name in names if name in table.doubts]
    without_hint = [name for name in names if name not in table.doubts]
    only_geometry = set(names) <= set(GEOMETRY)
    is_listed = any(hint.startswith("Not read:") for hint in hints)
    if table.extras and without_hint and not only_geometry and not is_listed:
        message += f" Not read: {with_samples(table.extras.items())}."
    if "bar" in without_hint:
        looks_like_frp = (table.column("E") < 180_000).any() or (table.column("f_u") > 700).any()
        material = "FRP" if looks_like_frp else "steel"
        hints.append(f"If all the ties are {material}: {flag('bar', material)}")
    assumable = [name for name in without_hint if name in GEOMETRY]
    if assumable and not only_geometry:
        hints.append(f"To assume {' and '.join(assumable)}, as for the tests: --assume-geometry")
    error = table.error("\n".join([message, *hints]))
    error.faults = tuple(Fault(name, table.doubts.get(name, message)) for name in names)
    return error


def require(table: Table, model: Model) -> None:
    """Refuse a whole table if it has no column for a field that the model needs.

    Args:
        table: The beams.
        model: The model to be run.

    Raises:
        InputError: A column is missing.
    """
    if names := lacking(table, model):
        raise missing_fields_error(table, names, missing_message(model, names))


def check_options(models: Sequence[Model], options: Options) -> None:
    """Refuse an option that none of the models takes.

    Args:
        models: The models to be run.
        options: The options that the user set.

    Raises:
        OptionError: An option belongs to none of the models.
    """
    known = {name for model in models for name in model.options}
    for name in options.keys() - known:
        ids = ", ".join(model.id for model in models[:6])
        raise OptionError(f"The option {quote(name)} belongs to none of: {ids}.{did_you_mean(name, known)}")


def solve_table(table: Table, model: Model, options: Options) -> Batch:
    """Run a model on every row of a table.

    Args:
        table: The beams.
        model: The model to run.
        options: Model options. Those of other models are ignored.

    Returns:
        The results, and the reason for each row that has none.

    Raises:
        OptionError: The value of one of the model's options cannot be used.
    """
    model = model.under(options)
    model_options = model.own_options(options)
    if model_options.get("top_node") is not None:
        too_deep = table.column("d") < positive_option("top_node", model_options["top_node"])
        table = table.without(dict.fromkeys(np.flatnonzero(too_deep).tolist(), "top_node is deeper than d."))
    batch = Batch(table, model, [], dict(table.errors))
    for rows, beam in table.groups:
        try:
            result = run(model, beam, model_options)
        except OptionError:
            raise
        except StmError as error:
            batch.errors.update(dict.fromkeys(rows.tolist(), str(error)))
        else:
            batch.parts.append((rows, result))
            batch.errors.update({int(rows[index]): text for index, text in result.errors.items()})
    return batch
