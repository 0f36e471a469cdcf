"""Choose and refit `compatible`, and renew every model's record on the tests. Takes some minutes.

    python validation/fit.py STEEL.csv FRP.csv [FRP.csv ...]

The tables are other people's compilations, which docs/compatible.md names; the two shipped sets are added.
Only constants, totals and digests are written: to stm/data, and to the table of forms in that page.
"""

import json
import sys

import compilations
import forms
import numpy as np
from pages import fill, markdown

import stm
from stm.data import FOLDER, shipped
from stm.io.saving import write_text
from stm.models.calibration import default_calibration
from stm.studies.fitting import groups, rounded, summarise
from stm.studies.pool import Tests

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


def _left_out(tests: Tests, trials: dict[str, forms.Trial], form: int | None) -> np.ndarray:
    """By one form; with None, by the one that was chosen without each laboratory."""
    found = np.empty(tests.V_test.size)
    for name, trial in trials.items():
        found[tests.laboratory == name] = trial.errors[trial.best if form is None else form]
    return found


def _table_of_forms(tests: Tests, trials: dict[str, forms.Trial]) -> str:
    kinds = dict(list(groups(tests).items())[:4])
    rows = []
    for number, form in enumerate(forms.FORMS):
        ratio = np.exp(_left_out(tests, trials, number))
        figures = (
            f"{ratio[among].mean():.2f} / {ratio[among].std() / ratio[among].mean():.3f}" for among in kinds.values()
        )
        rows.append([*form, sum(trial.best == number for trial in trials.values()), *figures])
    return markdown(["Fade", "Tie", "Concrete", "Times chosen", *kinds], rows)


def main(steel: str, *frp: str) -> None:
    tests = Tests(compilations.tables(steel, *frp))
    trials = forms.trials(forms.arrays(tests))
    whole, ours = trials.pop(""), forms.FORMS.index(forms.SHIPPED)
    if whole.best != ours:
        sys.exit(f"These tests choose {forms.FORMS[whole.best]}: stm/models/compatible.py has to change first.")
    fits = {name: rounded(trial.constants[ours]) for name, trial in trials.items()}
    inner = {name: trial.inner for name, trial in trials.items()}
    left_out = np.array([_left_out(tests, trials, None)] * 2)
    for name, trial in trials.items():
        left_out[1, tests.laboratory == name] = trial.trusted
    calibration = summarise(tests, rounded(whole.constants[ours]), fits, left_out, inner)
    fill("docs/compatible.md", {"forms": _table_of_forms(tests, trials)})
    stm.save_calibration(calibration, FOLDER / "calibration.json")
    shipped.cache_clear()
    default_calibration.cache_clear()
    write_text(FOLDER / "records.json", json.dumps(records(steel), indent=1) + "\n")
    print(calibration.constants, json.dumps(calibration.accuracy, indent=1), *calibration.notes, sep="\n")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
