"""A member is validated once, and nothing in it can change afterwards."""

import dataclasses
import json
import operator
from collections.abc import Mapping

import numpy as np
import pytest
from members import span
from released.surface import DRAWN, GENERATED

import stm
from stm.member import whole


def containers(value):
    """Every collection that can be reached from a value."""
    if dataclasses.is_dataclass(value):
        parts = vars(value).values()
    elif isinstance(value, Mapping):
        parts = value.values()
        yield value
    elif isinstance(value, list | tuple | set | np.ndarray):
        parts = value
        yield value
    else:
        return
    for part in parts:
        yield from containers(part)


def typed_in_python():
    """With a list, a dict or an array wherever one can be."""
    member = stm.read_member(DRAWN)
    supports = [dataclasses.replace(member.supports[1], reaction={"strength": 5e5}), member.supports[0]]
    return member.replace(
        outline=np.array(member.outline),
        openings=[[list(corner) for corner in member.openings[0]]],
        loads=[dataclasses.replace(load, case="D") for load in member.loads],
        combinations={"strength": "1.2 D"},
        supports=supports,
        notes=["A note."],
    )


@pytest.mark.parametrize("make", [lambda: stm.read_member(GENERATED), lambda: stm.read_member(DRAWN), typed_in_python])
def test_a_member_is_immutable_all_the_way_down(make):
    member = make()
    reached = list(containers(member))
    assert len(reached) > 15 and hash(member) == hash(make())
    for container in reached:
        assert isinstance(container, tuple | dict)
        with pytest.raises(TypeError):
            operator.setitem(container, 0, 1)


@pytest.mark.parametrize(
    "edit",
    [
        lambda table: table.update(strength="9 D"),
        lambda table: table.setdefault("other", "9 D"),
        lambda table: table.pop("strength"),
        lambda table: table.popitem(),
        lambda table: table.clear(),
        lambda table: operator.ior(table, {"strength": "9 D"}),
        lambda table: operator.delitem(table, "strength"),
    ],
)
def test_combinations_refuse_every_edit(edit):
    member = stm.read_member(GENERATED)
    with pytest.raises(TypeError, match="replace"):
        edit(member.combinations)
    assert json.dumps(member.combinations) == '{"strength": "1.25 D + 1.75 L", "service": "D + L"}'


def test_a_changed_copy_takes_effect_and_the_callers_objects_do_not():
    combinations = {"strength": "1.2 D"}
    member = span(loads=[stm.Load(x=3300, P=1e6, plate=400, case="D")], combinations=combinations)
    combinations["strength"] = "5 D"
    heavier = member.replace(combinations=member.combinations | {"strength": "9 D"})
    reactions = [stm.check(version, "stm-csa").combinations[0].reactions[0].R for version in (member, heavier)]
    assert reactions == pytest.approx([6e5, 4.5e6])


def test_numpys_scalars_count_as_pythons():
    supports = [stm.Support(x=np.int64(x), plate=np.array(400.0), hold_down=np.False_) for x in (800, 5800)]
    member = span(self_weight=np.True_, name=np.int64(7), fc=np.float32(35), supports=supports)
    assert member == span(self_weight=True, name="7") and member.self_weight is True
    for key, value in (("self_weight", np.int64(1)), ("fc", np.True_), ("self_weight", np.array([True]))):
        with pytest.raises(stm.InputError, match=key):
            span(**{key: value})


def test_f_y_is_the_name_of_f_u_for_steel():
    member = span(f_u=None, f_y=500)
    assert member == span(f_u=500) and member.f_y == 500 and member.replace(f_y=420) == span()
    beam = stm.Beam(b=300, d=500, bar="steel", f_y=500)
    assert (beam.f_u, beam.f_y, beam.replace(f_y=420).f_u, beam.replace(f_u=400).f_y) == (500, 500, 420, 400)
    for make in (lambda: span(f_y=500), lambda: stm.Beam(b=300, d=500, f_u=420, f_y=500)):
        with pytest.raises(stm.InputError, match="two names"):
            make()


def test_a_file_is_validated_once(monkeypatch):
    calls = []
    for name in ("relations", "normalise"):
        validate = getattr(whole, name)
        monkeypatch.setattr(whole, name, lambda *parts, name=name, call=validate: calls.append(name) or call(*parts))
    member = stm.read_member(GENERATED)
    stm.check(member)
    assert calls == ["relations"] and member == member.replace()
