"""Checking many members, from files and schedules. Each gives one summary, and a bad one does not stop the others."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from stm.base.errors import InputError, StmError
from stm.base.options import Options, described
from stm.io.files.beam import file_keys
from stm.io.files.member import member_from
from stm.io.schedule.row import ScheduleRow
from stm.io.schedule.table import Schedule
from stm.io.tables.cells import Cell
from stm.member import Member
from stm.studies.lineup import file_options
from stm.studies.members import check_under


class Job(NamedTuple):
    """One member to be checked.

    Args:
        path: Its file, or its schedule's.
        row: Its row in a schedule, or None for a member file.
        line: That row's number in the file.
        place: The same in words, such as "line 7".
        error: Why the file cannot be used, if that is already known.
    """

    path: Path
    row: ScheduleRow | None = None
    line: int | None = None
    place: str = ""
    error: str = ""


class Summary(NamedTuple):
    """One member's result. Without a verdict, it has an error.

    Args:
        name: The member's name, or else that of its file or its place in a schedule.
        file, row: Where it is described. A member file has no row.
        model, verdict, utilisation, load_factor, governs, strength_utilisation: As in `MemberResult`.
        reasons, warnings, not_checked, options: As in `MemberResult.to_dict`.
        error: Why there is no result. It names the file, the row, the key and the cause.
        required_details, assumptions, unconfirmed, evidence, steel_kg: As in `MemberResult.to_dict`.
        extras: The cells of a schedule's unread columns, each with its header.
    """

    name: str
    file: str
    row: int | None = None
    model: str | None = None
    verdict: str | None = None
    utilisation: float | None = None
    load_factor: float | None = None
    governs: str | None = None
    strength_utilisation: float | None = None
    reasons: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    error: str | None = None
    required_details: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    unconfirmed: str | None = None
    evidence: str | None = None
    steel_kg: float | None = None
    extras: Sequence[tuple[str, Cell]] = ()


def jobs(paths: Sequence[Path], tables: Mapping[Path, Schedule | InputError]) -> Iterator[Job]:
    """List a project's members.

    Args:
        paths: Its files, in order.
        tables: For each of those that is a table, the schedule or the reason why it cannot be read.

    Yields:
        A job for each member file, for each row of a schedule, and for each table that cannot be read.
    """
    for path in paths:
        table = tables.get(path)
        if isinstance(table, Schedule):
            yield from (Job(path, row, line, f"{table.row_term} {line}") for line, row in table.rows())
        else:
            yield Job(path, error=str(table or ""))


def _located(job: Job, cause: str) -> str:
    place = f"{job.path}, {job.place}" if job.place else job.path
    return f"{place}: {' '.join(cause.splitlines())}"


def _with_result(summary: Summary, member: Member, model: str | None, options: Options, units: str | None) -> Summary:
    result = check_under(member, model, options, units=units)
    units = units or member.output_units
    messages = result.messages(units)
    _, option_notes = file_options(member.settings, [result.model])
    return summary._replace(
        model=result.model,
        verdict=result.verdict,
        utilisation=result.utilisation,
        load_factor=result.load_factor,
        governs=result.governs,
        strength_utilisation=result.strength_utilisation,
        reasons=tuple(messages["reasons"]),
        warnings=(*option_notes, *messages["warnings"]),
        not_checked=tuple(messages["not_checked"]),
        options=tuple(described(result.options, units)),
        required_details=tuple(messages["required_details"]),
        assumptions=tuple(messages["assumptions"]),
        unconfirmed=result.unconfirmed,
        evidence=result.evidence,
        steel_kg=result.steel_kg,
    )


def summarise(job: Job, *, model: str | None, options: Options, units: str | None, encoding: str | None) -> Summary:
    """Read and check one member.

    Args:
        job: The member.
        model: A design code's id. Default: the member's own.
        options: The code's options. They override the member's.
        units: "si" or "us", for the messages. Default: the member's own.
        encoding: A member file's encoding, or None to detect it.

    Returns:
        Its summary, with an error in place of the result if it cannot be read or checked.
    """
    summary = Summary(job.path.stem.strip(), str(job.path), job.line)
    if job.error:
        return summary._replace(error=_located(job, job.error))
    try:
        if job.row:
            pairs = zip(job.row.columns, job.row.cells, strict=True)
            extras = [(column.header, cell) for column, cell in pairs if not column.meaning]
            summary = summary._replace(name=job.row.text("name") or job.place, extras=extras)
            member = job.row.member()
        else:
            keys, notes = file_keys(job.path, encoding)
            summary = summary._replace(name=str(keys.get("name") or summary.name))
            member = member_from(keys, job.path.parent, summary.name, notes)
        return _with_result(summary._replace(name=member.name or summary.name), member, model, options, units)
    except StmError as error:
        cause = str(error)
    except Exception as error:  # A fault of stm's own in one member must not lose the results of the others.
        cause = f"stm could not check this member ({type(error).__name__}: {error})."
    return summary._replace(error=_located(job, cause))
