"""The shipped test sets, and the figures that validation/ derives from tests."""

import json
from functools import cache
from pathlib import Path
from typing import TypeAlias

FOLDER = Path(__file__).parent
EXAMPLES = FOLDER / "examples" if (FOLDER / "examples").is_dir() else FOLDER.parents[1] / "examples"
"""The folder of examples: the copy inside an installed wheel, or else the one at the top of the checkout."""

SET_TITLES = {"deep": "FRP deep beams", "slender": "FRP slender beams", "steel": "steel deep beams"}


Record: TypeAlias = dict[str, float]
"""The statistics of V_test / V_n for one model on one set of tests.

The keys are `n`, `mean`, `cov` and `overestimated`, which is the fraction of the tests that failed below V_n.
A fitted model also has `left_out`, which is True: its figures are cross-validated, one test series at a time.
"""


@cache
def shipped(name: str) -> object:
    """Read a JSON file that ships with the package.

    Args:
        name: The file's name in `FOLDER`, such as 'calibration.json'.

    Returns:
        The parsed content. It is cached and shared, so the caller must not change it.
    """
    return json.loads((FOLDER / name).read_text(encoding="utf-8"))


@cache
def _records() -> dict[str, dict[str, Record]]:
    return json.loads((FOLDER / "records.json").read_text(encoding="utf-8"))


def record(model: str) -> dict[str, Record]:
    """How well a model predicts each set of tests.

    Args:
        model: The model's id, or the `name` of a variant of it.

    Returns:
        The statistics, by the keys of `SET_TITLES`, for the sets on which the model was run. They are cached and
        shared, so the caller must not change them.
    """
    return _records().get(model, {})
