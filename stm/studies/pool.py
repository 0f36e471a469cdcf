"""Several tables of tests as one pool, in which each beam counts once."""

from collections.abc import Sequence

import numpy as np

from stm import models
from stm.beam import Beam
from stm.io.reader import ReadingOptions, read
from stm.io.tables.table import Table
from stm.models.calibration import Constants
from stm.models.compatible import margin_strength, nominal
from stm.models.strut import DEEP
from stm.studies import independence
from stm.studies.arguments import TableSource
from stm.studies.batch import require, solve_table
from stm.studies.measured import fingerprints, with_assumed_bars, with_strengths


def usable(source: TableSource, reading: ReadingOptions) -> Table:
    """Read a table of tests for a fit. Any bad row is an error, since a fit must not drop a test silently.

    Args:
        source: The tests, or "deep" or "slender" for a shipped set.
        reading: The reader's options, such as `columns` and `sheet`.

    Returns:
        The tests, with any missing height or plate assumed.

    Raises:
        InputError: The table cannot be read or lacks a column, or a row has no series, V_test or result.
    """
    table = with_assumed_bars(with_strengths(read(source, **reading))).assume_geometry()
    require(table, models.get("compatible"))
    if not table.has("series"):
        raise table.error("series is missing: name each test's series, so that the fit can be cross-validated.")
    errors = {row: "series is missing." for row, name in enumerate(table.words("series")) if not name}
    errors |= solve_table(table, models.get("compatible"), {}).errors
    if errors:
        listed = "".join(f"\n  {table.located(row, errors[row])}" for row in sorted(errors)[:20])
        raise table.error(f"{len(errors)} of {table.size} rows cannot be used. Fix or remove them:{listed}")
    return table


class Tests:
    """The tests of several tables, without the copies of any beam. Each array has an entry for each test that is kept.

    Args:
        tables: Tables that `usable` returned.

    Attributes:
        repeats: How many copies were dropped.
        laboratory: The name of the group of series with which each test is held out in cross-validation.
        series: Each test's series, in lower case.
        V_test: The measured shear, N.
        steel, slender: Whether the tie is steel, and whether a/d is over 2.5.
        group: The kind of test, such as "slender FRP".
    """

    def __init__(self, tables: Sequence[Table]) -> None:
        self.tables = tables
        series = self._all_words("series")
        sources = [f"{number} {name}" for number, table in enumerate(tables) for name in table.words("series")]
        columns = {name: self._all_numbers(name) for name in independence.FIELDS}
        originals = independence.repeats(columns, np.array(sources))
        self.repeats = len(originals)
        self._kept = np.array([row not in originals for row in range(len(series))])
        self._all_laboratories = independence.laboratories(series, self._all_words("laboratory"), originals)
        self._all_digests = np.array([digest for table in tables for digest in fingerprints(table)])
        self.laboratory = self._all_laboratories[self._kept]
        self.series = np.char.lower(series)[self._kept]
        self.V_test = self.column("V_test")
        self.steel = np.array([bar == "steel" for bar in self._all_words("bar")])[self._kept]
        self.slender = self.column("a_d") > DEEP
        has_web_reinforcement = (self.column("rho_v") > 0) | (self.column("rho_h") > 0)
        self.group = np.select(
            [self.steel & self.slender, self.steel, has_web_reinforcement, self.slender],
            ["slender steel", "steel", "FRP with web bars", "slender FRP"],
            "FRP without web bars",
        )
        first_rows = np.cumsum([0, *(table.size for table in tables)])
        self._beams: list[tuple[np.ndarray, Beam]] = [
            (first_row + rows, beam.with_steel_modulus())
            for first_row, table in zip(first_rows, tables, strict=False)
            for rows, beam in table.groups
        ]

    def _all_words(self, name: str) -> list[str]:
        return [word for table in self.tables for word in table.words(name)]

    def _all_numbers(self, name: str) -> np.ndarray:
        return np.concatenate([table.column(name) for table in self.tables])

    def column(self, name: str) -> np.ndarray:
        """A numeric field of every test.

        Args:
            name: The field.

        Returns:
            Its values in N, mm, MPa and fractions, with NaN where a test lacks it.
        """
        return self._all_numbers(name)[self._kept]

    def digests(self, laboratory: str) -> tuple[str, ...]:
        """The fingerprints of one laboratory's beams, and of their copies.

        Args:
            laboratory: One of the names in `self.laboratory`.

        Returns:
            The distinct fingerprints, sorted.
        """
        return tuple(sorted(set(self._all_digests[self._all_laboratories == laboratory].tolist())))

    def log_ratio(self, constants: Constants, dependable: bool = False) -> np.ndarray:
        """The error of `compatible` on each test.

        Args:
            constants: The model's constants.
            dependable: Use the dependable strength in place of V_n. That is the part of V_n which the tests support,
                and on which V_k and V_design are based.

        Returns:
            ln(V_test / V_n) for each test.
        """
        strengths = np.empty(self._kept.size)
        with np.errstate(all="ignore"):
            for rows, beam in self._beams:
                V_n = nominal(beam, constants)["V_n"]
                strengths[rows] = margin_strength(beam, constants, V_n) if dependable else V_n
        return np.log(self.V_test / strengths[self._kept])
