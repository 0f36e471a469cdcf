"""Weighing what the headers suggest against the rest of the file.

Where the evidence settles a column, it is read and a note says so. Where it does not, the user is asked.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from stm.base import bars
from stm.base.errors import Fault, InputError, UnitError, quote
from stm.base.faults import AGREEMENT
from stm.base.fields import FILE_FIELDS, PARTS, label, twin
from stm.base.units import BARE, fits, is_unit, unit_size
from stm.beam import bar_name
from stm.io.advice import flag
from stm.io.cells import as_label, is_word
from stm.io.columns import Column
from stm.io.headers import name_and_unit, read_header
from stm.io.likeness import alike, is_typical, nameless, stem, unread, values_as

_CORE = ("b", "d", "a", "a_d", "fc", "rho", "area", "f_u", "E", "h", "bar", "support_plate", "load_plate", "V_test")
_NEEDED = ("b", "d", "a", "fc", "rho", "f_u")
"""By nearly every model."""
_LOOSE = {"width", "bars", "modulus", "rhos"}
"""Headers that often mean something other than the field that they are read as."""
_SYMBOLS = {"d": r"h[0o]", "a_d": r"av?/h[0o]", "f_u": r"fsy|fyl"}
"""Symbols of other traditions. They are read where the field has no column and the values suit it."""
_RESULTS = re.compile(r"(V_n|V_design|F_c|T|f_[12t]|z|l_[ac])_(kN|kip|MPa|ksi|mm|in)")


@dataclass
class Evidence:
    columns: Sequence[Column]
    notes: list[str] = field(default_factory=list)
    questions: list[Fault] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)
    """For a field without a column: the column that might hold it, and how to say so."""
    hinted: set[str] = field(default_factory=set)
    """The fields whose doubt rests on a mere likeness."""

    def reading(self, name: str) -> list[Column]:
        return [column for column in self.columns if column.field == name]

    def guessed(self, name: str) -> Column | None:
        """The column that is read as this field on the strength of its header alone."""
        return next((column for column in self.reading(name) if not column.said and not column.flag), None)

    def has(self, name: str) -> bool:
        given = {column.field for column in self.columns}
        return bool({name, twin(name)} & (given | {PARTS[part] for part in given & PARTS.keys()}))

    def asked(self, name: str) -> bool:
        return any(question.field == name for question in self.questions)

    def ask(self, name: str, text: str) -> None:
        self.questions.append(Fault(name, text))

    def read(self, column: Column, name: str, why: str) -> None:
        column.field, column.doubt = name, ""
        column.unit = column.unit if is_unit(column.unit) else ""
        self.notes.append(f"{quote(column.header)} is read as {label(name)}: {why}.")

    def materials(self) -> set[str]:
        """Those of the ties."""
        found = set()
        for text in {as_label(cell) for column in self.reading("bar") for cell in column.sample("bar").cells}:
            try:
                found.add(bar_name("bar", text))
            except InputError:
                continue
        return found


def _middle(column: Column, name: str) -> float:
    values = values_as(column, name)
    return float(np.median(values)) if values.size else np.nan


def _same(one: Column, other: Column, name: str) -> bool:
    """Whether either would give the same beams."""
    if list(one.cells) == list(other.cells):
        return one.unit == other.unit or not other.unit
    if FILE_FIELDS[name].kind == "bar" or read_header(other.header).field:
        return False
    first, second = values_as(one, name), values_as(other, name)
    return first.size == second.size > 0 and np.allclose(first, second, rtol=AGREEMENT)


def _repeats_the_tie(found: Evidence, column: Column) -> bool:
    """ACI calls the tie's ratio rho_w."""
    middles = {
        each.field: _middle(each, each.field) for each in found.columns if each.field in ("b", "d", "area", "rho")
    }
    b, d, area, rho = (middles.get(name, np.nan) for name in ("b", "d", "area", "rho"))
    own = _middle(column, "rho")
    return any(abs(own * size / tie - 1) < 0.1 for size in (1, 0.01, 100) for tie in (rho, area / (b * d)))


def _symbol(column: Column) -> str:
    """The header's name with its case, which tells D from d and Av from av."""
    return re.sub(r"[\W_]", "", name_and_unit(column.header)[0])


