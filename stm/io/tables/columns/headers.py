"""Which field a column header or a key names, and in what unit."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from stm.base import limits
from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS, SYMMETRIC, USE_A_MEMBER, loading_advice
from stm.base.units import fits, is_unit

# The spellings that are accepted besides each field's own name. For labels, an earlier one has priority.
_ALIASES = {
    "name": "specimen specimenname specimenid specimenno beam beamname beamid beamno label mark id",
    "series": "testseries reference ref study author authors source",
    "b": "bw width beamwidth webwidth",
    "h": "height overalldepth totaldepth",
    "d": "deff effectivedepth",
    "a": "av shearspan",
    "a_d": "a/d av/d shearspanratio shearspantodepthratio",
    "span": "l",
    "support_plate": "supportplatelength supportplatewidth",
    "load_plate": "loadingplate loadplatelength loadplatewidth",
    "fc": "fcprime fcyl fccyl fccylinder cylinderstrength",
    "f_t": "fct",
    "aggregate": "aggregatesize",
    "bar": "bartype frptype fibre fiber fibretype fibertype",
    "rho": "rhof rhol rhos rhofl rhofrp reinforcementratio",
    "area": "af as afrp bars tie tiearea tiebars",
    "E": "ef es efl efrp modulus",
    "f_u": "ffu fuf fy ffrpu",
    "web_bar": "stirruptype",
    "rho_v": "rhofv rhosv",
    "f_v": "fyv fyt ffuv ffv fuv",
    "E_v": "efv esv",
    "rho_h": "rhofh rhosh",
    "f_h": "fyh ffuh ffh fuh",
    "E_h": "efh esh",
    "V_test": "vexp vuexp vutest vexperimental vmeasured measuredshear",
    "V_u": "ved demand",
    "stirrups": "links",
}

# Headers that are never read unasked: the field that they may mean, their spellings, and why they are ambiguous.
_AMBIGUOUS = (
    (
        "V_test",
        "p pu pmax pexp ptest pult puexp pfail v vmax vult load failureload ultimateload peakload maxload "
        "testload capacity",
        "might be the total load or the shear in one span",
    ),
    (
        "fc",
        "fcu fck fcm fcube fccube cube cubestrength concretestrength compressivestrength strength",
        "might be a cube or a cylinder strength",
    ),
    (
        "rho_v",
        "rhow",
        "might be the ratio of the tie or of the stirrups",
    ),
)


def plain_name(text: str) -> str:
    """Reduce a header to the form in which spellings are compared.

    Args:
        text: A header without its unit.

    Returns:
        The text in lower case, with 'rho' for ρ, and without spaces, primes or any punctuation but / and %.
    """
    text = unicodedata.normalize("NFKC", text).casefold().replace("ρ", "rho")
    return re.sub(r"[^\w/%]|[_ʹʼ]", "", text)


_FIELD_BY_SPELLING = {
    spelling: field for field in FILE_FIELDS for spelling in (plain_name(field), *_ALIASES.get(field, "").split())
}
_DOUBT_BY_SPELLING = {
    spelling: (field, doubt) for field, spellings, doubt in _AMBIGUOUS for spelling in spellings.split()
}


class Header(NamedTuple):
    """What a header means.

    Args:
        field: The field that it names, or '' if it is not recognised.
        unit: The unit that it names, which has not yet been checked.
        doubt: Why it might not mean that field, or '' if it is unambiguous.
        rank: The priority of its spelling among those of the field. The lowest is preferred.
    """

    field: str = ""
    unit: str = ""
    doubt: str = ""
    rank: int = 0


def _tidied(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).split())


def _possible_splits(text: str) -> Iterator[tuple[str, str]]:
    """Yield each way to split a header into a name and a unit."""
    if bracketed := re.fullmatch(r"(.+?)[(\[]([^()\[\]]*)[)\]]", text):
        yield bracketed[1], bracketed[2].strip()
        return
    if not text.endswith("-"):
        yield text, ""
    for gap in re.finditer(r"[ _,/]+|(?=%)", text):
        if is_unit(text[gap.end() :]):
            yield text[: gap.start()], text[gap.end() :]


def _read_qualified_header(text: str) -> Header | None:
    """Read a header whose bracket says which bars or which strength is meant: 'fy (stirrups)', 'fc (cube, MPa)'."""
    match = re.fullmatch(r"([^(\[]+)[(\[]([^,()\[\]]+),?([^()\[\]]*)[)\]] ?(?:[(\[](.*)[)\]])?", text.strip())
    if not match or is_unit(match[2]):
        return None
    name = match[1]
    qualifier = match[2].strip()
    unit = (match[4] or match[3]).strip()
    spelling = plain_name(name + qualifier)
    if spelling in _DOUBT_BY_SPELLING:
        field, doubt = _DOUBT_BY_SPELLING[spelling]
        return Header(field, unit, f"{quote(text)} {doubt}")
    if spelling in _FIELD_BY_SPELLING:
        return Header(_FIELD_BY_SPELLING[spelling], unit)
    group = f"{qualifier} bars"
    if not bar_set(group):
        return None
    return read_grouped_header(group, f"{name}({unit})" if unit else name)


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    """Recognise a column's header or a file's key.

    Args:
        text: The header, such as "f'c (MPa)".

    Returns:
        Its field and unit. The field is empty if the header is not recognised.
    """
    if len(text) > limits.TEXT:
        return Header()
    if qualified := _read_qualified_header(text):
        return qualified
    for name, unit in _possible_splits(_tidied(text)):
        spelling = plain_name(name)
        has_prime = re.search("['′’ʹʼ`]", name)
        if has_prime and not spelling.startswith(("fc", "ft")):  # d', ρ', A's and f'y belong to the compression bars.
            continue
        if spelling in _FIELD_BY_SPELLING:
            return Header(_FIELD_BY_SPELLING[spelling], unit, rank=list(_FIELD_BY_SPELLING).index(spelling))
        if spelling in _DOUBT_BY_SPELLING:
            field, doubt = _DOUBT_BY_SPELLING[spelling]
            return Header(field, unit, f"{quote(text)} {doubt}")
    return Header()


def name_and_unit(text: str) -> tuple[str, str]:
    """Split any header into its two parts, whether or not it is recognised.

    Args:
        text: The header.

    Returns:
        Its name, and its unit or the remark in its brackets. The second is empty if there is neither.
    """
    text = _tidied(text[: limits.TEXT])
    for name, unit in _possible_splits(text):
        if unit and unit != "ratio":
            return name.strip(), unit
    return text, ""


_FILLER_WORDS = r"(?:bars?|steel|frp|reinf(?:orcement|orcing|\.)?|rebars?|properties|details|of|the)"
_BAR_SETS = {
    "h": r"(?:horizontal|horiz\.?|skin|side(?: face)?)(?: web| shear)?|(?:web|shear) horizontal",
    "v": r"(?:vertical|vert\.?|transverse)(?: web| shear| stirrups?)?|web(?: vertical)?|shear|stirrups?|links?",
    "top": r"(?:compression|compressive|top|upper)(?: longitudinal)?",
    "tie": r"(?:main |bottom )?(?:longitudinal|long\.?|tension|tensile|flexural|main|bottom|tie)",
}
_WEB_FIELDS = {"rho": "rho_{}", "f_u": "f_{}", "E": "E_{}", "bar": "web_bar", "s": "spacing_{}"}
_WEB_FIELDS |= {"rho_v": "rho_{}", "f_v": "f_{}", "E_v": "E_{}", "area": ""}
"""The field that a property becomes under a heading for web reinforcement. The braces take 'v' or 'h'."""
_BAR_PROPERTIES = {"ratio": "rho", "type": "bar", "material": "bar", "strength": "f_u", "yieldstrength": "f_u"}
_BAR_PROPERTIES |= {"spacing": "s", "s": "s", "diameter": "area", "dia": "area", "d": "area", "av": "area"}
"""The property that a header names when it stands under a heading for a set of bars."""


def bar_set(group: str) -> str:
    """Tell which reinforcement a heading over several columns refers to.

    Args:
        group: The heading, such as 'Tension steel'.

    Returns:
        'tie', 'top', 'v' or 'h' (vertical or horizontal web reinforcement), or '' if it names no bars.
    """
    name, _ = name_and_unit(group)
    words = " ".join(re.sub(rf"\b{_FILLER_WORDS}(?!\w)", " ", name.lower()).split())
    if words in ("shear", "web", "top", "bottom") and words == group.lower():  # Alone, these need not mean bars.
        return ""
    return next((bars for bars, pattern in _BAR_SETS.items() if re.fullmatch(pattern, words)), "")


def read_grouped_header(group: str, text: str) -> Header:
    """Recognise a header of two rows.

    Args:
        group: The upper text. It may say which bars are meant, or give a unit or half of the name.
        text: The lower text.

    Returns:
        The field and unit. The field is empty if the header is not recognised or belongs to the top bars.
    """
    header = read_header(text)
    is_unclear = not header.field or bool(header.doubt)
    name, unit = name_and_unit(text)
    unit = header.unit if header.field else unit
    if header.field == "fc" and "cube" in group.lower():
        return Header("fc", unit, f"{quote(text)} under {quote(group)} might be a cube or a cylinder strength")
    bars = bar_set(group)
    bar_property = _BAR_PROPERTIES.get(plain_name(name), header.field)
    if bars and bars != "tie" and bar_property in _WEB_FIELDS:
        field = "" if bars == "top" else _WEB_FIELDS[bar_property].format(bars)
        return Header(field, unit)
    if bars == "tie" and is_unclear and bar_property in ("rho", "rho_v", "bar", "f_u"):
        return Header(bar_property.removesuffix("_v"), unit)
    group_name, group_unit = name_and_unit(group)
    if is_unclear:
        for joined_text in (f"{name} {group_name}", f"{name} {group_name.rstrip('s')}", f"{group_name} {name}"):
            joined = read_header(joined_text)
            if joined.field and not joined.doubt:
                header = joined._replace(unit=unit)
                break
    if header.field and not header.unit and fits(group_unit, FILE_FIELDS[header.field].kind):
        return header._replace(unit=group_unit)
    return header


def named_field(text: str, origin: str) -> Header:
    """Recognise a field that the user names directly. Unlike a table's header, such a name must be understood.

    Args:
        text: The name, perhaps with a unit.
        origin: What a message should call it: 'key', 'flag' or 'field'.

    Returns:
        The field and its unit.

    Raises:
        InputError: The name is unknown or ambiguous, or describes a loading that a beam cannot have.
    """
    header = read_header(text)
    if advice := loading_advice(text):
        raise InputError(f"The {origin} {quote(text)} {advice}", text)
    if header.doubt and header.field == "V_test":
        raise InputError(
            f"The {origin} {quote(text)} is not clear. Give the shear in one span: V_u if it is factored, V_test if "
            f"it is measured. {SYMMETRIC}; for any other loading, {USE_A_MEMBER}.",
            text,
        )
    if header.doubt:
        raise InputError(f"The {origin} {header.doubt}. Use the name {header.field}, if it fits.", text)
    if not header.field:
        raise InputError(f"The {origin} {quote(text)} is not known.{did_you_mean(text, FILE_FIELDS)}", text)
    return header
