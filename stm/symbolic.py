"""Hanoon's model derived from its premises with SymPy, and compared with the numerical code.

Each proof solves or integrates its premises, and only then meets the paper's printed form.
"""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from stm.beam import Beam
from stm.geometry import Truss
from stm.models import mohr_coulomb

V, T, F_c, f_1, f_2, nu, epsilon = sp.symbols("V_n T F_c f_1 f_2 nu epsilon", real=True)
k, A_c, A_str, f_t, fc, f_ct, E, f_u = sp.symbols("k A_c A_str f_t f_c f_ct E f_u", positive=True)
A, A_v, f_v, A_h, f_h, A_w, f_w = sp.symbols("A A_v f_v A_h f_h A_w f_w", positive=True)
b, d, d_w, z, a, l_a, l_b, theta, theta_w = sp.symbols("b d d_w z a l_a l_b theta theta_w", positive=True)
sin, cos = sp.sin(theta), sp.cos(theta)

WEB_TERM = 2 * A_w * f_w * sp.sin(theta + theta_w) * (d_w / d) / (A_c / sin)
"""One set of web bars in Eq. 9a."""
PREMISES = (
    ("Eq. 1, vertical equilibrium", sp.Eq(V, F_c * sin)),
    ("Eq. 2, horizontal equilibrium", sp.Eq(T, F_c * cos)),
    ("Eq. 4", sp.Eq(f_2, F_c / A_str)),
    ("Eq. 5", sp.Eq(f_1, k * T * sin / (A_c / sin))),
    ("Eq. 7, the criterion", sp.Eq(f_1 / f_t + f_2 / fc, 1)),
)
SAMPLES = (
    Beam(b=300, h=600, d=500, a=750, support_plate=200, load_plate=200, fc=40, area=2550, f_u=750),
    Beam(b=180, h=950, d=870, a=600, support_plate=90, load_plate=150, fc=65, rho=0.009, f_u=1900).replace(
        rho_v=0.004, f_v=420, rho_h=0.002, f_h=600
    ),
)


@dataclass(frozen=True)
class Proof:
    title: str
    lines: tuple[tuple[str, Any], ...]
    """What each line is, and its SymPy expression."""
    holds: bool


def _same(one: Any, other: Any) -> bool:
    return bool(sp.simplify(one - other) == 0)


def _solved(unknowns: list[Any], *more: Any) -> dict[Any, Any]:
    return sp.solve([*(equation for _, equation in PREMISES), *more], unknowns, dict=True, simplify=False)[0]


def _strength() -> Any:
    return _solved([V, T, F_c, f_1, f_2])[V]


def _end_factors() -> tuple[Any, Any, tuple[Any, Any]]:
    """The stress at each end of the strut over its mean, under one force across it at the depth d_w."""
    k_1, k_2, s, P = sp.symbols("k_1 k_2 s P")
    length = z / sin
    stress = P / (b * length) * (k_2 + (k_1 - k_2) * s / length)
    force = sp.Eq(sp.Integral(b * stress, (s, 0, length)), P)
    moment = sp.Eq(sp.Integral(b * stress * s, (s, 0, length)), P * d_w / sin)
    found = sp.solve([force.doit(), moment.doit()], [k_1, k_2])
    return sp.expand(found[k_1]), sp.expand(found[k_2]), (force, moment)


def _stress_distribution() -> Proof:
    bottom, top, (force, moment) = _end_factors()
    lines = (
        ("Force", force),
        ("Moment about the top node", moment),
        ("Bottom node", sp.Eq(sp.Symbol("k_1"), bottom)),
        ("Top node", sp.Eq(sp.Symbol("k_2"), top)),
        ("The tie, at d_w = z", sp.Eq(k, bottom.subs(d_w, z))),
    )
    printed = _same(bottom, 6 * d_w / z - 2) and _same(top, 4 - 6 * d_w / z)
    holds = printed and _same(bottom.subs(d_w, z), sp.Rational(mohr_coulomb.DEFAULT_K))
    return Proof("Eq. 6 follows from a linear stress along the strut", lines, holds)


