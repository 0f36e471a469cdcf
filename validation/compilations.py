"""The tests behind `compatible`: the two shipped sets, and the compilations that docs/compatible.md names."""

from dataclasses import replace

from stm.io.tables.table import Table
from stm.studies.pool import usable

SAME_LABORATORY = (
    ("Alam 2010", "Alam and Hussein", "Alam and Hussein 2012"),
    ("Kim and Jang 2014", "Kim et al. 2014"),
    ("Razaqpur et al. 2004", "Razaqpur and Isgor 2006"),
    # From memory of the authors' universities. A wrong guess only holds out more tests at once.
    ("Farghaly and Benmokrane 2013", "Mohamed 2015"),
    ("Duranovic et al. 1997", "Guadagnini et al. 2006"),
    ("Gross et al. 2003", "Yost et al. 2001"),
    ("Alkhrdaji et al. 2001", "Matta et al. 2008"),
    # Unnamed series that share a section.
    ("unattributed B", "unattributed C"),
    ("b250 E56252", "b250 E61000"),
)
"""Series that cross-validation holds out together."""


def tables(steel: str, *frp: str) -> list[Table]:
    """Read the compilations and the shipped sets, and name each test's laboratory.

    Args:
        steel: The path of the table of steel-reinforced beams.
        *frp: The paths of the tables of FRP-reinforced beams.

    Returns:
        The steel table, the shipped deep set, the FRP tables and the shipped slender set, in that order.

    Raises:
        InputError: A table cannot be read, or has a row that cannot be used.
    """
    laboratory_of = {series: group[0] for group in SAME_LABORATORY for series in group}
    labelled = []
    for source in (steel, "deep", *frp, "slender"):
        table = usable(source, {})
        laboratories = [laboratory_of.get(series, series) for series in table.words("series")]
        labelled.append(replace(table, texts=table.texts | {"laboratory": laboratories}))
    return labelled
