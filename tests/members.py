"""Members and helpers that the tests share."""

import itertools
import math
from dataclasses import replace

import numpy as np
import shapely

from stm import Chord, Element, Load, Member, Node, Support

INCH = 25.4
KIP = 4448.2216152605
KSI = KIP / INCH**2
WEB = {"stirrups": "2 x 16 mm @ 200 mm", "horizontal_bars": "2 x 16 mm @ 200 mm"}
STEEL = {"bar": "steel", "f_u": 420, "cover": 40, "self_weight": False}


def span(a=1500, P=6e5, between=2000, end=800, **changes):
    """Two loads, each at a from its support. With top_node = 200, z is 1300 mm."""
    right = end + 2 * a + between
    parts = {
        "length": right + end,
        "bottom": Chord(bars="10 x 25 mm", centre=100, layers=2, end="hook"),
        "supports": [Support(x=x, plate=400) for x in (end, right)],
        "loads": [Load(x=x, P=P, plate=400) for x in (end + a, right - a)],
    }
    return Member(**{"b": 500, "h": 1500, "fc": 35} | STEEL | WEB | parts | changes)


def drawn(nodes, elements, scale=1.0, **rest):
    """`nodes` maps an id to (x, y), and `elements` two ids to their keys."""
    return Member(
        nodes=[Node(id=name, x=scale * x, y=scale * y) for name, (x, y) in nodes.items()],
        elements=[Element(from_node=name[0], to_node=name[1], **keys) for name, keys in elements.items()],
        **{"b": 500, "fc": 35} | STEEL | WEB | rest,
    )


def forces(result, unit=1e3):
    return {element.start.id + element.end.id: element.force / unit for element in result.combinations[0].elements}


def checks(result, name, where=""):
    return [check for check in result.combinations[0].checks if check.name == name and where in check.where]


def one(result, name, where=""):
    return max(checks(result, name, where), key=lambda check: check.utilisation)


def failed(result):
    return {check.name for combination in result.combinations for check in combination.checks if not check.ok}


def verify(combination):
    """From the JSON alone: every node balances, and every strut is 25° or more from each tie that it meets."""
    nodes = {node["id"]: node for node in combination["nodes"]}
    element_ends = {name: [] for name in nodes}
    for element in combination["elements"]:
        ends = [np.array([nodes[element[end]]["x_mm"], nodes[element[end]]["y_mm"]]) for end in ("from", "to")]
        along = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
        element_ends[element["from"]].append((element["force_kN"], along))
        element_ends[element["to"]].append((element["force_kN"], -along))
    total = sum(abs(node["Fy_kN"]) for node in nodes.values())
    for name, node in nodes.items():
        residual = sum((force * along for force, along in element_ends[name]), np.array([node["Fx_kN"], node["Fy_kN"]]))
        assert np.linalg.norm(residual) < 1e-6 * total, name
        for strut in (along for force, along in element_ends[name] if force < 0):
            assert all(
                strut @ tie < math.cos(math.radians(24.9999)) for force, tie in element_ends[name] if force > 0
            ), name


def random_member(seed):
    """Of any proportions: with overhangs, up to five supports, point and partial uniform loads."""
    random = np.random.default_rng(seed)
    h = random.uniform(700, 2200)
    gaps = h * random.uniform(1.2, 6, random.choice([1, 1, 2, 4]))
    ends = [random.choice([300, 0.45 * h, random.uniform(0.6, 2) * h]) for _ in range(2)]
    xs = ends[0] + np.cumsum([0, *gaps])
    length = float(sum(ends) + gaps.sum())
    loads = [
        Load(
            x=float(random.uniform(200, length - 200)),
            P=float(random.uniform(2e4, 6e5)),
            plate=float(random.uniform(200, 400)),
        )
        for _ in range(random.integers(0, 5))
    ]
    for _ in range(random.integers(0 if loads else 1, 3)):
        start, end = sorted(random.uniform(0, length, 2)) if random.random() < 0.5 else (0, length)
        loads.append(Load(w=float(random.uniform(10, 150)), start=float(start), end=float(end)))
    chord = Chord(bars="8 x 25 mm", centre=100, layers=2, end="plate")
    supports = [Support(x=float(x), plate=400, hold_down=True) for x in xs]
    return span(
        length=length, h=float(h), supports=supports, loads=loads, bottom=chord, top=chord, self_weight=seed % 3 == 0
    )


def cap():
    """TxDOT 5-5253-01-1, chapter 4, as transcribed in a pier-cap program. Its horizontal bars are ours."""
    loads = {26.52: 228.4, 111.48: 126.1, 142.68: 124.0, 192.12: 127.0, 268.2: 250.4, 353.52: 126.1, 384.72: 130.2}
    loads |= {434.16: 127.0, 510.0: 263.4, 599.76: 331.0, 676.08: 124.5, 699.24: 233.3, 756.72: 124.3, 795.96: 212.8}
    loads |= {837.36: 124.3, 892.68: 137.8, 918.0: 124.7, 993.96: 243.8}
    plates = {x: (23.0 if P > 200 else 16.2) * INCH for x, P in loads.items()}
    return Member(
        **STEEL | {"f_u": 60 * KSI, "cover": 2 * INCH},
        **{"length": 1020 * INCH, "b": 54 * INCH, "h": 42 * INCH, "fc": 4 * KSI},
        stirrups="4 #5 @ 7 in",
        horizontal_bars="4 #5 @ 7 in",
        top=Chord(bars="7 #11", centre=3.58 * INCH, end="hook"),
        bottom=Chord(bars="4 #11", centre=3.58 * INCH),
        supports=[Support(x=x * INCH, plate=31.9 * INCH, width=31.9 * INCH) for x in (54, 282, 510, 738, 966)],
        loads=[Load(x=x * INCH, P=P * KIP, plate=plates[x], width=plates[x]) for x, P in loads.items()],
    )


