"""Which models stand beside the default one."""

from collections.abc import Mapping, Sequence
from typing import Any

from stm import models as registry
from stm.io.table import Table
from stm.models.model import Model
from stm.studies.batch import check_options, lacking, require


def suited_code(bar: str) -> str:
    """Of the codes, only CSA covers FRP ties."""
    return "stm-aci318-19" if bar == "steel" else "stm-csa"


def suits(model: Model, bar: str) -> bool:
    """Whether a model of the default line-up is shown for a beam with this bar."""
    return not model.checks or model.id == suited_code(bar)


def lineup(
    table: Table, ids: Sequence[str] | None, options: Mapping[str, Any], beside: bool
) -> tuple[list[Model], list[str]]:
    """The models asked for, and notes on any that lack a field.

    With none asked for: the default, and `compatible` and the suited code if `beside`, or if an option is theirs.
    """
    if ids:
        models, named = registry.select(ids)
    else:
        named = [registry.get(registry.DEFAULT)]
        others = map(registry.get, ("compatible", *dict.fromkeys(map(suited_code, dict.fromkeys(table.words("bar"))))))
        models = named + [model for model in others if beside or model.own(options)]
    usable = [model for model in models if not lacking(table, model)]
    for model in named if usable else models:
        require(table, model)
    skipped = [model for model in models if model not in usable]
    for model in skipped:
        if model.own(options):
            require(table, model)
    check_options(usable, options)
    names = dict.fromkeys(name for model in skipped for name in lacking(table, model))
    return usable, [f"Left out for want of {', '.join(names)}: {', '.join(model.id for model in skipped)}."] * bool(
        skipped
    )


def shown_rows(table: Table, models: Sequence[Model]) -> list[int]:
    """Of a default line-up's interleaved rows, those whose code suits the beam's bar."""
    pairs = ((model, bar) for bar in table.words("bar") for model in models)
    return [row for row, (model, bar) in enumerate(pairs) if suits(model, bar)]