def _effectiveness() -> Proof:
    definition, hooke = sp.Eq(f_2, nu * fc), sp.Eq(T, E * A * epsilon)
    first, _, compression, tension, criterion = (equation for _, equation in PREMISES)
    by_tie = sp.expand(sp.solve([tension, criterion, definition], [nu, f_1, f_2])[nu])
    by_strain = sp.expand(sp.solve([tension, criterion, definition, hooke], [nu, f_1, f_2, T])[nu])
    shear = sp.solve([first, compression, definition], [V, F_c, f_2])[V]
    closed = sp.factor(_strength())
    lines = (
        *PREMISES,
        ("Definition", definition),
        ("Eq. 12", sp.Eq(nu, by_tie)),
        ("Eq. 13, with an elastic tie", sp.Eq(nu, by_strain)),
        ("Eq. 14", sp.Eq(V, shear)),
        ("Closed form", sp.Eq(V, closed)),
    )
    printed = (
        (by_tie, 1 - k * T * sin**2 / (A_c * f_t)),
        (by_strain, 1 - k * E * A * epsilon * sin**2 / (A_c * f_t)),
        (shear, nu * A_str * fc * sin),
        (closed, 1 / (k * sin * cos / (A_c * f_t) + 1 / (A_str * fc * sin))),
    )
    return Proof("Eq. 12 to 14 and V_n follow from the premises", lines, all(_same(*pair) for pair in printed))


def _web_terms() -> tuple[Any, Any]:
    """For bars spread evenly over the depth: the vertical and the horizontal ones."""
    mean = sp.integrate(WEB_TERM, (d_w, 0, d)) / d
    return mean.subs({theta_w: sp.pi / 2, A_w: A_v, f_w: f_v}), mean.subs({theta_w: 0, A_w: A_h, f_w: f_h})


def _reduced_web() -> Proof:
    vertical, horizontal = _web_terms()
    lines = (
        ("Eq. 9a, one set of bars", WEB_TERM),
        ("Mean for vertical bars", vertical),
        ("For horizontal bars", horizontal),
    )
    coded = mohr_coulomb.inclined_force(A_w, f_w, d_w, d) * sp.sin(theta + theta_w) * sin / A_c
    pairs = (
        (vertical, A_v * f_v * sp.sin(2 * theta) / (2 * A_c)),
        (horizontal, A_h * f_h * sin**2 / A_c),
        (WEB_TERM, coded),
    )
    return Proof("The two reduced web terms follow from Eq. 9a", lines, all(_same(*pair) for pair in pairs))


def _bound() -> Proof:
    crushing = A_str * fc * sin
    slack = sp.factor(crushing - _strength())
    acute = dict(zip((sin, cos), sp.symbols("s c", positive=True), strict=True))
    lines = (("Positive for an acute angle", sp.Eq(crushing - V, slack)),)
    return Proof("Eq. 10: V_n stays below the strut's crushing strength", lines, bool(slack.subs(acute).is_positive))


def _tensile_strength(tie_stress: Any = f_u) -> Any:
    """Eq. 9: the tie at its strength in Eq. 5, with the web bars and the concrete."""
    return PREMISES[3][1].rhs.subs(T, A * tie_stress) + sum(_web_terms()) + f_ct


def _dimension() -> Proof:
    force, length = sp.symbols("N mm", positive=True)
    with_units = {symbol: symbol * length**2 for symbol in (A, A_v, A_h, A_c, A_str)}
    with_units |= {symbol: symbol * force / length**2 for symbol in (fc, f_ct, f_u, f_v, f_h)}
    strength = _strength().subs(f_t, _tensile_strength())
    dimension = sp.cancel(strength.subs(with_units, simultaneous=True) / strength)
    lines = (("With areas in mm² and stresses, f_ct among them, in N/mm², V_n is in", dimension),)
    return Proof("V_n has the dimension of force", lines, dimension == force)


def _modulus() -> Proof:
    rupture = sp.Symbol("epsilon_u")
    more = (sp.Eq(T, E * A * epsilon), sp.Eq(E * rupture, f_u))
    found = _solved([V, T, F_c, f_1, f_2, epsilon, rupture], *more)
    strength = found[V].subs(f_t, _tensile_strength(E * found[rupture]))
    slope = sp.simplify(sp.diff(strength, E))
    lines = (
        ("An elastic tie", more[0]),
        ("Its rupture strain", more[1]),
        ("The strain depends on E", sp.Eq(epsilon, sp.factor(found[epsilon]))),
        ("The strength does not", sp.Eq(sp.Derivative(sp.Function("V_n")(E), E), slope)),
    )
    return Proof("E cancels out", lines, slope == 0 and found[epsilon].has(E))


