"""The figure of `compatible` through the transition from strut action to beam action, with the shipped tests."""

import numpy as np
from pages import ROOT

import stm
from stm.output.drawings import style

BEAM = {"b": 250, "d": 300, "fc": 40, "bar": "GFRP", "rho": 0.01, "E": 50_000, "f_u": 800}


def _solved(a_d: np.ndarray) -> stm.Result:
    return stm.solve(stm.Beam(**BEAM, a_d=a_d).assume_geometry(), "compatible")


def main() -> None:
    """Write validation/figures/transition.png."""
    figure = style.figure(7, 4.6)
    ax = figure.add_subplot()
    a_d = np.linspace(1, 4.6, 361)
    curve = _solved(a_d)
    ax.fill_between(
        a_d, curve.V_lower / 1e3, curve.V_upper / 1e3, color=style.BLUE, alpha=0.15, lw=0, label="90 % interval"
    )
    ax.plot(a_d, curve.V_n / 1e3, color=style.BLUE, label="$V_n$", zorder=4)
    ax.plot(a_d, curve.V_design / 1e3, color=style.INK, ls="--", lw=1, label="$V_{design}$")
    for name, marker, colour in (("deep", "o", style.RED), ("slender", "+", style.INK)):
        beams = stm.validate(name, "compatible").beams()
        test_a_d = stm.load_tests(name)["a/d"].to_numpy()
        scaled_strengths = beams["V_test_kN"] / beams["V_n_left_out_kN"] * _solved(test_a_d).V_n / 1e3
        ax.plot(
            test_a_d,
            scaled_strengths,
            marker,
            color=colour,
            ms=4,
            alpha=0.7,
            label=f"{len(test_a_d)} {name} tests, scaled to this beam",
        )
    fading = a_d[(curve.values["strut_left"] > 0) & (curve.values["strut_left"] < 1)]
    ax.axvspan(fading[0], fading[-1], color="#f1f1f1", zorder=0, label="The strut fades")
    ax.set_ylim(bottom=0)
    ax.legend(frameon=False)
    style.finish(ax, "compatible: GFRP, b = 250 mm, d = 300 mm, fc = 40 MPa, ρ = 1 %, E = 50 GPa", "a/d", "Shear [kN]")
    style.save(figure, ROOT / "validation" / "figures" / "transition.png")


if __name__ == "__main__":
    main()
