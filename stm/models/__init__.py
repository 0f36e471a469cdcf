"""The registry. A model listed here is picked up by the commands, the validation and the docs."""

from stm.errors import InputError, did_you_mean, quote
from stm.models import mohr_coulomb
from stm.models.model import Model

DEFAULT = "hanoon"
REGISTRY = {model.id: model for model in (mohr_coulomb.MODEL,)}


def get(model: str) -> Model:
    """The model with this id, in any letter case."""
    found = REGISTRY.get(str(model).lower())
    if found is None:
        hint = did_you_mean(str(model), REGISTRY)
        raise InputError(f"There is no model {quote(model)}.{hint} `stm models` lists them.")
    return found
