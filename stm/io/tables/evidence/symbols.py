"""Headers that may mean another field than the one that they spell."""

import re

import numpy as np

from stm.base import bars
from stm.base.errors import Fault, InputError, quote
from stm.base.faults import AGREEMENT
from stm.base.fields import FILE_FIELDS, label
from stm.base.units import BARE, fits, is_unit, unit_size
from stm.io.tables.advice import flag
from stm.io.tables.cells import as_label, is_word
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import read_header
from stm.io.tables.columns.likeness import alike, stem, symbol, unread, values_as
from stm.io.tables.evidence.findings import Evidence, median_as

_LOOSE = {"width", "bars", "modulus", "rhos"}
"""Headers that often mean something other than the field that they are read as."""
_SYMBOLS = {"d": r"h[0o]", "a_d": r"av?/h[0o]", "f_u": r"fsy|fyl"}
"""Symbols of other traditions. They are read where the field has no column and the values suit it."""
_RESULTS = re.compile(r"(V_n|V_design|F_c|T|f_[12t]|z|l_[ac])_(kN|kip|MPa|ksi|mm|in)")


def _same(one: Column, other: Column, name: str) -> bool:
    """Whether either would give the same beams."""
    if list(one.cells) == list(other.cells):
        return one.unit == other.unit or not other.unit
    if FILE_FIELDS[name].kind == "bar" or read_header(other.header).field:
        return False
    first, second = values_as(one, name), values_as(other, name)
    return first.size == second.size > 0 and np.allclose(first, second, rtol=AGREEMENT)


def _is_yield(column: Column) -> bool:
    return bool(re.search(r"y|^r[ep]|02", stem(column)))


def _stiff_as_steel(column: Column) -> bool:
    """In GPa or in MPa."""
    return any(190 <= median_as(column, "E") / size <= 215 for size in (1, 1e3))


def own_results(found: Evidence) -> None:
    headers = {column.header for column in found.columns}
    if "model" not in headers or not headers & {"V_n_kN", "V_n_kip"}:
        return
    for column in found.columns:
        if _RESULTS.fullmatch(column.header) and not column.said:
            column.field, column.said = "", True
    if lacking := [name for name in ("b", "d", "a", "fc", "rho") if not found.has(name)]:
        raise InputError(
            f"This is a table of stm's own results, which does not repeat the beams' fields: {', '.join(lacking)} "
            "are missing. Give the table that it was solved from, or add those columns."
        )


def bar_codes(found: Evidence) -> None:
    column = found.guessed("bar")
    cells = column.sample("bar").cells if column else []
    if column and column.address and cells and not any(map(is_word, cells)):
        column.field, column.said = "", True
        stiff = any(map(_stiff_as_steel, found.reading("E")))
        material = "steel" if stiff else "FRP"
        found.doubts["bar"] = (
            f"{quote(column.header)} holds codes, not materials. Write GFRP, CFRP, AFRP, BFRP or steel in it. "
            f"If all the ties are {material}: {flag('bar', material)}"
        )
        found.notes.append(f"{quote(column.header)} holds codes, not materials, and is not read.")


def kinds_of_unit(found: Evidence) -> None:
    for column in (column for column in found.columns if column.field and column.unit):
        name, kind = column.field, FILE_FIELDS[column.field].kind
        drawn = name == "area" and all(bars.DRAWN.search(str(cell)) for cell in column.sample(name).cells)
        if kind == "drawn" or (drawn and fits(column.unit, "length")):
            column.unit = column.unit if fits(column.unit, "length") else ""
            continue
        try:
            unit_size(column.unit, kind)
        except InputError as error:
            if is_unit(column.unit) and len(found.reading(name)) > 1 and not column.said:
                column.field = ""
                continue
            unit = "tf" if "tf" in str(error) else BARE.get(kind, "-")
            mend = f" If it is {label(name)} in {unit}: {column.read_as(name, unit)}"
            if is_unit(column.unit):
                rival = next(iter(alike(found.columns, name)), None)
                mend = f" If {quote(rival.header)} is {label(name)}: {rival.read_as(name)}" if rival else ""
                mend = mend or f" If it is something else: {column.ignoring()}"
            found.ask(name, f"{quote(column.header)} is read as {label(name)}, but {error}.{mend}")


def capital_depth(found: Evidence) -> None:
    """D is the overall depth in much of the world."""
    capital = next((each for each in found.reading("d") if symbol(each) == "D" and not each.said), None)
    if capital is None or capital.flag:
        return
    small = next((column for column in found.reading("d") if column is not capital), None)
    if small:
        if not found.has("h") and median_as(small, "d") < median_as(capital, "d") < 1.7 * median_as(small, "d"):
            found.read(capital, "h", f"it is a little more than {quote(small.header)}")
        elif found.has("h") and symbol(small) != "D":
            capital.field = ""
        return
    covers, rivals = alike(found.columns, "tie_centre"), alike(found.columns, "d")
    mixed_case = any(symbol(column).islower() for column in found.reading("b"))
    if found.has("h") or not (covers or rivals or mixed_case):
        return
    spans = [median_as(column, name) for name in ("a", "a_d") for column in found.reading(name)]
    if len(spans) == 2 and not covers + rivals and abs(spans[0] / spans[1] / median_as(capital, "d") - 1) < 0.03:
        return
    text = f"{quote(capital.header)} might be the overall depth h, and not the effective depth d. "
    if rivals or covers:
        other, name = (rivals[0], "d") if rivals else (covers[0], "tie_centre")
        what = "is d" if rivals else "runs to the tie's centroid"
        text += f"If it is h, and {quote(other.header)} {what}: {capital.read_as('h')} {other.read_as(name)}"
    else:
        text += f"If it is h, name it so and give d too. If it is d: {capital.read_as('d')}"
    found.ask("d", text)


