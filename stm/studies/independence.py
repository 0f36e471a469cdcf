"""Which tests are the same beam, and which series come from one laboratory."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

_SAME = {"V_test": 0.011, "b": 0.011, "d": 0.011, "a_d": 0.03, "fc": 0.021, "rho": 0.04, "E": 0.08}
_SAME |= {"rho_v": 0.1, "rho_h": 0.1}
"""How far two copies of one test may differ, as shares. Compilations round, and some quote another modulus."""
FIELDS = tuple(_SAME)


def repeats(columns: Mapping[str, np.ndarray], sources: np.ndarray) -> dict[int, int]:
    """Each test that repeats an earlier one, with that one.

    `sources` tells each table's series apart. Like beams from one source are replicates, and all count.
    """
    values = np.column_stack([np.nan_to_num(columns[name]) for name in FIELDS])
    order = np.argsort(values[:, 0], kind="stable")
    shears, shares = values[order, 0], np.array(list(_SAME.values()))
    found: dict[int, int] = {}
    taken = set()
    for row, own in enumerate(values):
        low, high = np.searchsorted(shears, own[0] * np.array([1 - shares[0], 1 + shares[0]]))
        near = order[low:high]
        near = near[
            (near < row) & (sources[near] != sources[row]) & (abs(values[near] - own) <= shares * own).all(axis=1)
        ]
        for earlier in sorted(near.tolist(), key=lambda each: abs(values[each, 0] - own[0])):
            if earlier not in found and (earlier, sources[row]) not in taken:
                found[row] = earlier
                taken.add((earlier, sources[row]))
                break
    return found


def _author(series: str) -> str:
    """The first author, if the name is a citation such as 'Kim and Jang 2014'."""
    cited = re.search(r"\b(19|20)[0-9]{2}[a-z]?\b|\bet al\b| and | & ", series)
    first = re.match(r"[^\W\d][\w'-]+", series)
    return first[0] if cited and first else series


def laboratories(series: Sequence[str], given: Sequence[str], shared: Mapping[int, int] | None = None) -> np.ndarray:
    """A name for each test's laboratory: that of one of its series.

    Series are joined if they are `given` the same laboratory, or have `shared` tests. Those that are given none are
    joined by their first author, unless that would leave nothing to leave out.
    """
    names = [name.casefold() for name in series]

    def joined(by_author: bool) -> np.ndarray:
        groups = {name: {name} for name in names}
        first: dict[tuple[str, str], str] = {}
        keys = (
            (lab.casefold(), "" if lab else _author(name) if by_author else name)
            for name, lab in zip(names, given, strict=True)
        )
        pairs = {(name, first.setdefault(key, name)) for name, key in zip(names, keys, strict=True)}
        for one, other in pairs | {(names[row], names[earlier]) for row, earlier in (shared or {}).items()}:
            both = groups[one] | groups[other]
            groups.update(dict.fromkeys(both, both))
        least = {name: min(group) for name, group in groups.items()}
        return np.array([least[name] for name in names])

    found = joined(by_author=True)
    return found if len(set(found)) > 1 else joined(by_author=False)
