"""The forms in which a code states its rules for kinds of member, for cut-offs, for bends and for load combinations."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from stm.base.working import Formula
from stm.check_types import CheckType
from stm.codes.citation import Bound, Citation


class DetailRule(NamedTuple):
    """A limit on one measured quantity of a corbel or a pile cap.

    Args:
        type: Which check it is.
        quantity: The name of the quantity, as `stm.truss.checks.corbels` or `kinds` measures it.
        limit: The limit. It may take any of those quantities.
        is_maximum: Whether the quantity may be at most the limit. Otherwise it must be at least that.
        follows_load: Whether its utilisation is in proportion to the loads.
        applies: Whether it concerns a member with these quantities.
    """

    type: CheckType
    quantity: str
    limit: Formula
    is_maximum: bool = False
    follows_load: bool = False
    applies: Callable[[Mapping[str, float]], bool] | None = None


class KindRules(NamedTuple):
    """The rules that take the place of a deep beam's web reinforcement and minimum steel.

    Args:
        citation: The clause that allows that.
        rules: The limits.
        interior_strut: The stress limit of an interior strut, where it differs from a beam's.
        keeps_minimum_steel: Whether a beam's minimum steel still applies.
    """

    citation: Citation
    rules: tuple[DetailRule, ...]
    interior_strut: Formula | None = None
    keeps_minimum_steel: bool = False


class StrutBars(NamedTuple):
    """The web bars that must cross a strut, under a code that also accepts them in one direction alone.

    Args:
        one_way: The ratio needed in one direction, at the angle `alpha` between the bars and the strut.
        two_way: The ratio needed in each of two directions.
        flattest: The minimum angle between the strut and bars that run in one direction alone, radians.
        maximum_spacing: Of the bars that count, mm.
        deep_span, deep_load: A beam is deep, and needs web bars both ways, if a clear span is no more than the first
            number of heights, or a point load is within the second of a support's face.
        skin_depth: A beam that is not deep needs side bars even so if it is taller than this, mm.
        stirrup_spacing: The maximum in such a beam, mm.
    """

    one_way: Formula
    two_way: Formula
    flattest: float
    maximum_spacing: Formula
    deep_span: float
    deep_load: float
    skin_depth: float
    stirrup_spacing: Formula


class CutOffRules(NamedTuple):
    """What a code requires of bars that are cut off, beside their anchorage in the truss.

    Args:
        end_share, inner_share: The share of a span's bottom bars that must run into an end and an inner support.
        embedment: How far into it they must run, mm.
        extension: In a slender span, how far bars must run past the point where they are no longer needed, mm.
        past_inflection: In a slender span, how far a third of the top bars must run past the point of inflection, mm.
        shear_at_cut_off: In a slender span, the maximum shear where bars stop in a tension zone, N.
        maximum_share: In a slender span, the share of the bars that may stop at one section.
        through_deep: Whether a deep beam's bottom bars must run through an inner support, or be spliced there.
    """

    end_share: Bound
    inner_share: Bound
    embedment: Formula
    extension: Formula | None = None
    past_inflection: Formula | None = None
    shear_at_cut_off: Formula | None = None
    maximum_share: Bound | None = None
    through_deep: Citation | None = None


class BendRules(NamedTuple):
    """The inside radius of a bar's bend.

    Args:
        standard_radius: That of a standard hook, which is the minimum, mm.
        node_radius: That which a curved-bar node needs, mm.
        replaces_faces: Whether that radius takes the place of the checks of the node's faces.
    """

    standard_radius: Formula
    node_radius: Formula
    replaces_faces: bool = False


class CodeCombination(NamedTuple):
    """One of a code's own load combinations.

    Args:
        name: What the result calls it. One for service starts with "service".
        text: In the symbols of `Action`. It may have the places {psi_0} and {psi_2} for the occupancy's factors.
        needs: The symbols of which the member must have one for it to apply. It always applies if there are none.
        relieving_dead: Where it is a check of equilibrium, the factor on the dead load of the bays without live load.
    """

    name: str
    text: str
    needs: str = ""
    relieving_dead: float | None = None


class CombinationRules(NamedTuple):
    """A code's load combinations and patterns.

    Args:
        citation: The clause of the combinations.
        combinations: In the code's order.
        patterns: The clause of the patterns of live load; None if they cannot be generated.
        occupancies: The factors `psi_0` and `psi_2`, by occupancy.
        assumption: What the result says of the factors on snow and wind, if they are assumed.
    """

    citation: Citation
    combinations: tuple[CodeCombination, ...]
    patterns: Citation | None
    occupancies: Mapping[str, Mapping[str, float]] | None = None
    assumption: str = ""
