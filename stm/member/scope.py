"""What stm does not model. A key or a word that asks for one of these is refused by name."""

import re

NO_LIGHTWEIGHT = "lightweight concrete is not covered: its strut, shear and bond rules differ"
_REASONS = {
    r"light_?weight|lambda|concrete(_?type)?": NO_LIGHTWEIGHT,
    r"(bar_?)?coat(ed|ing)|epoxy(_?coated)?|galvani[sz]ed": "coated bars are not covered: their bond rules differ",
    r"pre_?stress\w*|post_?tension\w*|tendons?|strands?|f_?p[eu]": "prestress is not covered",
    r"\w*flange\w*|[bht]_?f|b_?eff|(inverted_?)?(t|tee|l)_?(beam|section)|inverted_?tee|ledge\w*|slab\w*": (
        "flanges are not covered: a member has one width. Enter the web alone"
    ),
    r"z|(n_?|number_of_)?piles|pile_?(count|rows?|group|layout|spacing\w*)|\w*(three|four|[3-9])_?pile\w*|\w*3d\w*": (
        "three-dimensional pile caps are not covered: the truss lies in one plane, so the piles must be in one row"
    ),
    r"(code_?)?(edition|year)": "older editions are not covered: `stm models` lists the edition of each code",
}


def out_of_scope(word: str) -> str:
    """Say why a key or a choice cannot be modelled.

    Args:
        word: As it was typed.

    Returns:
        The reason, or an empty text if the word asks for nothing of the kind.
    """
    return next((reason for pattern, reason in _REASONS.items() if re.fullmatch(pattern, word[:80].lower())), "")
