"""Which field an unread column might hold. A resemblance is only a guess, which the file or the user must confirm."""

import re
from collections.abc import Sequence

import numpy as np

from stm.base.bars import Bars
from stm.base.errors import InputError
from stm.base.fields import FILE_FIELDS
from stm.base.units import fits, is_unit, unit_size
from stm.beam import bar_name
from stm.io.tables.cells import as_label
from stm.io.tables.columns.column import Column, read_cell
from stm.io.tables.columns.headers import bar_set, name_and_unit, plain_name

_VERTICAL = r"(stirrup|link|web|shear(?=reinf|bar|steel)|vert|transv)"
_HORIZONTAL = r"(horiz|skin)"
_TIE = r"(long|tens|flex|main|bottom)"
FRP_SUBSCRIPT = r"([abcg]?frp|bars?)"
_RHO = r"(rho|ro|r|p|mu|μ)"
_RATIO = r"(ratio|rho|%|percent)"
_STRENGTH = r"(strength|yield|rupture|f[syu]+)"
_COMPRESSION_BARS = re.compile(r"['′’ʹʼ`]|compr?(ess|\b|\.)|\btop\b", re.I)

_HEADER_PATTERNS = {
    "b": r"[bt](w|web|eam)|b[0o]|^(?!.*(plate|pad|crack|bearing|flange|support|load)).*(width|breadth|thick).*|breite",
    "h": r"ht?|dt|.*(height|overall|totaldepth).*|depth|h[oö]e?he",
    "d": r"h[0o]|d[esfl1]|.*eff.*d.*|d.*eff.*|depth",
    "a": r"l[sva]|a[s1]|.*shear(span|length)(?!.*(ratio|depth|/)).*",
    "a_d": r"a\w?/(d\w?|h[0o])|ad|lambda|λ|m/vd|.*span.*(ratio|depth|/d).*",
    "support_plate": r".*(support|bearing|bottomplate).*|[lw](b|s|bp|sp)",
    "load_plate": r".*load.*(plate|pad|width|length).*|.*topplate.*|[lw](l|t|tp|lp)",
    "fc": r"fc\w*|.*(concrete|beton|grade|class).*",
    "bar": r".*(type|material|fib(re|er)).*|frp|reinforcement",
    "rho": rf"{_RHO}([lsft]?(ong\w*|en\w*)?|{FRP_SUBSCRIPT})%?|.*{_TIE}.*{_RATIO}.*"
    rf"|.*{_RATIO}.*{_TIE}.*|reinf\w*ratio",
    "area": rf"a[sf]([lt1]|long\w*)|a[abcg]frp|(steel|bar|reinf\w*)area|.*{_TIE}.*(area|bars?|reinf|steel).*",
    "E": rf"e[sf]?(l|long\w*|{FRP_SUBSCRIPT}|r)|^(?!.*(concrete|{_VERTICAL})).*(modul|young).*",
    "f_u": rf"f[sf]?[yu]?(l|long\w*|{FRP_SUBSCRIPT}|k)|fs[yu]|(σ|sigma)s?y|reh?|(rp|f)02"
    rf"|^(?!.*(concrete|compr|cube|{_VERTICAL}|{_HORIZONTAL})).*(yield|rupture|{_TIE}.*strength).*",
    "rho_v": rf"{_RHO}[sf]?(v|ver|w|vw|wv|s?t|tr|y|z)%?|a[sf]?[vw]/(b\w?s\w?)?%?"
    rf"|^(?!.*{_HORIZONTAL})(.*{_VERTICAL}.*{_RATIO}.*|.*{_RATIO}.*{_VERTICAL}.*)",
    "rho_h": rf"{_RHO}[sfw]?(h|hor|hw|x)%?|a[sfv]?h/(b\w?s\w?)?%?"
    rf"|.*{_HORIZONTAL}.*{_RATIO}.*|.*{_RATIO}.*{_HORIZONTAL}.*",
    "f_v": rf"f[sf]?[yu]?[sf]?[vw][yuk]?|f(ys|yst|bend|fb)"
    rf"|^(?!.*{_HORIZONTAL})(.*(stirrup|link|web|transv).*{_STRENGTH}.*"
    rf"|.*{_STRENGTH}.*{_VERTICAL}.*)",
    "f_h": rf"f[sf]?[yu]?[sw]?h[yuk]?|.*{_HORIZONTAL}.*{_STRENGTH}.*|.*{_STRENGTH}.*{_HORIZONTAL}.*",
    "E_v": rf"e[sf]?w|e{_VERTICAL}.*|.*{_VERTICAL}.*(modul.*|e[sf]?)",
    "stirrups": rf"^(?!.*{_HORIZONTAL}).*",
    "horizontal_bars": rf".*{_HORIZONTAL}.*",
    "stirrup_area": rf"a[sf]?[vw]|.*{_VERTICAL}.*area.*",
    "spacing_v": rf"s[vw]?|^(?!.*{_HORIZONTAL}).*spacing.*",
    "bar_count": r"n[bsf]?|(n|no|nr|num|number)(of)?(re)?bars?|barcount",
    "bar_diameter": r"d[b]|dia\w*|[øφϕ]\w?|phi|(bar|tie)(size|dia\w*)",
    "tie_centre": r".*cover.*|c|dc",
    "V_test": r"v\w*(exp|test|max|ult|fail)\w*|v[nr]?|.*(shear|ultimate|failure).*(strength|capacity|force|load).*",
}
_OTHER_MEANINGS = {
    **dict.fromkeys(("b", "h", "d"), r"opening|hole|slab|flange|cover|column|strut|node|crack|plate|length"),
    **dict.fromkeys(("support_plate", "load_plate"), r"reaction|stress|thick|distance|force"),
    "fc": r"cover|age(?!o)|days$|dens|weight|tens|split|modul|slump|temp|^fc[rtd]",
    "f_u": r"load|force|moment|strain",
    "area": r"length|spacing|dia|cover|strength|yield",
    "a_d": r"^(clear|effective|total)?span",
    "V_test": r"pred|calc|design|nominal|crack|^vn",
}
"""Words that show a header to mean something else, though it fits the field's pattern."""
TYPICAL_RANGES = {
    **{"b": (50, 2000), "h": (100, 6000), "d": (100, 5000), "a": (100, 12_000), "a_d": (0.1, 12), "fc": (10, 200)},
    **{"support_plate": (20, 1500), "load_plate": (20, 1500), "tie_centre": (10, 500), "spacing_v": (25, 1000)},
    **{"rho": (5e-4, 0.12), "rho_v": (1e-4, 0.05), "rho_h": (1e-4, 0.05), "area": (50, 1e5), "V_test": (5e3, 2e7)},
    **dict.fromkeys(("f_u", "f_v", "f_h"), (200, 3500)),
    **dict.fromkeys(("E", "E_v", "E_h"), (25e3, 300e3)),
    **{"stirrup_area": (10, 5000), "bar_count": (1, 60), "bar_diameter": (4, 60), "span": (300, 30_000)},
}
"""In N, mm, MPa and fractions. They are used only to compare guesses, and never to refuse a value."""

