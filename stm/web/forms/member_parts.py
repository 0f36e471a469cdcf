"""The fields of a member's parts: its supports, loads, bars, nodes and elements."""

from collections.abc import Mapping
from typing import TypeAlias

from stm.member import Chord, Element, Load, Member, Node, StirrupZone, Support, Trimming
from stm.member.keys import keys_of, required
from stm.web.forms.fields import DRAWN, GENERATED, Details, FormField, Variant, form_field

_Part: TypeAlias = type[Member | Chord | Element | Load | Node | StirrupZone | Support | Trimming]

_ENDS = {
    "straight": "Straight",
    "hook": "Standard hook",
    "head": "Headed bar",
    "plate": "Anchor plate",
    "continuous": "Continuous",
    "bend": "Bend",
    "stirrup": "Closed stirrup",
}
_NOT_GENERATED = "!code_combinations !live_patterns"
_WHOLE_WIDTH = "full width"
_NO_PLATE = Variant(when="nodes", placeholder="none")


def part_fields(part: _Part, details: Mapping[str, Details]) -> list[FormField]:
    """Describe some keys of a member or of one of its parts.

    Args:
        part: Its class.
        details: How each key is shown, by its name in Python, in the order of the form.

    Returns:
        The fields. A key that is required is always in sight.
    """
    keys = keys_of(part)
    fields = []
    for name, shown in details.items():
        key = keys[name]
        is_required = name in required(part)
        complete: Details = {"main": is_required, "required": is_required, **shown}
        if key.by_combination:
            complete["control"] = "by_combination"
        fields.append(form_field(key.spelling or name, key.meaning, key.kind, key.choices, complete))
    return fields


def _position(is_load: bool) -> dict[str, Details]:
    """A node holds a support or a point load of a drawn truss. Without nodes, the coordinates do."""
    point = " point" if is_load else ""
    at_node = Variant(
        when=f"nodes{point}",
        main=False,
        placeholder="the node's",
        help="Where the force really acts, if that is not its node. Give both x and y.",
    )
    on_edge = Variant(when=f"drawn !nodes{point}", main=True, help="Of the plate's centre, on the concrete's edge.")
    details = {
        "node": Details(truss=DRAWN, when="nodes", control="node", main=True),
        "x": Details(help="From the left end to the plate's centre.", main=True, variants=[at_node, on_edge]),
        "y": Details(truss=DRAWN, variants=[at_node, on_edge]),
    }
    if is_load:
        details["node"]["only"] = details["x"]["only"] = "point"
        details["y"]["variants"].append(
            Variant(when="distributed", help="The height of the loaded edge.", placeholder="top edge")
        )
    return details


def support_fields() -> list[FormField]:
    """The fields of a support."""
    cross_beam = Variant(when="indirect", label="Cross beam width")
    restraints = {"y": "Roller", "xy": "Pinned", "x": "Horizontal only"}
    details = _position(is_load=False) | {
        "plate": Details(help="Along the member.", main=True, variants=[_NO_PLATE, cross_beam]),
        "fixed": Details(words=restraints, default="y", choice_when={"x": "drawn"}, main=True),
        "width": Details(help="Across the member.", placeholder=_WHOLE_WIDTH, when="plate"),
        "hold_down": Details(help="It can pull the member down.", when="!fixed=x"),
        "indirect": Details(help="The member frames into the side of another beam.", long=True),
        "hangers": Details(when="indirect", main=True, follows=True, long=True),
        "reaction": Details(help="Upward.", placeholder="by statics", when=f"!fixed=x {_NOT_GENERATED}"),
    }
    return part_fields(Support, details)


