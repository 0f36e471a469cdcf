"""The bar schedule: identical bars under one mark, with their mass."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from stm.base.quantities import key, unit
from stm.member.validated import DrawnMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.required import Detail
from stm.truss.checks.verifier import Assessment
from stm.truss.schedule.chords import chord_bars
from stm.truss.schedule.drawn import tie_bars
from stm.truss.schedule.layers import side_by_side
from stm.truss.schedule.placed import PlacedBars
from stm.truss.schedule.runs import Ties
from stm.truss.schedule.web import web_bars

POUND = 0.45359237
"""In kg."""
STOCK_LENGTH = 12_000.0
"""A longer bar usually has to be spliced, mm."""
_KINDS = ("main", "trimming", "link", "extra link", "web")
_FEW = 2
"""Web bars whose length occurs on no more lines than this share a mark, if they have more lengths than this."""


@dataclass(frozen=True)
class ScheduleRow:
    """The bars of one mark.

    Args:
        mark: Its number, from 1, as on the drawing.
        use: What they serve as, such as "bottom bars" or "tie A-B".
        size: Such as "25 mm" or "#8".
        diameter: Nominal, mm.
        material: Such as "steel" or "GFRP".
        count: The number of bars.
        shape: Such as "straight", "90° hook both ends" or "closed link".
        dimensions: The outside dimensions, mm, in order along the bar. Where they vary, those of the longest bar.
        bend_radius: The inside radius of the largest bend, mm; 0 for a straight bar.
        length: Of one bar along its centre line, mm. Where it varies, the mean.
        length_range: That of the shortest bar and of the longest, mm.
        mass: Of all the bars, kg.
        placed: Where they lie.
    """

    mark: int
    use: str
    size: str
    diameter: float
    material: str
    count: int
    shape: str
    dimensions: tuple[float, ...]
    bend_radius: float
    length: float
    length_range: tuple[float, float]
    mass: float
    placed: tuple[PlacedBars, ...] = field(repr=False)

    @property
    def varies(self) -> bool:
        """Whether the bars differ in length."""
        return self.length_range[1] - self.length_range[0] > 2.0

    def remark(self, units: str = "si") -> str:
        """Say what the row's numbers do not.

        Args:
            units: "si" or "us".

        Returns:
            Short sentences, or an empty text.
        """
        shortest, longest = (length_text(length, units) for length in self.length_range)
        remarks = {
            f"Lengths vary from {shortest} to {longest} {unit('length', units).label}.": self.varies,
            f"Over {'39 ft' if units == 'us' else '12 m'}: add laps.": self.length_range[1] > STOCK_LENGTH,
            "Measured to the member's face.": "continuous" in self.shape,
        }
        return " ".join(text for text, applies in remarks.items() if applies)

    def to_dict(self, units: str = "si") -> dict[str, str | float | list[float]]:
        """The row as in JSON.

        Args:
            units: "si" for mm and kg, or "us" for inches and pounds.

        Returns:
            Its values. A quantity's key names its unit.
        """
        size = unit("length", units).size
        lengths = {"bend_radius": self.bend_radius, "length": self.length}
        lengths |= {"minimum_length": self.length_range[0], "maximum_length": self.length_range[1]}
        return {
            "mark": self.mark,
            "use": self.use,
            "size": self.size,
            "material": self.material,
            "count": self.count,
            "shape": self.shape,
            key("dimensions", "length", units): [round(dimension / size, 2) for dimension in self.dimensions],
            **{key(name, "length", units): round(length / size, 2) for name, length in lengths.items()},
            **({"mass_lb": round(self.mass / POUND, 3)} if units == "us" else {"mass_kg": round(self.mass, 3)}),
            "remark": self.remark(units),
        }


def length_text(length: float, units: str) -> str:
    """Write a length as a schedule does.

    Args:
        length: mm.
        units: "si" or "us".

    Returns:
        The number, to a millimetre or to a tenth of an inch.
    """
    return format(length / unit("length", units).size, ".1f" if units == "us" else ".0f")


def _marks(placed: Sequence[PlacedBars]) -> list[list[PlacedBars]]:
    """Group the bars that are identical, and then the web bars that a sloping edge gives many lengths."""
    identical = defaultdict(list)
    for bars in sorted(placed, key=lambda bars: _KINDS.index(bars.kind)):
        name, dimensions, length, radius = bars.shape
        sizes = tuple(round(size + 0.01) for size in (length, radius, *dimensions))
        identical[bars.stock, name, sizes].append(bars)
    families = defaultdict(list)
    for (stock, name, sizes), alike in identical.items():
        is_rare = len({path for bars in alike for path in bars.paths}) <= _FEW
        if is_rare and all(bars.kind in ("link", "web") for bars in alike):
            families[stock, name, alike[0].use, sizes[2:-1]].append(alike)
    for first, *others in families.values():
        for alike in others if len(others) >= _FEW else ():
            first += alike
            alike.clear()
    return [alike for alike in identical.values() if alike]


def _row(mark: int, alike: Sequence[PlacedBars]) -> ScheduleRow:
    stock = alike[0].stock
    longest = max((bars.shape for bars in alike), key=lambda shape: shape.length)
    count = sum(bars.number for bars in alike)
    total_length = sum(bars.number * bars.shape.length for bars in alike)
    return ScheduleRow(
        mark=mark,
        use=", ".join(dict.fromkeys(bars.use for bars in alike)),
        size=stock.name,
        diameter=stock.diameter,
        material=stock.material,
        count=count,
        shape=longest.name,
        dimensions=longest.dimensions,
        bend_radius=longest.radius,
        length=total_length / count,
        length_range=(min(bars.shape.length for bars in alike), longest.length),
        mass=total_length * stock.area * stock.density * 1e-9,
        placed=tuple(alike),
    )


def bar_schedule(
    basis: MemberBasis, assessments: Sequence[Assessment], details: Sequence[Detail]
) -> tuple[ScheduleRow, ...]:
    """Schedule every bar that a member describes.

    Args:
        basis: The member under its code.
        assessments: The truss of each combination that has one.
        details: The member's required details.

    Returns:
        A row for each mark, with the main bars first.
    """
    member = basis.member
    if isinstance(member, DrawnMember):
        main = tie_bars(Ties(basis, member, (assessment.field for assessment in assessments), details))
    else:
        main = chord_bars(basis, member, details)
    placed = [*side_by_side(basis, list(main)), *web_bars(basis)]
    return tuple(_row(mark, alike) for mark, alike in enumerate(_marks(placed), 1))


def schedule_notes(basis: MemberBasis, rows: Sequence[ScheduleRow]) -> Iterator[str]:
    """State what a schedule assumes and omits.

    Args:
        basis: The member under its code.
        rows: Its schedule.

    Yields:
        Sentences for the reader.
    """
    yield (
        "Lengths are along the centre line, and dimensions are outside. The total omits laps, heads, plates, and any "
        "bars that only a required detail calls for."
    )
    for material, density in {row.material: row.placed[0].stock.density for row in rows}.items():
        if material != "steel":
            yield f"The mass of {material} rests on an assumed density of {density:.0f} kg/m³."
    if not basis.concrete.is_known:
        yield "Without an outline, the web bars and hangers are omitted, and the ties' ends may not fit."
