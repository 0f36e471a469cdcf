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

# Besides each field's own name. For labels, an earlier spelling wins over a later one.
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

_UNCLEAR = (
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
    """A header without case, spaces, primes or subscript marks."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("ρ", "rho")
    return re.sub(r"[^\w/%]|[_ʹʼ]", "", text)


NAMES = {spelling: field for field in FILE_FIELDS for spelling in (plain_name(field), *_ALIASES.get(field, "").split())}
_DOUBTS = {spelling: (field, doubt) for field, spellings, doubt in _UNCLEAR for spelling in spellings.split()}


class Header(NamedTuple):
    field: str = ""
    unit: str = ""
    doubt: str = ""
    """Why the header only might mean that field."""
    rank: int = 0


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """The ways to part a header into a name and a unit."""
    if bracketed := re.fullmatch(r"(.+?)[(\[]([^()\[\]]*)[)\]]", text):
        yield bracketed[1], bracketed[2].strip()
        return
    if not text.endswith("-"):
        yield text, ""
    for gap in re.finditer(r"[ _,/]+|(?=%)", text):
        if is_unit(text[gap.end() :]):
            yield text[: gap.start()], text[gap.end() :]


def _qualified(text: str) -> Header | None:
    """A header whose bracket says which bars or which strength is meant: 'fy (stirrups)', 'fc (cube, MPa)'."""
    found = re.fullmatch(r"([^(\[]+)[(\[]([^,()\[\]]+),?([^()\[\]]*)[)\]] ?(?:[(\[](.*)[)\]])?", text.strip())
    if not found or is_unit(found[2]):
        return None
    name, word, unit = found[1], found[2].strip(), (found[4] or found[3]).strip()
    if plain_name(name + word) in _DOUBTS:
        field, doubt = _DOUBTS[plain_name(name + word)]
        return Header(field, unit, f"{quote(text)} {doubt}")
    if plain_name(name + word) in NAMES:
        return Header(NAMES[plain_name(name + word)], unit)
    words = f"{word} bars"
    return read_under(words, f"{name}({unit})" if unit else name) if bar_set(words) else None


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    """An empty `field` means that the header is not known."""
    if len(text) <= limits.TEXT:
        if qualified := _qualified(text):
            return qualified
        for name, unit in _splits(" ".join(unicodedata.normalize("NFKC", text).split())):
            primed, name = re.search("['′’ʹʼ`]", name), plain_name(name)
            if primed and not name.startswith(("fc", "ft")):  # d', ρ', A's and f'y belong to the compression bars.
                continue
            if name in NAMES:
                return Header(NAMES[name], unit, rank=list(NAMES).index(name))
            if name in _DOUBTS:
                field, doubt = _DOUBTS[name]
                return Header(field, unit, f"{quote(text)} {doubt}")
    return Header()


def name_and_unit(text: str) -> tuple[str, str]:
    """The two parts of any header, known or not."""
    text = " ".join(unicodedata.normalize("NFKC", text[: limits.TEXT]).split())
    return next(((name.strip(), unit) for name, unit in _splits(text) if unit and unit != "ratio"), (text, ""))


_FILLER = r"(?:bars?|steel|frp|reinf(?:orcement|orcing|\.)?|rebars?|properties|details|of|the)"
_BAR_SETS = {
    "h": r"(?:horizontal|horiz\.?|skin|side(?: face)?)(?: web| shear)?|(?:web|shear) horizontal",
    "v": r"(?:vertical|vert\.?|transverse)(?: web| shear| stirrups?)?|web(?: vertical)?|shear|stirrups?|links?",
    "top": r"(?:compression|compressive|top|upper)(?: longitudinal)?",
    "tie": r"(?:main |bottom )?(?:longitudinal|long\.?|tension|tensile|flexural|main|bottom|tie)",
}
_IN_WEB = {"rho": "rho_{}", "f_u": "f_{}", "E": "E_{}", "bar": "web_bar", "s": "spacing_{}"}
_IN_WEB |= {"rho_v": "rho_{}", "f_v": "f_{}", "E_v": "E_{}", "area": ""}
_OF_BARS = {"ratio": "rho", "type": "bar", "material": "bar", "strength": "f_u", "yieldstrength": "f_u", "spacing": "s"}
_OF_BARS |= {"s": "s", "diameter": "area", "dia": "area", "d": "area", "av": "area"}


def bar_set(group: str) -> str:
    """Which bars a heading over several columns speaks of: 'tie', 'top', 'v', 'h', or none."""
    words = " ".join(re.sub(rf"\b{_FILLER}(?!\w)", " ", name_and_unit(group)[0].lower()).split())
    found = next((name for name, pattern in _BAR_SETS.items() if re.fullmatch(pattern, words)), "")
    return "" if words in ("shear", "web", "top", "bottom") and words == group.lower() else found


def read_under(group: str, text: str) -> Header:
    """A header of two rows. The upper one may say which bars are meant, or give a unit or half of the name."""
    own, (name, unit), bars = read_header(text), name_and_unit(text), bar_set(group)
    part = _OF_BARS.get(plain_name(name), own.field)
    if bars and part in _IN_WEB and bars != "tie":
        field = "" if bars == "top" else _IN_WEB[part].format(bars)
        return Header(field, unit)
    if bars == "tie" and (not own.field or own.doubt) and part in ("rho", "rho_v", "bar", "f_u"):
        return Header(part.removesuffix("_v"), unit)
    over, shared = name_and_unit(group)
    if not own.field or own.doubt:
        joined = (read_header(each) for each in (f"{name} {over}", f"{name} {over.rstrip('s')}", f"{over} {name}"))
        own = next((found._replace(unit=unit) for found in joined if found.field and not found.doubt), own)
    if own.field and not own.unit and fits(shared, FILE_FIELDS[own.field].kind):
        return own._replace(unit=shared)
    return own


def named_field(text: str, what: str) -> Header:
    """A field that the user names, as a key or in an option."""
    header = read_header(text)
    if advice := loading_advice(text):
        raise InputError(f"The {what} {quote(text)} {advice}", text)
    if header.doubt and header.field == "V_test":
        raise InputError(
            f"The {what} {quote(text)} is not clear. Give the shear in one span: V_u if it is factored, V_test if "
            f"it is measured. {SYMMETRIC}; for any other loading, {USE_A_MEMBER}.",
            text,
        )
    if header.doubt:
        raise InputError(f"The {what} {header.doubt}. Use the name {header.field}, if it fits.", text)
    if not header.field:
        raise InputError(f"The {what} {quote(text)} is not known.{did_you_mean(text, FILE_FIELDS)}", text)
    return header
