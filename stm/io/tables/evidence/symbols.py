"""Rules for headers that may mean a different field from the one that they appear to name."""

import re
from dataclasses import replace

import numpy as np

from stm.base import bars
from stm.base.errors import AmbiguousTonError, InputError, quote
from stm.base.faults import AGREEMENT
from stm.base.fields import FILE_FIELDS, label
from stm.base.units import BARE, fits, is_unit, unit_size
from stm.io.tables.advice import flag
from stm.io.tables.cells import as_label, is_word
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import read_header
from stm.io.tables.columns.likeness import resembling, stem, symbol, unread, values_as
from stm.io.tables.evidence.choice import advice_or_choice, advisable, choice_among, is_borne_out
from stm.io.tables.evidence.findings import Evidence, median_as

_UNRELIABLE_HEADERS = {"width", "bars", "modulus", "rhos"}
"""Headers that often mean something other than the field that they are read as."""
_OTHER_NOTATIONS = {"d": r"h[0o]", "a_d": r"av?/h[0o]", "f_u": r"fsy|fyl"}
"""Symbols from other countries' practice. They are read where the field has no column and the values suit it."""
_RESULT_HEADER = re.compile(r"(V_n|V_design|F_c|T|f_[12t]|z|l_[ac])_(kN|kip|MPa|ksi|mm|in)")


def _open_columns(evidence: Evidence, name: str) -> list[Column]:
    """Return the columns for a field that the user did not choose."""
    return [column for column in evidence.columns_for(name) if not column.user_specified]


def _exclude(column: Column) -> None:
    """Leave a column unread, as if the user had asked to ignore it."""
    column.field = ""
    column.user_specified = True


def _are_equivalent(first: Column, second: Column, name: str) -> bool:
    """Tell whether two columns would give the same beams."""
    if list(first.cells) == list(second.cells):
        return first.unit == second.unit or not second.unit
    if FILE_FIELDS[name].kind == "bar" or read_header(second.header).field:
        return False
    first_values = values_as(first, name)
    second_values = values_as(second, name)
    return first_values.size == second_values.size > 0 and np.allclose(first_values, second_values, rtol=AGREEMENT)


def _is_yield_strength(column: Column) -> bool:
    return bool(re.search(r"y|^r[ep]|02", stem(column)))


def _is_steel_modulus(column: Column) -> bool:
    """Tell whether a column's values are the modulus of steel, in GPa or in MPa."""
    return any(190 <= median_as(column, "E") / size <= 215 for size in (1, 1e3))


def skip_earlier_results(evidence: Evidence) -> None:
    """In a table that stm wrote, leave the columns of results unread, so that f_t is not taken as an input.

    Args:
        evidence: The findings so far. Its columns may be changed.

    Raises:
        InputError: The table holds only results, without the beams' own fields.
    """
    headers = {column.header for column in evidence.columns}
    if "model" not in headers or not headers & {"V_n_kN", "V_n_kip"}:
        return
    for column in evidence.columns:
        if _RESULT_HEADER.fullmatch(column.header) and not column.user_specified:
            _exclude(column)
    if missing_fields := [name for name in ("b", "d", "a", "fc", "rho") if not evidence.has(name)]:
        raise InputError(
            "This is a table of stm's own results, which does not repeat the beams' fields: "
            f"{', '.join(missing_fields)} are missing. Give the table that it was solved from, or add those columns."
        )


def skip_material_codes(evidence: Evidence) -> None:
    """Leave the tie's material unread if its column holds numeric codes instead of names.

    Args:
        evidence: The findings so far. The column may be changed, with a note and a doubt.
    """
    column = evidence.recognised_column("bar")
    if not column or not column.address:
        return
    cells = column.sample("bar").cells
    if not cells or any(map(is_word, cells)):
        return
    _exclude(column)
    material = "steel" if any(map(_is_steel_modulus, evidence.columns_for("E"))) else "FRP"
    evidence.doubts["bar"] = (
        f"{quote(column.header)} holds codes, not materials. Write GFRP, CFRP, AFRP, BFRP or steel in it. "
        f"If all the ties are {material}: {flag('bar', material)}"
    )
    evidence.notes.append(f"{quote(column.header)} holds codes, not materials, and is not read.")


def _ask_about_unit(evidence: Evidence, column: Column, error: InputError) -> None:
    name = column.field
    problem = f"{quote(column.header)} is read as {label(name)}, but {error}."
    if not is_unit(column.unit):
        unit = "tf" if isinstance(error, AmbiguousTonError) else BARE.get(FILE_FIELDS[name].kind, "-")
        remedy = f"If it is {label(name)} in {unit}: {column.advice_for(name, unit)}"
        if column.address and not is_borne_out(evidence, replace(column, unit=unit), name):
            remedy = f"{choice_among([column], name)} Name its unit too, as in '{name} [UNIT]=HEADER'."
        evidence.ask(name, f"{problem} {remedy}", column)
    elif rivals := resembling(evidence.columns, name):
        evidence.ask(name, f"{problem} {advice_or_choice(evidence, {name: rivals})}", column, *rivals)
    else:
        evidence.ask(name, f"{problem} If it is something else: {column.advice_to_ignore()}", column)


