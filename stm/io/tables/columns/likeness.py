"""Which field an unread column might hold. A likeness is only a guess: the file or the user has to bear it out."""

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

_V = r"(stirrup|link|web|shear(?=reinf|bar|steel)|vert|transv)"
_H = r"(horiz|skin)"
_TIE = r"(long|tens|flex|main|bottom)"
OF_FRP = r"([abcg]?frp|bars?)"
_RHO = r"(rho|ro|r|p|mu|μ)"
_RATIO, _STRENGTH = r"(ratio|rho|%|percent)", r"(strength|yield|rupture|f[syu]+)"
_OTHER_BARS = re.compile(r"['′’ʹʼ`]|compr?(ess|\b|\.)|\btop\b", re.I)

_NAMES = {
    "b": r"[bt](w|web|eam)|b[0o]|^(?!.*(plate|pad|crack|bearing|flange|support|load)).*(width|breadth|thick).*|breite",
    "h": r"ht?|dt|.*(height|overall|totaldepth).*|depth|h[oö]e?he",
    "d": r"h[0o]|d[esfl1]|.*eff.*d.*|d.*eff.*|depth",
    "a": r"l[sva]|a[s1]|.*shear(span|length)(?!.*(ratio|depth|/)).*",
    "a_d": r"a\w?/(d\w?|h[0o])|ad|lambda|λ|m/vd|.*span.*(ratio|depth|/d).*",
    "support_plate": r".*(support|bearing|bottomplate).*|[lw](b|s|bp|sp)",
    "load_plate": r".*load.*(plate|pad|width|length).*|.*topplate.*|[lw](l|t|tp|lp)",
    "fc": r"fc\w*|.*(concrete|beton|grade|class).*",
    "bar": r".*(type|material|fib(re|er)).*|frp|reinforcement",
    "rho": rf"{_RHO}([lsft]?(ong\w*|en\w*)?|{OF_FRP})%?|.*{_TIE}.*{_RATIO}.*"
    rf"|.*{_RATIO}.*{_TIE}.*|reinf\w*ratio",
    "area": rf"a[sf]([lt1]|long\w*)|a[abcg]frp|(steel|bar|reinf\w*)area|.*{_TIE}.*(area|bars?|reinf|steel).*",
    "E": rf"e[sf]?(l|long\w*|{OF_FRP}|r)|^(?!.*(concrete|{_V})).*(modul|young).*",
    "f_u": rf"f[sf]?[yu]?(l|long\w*|{OF_FRP}|k)|fs[yu]|(σ|sigma)s?y|reh?|(rp|f)02"
    rf"|^(?!.*(concrete|compr|cube|{_V}|{_H})).*(yield|rupture|{_TIE}.*strength).*",
    "rho_v": rf"{_RHO}[sf]?(v|ver|w|vw|wv|s?t|tr|y|z)%?|a[sf]?[vw]/(b\w?s\w?)?%?"
    rf"|^(?!.*{_H})(.*{_V}.*{_RATIO}.*|.*{_RATIO}.*{_V}.*)",
    "rho_h": rf"{_RHO}[sfw]?(h|hor|hw|x)%?|a[sfv]?h/(b\w?s\w?)?%?|.*{_H}.*{_RATIO}.*|.*{_RATIO}.*{_H}.*",
    "f_v": rf"f[sf]?[yu]?[sf]?[vw][yuk]?|f(ys|yst|bend|fb)"
    rf"|^(?!.*{_H})(.*(stirrup|link|web|transv).*{_STRENGTH}.*|.*{_STRENGTH}.*{_V}.*)",
    "f_h": rf"f[sf]?[yu]?[sw]?h[yuk]?|.*{_H}.*{_STRENGTH}.*|.*{_STRENGTH}.*{_H}.*",
    "E_v": rf"e[sf]?w|e{_V}.*|.*{_V}.*(modul.*|e[sf]?)",
    "stirrups": rf"^(?!.*{_H}).*",
    "horizontal_bars": rf".*{_H}.*",
    "stirrup_area": rf"a[sf]?[vw]|.*{_V}.*area.*",
    "spacing_v": rf"s[vw]?|^(?!.*{_H}).*spacing.*",
    "bar_count": r"n[bsf]?|(n|no|nr|num|number)(of)?(re)?bars?|barcount",
    "bar_diameter": r"d[b]|dia\w*|[øφϕ]\w?|phi|(bar|tie)(size|dia\w*)",
    "tie_centre": r".*cover.*|c|dc",
    "V_test": r"v\w*(exp|test|max|ult|fail)\w*|v[nr]?|.*(shear|ultimate|failure).*(strength|capacity|force|load).*",
}
TYPICAL = {
    **{"b": (50, 2000), "h": (100, 6000), "d": (100, 5000), "a": (100, 12_000), "a_d": (0.1, 12), "fc": (10, 200)},
    **{"support_plate": (20, 1500), "load_plate": (20, 1500), "tie_centre": (10, 500), "spacing_v": (25, 1000)},
    **{"rho": (5e-4, 0.12), "rho_v": (1e-4, 0.05), "rho_h": (1e-4, 0.05), "area": (50, 1e5), "V_test": (5e3, 2e7)},
    **dict.fromkeys(("f_u", "f_v", "f_h"), (200, 3500)),
    **dict.fromkeys(("E", "E_v", "E_h"), (25e3, 300e3)),
    **{"stirrup_area": (10, 5000), "bar_count": (1, 60), "bar_diameter": (4, 60), "span": (300, 30_000)},
}
"""In N, mm, MPa and fractions. They only rank guesses."""

