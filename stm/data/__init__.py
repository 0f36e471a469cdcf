"""The shipped test sets, and the figures that validation/ derives from tests."""

import json
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
EXAMPLES = FOLDER / "examples" if (FOLDER / "examples").is_dir() else FOLDER.parents[1] / "examples"
"""The wheel carries a copy of the checkout's folder."""

SET_TITLES = {"deep": "FRP deep beams", "slender": "FRP slender beams", "steel": "steel deep beams"}


@cache
def shipped(name: str) -> dict[str, Any]:
    return json.loads((FOLDER / name).read_text(encoding="utf-8"))


def record(model: str) -> dict[str, dict[str, Any]]:
    """A model's n, mean, cov and overestimated share of V_test / V_n on each set of tests.

    `left_out` marks the leave-one-series-out figures of a fitted model.
    """
    return shipped("records.json").get(model, {})
