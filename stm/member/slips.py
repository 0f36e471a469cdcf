"""Input that is possible, but is more likely to be a slip. Each gets a warning that names the likely correction."""

from collections.abc import Iterator

from stm.base.bars import JIS_BARS, d_sizes
from stm.base.notices import Notice, say
from stm.member.bar_faults import all_bars
from stm.member.ignored_keys import ignored_keys
from stm.member.length_slips import length_slips
from stm.member.load_slips import load_slips
from stm.member.whole import Member

_MAXIMUM_REPEATS = 3
"""How many places with the same slip get a warning each. The rest are counted."""


def _bar_size_reading(member: Member) -> Iterator[Notice]:
    """State how the smallest size with two meanings was read, since the two differ most in that one."""
    sizes = [size for _, _, bars in all_bars(member) for size in d_sizes(bars) if size and size in JIS_BARS]
    if sizes and member.bar_sizes is None:
        text = (
            "A size such as D{0} is read as a diameter of {0} mm. In Japan and Korea it is a bar of {1:g} mm and "
            '{2:g} mm². Say which is meant, by bar_sizes = "metric" or "jis".'
        )
        yield say("assumed", text, str(min(sizes)), *JIS_BARS[min(sizes)])


def slips(member: Member, h: float) -> Iterator[Notice]:
    """Find the likely slips in a member's input, whether it came from a file or from Python.

    Args:
        member: As the user described it.
        h: Its height, mm.

    Yields:
        A notice for each slip, and for each reading that the user did not spell out.
    """
    by_text: dict[str, list[Notice]] = {}
    for notice in (*length_slips(member, h), *load_slips(member, h), *ignored_keys(member), *_bar_size_reading(member)):
        by_text.setdefault(notice.text, []).append(notice)
    for notices in by_text.values():
        *first, last = notices[:_MAXIMUM_REPEATS]
        more = len(notices) - _MAXIMUM_REPEATS
        yield from first
        yield last._replace(text=f"{last.text} The same holds for {more} more.") if more > 0 else last
