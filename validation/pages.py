"""Writing generated tables into the docs, between `<!-- name -->` and `<!-- end -->`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).parents[1]


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |" for line in lines)


def fill(page: str, tables: Mapping[str, str], write: bool = True) -> bool:
    """Whether the page was already current."""
    path = ROOT / page
    text = old = path.read_text(encoding="utf-8")
    for name, table in tables.items():
        found = re.search(rf"<!-- {name} -->\n(.*?)<!-- end -->", text, re.S)
        if found is None:
            raise SystemExit(f"{page} has no place for the table {name!r}.")
        text = f"{text[: found.start(1)]}{table}\n{text[found.end(1) :]}"
    if write:
        path.write_text(text, encoding="utf-8")
    return text == old
