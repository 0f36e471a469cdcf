"""Regenerate the docs' tables and figures from the shipped tests and calibration.

python validation/regenerate.py           write them
python validation/regenerate.py --check   fail if a table is out of date
"""

import subprocess
import sys
from typing import Any

import transition
from pages import ROOT, fill, markdown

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
    "plot examples/frp_beam.toml -o validation/figures/strut.png",
    "compare examples/frp_beam.toml -o validation/figures/compare.png",
    "sensitivity -o validation/figures/factorial.png",
    "validate --model hanoon -o validation/figures",
)


def pair(figures: dict[str, Any] | None) -> str:
    return f"{figures['mean']:.3f} / {figures['cov']:.3f}" if figures and figures["cov"] else ""


def spread(figures: dict[str, Any]) -> list[object]:
    cov = "" if figures["cov"] is None else f"{figures['cov']:.3f}"
    return [figures["n"], f"{figures['mean']:.3f}", cov, f"{100 * figures['overestimated']:.0f} %"]


def validation_tables() -> dict[str, str]:
    deep, slender = (stm.validate(name, "all").to_dict()["models"] for name in ("deep", "slender"))
    hanoon, head = deep["hanoon"], ["n", "Mean", "CoV", "Overestimated"]
    kinds = {entry["id"]: entry["kind"] for entry in stm.catalogue()}
    moves = {f"Cover and plates × {scale}": got for scale, got in hanoon["geometry_scale"].items()}
    moves |= {f"Option k = {k}": got for k, got in hanoon["k_option"].items() if k != "4"}
    struts = {model: entry.get("left_out", entry) for model, entry in deep.items() if kinds[model] != "sectional"}
    sectional = (model for model in deep if kinds[model] == "sectional")
    sides = (("The paper", hanoon["paper"]), ("stm", hanoon))
    return {
        "paper": markdown(
            ["", *(name.replace("_prime", "'") for name in hanoon["paper"])],
            ([who, *(f"{got[name]:.3f}" for name in hanoon["paper"])] for who, got in sides),
        ),
        "series": markdown(["Series", *head], ([name, *spread(got)] for name, got in hanoon["series"].items())),
        "moves": markdown(["Case", *head], ([name, *spread(got)] for name, got in moves.items())),
        "struts": markdown(
            ["Model", "45 FRP tests", "Overestimated", "547 steel tests", "Overestimated"],
            (
                [
                    f"`{model}`",
                    pair(got),
                    spread(got)[3],
                    pair(record(model)["steel"]),
                    spread(record(model)["steel"])[3],
                ]
                for model, got in struts.items()
            ),
        ),
        "sectional": markdown(
            ["Model", "45 deep", "177 slender", "Bywalski, 310 tests", "Gao, 314 tests"],
            ([f"`{m}`", pair(deep[m]), pair(slender[m]), *PUBLISHED.get(m, ("", ""))] for m in sectional),
        ),
        "factorial": stm.sensitivity().notes[0],
    }


def compatible_tables() -> dict[str, str]:
    calibration = default_calibration()
    shares = ("in_interval", "below_V_k", "below_V_design")
    return {
        "constants": ", ".join(f"{name} = {value:.3g}" for name, value in calibration.constants._asdict().items())
        + ".",
        "accuracy": markdown(
            [
                "Tests",
                "Laboratories",
                "n",
                "Mean",
                "CoV",
                "Overestimated",
                "In the 90 % interval",
                "Below V_k",
                "Below V_design",
                "Mean as fitted",
            ],
            (
                [
                    group,
                    got["series"],
                    *spread(got),
                    *(f"{100 * got[share]:.1f} %" for share in shares),
                    f"{got['fitted_mean']:.3f}",
                ]
                for group, got in calibration.accuracy.items()
            ),
        ),
        "factors": markdown(
            ["Tie", "s", "Between laboratories", "Degrees of freedom", "V_k / V_n", "V_upper / V_n", "V_design / V_n"],
            (
                [
                    tie,
                    f"{got.sd:.3f}",
                    f"{got.between:.3f}",
                    f"{got.dof:.0f}",
                    *(f"{factor:.3f}" for factor in got.factors()),
                ]
                for tie, got in calibration.errors.items()
            ),
        ),
        "ranges": markdown(
            ["Tie", "Range of the tests"],
            ([tie, "; ".join(limit.describe() for limit in limits)] for tie, limits in calibration.ranges.items()),
        ),
    }


def model_tables() -> dict[str, str]:
    entries = stm.catalogue()
    return {
        "catalogue": markdown(
            ["Id", "Model", "Read in", "Range", "Evidence"],
            (
                [f"`{e['id']}`", e["title"], f"{e['source']}: {e['equation']}", e["range"], e["evidence"]]
                for e in entries
            ),
        ),
        "readings": markdown(["Id", "Reading"], ([f"`{e['id']}`", e["reading"]] for e in entries if e["reading"])),
    }


def headline_table() -> str:
    def short(figures: dict[str, Any]) -> str:
        return f"{figures['mean']:.2f}, {figures['cov']:.2f}"

    kinds = list(default_calibration().accuracy.items())[:4]
    left_out = ". ".join(f"{got['n']} {name}: {short(got)}" for name, got in kinds)
    sectional = [entry["id"] for entry in stm.catalogue() if entry["kind"] == "sectional"]
    best = min(sectional, key=lambda model: record(model)["deep"]["cov"])
    return markdown(
        ["To", "Use", "Mean and CoV of V_test / V_n"],
        [
            [
                "Design",
                "`stm check`, or a beam's `V_design`, under your code: `stm-csa` for FRP; `stm-aci318-19`, `stm-csa`, "
                "`stm-ec2-04` or `stm-aashto` for steel",
                f"`stm-csa`, 45 FRP tests: {short(record('stm-csa')['deep'])}",
            ],
            [
                "Predict a strength, or get a second opinion",
                "`compatible`: `V_n` with its 90 % interval, `V_k` and `V_design`, for deep beams and slender FRP ones",
                f"Each laboratory left out. {left_out}",
            ],
            [
                "Study the modified Mohr-Coulomb model",
                "`hanoon`, the default",
                f"45 FRP tests: **{short(record('hanoon')['deep'])}**",
            ],
            [
                "Compare with slender-beam formulas",
                f"The {len(sectional)} sectional models",
                f"Least scatter on the 45, `{best}`: {short(record(best)['deep'])}",
            ],
        ],
    )


def main(check: bool) -> None:
    pages = {
        "docs/validation.md": validation_tables(),
        "docs/compatible.md": compatible_tables(),
        "docs/models.md": model_tables(),
        "README.md": {"headline": headline_table()},
    }
    stale = [page for page, tables in pages.items() if not fill(page, tables, write=not check)]
    if check and stale:
        sys.exit(f"Out of date: {', '.join(stale)}. Run python validation/regenerate.py")
    for command in () if check else FIGURES:
        subprocess.run([sys.executable, "-m", "stm", *command.split()], cwd=ROOT, check=True, capture_output=True)
    if not check:
        transition.main()


if __name__ == "__main__":
    main("--check" in sys.argv)
