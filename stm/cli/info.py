"""The commands that need no beam."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from stm.base.errors import InputError
from stm.base.progress import task
from stm.cli import console, writing
from stm.cli.flags import Format, FormatFlag


class Notation(StrEnum):
    """The formats in which `stm derive` prints."""

    text = "text"
    latex = "latex"
    json = "json"


class Kind(StrEnum):
    """The kinds of member that have a file to start from."""

    beam = "beam"
    wall = "wall"
    corbel = "corbel"
    pile_cap = "pile_cap"


def init(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="A new .toml file. Default: beam.toml or member.toml.")
    ] = None,
    member: Annotated[bool, typer.Option("--member", help="Write a member file, for stm check.")] = False,
    kind: Annotated[
        Kind | None,
        typer.Option("--kind", metavar="|".join(Kind), help="Write a member file of this kind.", show_default=False),
    ] = None,
) -> None:
    """Write a commented beam or member file to start from.

    Example:
      stm init && stm solve beam.toml
      stm init --member && stm check member.toml
      stm init --kind corbel && stm check member.toml
    """
    from stm.data import FOLDER
    from stm.io.saving import check_target, write_text

    member = member or kind is not None
    file = file or Path("member.toml" if member else "beam.toml")
    check_target(file, (".toml",))
    if file.exists():
        raise InputError(f"{file} exists already. Choose another name.")
    starter = FOLDER / (f"starter_{'member' if kind in (None, Kind.beam) else kind}.toml" if member else "starter.toml")
    write_text(file, starter.read_text(encoding="utf-8"))
    console.note(f"Wrote {file}. Edit it, then run: stm {'check' if member else 'solve'} {file}")


def models(
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="ID", help="Describe these models, or 'all', in full.", show_default=False),
    ] = None,
    output_format: FormatFlag = None,
) -> None:
    """List the models, with their source, range and evidence.

    Example:
      stm models
      stm models hanoon compatible
    """
    from stm.io.tables.records import as_columns
    from stm.models import catalogue, select
    from stm.output.text import beam as result_text

    selected_ids = {model.id for model in select(ids or "all")[0]}
    entries = [entry for entry in catalogue() if entry["id"] in selected_ids]
    if output_format == Format.csv:
        rows = []
        for entry in entries:
            row: dict[str, object] = {name: value for name, value in entry.items() if name != "record"}
            row["needs"] = " ".join(entry["needs"])
            row["options"] = " ".join(entry["options"])
            for test_set, figures in entry["record"].items():
                row |= {f"{test_set}_{name}": value for name, value in figures.items()}
            rows.append(row)
        writing.print_table([as_columns(rows)], output_format)
    elif output_format == Format.json:
        print(writing.as_json(entries))
    else:
        print(result_text.catalogue(entries, bool(ids)))


def derive(
    notation: Annotated[
        Notation, typer.Option("--format", metavar="|".join(Notation), help="The format to print.")
    ] = Notation.text,
) -> int:
    """Derive Hanoon's equations with SymPy, and check the numerical code against them.

    Example:
      stm derive --format latex
    """
    from stm.symbolic import derive as run_proofs

    with task("Deriving"):
        derivation = run_proofs()
    if notation == Notation.json:
        print(writing.as_json([{"title": proof.title, "holds": proof.holds} for proof in derivation.proofs]))
    else:
        print(derivation.latex() if notation == Notation.latex else derivation.text())
    return 0 if derivation.holds else 1
