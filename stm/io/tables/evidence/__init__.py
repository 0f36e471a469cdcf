"""Checking what the headers suggest against the rest of the file.

Where the evidence settles a column, it is read and a note says so. Where it does not, the user is asked.
"""

from collections.abc import Sequence

from stm.base.errors import Fault, InputError
from stm.io.tables.columns.column import Column
from stm.io.tables.evidence import letters, missing, pairs, rivals, symbols, web
from stm.io.tables.evidence.findings import Evidence

_RULES = (
    symbols.skip_earlier_results,
    symbols.skip_material_codes,
    symbols.check_unit_kinds,
    symbols.check_capital_d,
    symbols.check_capital_av,
    symbols.prefer_yield_strength,
    symbols.check_steel_symbols_with_frp,
    symbols.keep_one_column_per_field,
    symbols.read_other_notations,
    rivals.check_atypical_dimensions,
    rivals.check_web_width,
    rivals.check_clear_span,
    rivals.check_frp_subscripts,
    rivals.check_second_tie_ratio,
    pairs.check_bar_count_as_area,
    pairs.check_single_bar_area,
    pairs.check_spacing_units,
    web.check_web_reinforcement,
    rivals.check_uncalculated_rivals,
    letters.check_material_letters,
    missing.explain_ambiguous_headers,
    missing.suggest_columns,
)
"""The order matters: the rules that can tell competing columns apart come before `keep_one_column_per_field`."""
_ESSENTIAL_FIELDS = ("b", "d", "a", "fc", "rho", "f_u")
"""The fields that nearly every model needs."""


def weigh(columns: Sequence[Column]) -> Evidence:
    """Settle which field each column holds.

    Args:
        columns: The columns as their headers name them. Their fields and units are revised in place.

    Returns:
        The notes on what was settled, and the doubts about fields that have no column.

    Raises:
        InputError: The user must say what some columns are, or the table holds only stm's own results. One error
            asks all the questions, and also suggests columns for any essential fields that are missing.
    """
    evidence = Evidence(columns)
    for rule in _RULES:
        rule(evidence)
    if evidence.questions:
        missing_fields = [
            Fault(name, f"{name} is missing. {evidence.doubts[name]}")
            for name in _ESSENTIAL_FIELDS
            if name in evidence.doubts
            and name in evidence.candidates
            and not evidence.is_asked_about(evidence.candidates[name])
        ]
        raise InputError.of([*evidence.questions, *missing_fields])
    return evidence
