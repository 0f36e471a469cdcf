"""The answer's parts as HTML. Jinja escapes every text in them."""

from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, PrefixLoader

from stm.output.sheets.common import templates


@cache
def _templates() -> Environment:
    """With the sheets' filters, and their own templates under sheet/."""
    sheets = PrefixLoader({"sheet": PackageLoader("stm.output.sheets")})
    return templates().overlay(loader=ChoiceLoader([PackageLoader("stm.web"), sheets]))


def render(name: str, **context: Any) -> dict[str, Any]:
    """Each block of the template, by its name."""
    template = _templates().get_template(name)
    return {part: "".join(block(template.new_context(context))) for part, block in template.blocks.items()}
