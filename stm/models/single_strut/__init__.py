"""The design codes' checks of the single-strut truss: a model for each code in the registry."""

from stm.codes import CODES
from stm.models.single_strut.entry import code_model

MODELS = tuple(map(code_model, CODES.values()))
