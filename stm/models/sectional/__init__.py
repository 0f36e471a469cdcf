"""Sectional formulas for FRP beams: the slender-beam baseline. Nominal strengths in N, mm and MPa."""

from stm.models.sectional import codes, network, proposals
from stm.models.sectional.common import MODELS

__all__ = ["MODELS", "codes", "network", "proposals"]
