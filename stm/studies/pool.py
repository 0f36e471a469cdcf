"""Several tables of tests as one pool, in which each beam counts once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from stm import models
from stm.beam import Beam
from stm.io.reader import read
from stm.io.tables.table import Table
from stm.models.calibration import Constants
from stm.models.compatible import nominal, sure
from stm.models.strut import DEEP
from stm.studies import independence
from stm.studies.batch import require, solve_table
from stm.studies.measured import fingerprints, with_assumed_bars, with_strengths


def usable(source: Any, how: dict[str, Any]) -> Table:
    """A fit must not drop a test quietly, so any bad row stops it."""
    table = with_assumed_bars(with_strengths(read(source, **how))).assume_geometry()
    require(table, models.get("compatible"))
    if not table.has("series"):
        raise table.error("series is missing: name each test's series, so that one can be left out at a time.")
    errors = {row: "series is missing." for row, name in enumerate(table.words("series")) if not name}
    errors |= solve_table(table, models.get("compatible"), {}).errors
    if errors:
        listed = "".join(f"\n  {table.located(row, errors[row])}" for row in sorted(errors)[:20])
        raise table.error(f"{len(errors)} of {table.size} rows cannot be used. Mend or remove them:{listed}")
    return table


class Tests:
    def __init__(self, tables: Sequence[Table]) -> None:
        self.tables = tables
        series = [name for table in tables for name in table.words("series")]
        sources = np.array(
            [f"{number} {name}" for number, table in enumerate(tables) for name in table.words("series")]
        )
        columns = {name: np.concatenate([table.column(name) for table in tables]) for name in independence.FIELDS}
        repeats = independence.repeats(columns, sources)
        self.repeats = len(repeats)
        self.kept = np.array([row not in repeats for row in range(len(series))])
        given = [name for table in tables for name in table.words("laboratory")]
        self._laboratory = independence.laboratories(series, given, repeats)
        self.laboratory, self.series = self._laboratory[self.kept], np.char.lower(series)[self.kept]
        self._digests = np.array([digest for table in tables for digest in fingerprints(table)])
        self.V_test = self.column("V_test")
        self.steel = np.array([bar == "steel" for table in tables for bar in table.words("bar")])[self.kept]
        self.slender = self.column("a_d") > DEEP
        self.web = (self.column("rho_v") > 0) | (self.column("rho_h") > 0)
        self.group = np.select(
            [self.steel & self.slender, self.steel, self.web, self.slender],
            ["slender steel", "steel", "FRP with web bars", "slender FRP"],
            "FRP without web bars",
        )
        starts = np.cumsum([0, *(table.size for table in tables)])
        self._beams: list[tuple[np.ndarray, Beam]] = [
            (start + rows, beam.with_steel_modulus())
            for start, table in zip(starts, tables, strict=False)
            for rows, beam in table.groups
        ]

    def column(self, name: str) -> np.ndarray:
        return np.concatenate([table.column(name) for table in self.tables])[self.kept]

    def digests(self, laboratory: str) -> tuple[str, ...]:
        """Of its beams, and of their copies."""
        return tuple(sorted(set(self._digests[self._laboratory == laboratory].tolist())))

    def log_ratio(self, constants: Constants, of_sure: bool = False) -> np.ndarray:
        """ln of V_test over V_n, or over the part of it that the lower margins count on."""
        V_n = np.empty(self.kept.size)
        with np.errstate(all="ignore"):
            for rows, beam in self._beams:
                found = nominal(beam, constants)["V_n"]
                V_n[rows] = sure(beam, constants, found) if of_sure else found
        return np.log(self.V_test / V_n[self.kept])