def check_unit_kinds(evidence: Evidence) -> None:
    """Ask about a column whose unit does not suit its field, or leave it unread if the field has another column.

    Args:
        evidence: The findings so far. Its columns may be changed, and questions added.
    """
    for column in evidence.columns:
        if not column.field or not column.unit:
            continue
        name = column.field
        kind = FILE_FIELDS[name].kind
        is_length = fits(column.unit, "length")
        # Over bars as drawn, a unit of length is that of their diameters and spacings.
        if kind == "drawn":
            if not is_length:
                column.unit = ""
            continue
        if name == "area" and is_length and all(bars.DRAWN.search(str(cell)) for cell in column.sample(name).cells):
            continue
        try:
            unit_size(column.unit, kind)
        except InputError as error:
            if is_unit(column.unit) and len(evidence.columns_for(name)) > 1 and not column.user_specified:
                column.field = ""
            else:
                _ask_about_unit(evidence, column, error)


def _span_ratio_confirms_depth(evidence: Evidence, depth: Column) -> bool:
    """Tell whether the table gives both a and a/d, and they imply this effective depth to within 3 %."""
    medians = [median_as(column, name) for name in ("a", "a_d") for column in evidence.columns_for(name)]
    return len(medians) == 2 and abs(medians[0] / medians[1] / median_as(depth, "d") - 1) < 0.03


def check_capital_d(evidence: Evidence) -> None:
    """Decide whether D is the effective depth or, as in much of the world, the overall depth.

    Args:
        evidence: The findings so far. The column may be read as h or left unread, or a question may be added.
    """
    capital = next((column for column in _open_columns(evidence, "d") if symbol(column) == "D"), None)
    if capital is None or capital.from_flag:
        return
    other_depth = next((column for column in evidence.columns_for("d") if column is not capital), None)
    if other_depth:
        d = median_as(other_depth, "d")
        if not evidence.has("h") and d < median_as(capital, "d") < 1.7 * d:
            evidence.assign(capital, "h", f"it is a little more than {quote(other_depth.header)}")
        elif evidence.has("h") and symbol(other_depth) != "D":
            capital.field = ""
        return
    if evidence.has("h"):
        return
    problem = f"{quote(capital.header)} might be the overall depth h, and not the effective depth d."
    as_height = Evidence([replace(column, field="h") if column is capital else column for column in evidence.columns])
    for name, meaning in (("d", "is d"), ("tie_centre", "runs to the tie's centroid")):
        if candidates := resembling(evidence.columns, name):
            other = advisable(as_height, name, candidates)
            remedy = f"{choice_among(candidates, name)} Give h=HEADER too, or d=HEADER alone if it is d."
            if other and not re.search("clear|side|nom", stem(other)):
                flags = f"{capital.advice_for('h')} {other.advice_for(name)}"
                remedy = f"If it is h, and {quote(other.header)} {meaning}: {flags}"
            evidence.ask("d", f"{problem} {remedy}", capital, *candidates)
            return
    # The capital means nothing in a table whose headers are all capitals.
    is_width_lower_case = any(symbol(column).islower() for column in evidence.columns_for("b"))
    if is_width_lower_case and not _span_ratio_confirms_depth(evidence, capital):
        remedy = f"If it is h, name it so and give d too. If it is d: {capital.advice_for('d')}"
        evidence.ask("d", f"{problem} {remedy}", capital)


def check_capital_av(evidence: Evidence) -> None:
    """Decide whether Av is the stirrups' area or, like av, the shear span.

    Args:
        evidence: The findings so far. The column may be left unread, or a question may be added.
    """
    capital = next((column for column in _open_columns(evidence, "a") if symbol(column) == "Av"), None)
    if capital is None or "a" in evidence.asked_fields:
        return
    rivals = resembling(evidence.columns, "a")
    spacings = resembling(evidence.columns, "spacing_v")
    problem = f"{quote(capital.header)} might be the stirrups' area, and not the shear span a."
    if len(evidence.columns_for("a")) > 1 or (spacings and evidence.columns_for("a_d")):
        capital.field = ""
    elif rivals:
        evidence.ask("a", f"{problem} {advice_or_choice(evidence, {'a': rivals})}", capital, *rivals)
    elif spacings:
        remedy = advice_or_choice(evidence, {"a": [capital]})
        if is_borne_out(evidence, capital, "stirrup_area"):
            remedy = choice_among([capital], "a")
        evidence.ask("a", f"{problem} Give the shear span too. {remedy}", capital)


