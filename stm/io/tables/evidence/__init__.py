"""Weighing what the headers suggest against the rest of the file.

Where the evidence settles a column, it is read and a note says so. Where it does not, the user is asked.
"""

from collections.abc import Sequence

from stm.base.errors import Fault, InputError
from stm.io.tables.columns.column import Column
from stm.io.tables.evidence import missing, pairs, rivals, symbols, web
from stm.io.tables.evidence.findings import Evidence

_RULES = (
    symbols.own_results,
    symbols.bar_codes,
    symbols.kinds_of_unit,
    symbols.capital_depth,
    symbols.stirrup_area,
    symbols.yield_of_steel,
    symbols.steel_beside_frp,
    symbols.one_for_each,
    symbols.borne_out,
    rivals.better_suited,
    rivals.web_width,
    rivals.clear_span,
    rivals.frp_subscript,
    rivals.second_ratio,
    pairs.bar_count,
    pairs.one_bar,
    pairs.spacings,
)
"""In order: those that can tell rival columns apart come before the one that asks about any that are left."""
_NEEDED = ("b", "d", "a", "fc", "rho", "f_u")
"""By nearly every model."""


def weigh(columns: Sequence[Column]) -> Evidence:
    """Settle the columns' fields in place. One error asks all the questions that are left."""
    found = Evidence(columns)
    for rule in _RULES:
        rule(found)
    web.web_bars(found, "v", "stirrups")
    web.web_bars(found, "h", "horizontal_bars")
    missing.unclear_headers(found)
    missing.hints(found)
    if questions := [question for question in found.questions if question.message]:
        asked = " ".join(question.message for question in questions)
        lacking = [Fault(name, f"{name} is missing. {found.doubts[name]}") for name in _NEEDED if name in found.doubts]
        raise InputError.of([*questions, *(each for each in lacking if each.message.rpartition("=")[2] not in asked)])
    return found