_POSSIBLE_UNIT_SIZES = {"ratio": (1.0, 0.01), "modulus": (1.0, 1e3), "force": (1e3,)}
"""The sizes of the units that a column without one may be in: fraction or %, MPa or GPa, and kN."""


def stem(column: Column) -> str:
    """Get a column's name in the form that the header patterns match.

    Args:
        column: Any column.

    Returns:
        Its header without the unit, as `plain_name` reduces it.
    """
    is_qualified = bar_set(column.group) in ("v", "h", "top") or (bar_set(column.group) and not column.field)
    return plain_name(name_and_unit(column.header if is_qualified else column.lower_header)[0])


def symbol(column: Column) -> str:
    """Get a column's name with its case, which tells D from d and Av from av.

    Args:
        column: Any column.

    Returns:
        The letters and digits of its header, without the unit.
    """
    return re.sub(r"[\W_]", "", name_and_unit(column.lower_header)[0])


def web_direction(column: Column) -> str:
    """Tell whether a header may describe web reinforcement in any way, such as by its size or spacing.

    Args:
        column: Any column.

    Returns:
        'v' for vertical bars, 'h' for horizontal bars, or '' for neither.
    """
    if re.search(rf"{_HORIZONTAL}(?!.*(load|force|strain|disp))|^(rho|a[sfv]?)h", stem(column)):
        return "h"
    if re.search(r"stirrup|^links?|^rho[sf]?[vw].", stem(column)) or bar_set(column.header) == "v":
        return "v"
    return ""


