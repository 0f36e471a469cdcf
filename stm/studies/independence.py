"""Finding which tests are the same beam, and which series come from one laboratory."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

_TOLERANCES = {
    "V_test": 0.011,
    "b": 0.011,
    "d": 0.011,
    "a_d": 0.03,
    "fc": 0.021,
    "rho": 0.04,
    "E": 0.08,
    "rho_v": 0.1,
    "rho_h": 0.1,
}
"""How far two copies of one test may differ, as fractions. Compilations round, and some quote another modulus."""
FIELDS = tuple(_TOLERANCES)
"""The fields by which two tests are compared. V_test is the first."""


def repeats(columns: Mapping[str, np.ndarray], sources: np.ndarray) -> dict[int, int]:
    """Find the tests that are copies of earlier ones.

    Args:
        columns: The values of each of `FIELDS`, for every test.
        sources: A label for each test's table and series. Similar beams from one source are replicates, not copies.

    Returns:
        The row of the original test, by the row of each copy.
    """
    values = np.column_stack([np.nan_to_num(columns[name]) for name in FIELDS])
    tolerances = np.array(list(_TOLERANCES.values()))
    order = np.argsort(values[:, 0], kind="stable")
    sorted_shears = values[order, 0]
    originals: dict[int, int] = {}
    matched = set()  # An original has at most one copy in each source.
    for row, test in enumerate(values):
        low, high = np.searchsorted(sorted_shears, test[0] * np.array([1 - tolerances[0], 1 + tolerances[0]]))
        candidates = order[low:high]
        similar = (abs(values[candidates] - test) <= tolerances * test).all(axis=1)
        candidates = candidates[(candidates < row) & (sources[candidates] != sources[row]) & similar]
        for earlier in sorted(candidates.tolist(), key=lambda candidate: abs(values[candidate, 0] - test[0])):
            if earlier not in originals and (earlier, sources[row]) not in matched:
                originals[row] = earlier
                matched.add((earlier, sources[row]))
                break
    return originals


def _first_author(series: str) -> str:
    """The first author, if the name is a citation such as 'Kim and Jang 2014'; otherwise the whole name."""
    is_citation = re.search(r"\b(19|20)[0-9]{2}[a-z]?\b|\bet al\b| and | & ", series)
    first_word = re.match(r"[^\W\d][\w'-]+", series)
    return first_word[0] if is_citation and first_word else series


def laboratories(
    series: Sequence[str], stated_laboratories: Sequence[str], originals: Mapping[int, int] | None = None
) -> np.ndarray:
    """Group the test series by laboratory, since one laboratory's series are not independent.

    Series are joined if they state the same laboratory, or have a test in common. Those that state no laboratory are
    joined by their first author, unless that would make a single group, which could not be cross-validated.

    Args:
        series: Each test's series.
        stated_laboratories: Each test's laboratory, or "" where its table gives none.
        originals: The tests that are copies of others, from `repeats`.

    Returns:
        A name for each test's group: the alphabetically first of its series' names, in lower case.
    """
    names = [name.casefold() for name in series]

    def group_names(by_author: bool) -> np.ndarray:
        links = {(names[copy], names[original]) for copy, original in (originals or {}).items()}
        first_series: dict[tuple[str, str], str] = {}
        for name, laboratory in zip(names, stated_laboratories, strict=True):
            if laboratory:
                origin = ("laboratory", laboratory.casefold())
            else:
                origin = ("author", _first_author(name) if by_author else name)
            links.add((name, first_series.setdefault(origin, name)))
        groups = {name: {name} for name in names}
        for one, other in links:
            merged = groups[one] | groups[other]
            groups.update(dict.fromkeys(merged, merged))
        group_name = {name: min(group) for name, group in groups.items()}
        return np.array([group_name[name] for name in names])

    with_authors_joined = group_names(by_author=True)
    return with_authors_joined if len(set(with_authors_joined)) > 1 else group_names(by_author=False)