def _own_results(found: Evidence) -> None:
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


def _kinds_of_unit(found: Evidence) -> None:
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


def _capital_depth(found: Evidence) -> None:
    """D is the overall depth in much of the world."""
    capital = next((each for each in found.reading("d") if _symbol(each) == "D" and not each.said), None)
    if capital is None or capital.flag:
        return
    small = next((column for column in found.reading("d") if column is not capital), None)
    if small:
        if not found.has("h") and _middle(small, "d") < _middle(capital, "d") < 1.7 * _middle(small, "d"):
            found.read(capital, "h", f"it is a little more than {quote(small.header)}")
        elif found.has("h") and _symbol(small) != "D":
            capital.field = ""
        return
    covers, rivals = alike(found.columns, "tie_centre"), alike(found.columns, "d")
    mixed_case = any(_symbol(column).islower() for column in found.reading("b"))
    if found.has("h") or not (covers or rivals or mixed_case):
        return
    spans = [_middle(column, name) for name in ("a", "a_d") for column in found.reading(name)]
    if len(spans) == 2 and not covers + rivals and abs(spans[0] / spans[1] / _middle(capital, "d") - 1) < 0.03:
        return
    text = f"{quote(capital.header)} might be the overall depth h, and not the effective depth d. "
    if rivals or covers:
        other, name = (rivals[0], "d") if rivals else (covers[0], "tie_centre")
        what = "is d" if rivals else "runs to the tie's centroid"
        text += f"If it is h, and {quote(other.header)} {what}: {capital.read_as('h')} {other.read_as(name)}"
    else:
        text += f"If it is h, name it so and give d too. If it is d: {capital.read_as('d')}"
    found.ask("d", text)


def _stirrup_area(found: Evidence) -> None:
    """Av is the stirrups' area, and av the shear span."""
    column = next((each for each in found.reading("a") if _symbol(each) == "Av" and not each.said), None)
    if column is None or found.asked("a"):
        return
    rivals, spacings = alike(found.columns, "a"), alike(found.columns, "spacing_v")
    if len(found.reading("a")) > 1 or (spacings and found.reading("a_d")):
        column.field = ""
    elif rivals or spacings:
        text = f"If {quote(rivals[0].header)} is the shear span: {rivals[0].read_as('a')}" if rivals else ""
        text = text or f"Give the shear span too. If it is the shear span: {column.read_as('a')}"
        found.ask("a", f"{quote(column.header)} might be the stirrups' area, and not the shear span a. {text}")


def _yield_of_steel(found: Evidence) -> None:
    ultimate = next((each for each in found.reading("f_u") if stem(each) == "fu" and not each.said), None)
    materials = found.materials()
    if ultimate is None or ultimate.flag or (materials and "steel" not in materials):
        return
    others = [column for column in (*found.reading("f_u"), *alike(found.columns, "f_u")) if "y" in stem(column)]
    lower = [column for column in others if _middle(column, "f_u") < _middle(ultimate, "f_u")]
    if len(lower) == 1 and materials == {"steel"}:
        ultimate.field = ""
        found.read(lower[0], "f_u", f"steel counts its yield strength, and not {quote(ultimate.header)}")
    elif lower:
        text = f"{quote(ultimate.header)} might be steel's ultimate strength, and steel counts its yield strength."
        found.ask("f_u", f"{text} If that is {quote(lower[0].header)}: {lower[0].read_as('f_u')}")


def _steel_beside_frp(found: Evidence) -> None:
    """Es and fy belong to steel, which in an FRP beam is the stirrups."""
    materials = found.materials()
    if not materials or "steel" in materials:
        return
    flags, suspects = [], []
    for name, symbol, web in (("E", "es", "E_v"), ("f_u", "fy", "f_v")):
        column = next((each for each in found.reading(name) if stem(each) == symbol and not each.said), None)
        if column is None or column.flag:
            continue
        rivals = [each for each in found.reading(name) if each is not column] + alike(found.columns, name)
        middle = _middle(column, name)
        of_steel = middle <= 600 if name == "f_u" else any(190 <= middle / size <= 215 for size in (1, 1e3))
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


