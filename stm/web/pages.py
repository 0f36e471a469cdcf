"""The answer's parts as HTML. Jinja escapes every text in them."""

from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, PrefixLoader

from stm.output.sheets.common import templates


@cache
def _templates() -> Environment:
    """The page's templates. They have the sheets' filters, and can import the sheets' templates from sheet/."""
    sheets = PrefixLoader({"sheet": PackageLoader("stm.output.sheets")})
    return templates().overlay(loader=ChoiceLoader([PackageLoader("stm.web"), sheets]))


def render(name: str, **context: object) -> dict[str, str]:
    """Render each block of a template separately, so that the page can put each in its own place.

    Args:
        name: The template's file name.
        **context: The template's variables.

    Returns:
        The HTML of each block, by the block's name.
    """
    template = _templates().get_template(name)
    return {part: "".join(block(template.new_context(context))) for part, block in template.blocks.items()}