_BARE_SIZES = {"ratio": (1.0, 0.01), "modulus": (1.0, 1e3), "force": (1e3,)}


def stem(column: Column) -> str:
    return plain_name(name_and_unit(column.header)[0])


def symbol(column: Column) -> str:
    """The header's name with its case, which tells D from d and Av from av."""
    return re.sub(r"[\W_]", "", name_and_unit(column.header)[0])


def speaks_of_web(column: Column) -> str:
    """'v' or 'h' for a header that may say something of those web bars, such as their size or spacing."""
    if re.search(rf"{_H}(?!.*(load|force|strain|disp))|^(rho|a[sfv]?)h", stem(column)):
        return "h"
    return "v" if re.search(r"stirrup|^links?|^rho[sf]?[vw].", stem(column)) or bar_set(column.header) == "v" else ""


def values_as(column: Column, name: str) -> np.ndarray:
    """The column's first values that are not 0, as this field and with its unit. None at all if many cannot be."""
    sample, kind, found = column.sample(name), FILE_FIELDS[name].kind, []
    sample.unit = column.unit if is_unit(column.unit) else ""
    for cell in sample.cells:
        try:
            value, bare = read_cell(cell, sample, None if "," in str(cell) else ".")
            size = unit_size(sample.unit, kind) if bare and sample.unit else 1.0
            found.append(value.area if isinstance(value, Bars) else value * size)
        except InputError:
            continue
    values = np.array(found if len(found) >= 0.7 * len(sample.cells) else [], dtype=float)
    return values[values != 0]


def is_typical(column: Column, name: str) -> bool:
    """Whether its unit and values suit the field."""
    kind = FILE_FIELDS[name].kind
    if kind == "bar":
        try:
            return bool([bar_name(name, as_label(cell)) for cell in column.sample(name).cells])
        except InputError:
            return False
    values = values_as(column, name)
    if not values.size or name not in TYPICAL:
        return bool(values.size)
    low, high = TYPICAL[name]
    sizes = (1.0,) if fits(column.unit, kind) else (1.0, *_BARE_SIZES.get(kind, ()))
    return any(low <= float(np.median(values)) * size <= high for size in sizes)


def unread(columns: Sequence[Column]) -> list[Column]:
    return [column for column in columns if not column.field and not column.said]


def alike(columns: Sequence[Column], name: str) -> list[Column]:
    """The unread columns whose header, unit and values all resemble this field."""
    return [
        column
        for column in unread(columns)
        if (re.fullmatch(_NAMES.get(name, "$."), stem(column)) or name == f"rho_{bar_set(column.header)}")
        and (name in ("fc", "load_plate") or not _OTHER_BARS.search(column.header))
        and is_typical(column, name)
    ]


def nameless(columns: Sequence[Column]) -> list[Column]:
    """The unread columns that resemble no field by their header."""
    patterns = [pattern for name, pattern in _NAMES.items() if name != "stirrups"]
    return [
        column
        for column in unread(columns)
        if not column.doubt
        and not _OTHER_BARS.search(column.header)
        and not any(re.fullmatch(pattern, stem(column)) for pattern in patterns)
    ]
