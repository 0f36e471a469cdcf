"""The inputs, steps and warnings that every single-strut model shares."""

from collections.abc import Iterator

from stm.base.maths import Area, Force, Modulus, Number, Values, minimum, where
from stm.base.notices import Notice
from stm.base.steps import equations
from stm.beam import StrutBeam
from stm.codes.code import MINIMUM_ANGLE
from stm.geometry import BLOCK, strain
from stm.models.model import ROUNDING
from stm.result import Result

NEEDS = StrutBeam.NEEDS
DEEP = 2.5 * (1 + ROUNDING)
"""The maximum a/d of a deep beam, with a tolerance for a rounded shear span."""

NOT_CHECKED = "Not checked: anchorage, serviceability and detailing. Check these rules against the standard."
BEARING_FACTOR = 0.65
"""The resistance factor on bearing in ACI 318 and CSA A23.3."""

ASSUMPTIONS = (
    "The beam is rectangular, simply supported and loaded symmetrically by short-term point loads.",
    "Self-weight counts only as part of V.",
    "One straight strut carries the whole shear from the load to the support.",
    "The plates span the full width. Under a single load each side has half the load plate.",
    "The bottom node is centred on the tie, and the tie is fully anchored beyond it.",
)


@equations
def elastic_tie(T: Force, E: Modulus, area: Area) -> Values:
    """The strain of an elastic tie.

    Args:
        T: Its force, N.
        E: Its modulus, MPa.
        area: mm².

    Returns:
        The value `tie_strain`.
    """
    tie_strain: Number = strain(T, E, area)
    return locals()


def geometry_notices(result: Result) -> Iterator[Notice]:
    """Warn where one strut does not describe the beam, or its nodes or plates overlap.

    Args:
        result: Of a strut model.

    Yields:
        Each notice, with the beams that it concerns.
    """
    theta, l_a, l_c = (result.values[name] for name in ("theta", "l_a", "l_c"))
    beam = StrutBeam.of(result.beam)
    text = "a/d = {0:number} is above 2.5: this is no deep beam, and a single strut does not describe it."
    yield Notice("range", beam.a_d > DEEP, text, (beam.a_d,))
    text = "The strut angle is {0:angle}, under 25°: codes do not allow so flat a strut."
    yield Notice("angle", theta < MINIMUM_ANGLE, text, (theta,))
    text = "The nodes overlap: l_a = {0:length} and l_c = {1:length} exceed h = {2:length}."
    yield Notice("nodes", l_a + l_c > beam.h, text, (l_a, l_c, beam.h))
    yield from plate_notices(result)


def plate_notices(result: Result) -> Iterator[Notice]:
    """Warn where the two load plates overlap.

    Args:
        result: Of a strut model.

    Yields:
        Each notice, with the beams that it concerns.
    """
    beam = StrutBeam.of(result.beam)
    if beam.span is not None:
        text = "The two load plates overlap within span = {0:length}. For one central load, set loads = 1."
        overlap = (beam.loads == 2) & (beam.span - 2 * beam.a < beam.load_plate)
        yield Notice("input", overlap, text, (beam.span,))


def bearing_notices(result: Result) -> Iterator[Notice]:
    """Warn where the concrete at a plate would crush before V_n is reached.

    Args:
        result: Of a strut model.

    Yields:
        Each notice, with the beams that it concerns.
    """
    beam = StrutBeam.of(result.beam)
    for name, plate in (("support", beam.support_plate), ("load", beam.load_share)):
        V = BLOCK * beam.fc * beam.b * plate
        text = f"Concrete at the {name} plate would crush (0.85 fc) at V = {{0:force}}, before V_n."
        yield Notice("bearing", result.V_n > V, text, (V,))


def crushed_plates(result: Result) -> Iterator[Notice]:
    """Fail a beam whose V_u crushes the concrete at a plate, under a model whose strength does not include bearing.

    Args:
        result: Of a strut model.

    Yields:
        Each notice, with the beams that it concerns.
    """
    beam = StrutBeam.of(result.beam)
    if beam.V_u is None:
        return
    for name, plate in (("support", beam.support_plate), ("load", beam.load_share)):
        V = BEARING_FACTOR * BLOCK * beam.fc * beam.b * plate
        text = f"V_u = {{0:force}} would crush the concrete at the {name} plate, whose bearing limit is {{1:force}}"
        yield Notice("bearing", beam.V_u > V, f"{text} ({BEARING_FACTOR} × {BLOCK} fc).", (beam.V_u, V))


def tie_notice(result: Result) -> Notice:
    """Warn where the tie yields or ruptures before V_n is reached, on the strut angle at V_n.

    Args:
        result: Of a strut model.

    Returns:
        The notice, with the beams that it concerns.
    """
    beam = StrutBeam.of(result.beam)
    V = result.V_n * minimum(beam.area * beam.f_u / result.values["T"], 1.0)
    text = "The tie would {0} at V = {1:force}, before V_n = {2:force}."
    return Notice("tie", result.V_n > V, text, (where(beam.steel, "yield", "rupture"), V, result.V_n))
