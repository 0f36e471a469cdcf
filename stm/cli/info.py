"""The commands that need no beam."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from stm.base.errors import InputError
from stm.cli import console
from stm.cli.flags import Format, FormatFlag


class Notation(StrEnum):
    text = "text"
    latex = "latex"
    json = "json"


def init(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="A new .toml file. Default: beam.toml or member.toml.")
    ] = None,
    member: Annotated[bool, typer.Option("--member", help="A whole member, for stm check.")] = False,
) -> None:
    """Write a commented beam or member file to start from."""
    from stm.data import FOLDER
    from stm.io.saving import check_target, write_text

    file = file or Path("member.toml" if member else "beam.toml")
    check_target(file, (".toml",))
    if file.exists():
        raise InputError(f"{file} exists already. Choose another name.")
    write_text(file, (FOLDER / ("starter_member.toml" if member else "starter.toml")).read_text(encoding="utf-8"))
    console.note(f"Wrote {file}. Edit it, then run: stm {'check' if member else 'solve'} {file}")


def models(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="ID...", help="Describe these, or 'all', in full.", show_default=False)
    ] = None,
    form: FormatFlag = None,
) -> None:
    """List the models, with their source, range and evidence."""
    from stm.io.tables.records import as_columns
    from stm.models import catalogue, select
    from stm.output.text import beam as result_text

    wanted = {model.id for model in select(ids or "all")[0]}
    entries = [entry for entry in catalogue() if entry["id"] in wanted]
    if form == Format.csv:
        for entry in entries:
            entry |= {name: " ".join(entry[name]) for name in ("needs", "options")}
            entry |= {
                f"{tests}_{name}": value for tests, got in entry.pop("record").items() for name, value in got.items()
            }
        console.print_columns(as_columns(entries), form)
    else:
        print(console.as_json(entries) if form == Format.json else result_text.catalogue(entries, bool(ids)))


def derive(form: Annotated[Notation, typer.Option("--format", help="Of standard output.")] = Notation.text) -> int:
    """Derive Hanoon's equations with SymPy, and check the numerical code against them."""
    from stm.symbolic import derive as run_proofs

    with console.busy("Deriving"):
        found = run_proofs()
    if form == Notation.json:
        print(console.as_json([{"title": proof.title, "holds": proof.holds} for proof in found.proofs]))
    else:
        print(found.latex() if form == Notation.latex else found.text())
    return int(not found.holds)
