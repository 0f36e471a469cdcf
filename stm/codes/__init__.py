"""The design codes: one module each, whose plain functions give its limits in N, mm and MPa."""

from stm.codes import aashto, aci, csa, eurocode

CODES = {code.id: code for code in (aci.CODE, csa.CODE, eurocode.CODE, aashto.CODE)}