def prefer_yield_strength(evidence: Evidence) -> None:
    """Read a steel tie's yield strength instead of fu, where the table has both. Ask if that is not certain.

    Args:
        evidence: The findings so far. Its columns may be changed, or a question added.
    """
    ultimate = next((column for column in _open_columns(evidence, "f_u") if stem(column) == "fu"), None)
    materials = evidence.tie_materials()
    if ultimate is None or ultimate.from_flag or (materials and "steel" not in materials):
        return
    yield_columns = [
        column
        for column in (*evidence.columns_for("f_u"), *resembling(evidence.columns, "f_u"))
        if _is_yield_strength(column) and median_as(column, "f_u") < median_as(ultimate, "f_u")
    ]
    if not yield_columns:
        return
    yield_column = yield_columns[0]
    if len(yield_columns) == 1 and materials == {"steel"}:
        ultimate.field = ""
        evidence.assign(yield_column, "f_u", f"steel counts its yield strength, and not {quote(ultimate.header)}")
    else:
        problem = f"{quote(ultimate.header)} might be steel's ultimate strength, and steel counts its yield strength."
        evidence.ask("f_u", f"{problem} {advice_or_choice(evidence, {'f_u': yield_columns})}", ultimate, *yield_columns)


def check_steel_symbols_with_frp(evidence: Evidence) -> None:
    """Ask about Es and fy where the ties are FRP. They are symbols for steel, and so may describe the stirrups.

    Args:
        evidence: The findings so far. One question may be added for both columns.
    """
    materials = evidence.tie_materials()
    if not materials or "steel" in materials:
        return
    flags = []
    suspects = []
    replacements: dict[str, list[Column]] = {}
    are_steel_stirrups = evidence.has("rho_v") and not evidence.has("web_bar")
    for name, spelling, stirrup_field in (("E", "es", "E_v"), ("f_u", "fy", "f_v")):
        suspect = next((column for column in _open_columns(evidence, name) if stem(column) == spelling), None)
        if suspect is None or suspect.from_flag:
            continue
        rivals = [column for column in evidence.columns_for(name) if column is not suspect]
        rivals += resembling(evidence.columns, name)
        suits_steel = median_as(suspect, name) <= 600 if name == "f_u" else _is_steel_modulus(suspect)
        stirrups_lack_it = evidence.has("rho_v") and not evidence.has(stirrup_field)
        is_too_stiff_for_tie = name == "E" and "CFRP" not in materials
        if not rivals and not (suits_steel and (stirrups_lack_it or is_too_stiff_for_tie)):
            continue
        suspects.append(suspect)
        if rivals:
            replacements[name] = rivals
        are_steel_stirrups &= suits_steel
        if stirrups_lack_it and suits_steel:
            flags.append(suspect.advice_for(stirrup_field))
        elif not rivals:
            flags.append(suspect.advice_to_ignore())
    if not suspects:
        return
    if are_steel_stirrups:
        flags.append(flag("web_bar", "steel"))
    listed = " and ".join(quote(column.header) for column in suspects)
    remedy = advice_or_choice(evidence, replacements, " ".join(flags)) if replacements else f"If so: {' '.join(flags)}"
    question = f"The tie is FRP, and {listed} might belong to steel bars. {remedy}"
    evidence.ask(
        suspects[0].field, question, *suspects, *(rival for rivals in replacements.values() for rival in rivals)
    )
    evidence.asked_fields.update(column.field for column in suspects)


def keep_one_column_per_field(evidence: Evidence) -> None:
    """Keep the user's choice or the preferred spelling for each field. Ask if another column disagrees with it.

    Args:
        evidence: The findings so far. The other columns are left unread, and questions may be added.
    """
    for name in dict.fromkeys(column.field for column in evidence.columns if column.field):
        kept, *rivals = sorted(evidence.columns_for(name), key=lambda column: (not column.user_specified, column.rank))
        for rival in rivals:
            rival.field = ""
        if kept.user_specified or name in evidence.asked_fields or FILE_FIELDS[name].kind == "text":
            continue
        if not rivals and stem(kept) in _UNRELIABLE_HEADERS and not kept.from_flag:
            rivals = resembling(evidence.columns, name)
        if rivals := [rival for rival in rivals if not _are_equivalent(kept, rival, name)]:
            problem = f"Both {quote(kept.header)} and {quote(rivals[0].header)} name {label(name)}."
            remedy = f"Choose: {kept.advice_for(name)} or {rivals[0].advice_for(name)}"
            is_even_choice = len(rivals) == 1 and all(is_borne_out(evidence, c, name) for c in (kept, *rivals))
            if kept.address and not is_even_choice:
                remedy = advice_or_choice(evidence, {name: [kept, *rivals]})
            evidence.ask(name, f"{problem} {remedy}", kept, *rivals)


def read_other_notations(evidence: Evidence) -> None:
    """Fill a missing field from a symbol such as h0 whose values suit it, or fc from classes such as C30/37.

    Args:
        evidence: The findings so far. Its columns may be changed, with notes.
    """
    for name, pattern in _OTHER_NOTATIONS.items():
        columns = [column for column in resembling(evidence.columns, name) if re.fullmatch(pattern, stem(column))]
        if len(columns) == 1 and not evidence.has(name):
            evidence.assign(columns[0], name, "its symbol and values suit that, and no other column does")
    if evidence.has("fc"):
        return
    for column in unread(evidence.columns):
        texts = [as_label(cell) for cell in column.sample("fc").cells]
        if texts and all(re.fullmatch(r"C ?[0-9]+ ?/ ?[0-9]+", text) for text in texts):
            evidence.assign(column, "fc", "it holds concrete classes")
            return
