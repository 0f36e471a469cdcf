"""Strut-and-tie checks of design codes, on the shared single-strut truss."""

from stm.models.single_strut import aashto, aci, csa, eurocode

MODELS = (aci.MODEL, csa.MODEL, eurocode.MODEL, aashto.MODEL)