def _rivals(found: Evidence) -> None:
    """One column is left for each field."""
    for name in dict.fromkeys(column.field for column in found.columns if column.field):
        rivals = sorted(found.reading(name), key=lambda column: (not column.said, column.rank))
        first = rivals[0]
        settled = first.said or found.asked(name) or FILE_FIELDS[name].kind == "text"
        for column in rivals[1:]:
            column.field = ""
        rivals = rivals[1:] or (alike(found.columns, name) if stem(first) in _LOOSE and not first.flag else [])
        if rivals and not settled and not _same(first, rivals[0], name):
            text = f"Both {quote(first.header)} and {quote(rivals[0].header)} name {label(name)}."
            found.ask(name, f"{text} Choose: {first.read_as(name)} or {rivals[0].read_as(name)}")


def _borne_out(found: Evidence) -> None:
    for name, pattern in _SYMBOLS.items():
        columns = [column for column in alike(found.columns, name) if re.fullmatch(pattern, stem(column))]
        if len(columns) == 1 and not found.has(name):
            found.read(columns[0], name, "its symbol and values suit that, and no other column does")
    for column in () if found.has("fc") else unread(found.columns):
        cells = [as_label(cell) for cell in column.sample("fc").cells]
        if cells and not found.has("fc") and all(re.fullmatch(r"C ?[0-9]+ ?/ ?[0-9]+", cell) for cell in cells):
            found.read(column, "fc", "it holds concrete classes")


def _bar_count(found: Evidence) -> None:
    column = found.guessed("area")
    diameters = alike(found.columns, "bar_diameter")
    if column is None or column.unit or not diameters or any(map(bars.DRAWN.search, map(str, column.cells))):
        return
    counts = values_as(column, "area")
    if counts.size and counts.max() <= 50 and not (counts % 1).any():
        text = f"{quote(column.header)} looks like a count of bars beside {quote(diameters[0].header)}, not an area."
        found.ask("area", f"{text} If so: {column.read_as('bar_count')} {diameters[0].read_as('bar_diameter')}")


def _web_bars(found: Evidence, way: str, drawn: str) -> None:
    """Web bars that are half read, or not read at all, would leave the beams without them."""
    ratio, strength = f"rho_{way}", f"f_{way}"
    half = next(
        (each for each in map(found.guessed, (strength, f"E_{way}")) if each and is_typical(each, each.field)), None
    )
    if not found.has(ratio):
        ratios, texts = alike(found.columns, ratio), alike(found.columns, drawn)
        ratios = [
            column
            for column in ratios
            if not column.doubt or (found.has("rho") and not _repeats_the_tie(found, column))
        ]
        pair = [*alike(found.columns, "stirrup_area")[:1], *alike(found.columns, "spacing_v")[:1]] if way == "v" else []
        parts = f"{pair[0].read_as('stirrup_area')} {pair[1].read_as('spacing_v')}" if len(pair) == 2 else ""
        if half and len(ratios) == 1:
            found.read(ratios[0], ratio, f"{quote(half.header)} needs a ratio, and its symbol and values suit that")
        elif ratios or texts:
            column, name = (ratios[0], ratio) if ratios else (texts[0], drawn)
            text = f"{quote(column.header)} looks like web bars, and is not read. Say which: {column.read_as(name)}"
            found.ask(ratio, f"{text} or {column.ignoring()}")
        elif half and half.address:
            others = [column for column in nameless(found.columns) if is_typical(column, ratio)]
            mend = f"If {quote(others[0].header)} is that: {others[0].read_as(ratio)}" if others else ""
            mend = f"If {quote(pair[0].header)} is a stirrup's area: {parts}" if parts else mend
            mend = mend or f"Add that column, or say that there are none: {flag(ratio, '0')}"
            found.ask(ratio, f"{quote(half.header)} belongs to web bars, but no column gives their {ratio}. {mend}")
        elif half:
            found.notes.append(f"{half.field} is given without {ratio} or {drawn}, so the beam has no such web bars.")
        elif parts:
            found.notes.append(f"No stirrups are read. If {quote(pair[0].header)} is a stirrup's area: {parts}")
    if any(values_as(column, column.field).size for name in (ratio, drawn) for column in found.reading(name)):
        for name in (name for name in (strength, f"E_{way}") if not found.has(name) and not found.asked("f_u")):
            for column in alike(found.columns, name)[:1]:
                text = f"{quote(column.header)} looks like the web bars' {name}, and is not read. Say which:"
                found.ask(name, f"{text} {column.read_as(name)} or {column.ignoring()}")


