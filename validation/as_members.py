"""Tested beams, entered as the members that `stm check` takes."""

import math
from collections.abc import Iterator

from stm import Chord, Load, Member, Support
from stm.io.tables.table import Table

_FIELDS = ("b", "h", "d", "a", "support_plate", "load_plate", "fc", "rho", "E", "f_u", "V_test")
_SMALLEST_BAR = 2.0
"""Web bars that would be thinner than this, in mm, are spaced more widely instead."""
_WEB = {"stirrups": ("rho_v", "f_v"), "horizontal_bars": ("rho_h", "f_h")}


def as_members(table: Table) -> Iterator[Member]:
    """Enter each test as a simple span with two loads of V_test, so that V_test / V_design is 1 / `load_factor`.

    The tables give no bar sizes, spacings or anchorage. The tie is taken as four bars that end on plates, and the web
    bars as pairs at d/6, so that none of these assumptions governs.

    Args:
        table: Tests that have their height and plates, and web bars of the tie's material.

    Yields:
        The members, in the table's order.
    """
    for row, bar in enumerate(table.words("bar")):
        b, h, d, a, support, plate, fc, rho, E, f_u, V_test = (float(table.column(name)[row]) for name in _FIELDS)
        web = {}
        for key, (ratio_name, strength_name) in _WEB.items():
            if (ratio := table.column(ratio_name)[row]) > 0:
                diameter = max(math.sqrt(2 * ratio * b * d / 6 / math.pi), _SMALLEST_BAR)
                web[key] = f"2 x {diameter:.3f} mm @ {math.pi * diameter**2 / (2 * ratio * b):.2f} mm"
                web[strength_name] = float(table.column(strength_name)[row])
        right = support + 2 * a + 2 * plate
        yield Member(
            length=right + support,
            b=b,
            h=h,
            fc=fc,
            cover=10,
            bar=bar,
            f_u=f_u,
            E=E,
            self_weight=False,
            bottom=Chord(bars=f"4 x {rho * b * d / 4:.1f} mm2", centre=h - d, end="plate"),
            supports=[Support(x=x, plate=support) for x in (support, right)],
            loads=[Load(x=x, P=V_test, plate=plate) for x in (support + a, right - a)],
            **web,
        )
