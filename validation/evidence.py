"""The evidence of docs/validation.md. As a script, it writes the tables that need the compilations, in some minutes.

    python validation/evidence.py STEEL.csv FRP.csv [FRP.csv ...]

The tables are other people's compilations, which docs/compatible.md names. Only totals are written.
"""

import sys
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from as_members import as_members
from pages import fill, markdown

import stm
from stm import models
from stm.base.options import Options
from stm.base.parallel import ordered_map, worker_count
from stm.codes import CODES
from stm.data import FOLDER
from stm.io.reader import read
from stm.io.tables.table import Table
from stm.models.calibration import default_calibration
from stm.studies.scores import Score, score_model

_SHIPPED = FOLDER / "frp_deep_45.csv"
_SCALES = (0.5, 1.0, 1.5)
_DEPTHS = {"up to 400": (0, 400), "400 to 700": (400, 700), "over 700": (700, np.inf)}
_STRUT_MODELS: dict[str, tuple[str, Options]] = {
    "`compatible`": ("compatible", {}),
    "`hanoon`": ("hanoon", {}),
    "`hanoon`, strain limit 0.004": ("hanoon", {"strain_limit": 0.004}),
    "`stm-csa`": ("stm-csa", {}),
}


def _mean_and_cov(ratios: np.ndarray) -> str:
    return f"{ratios.mean():.2f} / {ratios.std() / ratios.mean():.2f}"


def _per_cent(share: float) -> str:
    return f"{100 * share:.0f} %"


def _judged_strengths(score: Score) -> np.ndarray:
    """V_n, which for a fitted model comes from the fit without the test's laboratory."""
    return score.V_n if score.left_out is None else score.left_out


def _ratios(tables: Sequence[Table], model: str, options: Options) -> np.ndarray:
    scores = (score_model(table, models.get(model), options) for table in tables)
    return np.concatenate([score.batch.table.column("V_test") / _judged_strengths(score) for score in scores])


def strain_limit_table(steel: Table, frp: Sequence[Table]) -> str:
    """Compare `hanoon` with and without the strain limit.

    Args:
        steel: The steel tests.
        frp: The sets of FRP tests, with their geometry assumed.

    Returns:
        A row for each set of tests.
    """
    rows = []
    for table in (*frp, steel):
        kind = "steel" if table is steel else "FRP with stirrups" if np.any(table.column("rho_v") > 0) else "FRP"
        cells = []
        for options in ({}, {"strain_limit": 0.004}):
            ratios = _ratios([table], "hanoon", options)
            cells += [_mean_and_cov(ratios), _per_cent(np.mean(ratios < 1))]
        rows.append([f"{table.size} {kind}", *cells])
    return markdown(["Tests", "As published", "Overestimated", "With the limit", "Overestimated"], rows)


def geometry_table(frp: Sequence[Table]) -> str:
    """Show how the FRP results move with the assumed cover and plates.

    Args:
        frp: The sets of FRP tests, without their geometry.

    Returns:
        A row for each model that covers FRP.
    """
    scaled = [[table.assume_geometry(scale) for table in frp] for scale in _SCALES]
    rows = [
        [title, *(_mean_and_cov(_ratios(tables, *model)) for tables in scaled)]
        for title, model in _STRUT_MODELS.items()
    ]
    return markdown([f"{sum(table.size for table in frp)} FRP tests", *(f"× {scale:g}" for scale in _SCALES)], rows)


def size_table(steel: Table) -> str:
    """Show how well the margins of `compatible` cover steel beams of each size.

    Args:
        steel: The steel tests.

    Returns:
        A row for each range of d.
    """
    score = score_model(steel, models.get("compatible"), {})
    V_test = steel.column("V_test")
    V_n = _judged_strengths(score)
    V_k, V_upper = (score.batch.numbers(name) * V_n / score.V_n for name in ("V_k", "V_upper"))
    rows = []
    for title, (low, high) in _DEPTHS.items():
        band = (steel.column("d") > low) & (steel.column("d") <= high)
        within = _per_cent(np.mean(((V_test >= V_k) & (V_test <= V_upper))[band]))
        below = int(np.sum((V_test < V_k)[band]))
        rows.append([title, int(band.sum()), _mean_and_cov((V_test / V_n)[band]), within, below])
    return markdown(["d, mm", "n", "Mean / CoV", "In the 90 % interval", "Below V_k"], rows)


def _outcome(code: str, member: stm.Member) -> tuple[float, bool]:
    """The load factor, and whether the member passes with its detailing rules too."""
    result = stm.check(member, code)
    return result.load_factor or 0.0, result.verdict == "pass"


