"""The design codes' checks of the single-strut truss."""

from stm.models.single_strut import aashto, aci, csa, eurocode

MODELS = (aci.MODEL, csa.MODEL, eurocode.MODEL, aashto.MODEL)
