"""What stm does not model. A key or a word that asks for one of these is refused by name."""

import re

NO_LIGHTWEIGHT = "lightweight concrete is not covered: its strut, shear and bond rules differ"
NO_THIRD_DIMENSION = (
    "three-dimensional pile caps are not covered: the truss lies in one plane, so the piles must be in one row, each "
    "as a [[support]]"
)
_REASONS = {
    r"light_?weight|lambda|concrete(_?type)?": NO_LIGHTWEIGHT,
    r"(bar_?)?coat(ed|ing)|epoxy(_?coated)?|galvani[sz]ed": "coated bars are not covered: their bond rules differ",
    r"pre_?stress\w*|post_?tension\w*|tendons?|strands?|f_?p[eu]": "prestress is not covered",
    r"\w*flange\w*|[bht]_?f|b_?(e|eff)|(inverted_?)?(t|tee|l|i)_?(beam|section|girder|cap)|inverted_?(t|tee)|tee"
    r"|(section|shape)_(inverted_)?(t|tee|l|i)|ledge\w*|slab\w*": (
        "flanges are not covered: a member has one width. Enter the web alone"
    ),
    r"(n_?|number_of_)?piles|pile_?(count|rows?|group|layout|spacing\w*)|\w*(three|four|five|six|[3-9])_?pile\w*"
    r"|(\w+_)?(3d|three_dimensional)(_\w+)?": NO_THIRD_DIMENSION,
    r"(code_?)?edition|code_?(year|version)|year": (
        "older editions are not covered: `stm models` lists the edition of each code"
    ),
}


def out_of_scope(word: str, table: str = "") -> str:
    """Say why a key or a choice cannot be modelled.

    Args:
        word: As it was typed.
        table: The table that holds it, such as "node.2". Only there is z a third coordinate, and not a lever arm.

    Returns:
        The reason, or an empty text if the word asks for nothing of the kind.
    """
    word = re.sub(r"[\s-]+", "_", word[:80].strip().lower())
    if word == "z" and table.startswith(("node", "support", "load")):
        return NO_THIRD_DIMENSION
    return next((reason for pattern, reason in _REASONS.items() if re.fullmatch(pattern, word)), "")