def _in_fields() -> Any:
    """The derived V_n in the beam's own dimensions (Eq. 9 and 15)."""
    return _strength().subs(f_t, _tensile_strength()).subs({A_c: b * z, A_str: b * (l_a * cos + l_b * sin)})


def _gap(derived: Any) -> Any:
    """The code's own strength function, run on symbols, less the derived expression."""
    truss = Truss(z, a, 0)
    truss.z, truss.sin, truss.cos = z, sin, cos
    bars = {"P_horizontal": k * A * f_u, "P_vertical": A_v * f_v, "q_h": A_h * f_h / (b * z)}
    terms = mohr_coulomb.Terms(b=b, d=d, a=a, fc=fc, l_a=l_a, plate=l_b, k=k, f_ct=f_ct, chord=0, **bars)
    return sp.cancel(sp.together(mohr_coulomb.shear(truss, terms) - derived))


def _worst_error(derived: Any) -> float:
    """The solver against the derived V_n, with the geometry of Eq. 3 and 16 solved again by SymPy."""
    errors, l_c = [], sp.Symbol("l_c")
    for beam in SAMPLES:
        lever = beam.d - l_c / 2
        given = {b: beam.b, z: lever, theta: sp.atan(lever / beam.a), l_a: 2 * (beam.h - beam.d), k: 4, fc: beam.fc}
        given |= {l_b: beam.support_plate, f_ct: sp.sqrt(beam.fc) / 2, A: beam.area, f_u: beam.f_u}
        given |= {A_v: beam.rho_v * beam.b * beam.a, A_h: beam.rho_h * beam.b * lever}
        shear = derived.xreplace(given | {f_v: beam.web("f_v"), f_h: beam.web("f_h")})
        root = sp.nsolve(l_c - shear * beam.a / (0.85 * beam.fc * beam.b * lever), l_c, beam.d / 4)
        errors.append(abs(float(mohr_coulomb.hanoon(beam)["V_n"]) / float(shear.subs(l_c, root)) - 1))
    return max(errors)


def _code() -> tuple[Proof, Proof]:
    derived = _in_fields()
    planted = derived.subs(f_u, sp.Rational(101, 100) * f_u)
    gap, error, planted_error = _gap(derived), _worst_error(derived), _worst_error(planted)
    measure = f"Largest relative difference from the solver, on {len(SAMPLES)} beams"
    lines = (("The code, run on symbols, less the derived V_n", gap), (measure, sp.Float(error, 2)))
    caught = _gap(planted) != 0 and planted_error > 1e-9
    return (
        Proof("The numerical code equals the derived expression", lines, gap == 0 and error < 1e-9),
        Proof("A factor of 1.01 planted on f_u fails that check", ((measure, sp.Float(planted_error, 2)),), caught),
    )


def _plain(expression: Any) -> str:
    return f"{expression.lhs} = {expression.rhs}" if isinstance(expression, sp.Equality) else str(expression)


def _escaped(text: str) -> str:
    return text.replace("_", r"\_").replace("²", "$^2$")


@dataclass(frozen=True, repr=False)
class Derivation:
    proofs: tuple[Proof, ...]

    @property
    def holds(self) -> bool:
        return all(proof.holds for proof in self.proofs)

    def _each(self, heading: str, line: str, write: Any, escape: Any = str) -> str:
        return "\n\n".join(
            heading.format(escape(proof.title), "verified" if proof.holds else "FAILED")
            + "".join(line.format(escape(what), write(expression)) for what, expression in proof.lines)
            for proof in self.proofs
        )

    def text(self) -> str:
        return self._each("{}: {}", "\n  {}:  {}", _plain)

    def latex(self) -> str:
        """A fragment, for a document that loads amsmath."""
        return self._each("\\subsection*{{{}: {}}}", "\n{}\n\\[ {} \\]", sp.latex, _escaped)

    def _repr_markdown_(self) -> str:
        return self._each("**{}**: {}\n", "\n- {}: ${}$", sp.latex)

    def __repr__(self) -> str:
        return self.text()


def derive() -> Derivation:
    """Derive Hanoon's equations from their premises, and check the numerical code against them.

    Returns:
        The proofs, as `text()` or `latex()`. `holds` is false if one fails; no error is raised.
    """
    return Derivation(
        (_stress_distribution(), _effectiveness(), _reduced_web(), _bound(), _dimension(), _modulus(), *_code())
    )
