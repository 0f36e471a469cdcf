"""The registry. A model listed here is picked up by the commands, the validation and the docs."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from stm.base.errors import InputError, did_you_mean, quote
from stm.data import record
from stm.models import compatible, mohr_coulomb, sectional, single_strut
from stm.models.model import Model

DEFAULT = "hanoon"
REGISTRY = {
    model.id: model for model in (mohr_coulomb.MODEL, compatible.MODEL, *single_strut.MODELS, *sectional.MODELS)
}


def get(model: str) -> Model:
    """The model with this id, in any letter case."""
    found = REGISTRY.get(str(model).lower())
    if found is None:
        hint = did_you_mean(str(model), REGISTRY)
        raise InputError(f"There is no model {quote(model)}.{hint} `stm models` lists them.")
    return found


def select(ids: str | Sequence[str]) -> tuple[list[Model], list[Model]]:
    """The models that ids or 'all' stand for, once each, and those of them that were named."""
    asked = [ids] if isinstance(ids, str) else list(ids)
    named = list({get(name).id: get(name) for name in asked if str(name).lower() != "all"}.values())
    return (list(REGISTRY.values()) if any(str(name).lower() == "all" for name in asked) else named), named


def catalogue() -> list[dict[str, Any]]:
    """Every model's id, source, range, evidence, inputs and record on the tests.

    Returns:
        A dict for each model. `needs` lists its fields, `options` its options, and `record` its V_test / V_n.
    """
    described = ("id", "title", "kind", "source", "equation", "range", "evidence", "reading")
    return [
        {name: getattr(model, name) for name in described}
        | {"needs": ["b", "d", *model.needs], "options": list(model.options), "record": deepcopy(record(model.id))}
        for model in REGISTRY.values()
    ]
