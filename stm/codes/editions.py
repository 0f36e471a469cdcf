"""The same rules with the constants of another edition.

A rule whose constants differ between editions takes them from its last argument, `edition`.
"""

import inspect
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from stm.base.steps import EDITION, RuleInEdition
from stm.codes.citation import Rule, cite_as
from stm.codes.code import Code


def _converted(part: Any, edition: tuple[object, ...], evidence: Mapping[Rule, str]) -> Any:
    """A rule, or a table of rules at any depth, in an edition. Anything else is returned as it is."""
    if inspect.isfunction(part) and EDITION in inspect.signature(part).parameters:
        rule = RuleInEdition(part, edition)
        cite_as(rule, part, evidence.get(part))
        return rule
    if isinstance(part, dict):
        return {name: _converted(entry, edition, evidence) for name, entry in part.items()}
    if isinstance(part, tuple):
        entries = tuple(_converted(entry, edition, evidence) for entry in part)
        if entries != part:
            return type(part)(*entries) if hasattr(part, "_fields") else entries
    return part


def in_edition(code: Code, edition: tuple[object, ...], evidence: Mapping[Rule, str]) -> Code:
    """Give an edition's constants to every rule of a member that takes them.

    Args:
        code: The design code.
        edition: The constants, as a named tuple, in N, mm and MPa.
        evidence: The evidence for those rules that are confirmed differently in this edition.

    Returns:
        The code with those rules. Its name, its limits that are one number, and its single strut are unchanged.
    """
    names = [field.name for field in fields(code) if field.name != "single_strut"]
    return replace(code, **{name: _converted(getattr(code, name), edition, evidence) for name in names})
