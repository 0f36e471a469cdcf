"""Writing generated tables into the docs, between `<!-- name -->` and `<!-- end -->`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).parents[1]


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Write a Markdown table.

    Args:
        header: The columns' titles.
        rows: The cells of each row. A vertical bar in a cell is escaped.

    Returns:
        The table, without a final line break.
    """
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |" for line in lines)


def fill(page: str, tables: Mapping[str, str], write: bool = True) -> bool:
    """Put generated tables in their places on a page.

    Args:
        page: The page's path from the top of the repository.
        tables: The text for each place, by the name in its opening comment.
        write: Whether to save the page. If false, it is only compared.

    Returns:
        Whether the page was already up to date.

    Raises:
        SystemExit: The page has no place for one of the tables.
    """
    path = ROOT / page
    original = path.read_text(encoding="utf-8")
    text = original
    for name, table in tables.items():
        match = re.search(rf"<!-- {name} -->\n(.*?)<!-- end -->", text, re.S)
        if match is None:
            raise SystemExit(f"{page} has no place for the table {name!r}.")
        text = f"{text[: match.start(1)]}{table}\n{text[match.end(1) :]}"
    if write:
        path.write_text(text, encoding="utf-8")
    return text == original