def stirrup_area(found: Evidence) -> None:
    """Av is the stirrups' area, and av the shear span."""
    column = next((each for each in found.reading("a") if symbol(each) == "Av" and not each.said), None)
    if column is None or found.asked("a"):
        return
    rivals, spacings = alike(found.columns, "a"), alike(found.columns, "spacing_v")
    if len(found.reading("a")) > 1 or (spacings and found.reading("a_d")):
        column.field = ""
    elif rivals or spacings:
        text = f"If {quote(rivals[0].header)} is the shear span: {rivals[0].read_as('a')}" if rivals else ""
        text = text or f"Give the shear span too. If it is the shear span: {column.read_as('a')}"
        found.ask("a", f"{quote(column.header)} might be the stirrups' area, and not the shear span a. {text}")


def yield_of_steel(found: Evidence) -> None:
    ultimate = next((each for each in found.reading("f_u") if stem(each) == "fu" and not each.said), None)
    materials = found.materials()
    if ultimate is None or ultimate.flag or (materials and "steel" not in materials):
        return
    others = [column for column in (*found.reading("f_u"), *alike(found.columns, "f_u")) if _is_yield(column)]
    lower = [column for column in others if median_as(column, "f_u") < median_as(ultimate, "f_u")]
    if len(lower) == 1 and materials == {"steel"}:
        ultimate.field = ""
        found.read(lower[0], "f_u", f"steel counts its yield strength, and not {quote(ultimate.header)}")
    elif lower:
        text = f"{quote(ultimate.header)} might be steel's ultimate strength, and steel counts its yield strength."
        found.ask("f_u", f"{text} If that is {quote(lower[0].header)}: {lower[0].read_as('f_u')}")


def steel_beside_frp(found: Evidence) -> None:
    """Es and fy belong to steel, which in an FRP beam is the stirrups."""
    materials = found.materials()
    if not materials or "steel" in materials:
        return
    flags, suspects = [], []
    for name, spelling, web in (("E", "es", "E_v"), ("f_u", "fy", "f_v")):
        column = next((each for each in found.reading(name) if stem(each) == spelling and not each.said), None)
        if column is None or column.flag:
            continue
        rivals = [each for each in found.reading(name) if each is not column] + alike(found.columns, name)
        of_steel = median_as(column, name) <= 600 if name == "f_u" else _stiff_as_steel(column)
        for_stirrups = found.has("rho_v") and not found.has(web)
        if rivals or (of_steel and (for_stirrups or (name == "E" and "CFRP" not in materials))):
            suspects.append((name, column))
            flags += [rivals[0].read_as(name)] if rivals else []
            flags += [column.read_as(web)] if for_stirrups else [] if rivals else [column.ignoring()]
    if suspects:
        flags += [flag("web_bar", "steel")] if found.has("rho_v") and not found.has("web_bar") else []
        listed = " and ".join(quote(column.header) for _, column in suspects)
        found.ask(suspects[0][0], f"The tie is FRP, and {listed} might belong to steel bars. If so: {' '.join(flags)}")
        found.questions += [Fault(name, "") for name, _ in suspects[1:]]


def one_for_each(found: Evidence) -> None:
    """One column is left for each field."""
    for name in dict.fromkeys(column.field for column in found.columns if column.field):
        rivals = sorted(found.reading(name), key=lambda column: (not column.said, column.rank))
        first = rivals[0]
        settled = first.said or found.asked(name) or FILE_FIELDS[name].kind == "text"
        for column in rivals[1:]:
            column.field = ""
        rivals = rivals[1:] or (alike(found.columns, name) if stem(first) in _LOOSE and not first.flag else [])
        rivals = [] if settled else [column for column in rivals if not _same(first, column, name)]
        if rivals:
            text = f"Both {quote(first.header)} and {quote(rivals[0].header)} name {label(name)}."
            found.ask(name, f"{text} Choose: {first.read_as(name)} or {rivals[0].read_as(name)}")


def borne_out(found: Evidence) -> None:
    for name, pattern in _SYMBOLS.items():
        columns = [column for column in alike(found.columns, name) if re.fullmatch(pattern, stem(column))]
        if len(columns) == 1 and not found.has(name):
            found.read(columns[0], name, "its symbol and values suit that, and no other column does")
    for column in () if found.has("fc") else unread(found.columns):
        cells = [as_label(cell) for cell in column.sample("fc").cells]
        if cells and not found.has("fc") and all(re.fullmatch(r"C ?[0-9]+ ?/ ?[0-9]+", cell) for cell in cells):
            found.read(column, "fc", "it holds concrete classes")
