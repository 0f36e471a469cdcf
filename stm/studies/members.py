"""Choosing a member's design code and options."""

from collections.abc import Callable

from stm import models
from stm.base.errors import InputError, quote
from stm.base.options import Options
from stm.codes import CODES
from stm.codes.code import Code
from stm.member import Member
from stm.studies.batch import check_options
from stm.studies.lineup import file_options, suited_code
from stm.truss.check_member import check_member
from stm.truss.result import MemberResult


def code_of(member: Member, model: str | None, options: Options) -> tuple[Code, Options]:
    """Find a member's code and options, using those of its file where the caller gives none.

    Args:
        member, model, options: As for `check_under`.

    Returns:
        The code, in the edition for the member's units, and the options.

    Raises:
        InputError: `member` is not a member, exactly one code is not named, or an option cannot be used.
    """
    if not isinstance(member, Member):
        raise InputError(f"{quote(member)} is not a Member or a member file's path. For a Beam, use stm.solve.")
    ids = [model] if model else member.settings.models
    if len(ids) != 1 or models.get(ids[0]).id not in CODES:
        example = f"--model {suited_code(member.bar)}"
        raise InputError(f"model: name one code of {', '.join(CODES)}, in the file or as in {example}", "model")
    code_model = models.get(ids[0])
    check_options([code_model], options)
    options = file_options(member.settings, [code_model.id])[0] | dict(options)
    if member.is_drawn and options.get("top_node") is not None:
        raise InputError("top_node: a drawn truss has its own nodes, and does not take it.", "top_node")
    return CODES[code_model.id].edition_for(member.input_units), options


def check_under(
    member: Member,
    model: str | None,
    options: Options,
    on_progress: Callable[[int], None] = lambda count: None,
    units: str | None = None,
) -> MemberResult:
    """Check a member, using the code and options of its file where the caller gives none.

    Args:
        member: The member to check.
        model: A design code's id. Default: the one that the member's file names.
        options: The code's options. They override those of the file.
        on_progress: Called with the number of combinations, as each of them is finished.
        units: "si" or "us", for the places that the checks name. Default: the member's own.

    Returns:
        The verdict, and the checks under each load combination.

    Raises:
        InputError: `member` is not a member, exactly one code is not named, or an option cannot be used.
    """
    return check_member(member, *code_of(member, model, options), on_progress, units)
