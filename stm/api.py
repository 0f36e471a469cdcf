"""`stm.solve`, which takes a beam or a table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from stm import models
from stm.beam import Beam
from stm.models.run import run
from stm.result import Result

if TYPE_CHECKING:
    import pandas as pd


@overload
def solve(beam: Beam, model: str = ..., **options: Any) -> Result: ...
@overload
def solve(beam: pd.DataFrame, model: str = ..., **options: Any) -> Any: ...
def solve(beam: Any, model: str = models.DEFAULT, **options: Any) -> Any:
    """The shear strength of a beam, or of an array of beams, by one model.

    Options belong to their model: `k` and `inclined` (hanoon), `calibration` (compatible), `top_node`
    (the code checks), `strut_strain` (stm-csa) and `bounds` (csa-s806-12). A single beam without a
    result raises `SolveError`; in an array it is NaN, and the others are solved.

    A DataFrame or a table's path gives a DataFrame with a row for each beam, in the same order. It takes
    `assume_geometry` and `units` too, and `columns`, `sheet`, `encoding` and `decimal` for the reader.
    """
    if isinstance(beam, Beam):
        return run(models.get(model), beam, options)
    from stm.frames import solve_frame

    return solve_frame(beam, model, **options)
