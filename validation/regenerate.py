"""Regenerate the docs' tables and figures from the shipped tests and calibration.

python validation/regenerate.py           write them
python validation/regenerate.py --tables  write only the tables and the API reference
python validation/regenerate.py --check   fail if a table is out of date
"""

import shlex
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

import api_reference
import evidence
import verification
from pages import ROOT, blocks, fill, markdown

import stm
from stm.data import record
from stm.models.calibration import default_calibration

PUBLISHED = {
    "aci440.1r-15": ("2.20 / 0.634", "2.717 / 0.711"),
    "csa-s806-12": ("1.18 / 0.432", "1.157 / 0.457"),
    "jsce-97": ("1.61 / 0.629", ""),
    "cnr-dt203": ("0.89 / 0.624", "0.825 / 0.791"),
    "gb50608": ("", "2.033 / 0.708"),
    "lignola": ("1.07 / 0.646", ""),
    "valivonis": ("0.98 / 0.400", ""),
    "thomas": ("1.06 / 0.339", ""),
    "hamid": ("1.38 / 0.407", ""),
    "bywalski": ("1.00 / 0.225", ""),
    "gao-zhang": ("", "1.077 / 0.342"),
    "gao": ("", "1.000 / 0.273"),
}
"""Mean / CoV in Bywalski et al. (2020) and in Gao et al. (2022)."""

FIGURES = (
    "plot examples/transfer_girder.toml -o validation/figures/member.png",
    "plot examples/wall_opening.toml -o validation/figures/wall.png",
    "plot examples/corbel_us.toml -o validation/figures/corbel.png",
    "plot examples/pile_cap.toml --combination 'imposed (1.35 G)' -o validation/figures/pile_cap.png",
    "plot {folder}/girder.toml -o validation/figures/tutorial.png",
    "design examples/design/wall.toml -o {folder}/wall.toml",
    "plot {folder}/wall.toml -o validation/figures/design.png",
    "plot examples/frp_beam.toml -o validation/figures/strut.png",
    "compare examples/frp_beam.toml -o validation/figures/compare.png",
    "sensitivity -o validation/figures/factorial.png",
    "validate --model hanoon -o validation/figures",
)
_MAX_PICTURE_SIZE = (1300, 1000)
"""In pixels."""

Statistics = Mapping[str, float | None]
"""The `n`, `mean`, `cov` and `overestimated` share of V_test / V_n on some tests."""

STATISTICS_HEADERS = ("n", "Mean", "CoV", "Overestimated")


def _mean_and_cov(statistics: Statistics | None) -> str:
    return f"{statistics['mean']:.3f} / {statistics['cov']:.3f}" if statistics and statistics["cov"] else ""


def _overestimated(statistics: Statistics) -> str:
    return f"{statistics['overestimated']:.0%}".replace("%", " %")


def _statistics_cells(statistics: Statistics) -> list[object]:
    cov = "" if statistics["cov"] is None else f"{statistics['cov']:.3f}"
    return [statistics["n"], f"{statistics['mean']:.3f}", cov, _overestimated(statistics)]


def _statistics_table(name_header: str, rows: Mapping[str, Statistics]) -> str:
    cells = ([name, *_statistics_cells(statistics)] for name, statistics in rows.items())
    return markdown([name_header, *STATISTICS_HEADERS], cells)


def _validation_tables() -> dict[str, str]:
    deep = stm.validate("deep", "all").to_dict()["models"]
    slender = stm.validate("slender", "all").to_dict()["models"]
    kinds = {entry["id"]: entry["kind"] for entry in stm.catalogue()}
    strut_rows = []
    sectional_rows = []
    for model, entry in deep.items():
        if kinds[model] == "sectional":
            published = PUBLISHED.get(model, ("", ""))
            sectional_rows.append([f"`{model}`", _mean_and_cov(entry), _mean_and_cov(slender[model]), *published])
        else:
            frp = entry.get("left_out", entry)
            steel = record(model)["steel"]
            strut_rows.append(
                [f"`{model}`", _mean_and_cov(frp), _overestimated(frp), _mean_and_cov(steel), _overestimated(steel)]
            )

    hanoon = deep["hanoon"]
    indicators = list(hanoon["paper"])
    paper_rows = [
        [source, *(f"{values[name]:.3f}" for name in indicators)]
        for source, values in (("The paper", hanoon["paper"]), ("stm", hanoon))
    ]
    cases = {f"Option k = {k}": statistics for k, statistics in hanoon["k_option"].items()}
    return {
        "paper": markdown(["", *(name.replace("_prime", "'") for name in indicators)], paper_rows),
        "bound": evidence.bound_sentence(hanoon["paper"]),
        "scatter": evidence.scatter_sentence(),
        "series": _statistics_table("Series", hanoon["series"]),
        "moves": _statistics_table("Case", cases),
        "struts": markdown(["Model", "45 FRP tests", "Overestimated", "547 steel tests", "Overestimated"], strut_rows),
        "sectional": markdown(
            ["Model", "45 deep", "177 slender", "Bywalski, 310 tests", "Gao, 314 tests"], sectional_rows
        ),
        "factorial": stm.sensitivity().notes[0],
    }


