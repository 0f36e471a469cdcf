"""Choosing a member's code and options."""

from collections.abc import Mapping
from typing import Any

from stm import models
from stm.base.errors import InputError, quote
from stm.codes import CODES
from stm.member import Member
from stm.studies.batch import check_options
from stm.studies.lineup import file_options, suited_code
from stm.truss.check_member import check_member
from stm.truss.result import MemberResult


def check_under(member: Member, model: str | None, options: Mapping[str, Any]) -> MemberResult:
    """With the code and options of the member's file, where none are given."""
    if not isinstance(member, Member):
        raise InputError(f"{quote(member)} is not a Member or a member file's path. For a Beam, use stm.solve.")
    named = [model] if model else member.settings.models
    if len(named) != 1 or models.get(named[0]).id not in CODES:
        example = f"--model {suited_code(member.bar)}"
        raise InputError(f"model: name one code of {', '.join(CODES)}, in the file or as in {example}", "model")
    spec = models.get(named[0])
    check_options([spec], options)
    options = file_options(member.settings, [spec.id])[0] | dict(options)
    if member.is_drawn and options.get("top_node") is not None:
        raise InputError("top_node: a drawn truss has its own nodes, and does not take it.", "top_node")
    return check_member(member, CODES[spec.id], options)
