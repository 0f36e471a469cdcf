"""What `stm design` prints."""

from stm.autodesign.outcome import Design
from stm.output.text.member import listed, verdict_lines
from stm.output.text.schedule import schedule_text
from stm.output.text.terminal import wrap


def design_text(design: Design, units: str) -> str:
    """Write a design's outcome for the terminal.

    Args:
        design: The design.
        units: "si" or "us".

    Returns:
        The verdict with the required details and the bar schedule, or else the changes that would help and the reasons.
    """
    record = design.to_dict(units)
    if design.result is None:
        advice = listed("Any one of these changes gives a design that passes", record["changes"])
        if design.nearest and not advice:
            advice = wrap("No one change of the width, the height, the concrete or the plates was found to be enough.")
        paragraphs = [
            wrap(f"{design.name or 'The member'}: no design was found, and no file is written."),
            advice,
            listed("Why the nearest proposal fails" if design.nearest else "Why", record["reasons"]),
        ]
    else:
        paragraphs = [
            "\n".join(map(wrap, verdict_lines(design.result))),
            listed("Required details", record["required_details"], "D{}. "),
            listed("Warnings", record["warnings"], "! "),
            schedule_text(design.result, units),
            listed("Not checked", record["not_checked"]),
        ]
    return "\n\n".join(filter(None, paragraphs))
