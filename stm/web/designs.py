"""The page's two jobs: designing a member, and turning its generated truss into a drawn one."""

from collections.abc import Callable, Mapping

from stm.autodesign.brief import Source, Wishes
from stm.autodesign.outcome import design_member
from stm.autodesign.redraw import redrawn
from stm.autodesign.reopen import without_bars
from stm.base.errors import InputError
from stm.base.numbers import one_quantity
from stm.io.files.editing import as_toml, plain_keys, plain_text
from stm.io.files.toml import parse_toml
from stm.verdict import PASS


def _wishes(typed: Mapping[str, object]) -> Wishes:
    try:
        target = one_quantity(typed.get("target", 1.0), "number")
    except InputError as error:
        raise InputError(f"Target utilisation: {error}.") from None
    sizes = plain_text(typed.get("bars", "")).strip()
    return Wishes(target=target, bars=sizes or None, diagonal_ties=typed.get("diagonal_ties") is True)


def design(source: Source, typed: Mapping[str, object], on_step: Callable[[], None]) -> dict[str, object]:
    """Design a member, as `stm design` does.

    Args:
        source: The member's file.
        typed: The "target", "bars" and "diagonal_ties" of the command. If "afresh" is true, the file's bars and widths
            are chosen anew.
        on_step: Called after each step of the work.

    Returns:
        The command's JSON. If there is a design, its "keys" and its text, the "source", come with it.

    Raises:
        InputError: The file or a wish cannot be used.
    """
    if typed.get("afresh") is True:
        source = source._replace(keys=without_bars(source.keys))
    outcome = design_member(source, _wishes(typed), on_step)
    answer: dict[str, object] = {**outcome.to_dict(outcome.units)}
    if outcome.text is not None:
        answer |= {"keys": plain_keys(parse_toml(outcome.text)), "source": outcome.text}
    return answer


def redraw(source: Source, view: Mapping[str, object], on_step: Callable[[], None]) -> dict[str, object]:
    """Turn a generated truss into a drawn one.

    Args:
        source: The member's file.
        view: Its "combination" names the load combination whose truss is drawn.
        on_step: Called after each step of the work.

    Returns:
        The new "keys" and "source", and "notes" on what has changed.

    Raises:
        InputError: The file cannot be used, or it has no generated truss.
    """
    trial = redrawn(source, plain_text(view.get("combination", "")), on_step)
    notes = ["The truss is now drawn, with one node on each plate. The same truss serves every load combination."]
    if any(element.end == "stirrup" for element in trial.result.member.elements):
        notes.append("Each vertical tie has stirrups of its own, which are scheduled in addition to the web's.")
    if trial.result.verdict != PASS:
        notes.append("It fails as it stands: edit it, or let Design choose its bars afresh. Undo goes back.")
    return {"keys": trial.keys, "source": as_toml(trial.keys, source.text), "notes": notes}
