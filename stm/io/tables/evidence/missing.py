"""The columns that might hold the fields that a table lacks."""

from stm.base.errors import quote
from stm.base.fields import label
from stm.io.tables.columns.headers import read_header
from stm.io.tables.columns.likeness import alike, is_typical, nameless, unread
from stm.io.tables.evidence.findings import Evidence

_CORE = ("b", "d", "a", "a_d", "fc", "rho", "area", "f_u", "E", "h", "bar", "support_plate", "load_plate", "V_test")


def unclear_headers(found: Evidence) -> None:
    for column in (column for column in unread(found.columns) if column.doubt):
        name = read_header(column.header).field
        if name == "fc":
            mend = f"Convert a cube strength. For a cylinder strength: {column.read_as('fc')}"
        else:
            name, other = ("V_test", "total_load") if name == "V_test" else ("rho", "rho_v")
            mend = f"Say which: {column.read_as(name)} or {column.read_as(other)}"
        if not found.has(name):
            found.doubts.setdefault(name, f"{column.doubt}. {mend}")


def hints(found: Evidence) -> None:
    """The likely column of each missing field: first by header, then by its values alone. None is offered twice."""
    free = [column for column in unread(found.columns) if not column.doubt]
    for by_header in (True, False):
        for name in _CORE:
            key = {"a_d": "a", "area": "rho"}.get(name, name)
            if found.has(name) or key in found.doubts or not free:
                continue
            likely = alike(free, name) if by_header else [each for each in nameless(free) if is_typical(each, name)]
            if likely:
                others = f" (or perhaps {', '.join(quote(each.header) for each in likely[1:4])})" if likely[1:] else ""
                found.doubts[key] = f"If {quote(likely[0].header)}{others} is {label(name)}: {likely[0].read_as(name)}"
                found.hinted.add(key)
                free = [column for column in free if column is not likely[0]]