def values_as(column: Column, name: str) -> np.ndarray:
    """Try reading a column's first cells as a certain field.

    Args:
        column: Any column.
        name: A numeric field.

    Returns:
        The values that are not 0: in N, mm, MPa or fractions where a unit is named, and as typed elsewhere.
        The array is empty if fewer than 70 % of the cells can be read.
    """
    sample = column.sample(name)
    sample.unit = column.unit if is_unit(column.unit) else ""
    kind = FILE_FIELDS[name].kind
    if sample.unit == name_and_unit(column.group)[1] and not fits(sample.unit, kind):
        sample.unit = ""  # A group's unit holds only for the columns that it suits.
    readable = []
    for cell in sample.cells:
        try:
            value, is_bare = read_cell(cell, sample, None if "," in str(cell) else ".")
            size = unit_size(sample.unit, kind) if is_bare and sample.unit else 1.0
            readable.append(value.area if isinstance(value, Bars) else value * size)
        except InputError:
            continue
    values = np.array(readable if len(readable) >= 0.7 * len(sample.cells) else [], dtype=float)
    return values[values != 0]


def is_typical(column: Column, name: str) -> bool:
    """Tell whether a column's unit and values suit a field.

    Args:
        column: Any column.
        name: A numeric field, or a bar material.

    Returns:
        Whether its first cells can be read as that field, with their median in any typical range that it has.
    """
    kind = FILE_FIELDS[name].kind
    if kind == "bar":
        try:
            materials = [bar_name(name, as_label(cell)) for cell in column.sample(name).cells]
        except InputError:
            return False
        return bool(materials)
    values = values_as(column, name)
    if not values.size or name not in TYPICAL_RANGES:
        return bool(values.size)
    low, high = TYPICAL_RANGES[name]
    sizes = (1.0,) if fits(column.unit, kind) else (1.0, *_POSSIBLE_UNIT_SIZES.get(kind, ()))
    return any(low <= float(np.median(values)) * size <= high for size in sizes)


def unread(columns: Sequence[Column]) -> list[Column]:
    """Select the columns whose meaning is still open.

    Args:
        columns: A table's columns.

    Returns:
        Those that have no field, and that the user has not asked to ignore.
    """
    return [column for column in columns if not column.field and not column.user_specified]


def names_cube(column: Column) -> bool:
    """Tell whether a header says that a strength is a cube's.

    Args:
        column: Any column.

    Returns:
        Whether it or its group has 'cube' or 'fcu'.
    """
    return bool(re.search("cube|fcu", plain_name(column.group + column.header)))


def header_resembles(column: Column, name: str) -> bool:
    """Tell whether a column's header might mean a field, whatever its cells hold.

    Args:
        column: Any column.
        name: The field.

    Returns:
        Whether the header fits the field's pattern, and has no word that gives it another meaning.
    """
    if name in _OTHER_MEANINGS and re.search(_OTHER_MEANINGS[name], plain_name(column.header)):
        return False
    # f'c has a prime and the load plate is on top, so those signs do not mean compression bars for these two.
    if name not in ("fc", "load_plate") and _COMPRESSION_BARS.search(column.header):
        return False
    if name in _HEADER_PATTERNS and re.fullmatch(_HEADER_PATTERNS[name], stem(column)):
        return True
    return name == f"rho_{bar_set(column.header)}"


def resembling(columns: Sequence[Column], name: str) -> list[Column]:
    """Find the unread columns that might hold a field.

    Args:
        columns: A table's columns.
        name: The field.

    Returns:
        The unread columns whose header, unit and values all suit it.
    """
    return [column for column in unread(columns) if header_resembles(column, name) and is_typical(column, name)]


def unrecognised(columns: Sequence[Column]) -> list[Column]:
    """Find the unread columns whose header gives no clue to their meaning.

    Args:
        columns: A table's columns.

    Returns:
        The unread columns whose header resembles no field, and does not refer to the compression bars.
    """
    patterns = [pattern for name, pattern in _HEADER_PATTERNS.items() if name != "stirrups"]
    return [
        column
        for column in unread(columns)
        if not column.doubt
        and not _COMPRESSION_BARS.search(column.header)
        and not any(re.fullmatch(pattern, stem(column)) for pattern in patterns)
    ]