def _spacings(found: Evidence) -> None:
    for column in (*found.reading("stirrups"), *found.reading("horizontal_bars")):
        cells, errors = [] if column.unit or not column.address else column.sample(column.field).cells, []
        for cell in cells:
            try:
                bars.web_bars(str(cell))
            except InputError as error:
                errors += [error] if isinstance(error, UnitError) else []
        if errors and 2 * len(errors) > sum("@" in str(cell) or "/" in str(cell) for cell in cells):
            unit = "in" if "#" in str(errors[0]) else "cm"
            mend = f"If that is {unit}: {column.read_as(column.field, unit)}"
            found.ask(column.field, f"In {quote(column.header)}, {errors[0]}. {mend}")


def _bar_codes(found: Evidence) -> None:
    column = found.guessed("bar")
    cells = column.sample("bar").cells if column else []
    if column and column.address and cells and not any(map(is_word, cells)):
        column.field, column.said = "", True
        stiff = any(190 <= _middle(each, "E") / size <= 215 for each in found.reading("E") for size in (1, 1e3))
        material = "steel" if stiff else "FRP"
        found.doubts["bar"] = (
            f"{quote(column.header)} holds codes, not materials. Write GFRP, CFRP, AFRP, BFRP or steel in it. "
            f"If all the ties are {material}: {flag('bar', material)}"
        )
        found.notes.append(f"{quote(column.header)} holds codes, not materials, and is not read.")


def _unclear_headers(found: Evidence) -> None:
    for column in (column for column in unread(found.columns) if column.doubt):
        name = read_header(column.header).field
        if name == "fc":
            mend = f"Convert a cube strength. For a cylinder strength: {column.read_as('fc')}"
        else:
            name, other = ("V_test", "total_load") if name == "V_test" else ("rho", "rho_v")
            mend = f"Say which: {column.read_as(name)} or {column.read_as(other)}"
        if not found.has(name):
            found.doubts.setdefault(name, f"{column.doubt}. {mend}")


def _hints(found: Evidence) -> None:
    """The likely column of each missing field: first by header, then by its values alone. None is offered twice."""
    free = [column for column in unread(found.columns) if not column.doubt]
    for by_header in (True, False):
        for name in _CORE:
            key = {"a_d": "a", "area": "rho"}.get(name, name)
            if found.has(name) or key in found.doubts or not free:
                continue
            likely = alike(free, name) if by_header else [each for each in nameless(free) if is_typical(each, name)]
            if likely:
                others = f" (or perhaps {', '.join(quote(each.header) for each in likely[1:4])})" if likely[1:] else ""
                found.doubts[key] = f"If {quote(likely[0].header)}{others} is {label(name)}: {likely[0].read_as(name)}"
                found.hinted.add(key)
                free = [column for column in free if column is not likely[0]]


def weigh(columns: Sequence[Column]) -> Evidence:
    """Settle the columns' fields in place. One error asks all the questions that are left."""
    found = Evidence(columns)
    for rule in (_own_results, _bar_codes, _kinds_of_unit, _capital_depth, _stirrup_area, _yield_of_steel):
        rule(found)
    for rule in (_steel_beside_frp, _rivals, _borne_out, _bar_count, _spacings):
        rule(found)
    _web_bars(found, "v", "stirrups")
    _web_bars(found, "h", "horizontal_bars")
    _unclear_headers(found)
    _hints(found)
    if questions := [question for question in found.questions if question.message]:
        asked = " ".join(question.message for question in questions)
        lacking = [Fault(name, f"{name} is missing. {found.doubts[name]}") for name in _NEEDED if name in found.doubts]
        raise InputError.of([*questions, *(each for each in lacking if each.message.rpartition("=")[2] not in asked)])
    return found
