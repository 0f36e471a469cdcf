"""Which field a column header or a key names, and in what unit."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from stm.base import limits
from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS, SYMMETRIC, USE_A_MEMBER, loading_advice
from stm.base.units import is_unit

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
    "fc": "fcprime fcyl fccyl cylinderstrength",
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
        "might be the total load or the shear in one span. Say which: --column V_test={0} or --column total_load={0}",
    ),
    (
        "fc",
        "fcu fck fcm fcube fccube cube cubestrength concretestrength compressivestrength strength",
        "might be a cube or a cylinder strength. Convert a cube strength; for a cylinder strength, say --column fc={0}",
    ),
    (
        "rho_v",
        "rhow",
        "might be the ratio of the tie or of the stirrups. Say which: --column rho={0} or --column rho_v={0}",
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


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    """An empty `field` means that the header is not known."""
    if len(text) <= limits.TEXT:
        for name, unit in _splits(" ".join(unicodedata.normalize("NFKC", text).split())):
            primed, name = re.search("['′’ʹʼ`]", name), plain_name(name)
            if primed and not name.startswith("f"):  # d', ρ' and A's belong to the compression bars.
                continue
            if name in NAMES:
                return Header(NAMES[name], unit, rank=list(NAMES).index(name))
            if name in _DOUBTS:
                field, doubt = _DOUBTS[name]
                return Header(field, unit, f"{quote(text)} {doubt.format(quote(text))}")
    return Header()


def header_unit(text: str) -> str:
    """The unit in a header whose name is not known."""
    splits = _splits(" ".join(unicodedata.normalize("NFKC", text[: limits.TEXT]).split()))
    return next((unit for _, unit in splits if unit), "")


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
        raise InputError(f"The {what} {header.doubt.split('. ')[0]}. Use the name {header.field}, if it fits.", text)
    if not header.field:
        raise InputError(f"The {what} {quote(text)} is not known.{did_you_mean(text, FILE_FIELDS)}", text)
    return header