def _compatible_tables() -> dict[str, str]:
    calibration = default_calibration()
    constants = ", ".join(f"{name} = {value:.3g}" for name, value in calibration.constants._asdict().items())
    coverage = {"in_interval": "In the 90 % interval", "below_V_k": "Below V_k", "below_V_design": "Below V_design"}
    accuracy_rows = [
        [
            group,
            statistics["series"],
            *_statistics_cells(statistics),
            *(f"{100 * statistics[share]:.1f} %" for share in coverage),
            f"{statistics['fitted_mean']:.3f}",
        ]
        for group, statistics in calibration.accuracy.items()
    ]
    factor_rows = [
        [
            tie,
            f"{errors.sd:.3f}",
            f"{errors.between:.3f}",
            f"{errors.dof:.0f}",
            *(f"{factor:.3f}" for factor in errors.factors()),
        ]
        for tie, errors in calibration.errors.items()
    ]
    range_rows = [[tie, "; ".join(limit.describe() for limit in limits)] for tie, limits in calibration.ranges.items()]
    return {
        "constants": f"{constants}.",
        "accuracy": markdown(
            ["Tests", "Laboratories", *STATISTICS_HEADERS, *coverage.values(), "Mean as fitted"], accuracy_rows
        ),
        "factors": markdown(
            ["Tie", "s", "Between laboratories", "Degrees of freedom", "V_k / V_n", "V_upper / V_n", "V_design / V_n"],
            factor_rows,
        ),
        "ranges": markdown(["Tie", "Range of the tests"], range_rows),
    }


def _model_tables() -> dict[str, str]:
    catalogue_rows = []
    reading_rows = []
    for entry in stm.catalogue():
        model = f"`{entry['id']}`"
        source = f"{entry['source']}: {entry['equation']}"
        catalogue_rows.append([model, entry["title"], source, entry["range"], entry["evidence"]])
        if entry["reading"]:
            reading_rows.append([model, entry["reading"]])
    return {
        "catalogue": markdown(["Id", "Model", "Read in", "Range", "Evidence"], catalogue_rows),
        "readings": markdown(["Id", "Reading"], reading_rows),
    }


def _headline_table() -> str:
    def short(statistics: Statistics) -> str:
        return f"{statistics['mean']:.2f}, {statistics['cov']:.2f}"

    kinds = list(default_calibration().accuracy.items())[:4]
    cross_validated = ". ".join(f"{statistics['n']} {name}: {short(statistics)}" for name, statistics in kinds)
    sectional = [entry["id"] for entry in stm.catalogue() if entry["kind"] == "sectional"]
    best = min(sectional, key=lambda model: record(model)["deep"]["cov"])
    return markdown(
        ["To", "Use", "Mean and CoV of V_test / V_n"],
        [
            [
                "Design",
                "`stm check`, or a beam's `V_design`, under your code: `stm-csa` for FRP; `stm-aci318-19`, `stm-csa`, "
                "`stm-ec2-04`, `stm-ec2-23` or `stm-aashto` for steel",
                f"`stm-csa`, 45 FRP tests: {short(record('stm-csa')['deep'])}",
            ],
            [
                "Predict a strength, or get a second opinion",
                "`compatible`: `V_n` with its 90 % interval, `V_k` and `V_design`, for deep beams and slender FRP ones",
                f"Cross-validated by laboratory. {cross_validated}",
            ],
            [
                "Study the modified Mohr-Coulomb model",
                "`hanoon`, the default",
                f"45 FRP tests: **{short(record('hanoon')['deep'])}**",
            ],
            [
                "Compare with slender-beam formulas",
                f"The {len(sectional)} sectional models",
                f"Lowest scatter on the 45, `{best}`: {short(record(best)['deep'])}",
            ],
        ],
    )


def stale_pages(write: bool) -> list[str]:
    """Regenerate the tables and the API reference.

    Args:
        write: Whether to save the pages. If false, they are only compared.

    Returns:
        The pages that were out of date.
    """
    pages = {
        "docs/validation.md": _validation_tables(),
        "docs/compatible.md": _compatible_tables(),
        "docs/models.md": _model_tables(),
        "docs/verification.md": verification.tables(),
        "docs/api.md": {"reference": api_reference.reference()},
        "README.md": {"headline": _headline_table()},
    }
    return [page for page, tables in pages.items() if not fill(page, tables, write)]


def _shrink(path: Path) -> None:
    """Save a picture no wider than a page needs, with a palette of colours."""
    from PIL import Image

    picture = Image.open(path).convert("RGB")
    picture.thumbnail(_MAX_PICTURE_SIZE, Image.Resampling.LANCZOS)
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path, optimize=True)


def _draw_figures() -> None:
    import transition

    with tempfile.TemporaryDirectory() as folder:
        for block in blocks(ROOT / "docs" / "tutorial.md"):
            if block.files:
                block.write(Path(folder))
        for command in FIGURES:
            words = [word.format(folder=folder) for word in shlex.split(command)]
            subprocess.run([sys.executable, "-m", "stm", *words], cwd=ROOT, check=True, capture_output=True)
            if words[-1].endswith(".png"):
                _shrink(ROOT / words[-1])
    transition.main()


if __name__ == "__main__":
    if "--check" not in sys.argv:
        stale_pages(write=True)
        if "--tables" not in sys.argv:
            _draw_figures()
    elif stale := stale_pages(write=False):
        sys.exit(f"Out of date: {', '.join(stale)}. Run python validation/regenerate.py --tables")
