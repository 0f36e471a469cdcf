"""The numbers and names that are written on a member's drawings."""

import math

from stm.base.quantities import unit
from stm.truss.analysis.truss import TrussElement, TrussNode
from stm.truss.result import CombinationResult
from stm.verdict import exceeded, utilisation_text

_MAX_NAME_LENGTH = 24


def dimension_text(length: float, units: str) -> str:
    """Write a dimension, without its unit.

    Args:
        length: mm.
        units: "si" or "us".

    Returns:
        The number, to a millimetre or to a hundredth of an inch, without trailing zeros.
    """
    return f"{round(length / unit('length', units).size, 2 if units == 'us' else 0) + 0.0:.10g}"


def length_words(units: str) -> str:
    """Name the unit of length in a sentence.

    Args:
        units: "si" or "us".

    Returns:
        "mm" or "inches".
    """
    return "inches" if units == "us" else unit("length", units).label


def number_text(value: float, kind: str, units: str, signed: bool = False) -> str:
    """Write a force, a moment or a stress, without its unit.

    Args:
        value: In N, mm and MPa.
        kind: The kind of quantity, such as "force".
        units: "si" or "us".
        signed: Whether a positive value has a plus sign.

    Returns:
        The number with all its whole digits, and with up to two decimals to make three significant figures.
    """
    number = value / unit(kind, units).size
    if abs(number) < 0.005:
        return "0"
    decimals = 0 if abs(number) >= 99.95 else 1 if abs(number) >= 9.995 else 2
    return f"{number:{'+' if signed else ''}.{decimals}f}".replace("-", "−")


def utilisation_label(utilisation: float) -> str:
    """Write a utilisation.

    Args:
        utilisation: Demand over capacity.

    Returns:
        The number, with a cross if it fails. A tie without capacity reads "no bars".
    """
    if math.isinf(utilisation):
        return "no bars ✗"
    return utilisation_text(utilisation) + (" ✗" if exceeded(utilisation) else "")


def node_name(node_id: str) -> str:
    """Make a node's id fit for a drawing.

    Args:
        node_id: As the user typed it.

    Returns:
        Printable characters only. A very long id loses its middle, since ids tend to differ at their ends.
    """
    name = "".join(letter if letter.isprintable() else "\ufffd" for letter in node_id)
    half = _MAX_NAME_LENGTH // 2
    return name if len(name) <= _MAX_NAME_LENGTH else f"{name[:half]}…{name[1 - half :]}"


def utilisations(combination: CombinationResult) -> dict[TrussNode | TrussElement, float]:
    """Find the maximum utilisation of each node and element. A detailing rule counts only if it fails.

    Args:
        combination: A load combination's truss and checks.

    Returns:
        An entry for each that has a check.
    """
    by_nodes: dict[frozenset[TrussNode], float] = {}
    for check in combination.checks:
        if not (check.detailing and check.ok):
            nodes = frozenset(check.nodes)
            by_nodes[nodes] = max(by_nodes.get(nodes, 0.0), check.utilisation)
    places: dict[TrussNode | TrussElement, frozenset[TrussNode]] = {
        **{node: frozenset([node]) for node in combination.nodes},
        **{element: frozenset(element.nodes) for element in combination.elements},
    }
    return {part: by_nodes[nodes] for part, nodes in places.items() if nodes in by_nodes}
