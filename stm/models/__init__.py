"""The registry of models. The commands, the validation and the docs all use every model that is listed here."""

import re
from collections.abc import Sequence
from copy import deepcopy
from typing import TypedDict

from stm.base.errors import InputError, did_you_mean, quote
from stm.data import Record, record
from stm.models import compatible, mohr_coulomb, sectional, single_strut
from stm.models.model import Model
from stm.result import Result

DEFAULT = "hanoon"
REGISTRY = {
    model.id: model for model in (mohr_coulomb.MODEL, compatible.MODEL, *single_strut.MODELS, *sectional.MODELS)
}


class CatalogueEntry(TypedDict):
    """What `catalogue` says of one model. The texts are the attributes of its `Model`."""

    id: str
    title: str
    kind: str
    source: str
    equation: str
    range: str
    evidence: str
    reading: str
    needs: list[str]
    options: list[str]
    record: dict[str, Record]


def get(model: str) -> Model:
    """Look up a model.

    Args:
        model: Its id, in any letter case.

    Returns:
        The model's entry in the registry.

    Raises:
        InputError: No model has this id.
    """
    registered = REGISTRY.get(str(model).lower())
    if registered is None:
        hint = did_you_mean(str(model), REGISTRY)
        if re.search(r"(aci.?318|a23|csa|aashto|lrfd|ec2|env?.?1992)\D{0,5}[0-9]", str(model)[:80], re.I):
            hint = f" Only the listed edition of each code is covered, and no older editions.{hint}"
        if re.match(r"hanoon\W+strain", str(model), re.I):
            hint = " For that variant, name hanoon and set its option strain_limit (--strain-limit 0.004)."
        raise InputError(f"There is no model {quote(model)}.{hint} `stm models` lists them.")
    return registered


def behind(result: Result) -> Model:
    """Look up the model that gave a result.

    Args:
        result: Of one beam or an array.

    Returns:
        The model's entry, or that of the variant which the result's options select.
    """
    return get(result.model).under(result.options)


def select(ids: str | Sequence[str]) -> tuple[list[Model], list[Model]]:
    """Look up the models that the user asked for.

    Args:
        ids: One id or several, in any letter case. 'all' stands for every model.

    Returns:
        The models to run, and those of them that were asked for by their own id. Neither list has repeats.

    Raises:
        InputError: An id is unknown.
    """
    named: dict[str, Model] = {}
    wants_all = False
    for name in [ids] if isinstance(ids, str) else ids:
        if str(name).lower() == "all":
            wants_all = True
        else:
            model = get(name)
            named[model.id] = model
    selected = REGISTRY if wants_all else named
    return list(selected.values()), list(named.values())


def _catalogue_entry(model: Model) -> CatalogueEntry:
    return CatalogueEntry(
        id=model.id,
        title=model.title,
        kind=model.kind,
        source=model.source,
        equation=model.equation,
        range=model.range,
        evidence=model.evidence,
        reading=model.reading,
        needs=["b", "d", *model.needs],
        options=list(model.options),
        record=deepcopy(record(model.id)),
    )


def catalogue() -> list[CatalogueEntry]:
    """Every model's id, source, range, evidence, inputs and record on the tests.

    Returns:
        A dict for each model, with the keys of `CatalogueEntry`. `needs` lists the fields that it requires,
        `options` its options, and `record` the statistics of its V_test / V_n on each set of tests.
    """
    return [_catalogue_entry(model) for model in REGISTRY.values()]
