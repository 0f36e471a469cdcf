"""The tests behind `compatible`: the two shipped sets, and the compilations that docs/compatible.md names."""

from dataclasses import replace

from stm.io.tables.table import Table
from stm.studies.pool import usable

TOGETHER = (
    ("Alam 2010", "Alam and Hussein", "Alam and Hussein 2012"),
    ("Kim and Jang 2014", "Kim et al. 2014"),
    ("Razaqpur et al. 2004", "Razaqpur and Isgor 2006"),
    # From memory of the authors' universities. A wrong guess only leaves more out.
    ("Farghaly and Benmokrane 2013", "Mohamed 2015"),
    ("Duranovic et al. 1997", "Guadagnini et al. 2006"),
    ("Gross et al. 2003", "Yost et al. 2001"),
    ("Alkhrdaji et al. 2001", "Matta et al. 2008"),
    # Unnamed series that share a section.
    ("unattributed B", "unattributed C"),
    ("b250 E56252", "b250 E61000"),
)
"""Series that are left out together."""


def tables(steel: str, *frp: str) -> list[Table]:
    laboratory = {name: names[0] for names in TOGETHER for name in names}
    found = [usable(source, {}) for source in (steel, "deep", *frp, "slender")]
    return [
        replace(each, texts=each.texts | {"laboratory": [laboratory.get(name, name) for name in each.words("series")]})
        for each in found
    ]
