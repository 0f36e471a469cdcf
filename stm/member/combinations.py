"""A member's load combinations, each with one factor on each load case."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from stm.base.frozen import FrozenDict
from stm.base.numbers import tidy
from stm.member.cases import SELF_WEIGHT, is_dead_load, is_own_weight
from stm.member.sums import Factors, parse_sum, sum_text

AS_GIVEN = "factored"
"""The name of the one combination of a member that lists none."""
_SERVICE = ("service", "sls")
_SUSTAINED = ("sustained", "quasi")
_CHARACTERISTIC = ("characteristic", "rare")
_DENIAL = r"(?<![a-z])(?:non|not|no|un|without|excluding)[\W_]*"


class Pattern(NamedTuple):
    """The lengths of a member on which some load cases act in full.

    Args:
        extents: The x of each length's left and right ends, mm.
        elsewhere: The factor on each of those cases outside them.
    """

    extents: tuple[tuple[float, float], ...]
    elsewhere: Mapping[str, float]


class Combination(NamedTuple):
    """A load combination.

    Args:
        name: As the user named it. One of several that a text stands for has its own terms added.
        text: Such as "1.2 D + 1.6 L".
        factors: By load case; None where the loads are already factored.
        pattern: Where the live load acts, if that is not everywhere.
    """

    name: str
    text: str
    factors: Mapping[str, float] | None
    pattern: Pattern | None = None

    @property
    def service(self) -> bool:
        """A combination is marked as one for service by its name."""
        return self.name.lower().startswith(_SERVICE)

    def _is_marked(self, words: tuple[str, ...]) -> bool:
        """A word that is denied is no mark, except that a load which is not sustained is the full one."""
        name = re.sub(f"{_DENIAL}(?:{'|'.join(_CHARACTERISTIC)})", " ", self.name.lower())
        name = re.sub(f"{_DENIAL}(?:{'|'.join(_SUSTAINED)})", _CHARACTERISTIC[0], name)
        return any(word in name for word in words)

    @property
    def sustained(self) -> bool:
        """Whether it counts as the sustained loads. One for service does, unless it is marked as characteristic."""
        return self.service and (self._is_marked(_SUSTAINED) or not self._is_marked(_CHARACTERISTIC))

    @property
    def characteristic(self) -> bool:
        """Whether it counts as the full service loads. One for service does, unless it is marked as sustained."""
        return self.service and (self._is_marked(_CHARACTERISTIC) or not self._is_marked(_SUSTAINED))

    def factor(self, case: str, x: float | None = None) -> float:
        """The factor on a load case.

        Args:
            case: Its name.
            x: The load's position, mm. It matters only under a pattern.

        Returns:
            The factor; 0 for a case that the combination leaves out.
        """
        pattern = self.pattern
        if pattern and x is not None and case in pattern.elsewhere:
            is_loaded = any(start <= x <= end for start, end in pattern.extents)
            if not is_loaded:
                return pattern.elsewhere[case]
        return 1.0 if self.factors is None else self.factors.get(case, 0.0)


def distinct(readings: Sequence[Factors], cases: Collection[str]) -> list[Factors]:
    """Drop the cases that have no loads, and then the readings that repeat an earlier one.

    Args:
        readings: Each combination's factors.
        cases: The cases that have loads.

    Returns:
        The different combinations.
    """
    kept = [{case: factor for case, factor in factors.items() if factor and case in cases} for factors in readings]
    return [factors for index, factors in enumerate(kept) if factors not in kept[:index]]


def named(name: str, readings: Sequence[Factors]) -> Iterator[Combination]:
    """Name the combinations that one text stands for.

    Args:
        name: The text's name.
        readings: The factors of each.

    Yields:
        The combinations. If there are several, each one's name ends in the terms that are not common to all.
    """
    for factors in readings:
        terms = {case: factor for case, factor in factors.items() if any(r.get(case) != factor for r in readings)}
        yield Combination(f"{name} ({sum_text(terms)})" if terms else name, sum_text(factors), FrozenDict(factors))


def parse_combinations(name: str, text: object, cases: Collection[str]) -> list[Combination]:
    """Read one entry of a member's combinations.

    Args:
        name: Its name.
        text: Such as "1.2 D + 1.6 L" or "0.9 D ± E".
        cases: The cases that have loads, with that of the self-weight.

    Returns:
        The combinations that it stands for.

    Raises:
        InputError: The text cannot be read.
    """
    readings = parse_sum(text, cases)
    if len(readings) == 1:
        return [Combination(name, tidy(str(text)), FrozenDict(readings[0]))]
    return list(named(name, distinct(readings, cases)))


def self_weight_cases(loaded: Collection[str], readings: Sequence[Factors]) -> list[str]:
    """Find the load cases that the self-weight could join.

    Args:
        loaded: The cases of the member's loads.
        readings: The factors of each of its combinations.

    Returns:
        One case if the choice is clear or makes no difference, and otherwise the rivals.
    """
    in_use = list(dict.fromkeys(case for factors in readings for case, factor in factors.items() if factor))
    if reserved := [case for case in in_use if is_own_weight(case) and case not in loaded]:
        return reserved[:1]
    if SELF_WEIGHT in in_use:
        return [SELF_WEIGHT]
    rivals = [case for case in in_use or loaded if is_dead_load(case)]
    are_alike = all(len({factors.get(case, 0.0) for case in rivals}) == 1 for factors in readings)
    return (rivals[:1] if are_alike else rivals) or [SELF_WEIGHT]
