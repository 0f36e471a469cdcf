"""The manual's pages: their examples, and the generated text between `<!-- name -->` and `<!-- end -->`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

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


class Block(NamedTuple):
    """A fenced block of a page.

    Args:
        language: The first word after the fence.
        files: The words that follow: the file that the block writes, and then any that it is copied from.
        text: Its content.
    """

    language: str
    files: list[str]
    text: str

    def write(self, folder: Path) -> None:
        """Write the block's file. A diff deletes each line marked "-", and puts any marked "+" in its place.

        Args:
            folder: Where the page's files are.

        Raises:
            ValueError: A line to delete is not in the file.
        """
        text = self.text
        if self.language == "diff":
            lines = (folder / self.files[-1]).read_text(encoding="utf-8").split("\n")
            position = 0
            for change in self.text.splitlines():
                if change.startswith("-"):
                    position = lines.index(change[1:], position)
                    del lines[position]
                else:
                    lines.insert(position, change[1:])
                    position += 1
            text = "\n".join(lines)
        (folder / self.files[0]).write_text(text, encoding="utf-8")


def blocks(page: Path) -> list[Block]:
    """Find a page's examples.

    Args:
        page: A Markdown file.

    Returns:
        Its fenced blocks that name a language, in order.
    """
    fenced = re.findall(r"^```(\w*)(.*)\n((?s:.*?))^```", page.read_text(encoding="utf-8"), re.M)
    return [Block(language, files.split(), text) for language, files, text in fenced if language]