def load_fields() -> list[FormField]:
    """The fields of a point load and of a distributed one."""
    places = {"top": "Top", "soffit": "Soffit", "cross_beam": "Cross beam"}
    cross_beam = Variant(when="applied=cross_beam", label="Cross beam width")
    details = _position(is_load=True) | {
        "P": Details(
            label="Point load P", help="Downward is positive.", placeholder="downward", only="point", main=True
        ),
        "plate": Details(help="Along the member.", only="point", main=True, variants=[_NO_PLATE, cross_beam]),
        "w": Details(
            label="Line load w", help="Downward is positive.", placeholder="downward", only="distributed", main=True
        ),
        "start": Details(label="From x", placeholder="left end", only="distributed", main=True),
        "end": Details(label="To x", placeholder="right end", only="distributed", main=True),
        "case": Details(help="One word that the combinations use, such as D or L.", main=True),
        "H": Details(label="Horizontal H", help="To the right is positive.", placeholder="to right", only="point"),
        "width": Details(help="Across the member.", placeholder=_WHOLE_WIDTH, only="point", when="plate"),
        "w_to": Details(help="For a load that varies linearly.", placeholder="the same", only="distributed"),
        "applied": Details(
            words=places, default="top", choice_when={"cross_beam": "point"}, when="!drawn | distributed !y"
        ),
        "hangers": Details(
            help="Without them, the stirrups lift the load.",
            truss=GENERATED,
            only="point",
            when="applied=soffit | applied=cross_beam",
            main=True,
            follows=True,
            long=True,
        ),
    }
    return part_fields(Load, details)


def _anchorage(ends: tuple[str, str]) -> dict[str, Details]:
    """How bars end, and the details of each kind of end. `ends` are the keys for one end alone."""
    steel_only = {"bend": "steel"}
    one_end = Details(
        words=_ENDS, placeholder="As the anchorage above", choice_when=steel_only, when="!end=stirrup", long=True
    )
    return {
        "end": Details(
            words=_ENDS, placeholder="Straight", choice_when=steel_only, when=f"!{ends[0]} | !{ends[1]}", main=True
        ),
        **dict.fromkeys(ends, one_end),
        "hook_ties": Details(help="Without them, the stirrups count.", when="hooked"),
        "end_strength": Details(
            help="The bar stress that it develops, where the code has no formula.",
            when="hooked | headed | bent | end=stirrup",
            variants=[Variant(when="!steel", main=True)],
            follows=True,
            long=True,
        ),
        "anchor_depth": Details(when="plated", main=True, follows=True, long=True),
        "anchor_width": Details(placeholder=_WHOLE_WIDTH, when="plated", main=True, follows=True, long=True),
    }


def chord_fields() -> list[FormField]:
    """The fields of a group of bottom or top bars."""
    anchorage = _anchorage(("left_end", "right_end"))
    details = {
        "bars": Details(),
        "centre": Details(help="From this face of the member to the centroid of the bars."),
        "layers": Details(placeholder="1", main=True),
        "end": anchorage.pop("end"),
        "start": Details(help="From the member's left end to the bars' own end.", placeholder="left end"),
        "stop": Details(help="From the member's left end to the bars' own end.", placeholder="right end"),
    }
    return part_fields(Chord, details | anchorage)


def element_fields() -> list[FormField]:
    """The fields of a strut and of a tie."""
    classes = {
        "boundary": "Boundary",
        "interior": "Interior",
        "reinforced": "Interior, reinforced",
        "unreinforced": "Interior, unreinforced",
    }
    of_a_tie = {
        "depth": Details(help="Of the concrete round the bars.", placeholder="automatic"),
        "layers": Details(placeholder="automatic"),
        **_anchorage(("from_end", "to_end")),
        "bend_radius": Details(placeholder="standard", when="bent"),
    }
    details = {
        "from_node": Details(control="node"),
        "to_node": Details(control="node"),
        "bars": Details(only="tie", main=True),
        "width": Details(help="In the plane of the truss.", only="strut", main=True),
        **{name: shown | Details(only="tie") for name, shown in of_a_tie.items()},
        "strut_class": Details(words=classes, placeholder="By its geometry", only="strut", long=True),
        "force": Details(help="Tension is positive.", placeholder="by statics", when=_NOT_GENERATED),
    }
    return part_fields(Element, details)


def node_fields() -> list[FormField]:
    """The fields of a node."""
    takes_loads = Details(
        help="If any node is ticked, they go only to those, and to the nodes with a load or a support.",
        when="line_loads",
        long=True,
    )
    return part_fields(Node, {"id": Details(), "x": Details(), "y": Details(), "takes_loads": takes_loads})


def zone_fields() -> list[FormField]:
    """The fields of a stirrup zone."""
    details = {"start": Details(label="From x"), "end": Details(label="To x"), "stirrups": Details()}
    return part_fields(StirrupZone, details)


def trimming_fields() -> list[FormField]:
    """The fields of a group of trimming bars."""
    return part_fields(Trimming, dict.fromkeys(("from_x", "from_y", "to_x", "to_y", "bars"), Details()))
