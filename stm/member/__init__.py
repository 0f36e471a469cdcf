"""What the user describes of a whole member."""

from stm.member.parts import Chord, Element, Load, Node, StirrupZone, Support, Trimming
from stm.member.whole import Member

__all__ = ["Chord", "Element", "Load", "Member", "Node", "StirrupZone", "Support", "Trimming"]
