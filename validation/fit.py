"""Refit the shipped constants of `compatible`, and renew every model's record on the tests.

    python validation/fit.py STEEL.csv FRP.csv [FRP.csv ...]

The tables are other people's compilations, which docs/compatible.md names; the 45 shipped beams are added.
Only constants, totals and digests are written, to stm/data.
"""

import json
import sys

import stm
from stm.data import FOLDER, shipped
from stm.io.writer import write_text
from stm.models.calibration import default_calibration

FIGURES = ("n", "mean", "cov", "overestimated")


def records(steel: str) -> dict[str, dict[str, dict[str, float]]]:
    found: dict[str, dict[str, dict[str, float]]] = {entry["id"]: {} for entry in stm.catalogue()}
    struts = [entry["id"] for entry in stm.catalogue() if entry["kind"] == "strut-and-tie"]
    for name, tests, models in (("deep", "deep", "all"), ("slender", "slender", "all"), ("steel", steel, struts)):
        for model, score in stm.validate(tests, models).scores.items():
            figures = score.judged
            if figures["n"]:
                found[model][name] = {figure: round(figures[figure], 4) for figure in FIGURES}
                found[model][name] |= {"left_out": True} if score.fitted else {}
    return found


def main(steel: str, *frp: str) -> None:
    calibration = stm.calibrate(steel, "deep", *frp)
    stm.save_calibration(calibration, FOLDER / "calibration.json")
    shipped.cache_clear()
    default_calibration.cache_clear()
    write_text(FOLDER / "records.json", json.dumps(records(steel), indent=1) + "\n")
    print(calibration.constants, json.dumps(calibration.accuracy, indent=1), *calibration.notes, sep="\n")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