def detailed_member(seed):
    """A member that meets every detailing rule, and its code. Every fifth has FRP bars.

    It has one to three spans, and may have a loaded overhang, a uniform load, a column over a support and self-weight.
    """
    random = np.random.default_rng([16, seed])
    is_frp = seed % 5 == 4
    h = float(random.uniform(900, 2400))
    b = float(random.choice([400, 500, 600]))
    gaps = h * random.uniform(1.3, 5.5, random.choice([1, 1, 1, 2, 3]))
    overhang = h * random.uniform(0.8, 1.5) if random.random() < 0.25 else 0.0
    xs = (1000 + np.cumsum([0, *gaps])).tolist()
    length = xs[-1] + 1000 + overhang
    size = 0.6 * b * h
    loads = []
    for left, right in zip(xs, xs[1:], strict=False):  # noqa: RUF007
        for x in random.uniform(left + 400, right - 400, random.integers(1, 4)):
            loads.append(Load(x=float(x), P=size * random.uniform(0.5, 1.5), plate=float(random.uniform(300, 600))))
    if overhang:
        loads.append(Load(x=xs[-1] + overhang, P=size * random.uniform(0.2, 0.7), plate=400))
    if random.random() < 0.4:
        loads.append(Load(w=size / h * random.uniform(0.1, 1), start=xs[0], end=xs[-1]))
    if random.random() < 0.15:
        loads.append(Load(x=xs[0], P=2 * size, plate=500))
    end = {"end": "head", "end_strength": 900} if is_frp else {"end": "hook"}
    count = math.ceil(random.uniform(0.005, 0.011) * b * h / 491)
    layers = math.ceil(count / (b // 100))
    chord = Chord(bars=f"{count} x 25 mm", centre=50 + 33 * layers, layers=layers, **end)
    spacing = math.floor(min(402 / (b * random.uniform(0.0041 if is_frp else 0.0031, 0.007)), h / 6.5, 200))
    member = Member(
        **{"length": length, "b": b, "h": h, "fc": float(random.uniform(28, 50)), "cover": 40},
        **({"bar": "GFRP", "f_u": 900, "E": 60_000} if is_frp else {"bar": "steel", "f_u": 420}),
        **dict.fromkeys(("stirrups", "horizontal_bars"), f"2 x 16 mm @ {spacing} mm"),
        self_weight=bool(random.random() < 0.4),
        bottom=chord,
        top=chord if overhang or len(gaps) > 1 else None,
        supports=[Support(x=x, plate=float(random.uniform(450, 800)), hold_down=True) for x in xs],
        loads=[replace(load, case="D") for load in loads],
        combinations={"strength": "1 D"},
    )
    return member, ("stm-aci318-19", "stm-csa", "stm-ec2-04", "stm-aashto", "stm-csa")[seed % 5]


def scaled(member, factor):
    """A `detailed_member` under a multiple of all its loads."""
    return member.replace(combinations={"strength": f"{factor:.6f} D"})


def mirrored(member):
    L = member.length
    loads = [
        replace(load, start=L - load.end, end=L - load.start) if load.w else replace(load, x=L - load.x)
        for load in member.loads
    ]
    return member.replace(loads=loads, supports=[replace(support, x=L - support.x) for support in member.supports])


def nudged(member, seed):
    """The member with a load moved by 1 mm, with 1 kN added anywhere, and with a load as two touching halves."""
    random = np.random.default_rng([1, seed])
    index = int(random.choice([index for index, load in enumerate(member.loads) if load.P]))
    load = member.loads[index]
    others = [*member.loads[:index], *member.loads[index + 1 :]]
    halves = [replace(load, x=load.x + side * load.plate / 4, P=load.P / 2, plate=load.plate / 2) for side in (-1, 1)]
    extra = Load(x=float(random.uniform(150, member.length - 150)), P=1e3, plate=200, case="D")
    return {
        "moved": member.replace(loads=[*others, replace(load, x=load.x + random.choice([-1, 1]))]),
        "added": member.replace(loads=[*member.loads, extra]),
        "halved": member.replace(loads=[*others, *halves]),
    }


def assert_zones_are_sound(result):
    """From the JSON alone: every zone lies in the concrete, and struts overlap only within nodal zones."""
    member = result.member
    concrete = shapely.Polygon(member.outline) if member.outline else shapely.box(0, 0, member.length, member.h)
    concrete = concrete.difference(shapely.union_all([shapely.Polygon(opening) for opening in member.openings]))
    for combination in result.to_dict()["combinations"]:
        shapes = {
            kind: {
                zone["id"]: shapely.Polygon(zone["polygon_mm"]) for zone in combination["zones"] if zone["kind"] == kind
            }
            for kind in ("strut", "node")
        }
        struts = {
            f"{element['from']}-{element['to']}" for element in combination["elements"] if element["force_kN"] < 0
        }
        assert shapes["strut"].keys() == struts
        for name, shape in (shapes["strut"] | shapes["node"]).items():
            assert shape.is_valid and concrete.buffer(0.01).covers(shape), name
        nodal_zones = shapely.union_all(list(shapes["node"].values())).buffer(0.01)
        for (first, one), (second, other) in itertools.combinations(shapes["strut"].items(), 2):
            assert one.intersection(other).difference(nodal_zones).area < 1.0, (first, second)