def _outcomes(table: Table, codes: Sequence[str]) -> dict[str, np.ndarray]:
    """By code, the tests' load factors and their passes."""
    members = list(as_members(table))
    workers = worker_count(len(members))
    return {code: np.array(list(ordered_map(partial(_outcome, code), members, workers))).T for code in codes}


def _member_row(code: str, kind: str, outcomes: np.ndarray) -> list[object]:
    factors, passes = outcomes
    ratios = np.sort(1 / factors[factors > 0])
    figures = [_mean_and_cov(ratios), f"{np.percentile(ratios, 5):.2f}", f"{ratios[0]:.2f}, {ratios[1]:.2f}"]
    counts = [int(np.sum(ratios < 1)), int(passes.sum())]
    return [f"`{code}`", f"{factors.size} {kind}", int(np.sum(factors == 0)), *figures, *counts]


def _lowest_test(steel: Table, outcomes: dict[str, np.ndarray]) -> str:
    """Compare the most overestimated test with what its stirrups alone would carry, in a 45° truss over d."""
    rows = [int(factors.argmax()) for factors, _ in outcomes.values()]
    row = max(rows, key=rows.count)
    b, d, rho_v, f_v, V_test = (steel.column(name)[row] for name in ("b", "d", "rho_v", "f_v", "V_test"))
    return (
        f"One steel test is the lowest under {rows.count(row)} of the {len(rows)} codes. Its listed stirrups alone, at "
        f"45°, would carry {rho_v * f_v * b * d / V_test:.1f} times its listed strength."
    )


def members_table(steel: Table, frp: Table) -> str:
    """Check each test as a member, under each code that covers its bars.

    Args:
        steel: The steel tests.
        frp: FRP tests, with their geometry assumed.

    Returns:
        A row for each code and set of tests, and a remark on the lowest test.
    """
    of_steel = _outcomes(steel, list(CODES))
    of_frp = _outcomes(frp, [code_id for code_id, code in CODES.items() if code.frp])
    rows = [_member_row(code, "steel", outcomes) for code, outcomes in of_steel.items()]
    rows += [_member_row(code, "FRP", outcomes) for code, outcomes in of_frp.items()]
    titles = ["Code", "Tests", "Given no strength", "Mean / CoV", "5th percentile", "Lowest two", "Overestimated"]
    return markdown([*titles, "Passed at V_test"], rows) + "\n\n" + _lowest_test(steel, of_steel)


def maximum_k_product(R: float, V_test: np.ndarray) -> float:
    """Bound k k' for any predictions of some tests.

    Args:
        R: The predictions' correlation with the measured strengths.
        V_test: The measured strengths.

    Returns:
        The maximum of k k'.
    """
    c = float(V_test.std() / V_test.mean())
    return (1 + R**2 * c**2) / (1 + c**2)


def bound_sentence(paper: Mapping[str, float]) -> str:
    """Hold the paper's figures to that bound, on the shipped tests.

    Args:
        paper: Its R, k and k_prime.

    Returns:
        The figures, in words.
    """
    V_test = read(_SHIPPED).column("V_test")
    R = paper["R"]
    product = paper["k"] * paper["k_prime"]
    return (
        f"Here c = {V_test.std() / V_test.mean():.3f}, so R = {R:.4f} allows {maximum_k_product(R, V_test):.4f}, or "
        f"{maximum_k_product(R, V_test[:44]):.4f} on the 44 beams that the paper summarises. The paper has "
        f"{product:.4f}, which would need c ≤ {np.sqrt((1 - product) / (product - R**2)):.3f}."
    )


def scatter_sentence() -> str:
    """How much of the scatter of `compatible` lies within one laboratory's tests, from the shipped calibration."""
    errors = default_calibration().errors
    steel, frp = (np.sqrt(errors[tie].sd ** 2 - errors[tie].between ** 2) for tie in ("steel", "FRP"))
    return f"Within one laboratory, ln(V_test / V_n) already scatters by {steel:.2f} for steel and {frp:.2f} for FRP."


def main(steel_path: str, *frp_paths: str) -> None:
    """Write the tables.

    Args:
        steel_path: The table of steel-reinforced beams.
        *frp_paths: The tables of FRP-reinforced beams. The shipped deep set is added.

    Raises:
        InputError: A table cannot be read.
    """
    steel = read(steel_path)
    frp = [read(path) for path in (_SHIPPED, *frp_paths)]
    assumed = [table.assume_geometry() for table in frp]
    tables = {"strain-limit": strain_limit_table(steel, assumed), "geometry": geometry_table(frp)}
    tables |= {"size": size_table(steel), "members": members_table(steel, assumed[0])}
    fill("docs/validation.md", tables)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
