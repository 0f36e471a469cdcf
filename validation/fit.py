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
from stm.models.mohr_coulomb import ACI_STRAIN_LIMIT
from stm.studies.fitting import groups, rounded, summarise
from stm.studies.pool import Tests

STATISTICS = ("n", "mean", "cov", "overestimated")


def _records(steel: str) -> dict[str, dict[str, dict[str, float]]]:
    """The contents of records.json: the statistics of each model and variant on each set of tests."""
    records: dict[str, dict[str, dict[str, float]]] = {entry["id"]: {} for entry in stm.catalogue()}
    struts = [entry["id"] for entry in stm.catalogue() if entry["kind"] == "strut-and-tie"]
    for name, tests, models in (("deep", "deep", "all"), ("slender", "slender", "all"), ("steel", steel, struts)):
        scores = list(stm.validate(tests, models).scores.values())
        if name != "slender":  # These tests give no f_u, so hanoon has no result.
            scores += stm.validate(tests, "hanoon", strain_limit=ACI_STRAIN_LIMIT).scores.values()
        for score in scores:
            if score.judged["n"]:
                figures = {statistic: round(score.judged[statistic], 4) for statistic in STATISTICS}
                if score.fitted:
                    figures["left_out"] = True
                records.setdefault(score.batch.model.name, {})[name] = figures
    return records


def _cross_validated_errors(tests: Tests, trials: dict[str, forms.Trial], form: int | None) -> np.ndarray:
    """Each test's error by the form with this index or, for None, by the form chosen without its laboratory."""
    errors = np.empty(tests.V_test.size)
    for laboratory, trial in trials.items():
        errors[tests.laboratory == laboratory] = trial.errors[trial.best if form is None else form]
    return errors


def _mean_and_cov(ratios: np.ndarray) -> str:
    return f"{ratios.mean():.2f} / {ratios.std() / ratios.mean():.3f}"


def _table_of_forms(tests: Tests, trials: dict[str, forms.Trial]) -> str:
    kinds = dict(list(groups(tests).items())[:4])
    rows = []
    for index, form in enumerate(forms.FORMS):
        ratios = np.exp(_cross_validated_errors(tests, trials, index))
        times_chosen = sum(trial.best == index for trial in trials.values())
        rows.append([*form, times_chosen, *(_mean_and_cov(ratios[of_kind]) for of_kind in kinds.values())])
    return markdown(["Fade", "Tie", "Concrete", "Times chosen", *kinds], rows)


def main(steel: str, *frp: str) -> None:
    """Refit `compatible`, and write its calibration, every model's record and the table of forms.

    Args:
        steel: The path of the table of steel-reinforced beams.
        *frp: The paths of the tables of FRP-reinforced beams.

    Raises:
        InputError: A table cannot be read, or has a row that cannot be used.
        SystemExit: The tests choose another form than the shipped one. Nothing is written.
    """
    tests = Tests(compilations.tables(steel, *frp))
    trials = forms.trials(forms.specimens(tests))
    full_fit = trials.pop("")
    shipped_form = forms.FORMS.index(forms.SHIPPED)
    if full_fit.best != shipped_form:
        sys.exit(f"These tests choose {forms.FORMS[full_fit.best]}: stm/models/compatible.py has to change first.")
    fits = {laboratory: rounded(trial.constants[shipped_form]) for laboratory, trial in trials.items()}
    inner_errors = {laboratory: trial.inner_errors for laboratory, trial in trials.items()}
    capped_fc_errors = np.empty(tests.V_test.size)
    for laboratory, trial in trials.items():
        capped_fc_errors[tests.laboratory == laboratory] = trial.capped_fc_errors
    errors = np.array([_cross_validated_errors(tests, trials, None), capped_fc_errors])
    calibration = summarise(tests, rounded(full_fit.constants[shipped_form]), fits, errors, inner_errors)
    fill("docs/compatible.md", {"forms": _table_of_forms(tests, trials)})
    stm.save_calibration(calibration, FOLDER / "calibration.json")
    shipped.cache_clear()
    default_calibration.cache_clear()
    write_text(FOLDER / "records.json", json.dumps(_records(steel), indent=1) + "\n")
    print(calibration.constants, json.dumps(calibration.accuracy, indent=1), *calibration.notes, sep="\n")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
