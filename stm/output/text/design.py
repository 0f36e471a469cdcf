"""What `stm design` prints."""

from stm.autodesign.outcome import Design
from stm.output.text.member import headline
from stm.output.text.schedule import schedule_text
from stm.output.text.terminal import wrap


def design_text(design: Design, units: str) -> str:
    """Write a design's outcome for the terminal.

    Args:
        design: The design.
        units: "si" or "us".

    Returns:
        The verdict with the required details and the bar schedule, or else the reasons and the changes that would help.
    """
    record = design.to_dict(units)
    if design.result is None:
        lines = [wrap(f"{design.name or 'The member'}: no design was found, and no file is written.")]
        lines += [wrap(reason, "  Fails: ") for reason in record["reasons"]]
        if record["changes"]:
            lines += ["", "Any one of these changes gives a design that passes:"]
            lines += [wrap(change, "  - ") for change in record["changes"]]
        elif design.nearest:
            lines += [
                "",
                wrap("No one change of the width, the height, the concrete or the plates was found to be enough."),
            ]
        return "\n".join(lines)
    verdict = [wrap(headline(design.result)), *(wrap(text, "Required detail: ") for text in record["required_details"])]
    remarks = [wrap(text, "Not checked: ") for text in record["not_checked"]]
    remarks += [wrap(text, "! ") for text in record["warnings"]]
    return "\n\n".join("\n".join(lines) for lines in (verdict, [schedule_text(design.result, units)], remarks) if lines)
