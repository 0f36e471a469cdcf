"""Load combinations such as '1.2 D + 1.6 L'. They are parsed, and never evaluated."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.frozen import FrozenDict
from stm.base.numbers import tidy

SELF_WEIGHT = "D"
AS_GIVEN = "factored"
"""The name of the one combination of a member that lists none."""

CASE = r"[^\W\d]\w{0,29}"
_TERM = re.compile(rf" ?([+-]?) ?(?:([0-9]{{0,3}}[.,][0-9]{{1,6}}|[0-9]{{1,3}}) ?[*×·]? ?)?({CASE}) ?")


class Combination(NamedTuple):
    """A load combination.

    Args:
        name: As the user named it.
        text: As it was typed, such as "1.2 D + 1.6 L".
        factors: By load case; None where the loads are already factored.
    """

    name: str
    text: str
    factors: Mapping[str, float] | None

    @property
    def service(self) -> bool:
        """A combination is marked as one for service by its name."""
        return self.name.lower().startswith(("service", "sls"))

    def factor(self, case: str) -> float:
        """The factor on a load case.

        Args:
            case: Its name.

        Returns:
            The factor; 0 for a case that the combination leaves out.
        """
        return 1.0 if self.factors is None else self.factors.get(case, 0.0)


def parse_combination(name: str, text: object) -> Combination:
    """Read a load combination.

    Args:
        name: Its name.
        text: A sum of factors and load cases, such as "1.2 D + 1.6 L".

    Returns:
        The combination.

    Raises:
        InputError: The text is no such sum, names a case twice, or has a factor over 10.
    """
    plain = tidy(text) if isinstance(text, str) and len(text) <= limits.TEXT else ""
    factors: dict[str, float] = {}
    place = 0
    while place < len(plain) or not factors:
        term = _TERM.match(plain, place)
        if term is None or (factors and not term[1]):
            raise InputError(f"{quote(text)} is not a sum of factors and load cases, such as '1.2 D + 1.6 L'")
        sign, number, case = term.groups("")
        if case in factors:
            raise InputError(f"{quote(text)} names {case} twice")
        factors[case] = float(sign + (number or "1").replace(",", "."))
        place = term.end()
        if abs(factors[case]) > 10:
            raise InputError(f"{quote(text)} has a factor over 10. Is a decimal point missing?")
    return Combination(name, plain, FrozenDict(factors))
