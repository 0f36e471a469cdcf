"""Sectional formulas for FRP beams: the slender-beam baseline. Nominal strengths in N, mm and MPa."""

from stm.models.sectional import guides, network, proposals
from stm.models.sectional.common import MODELS

__all__ = ["MODELS", "guides", "network", "proposals"]
