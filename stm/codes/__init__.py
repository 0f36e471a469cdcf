"""The registry of design codes. Each code is one module, whose `CODE` holds its rules, and one entry here.

An entry holds what `stm --help` needs. A code's module loads NumPy, so it is imported only when the code is used.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from stm.base.options import MODEL_OPTIONS, Option

if TYPE_CHECKING:
    from stm.codes.code import Code


class Entry(NamedTuple):
    """A design code in the registry.

    Args:
        module: The name of its module in this package.
        options: The resistance factors, national parameters and choices that a user may set.
        bars: The series of steel bars in its region, for a design in SI units: "metric" or "canadian".
        short_name: For a list of codes, if its edition is too long for one.
        is_characteristic: Whether it writes the strengths as f_ck and f_yk.
    """

    module: str
    options: Mapping[str, Option]
    bars: str = "metric"
    short_name: str = ""
    is_characteristic: bool = False


_PARTIAL_FACTORS = {
    "gamma_c": Option("Eurocode: partial factor of concrete. Default: 1.5.", 1, 3),
    "gamma_s": Option("Eurocode: partial factor of steel. Default: 1.15.", 1, 3),
}

REGISTRY = {
    "stm-aci318-19": Entry("aci", {"phi": Option("ACI: strength reduction factor. Default: 0.75.", 0.1, 1)}),
    "stm-csa": Entry(
        "csa",
        {
            "strut_strain": Option("CSA: the share of the tie's strain. Default: full.", choices=("full", "half")),
            "phi_c": Option("CSA: resistance factor of concrete. Default: 0.65.", 0.1, 1),
            "phi_t": Option("CSA: resistance factor of a tie. Default: 0.85, or 0.75 for FRP.", 0.1, 1),
        },
        bars="canadian",
        short_name="CSA A23.3, S806",
    ),
    "stm-ec2-04": Entry(
        "eurocode",
        {
            **_PARTIAL_FACTORS,
            "alpha_cc": Option("Eurocode: long-term factor on compression. Default: 1.", 0.8, 1),
            "alpha_ct": Option("Eurocode: long-term factor on tension, for bond. Default: 1.", 0.5, 1),
            "k_1": Option("Eurocode: factor of a CCC node. Default: 1.", 0.6, 1.5),
            "k_2": Option("Eurocode: factor of a CCT node. Default: 0.85.", 0.6, 1.1),
            "k_3": Option("Eurocode: factor of a CTT node. Default: 0.75.", 0.6, 1.1),
            "nu_prime": Option("Eurocode: ν', in place of 1 - fc/250.", 0.3, 1),
            "rho_mesh": Option(
                "Eurocode: minimum mesh on each face, as a fraction. Default: 0.001.", 0.0005, 0.01, kind="ratio"
            ),
        },
        is_characteristic=True,
    ),
    "stm-aashto": Entry(
        "aashto",
        {
            "phi_c": Option("AASHTO: resistance factor of concrete. Default: 0.70.", 0.1, 1),
            "phi_t": Option("AASHTO: resistance factor of a tie. Default: 0.90.", 0.1, 1),
        },
        short_name="AASHTO LRFD",
    ),
    "stm-ec2-23": Entry(
        "eurocode_2023",
        {
            **_PARTIAL_FACTORS,
            "k_tc": Option("Eurocode 2023: sustained-load factor; 1 if loaded after 90 days. Default: 0.85.", 0.7, 1),
            "fck_ref": Option("Eurocode 2023: reference strength of η_cc, always in MPa. Default: 40.", 20, 60),
            "k_lb": Option("Eurocode 2023: factor on the anchorage length. Default: 50.", 30, 80),
            "k_mesh": Option("Eurocode 2023: minimum mesh on each face, over A_c f_ctm/f_yk. Default: 0.25.", 0.125, 1),
            "k_w": Option("Eurocode 2023: calculated crack width over the mean one. Default: 1.7.", 1.3, 2),
        },
        is_characteristic=True,
    ),
}
"""By id. The first code that covers a material is the one that is suggested for it."""


class _Codes(Mapping[str, "Code"]):
    def __getitem__(self, code_id: str) -> Code:
        code: Code = import_module(f"{__name__}.{REGISTRY[code_id].module}").CODE
        return code

    def __iter__(self) -> Iterator[str]:
        return iter(REGISTRY)

    def __len__(self) -> int:
        return len(REGISTRY)


CODES: Mapping[str, Code] = _Codes()
"""Each code's rules, by its id."""


def _code_options() -> dict[str, Option]:
    """Codes that share a symbol share its flag, whose help then has a sentence for each."""
    options: dict[str, Option] = {}
    for entry in REGISTRY.values():
        for name, option in entry.options.items():
            earlier = options.setdefault(name, option)
            if option.meaning not in earlier.meaning:
                options[name] = earlier._replace(meaning=f"{earlier.meaning} {option.meaning}")
    return options


OPTIONS = MODEL_OPTIONS | _code_options()
"""Every option that a flag or a file can set."""

FACTORS = {name: option for name, option in _code_options().items() if not option.choices}
"""The resistance factors and national parameters. They change design values, and never V_n."""


def suited_code(bar: str | None) -> str:
    """The code that is suggested for a material of bars.

    Args:
        bar: "steel", or a kind of FRP. A material that is not known counts as FRP.

    Returns:
        The code's id.
    """
    return next(code_id for code_id in REGISTRY if bar == "steel" or CODES[code_id].frp)
