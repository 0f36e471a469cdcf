"""Hanoon's model derived from its premises with SymPy, and compared with the numerical code.

Each proof solves or integrates its premises, and only then compares the outcome with the paper's printed form.
"""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from stm.beam import Beam
from stm.geometry import Truss
from stm.models import mohr_coulomb

V, T, F_c, f_1, f_2, nu, epsilon = sp.symbols("V_n T F_c f_1 f_2 nu epsilon", real=True)
k, A_c, A_str, f_t, fc, f_ct, E, f_u = sp.symbols("k A_c A_str f_t f_c f_ct E f_u", positive=True)
A, A_v, f_v, A_h, f_h, A_w, f_w = sp.symbols("A A_v f_v A_h f_h A_w f_w", positive=True)
b, d, d_w, z, a, l_a, l_b, theta, theta_w = sp.symbols("b d d_w z a l_a l_b theta theta_w", positive=True)
epsilon_lim = sp.Symbol("epsilon_lim", positive=True)
sin = sp.sin(theta)
cos = sp.cos(theta)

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
    """One claim about the model, with its working.

    Args:
        title: The claim.
        lines: The working: a caption and a SymPy expression or equation for each line.
        holds: Whether SymPy verified the claim.
    """

    title: str
    lines: tuple[tuple[str, sp.Basic], ...]
    holds: bool


def _same(one: sp.Expr, other: sp.Expr) -> bool:
    return bool(sp.simplify(one - other) == 0)


def _solve_premises(unknowns: list[sp.Symbol], *further_equations: sp.Eq) -> dict[sp.Symbol, sp.Expr]:
    equations = [*(equation for _, equation in PREMISES), *further_equations]
    return sp.solve(equations, unknowns, dict=True, simplify=False)[0]


def _strength() -> sp.Expr:
    return _solve_premises([V, T, F_c, f_1, f_2])[V]


def _end_factors() -> tuple[sp.Expr, sp.Expr, tuple[sp.Eq, sp.Eq]]:
    """The stress at each end of the strut over its mean, under one force across it at the depth d_w."""
    k_1, k_2, s, P = sp.symbols("k_1 k_2 s P")
    length = z / sin
    stress = P / (b * length) * (k_2 + (k_1 - k_2) * s / length)
    force = sp.Eq(sp.Integral(b * stress, (s, 0, length)), P)
    moment = sp.Eq(sp.Integral(b * stress * s, (s, 0, length)), P * d_w / sin)
    factors = sp.solve([force.doit(), moment.doit()], [k_1, k_2])
    return sp.expand(factors[k_1]), sp.expand(factors[k_2]), (force, moment)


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
    definition = sp.Eq(f_2, nu * fc)
    hooke = sp.Eq(T, E * A * epsilon)
    equilibrium, _, compression, tension, criterion = (equation for _, equation in PREMISES)
    by_tie = sp.expand(sp.solve([tension, criterion, definition], [nu, f_1, f_2])[nu])
    by_strain = sp.expand(sp.solve([tension, criterion, definition, hooke], [nu, f_1, f_2, T])[nu])
    shear = sp.solve([equilibrium, compression, definition], [V, F_c, f_2])[V]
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


def _web_terms() -> tuple[sp.Expr, sp.Expr]:
    """The terms of the vertical and the horizontal web bars, each distributed uniformly over the depth."""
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
    margin = sp.factor(crushing - _strength())
    acute = dict(zip((sin, cos), sp.symbols("s c", positive=True), strict=True))
    lines = (("Positive for an acute angle", sp.Eq(crushing - V, margin)),)
    return Proof("Eq. 10: V_n stays below the strut's crushing strength", lines, bool(margin.subs(acute).is_positive))


def _tensile_strength(tie_stress: sp.Expr = f_u) -> sp.Expr:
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
    hooke = sp.Eq(T, E * A * epsilon)
    at_rupture = sp.Eq(E * rupture, f_u)
    solution = _solve_premises([V, T, F_c, f_1, f_2, epsilon, rupture], hooke, at_rupture)
    strength = solution[V].subs(f_t, _tensile_strength(E * solution[rupture]))
    slope = sp.simplify(sp.diff(strength, E))
    lines = (
        ("An elastic tie", hooke),
        ("Its rupture strain", at_rupture),
        ("The strain depends on E", sp.Eq(epsilon, sp.factor(solution[epsilon]))),
        ("The strength does not", sp.Eq(sp.Derivative(sp.Function("V_n")(E), E), slope)),
    )
    return Proof("E cancels out", lines, slope == 0 and solution[epsilon].has(E))


def _in_fields(tie_stress: sp.Expr = f_u) -> sp.Expr:
    """The derived V_n in the beam's own dimensions (Eq. 9 and 15)."""
    return _strength().subs(f_t, _tensile_strength(tie_stress)).subs({A_c: b * z, A_str: b * (l_a * cos + l_b * sin)})


def _difference_from_code(derived: sp.Expr) -> sp.Expr:
    """The code's own strength function, run on symbols, less the derived expression."""
    truss = Truss(z, a, 0)
    truss.z = z
    truss.sin = sin
    truss.cos = cos
    bars = {"P_horizontal": k * A * f_u, "P_vertical": A_v * f_v, "q_h": A_h * f_h / (b * z)}
    terms = mohr_coulomb.Terms(b=b, d=d, a=a, fc=fc, l_a=l_a, plate=l_b, k=k, f_ct=f_ct, chord=0, **bars)
    return sp.cancel(sp.together(mohr_coulomb.shear(truss, terms) - derived))


def _solver_error(derived: sp.Expr, beam: Beam, strain_limit: float | None = None) -> float:
    """The solver's relative difference from the derived V_n. SymPy solves the geometry of Eq. 3 and 16 afresh."""
    l_c = sp.Symbol("l_c")
    width, height, depth, shear_span = map(sp.Float, (beam.b, beam.h, beam.d, beam.a))
    lever_arm = depth - l_c / 2
    inputs = {
        b: width,
        z: lever_arm,
        theta: sp.atan(lever_arm / shear_span),
        l_a: 2 * (height - depth),
        l_b: beam.support_plate,
        k: 4,
        fc: beam.fc,
        f_ct: sp.sqrt(beam.fc) / 2,
        A: beam.area,
        f_u: beam.f_u,
        A_v: beam.rho_v * width * shear_span,
        A_h: beam.rho_h * width * lever_arm,
        f_v: beam.web("f_v"),
        f_h: beam.web("f_h"),
    }
    if strain_limit is not None:
        inputs |= {E: beam.E, epsilon_lim: strain_limit}
    shear = derived.xreplace(inputs)
    root = sp.nsolve(l_c - shear * shear_span / (0.85 * inputs[fc] * width * lever_arm), l_c, depth / 4)
    return abs(float(mohr_coulomb.hanoon(beam, strain_limit=strain_limit)["V_n"]) / float(shear.subs(l_c, root)) - 1)


def _code() -> tuple[Proof, Proof]:
    """Compare the numerical code with the derivation, and show that this comparison would notice a 1 % error."""
    derived = _in_fields()
    planted = derived.subs(f_u, sp.Rational(101, 100) * f_u)
    difference = _difference_from_code(derived)
    error = max(_solver_error(derived, beam) for beam in SAMPLES)
    planted_error = max(_solver_error(planted, beam) for beam in SAMPLES)
    measure = f"Maximum relative difference from the solver, on {len(SAMPLES)} beams"
    lines = (("The code, run on symbols, less the derived V_n", difference), (measure, sp.Float(error, 2)))
    caught = _difference_from_code(planted) != 0 and planted_error > 1e-9
    return (
        Proof("The numerical code equals the derived expression", lines, difference == 0 and error < 1e-9),
        Proof("A factor of 1.01 planted on f_u fails that check", ((measure, sp.Float(planted_error, 2)),), caught),
    )


def _limited_stress() -> sp.Expr:
    """The stress of an elastic tie whose strain stops at the limit, or at rupture if that comes first."""
    tie_strain = sp.Min(epsilon_lim, sp.solve(sp.Eq(E * epsilon, f_u), epsilon)[0])
    return sp.piecewise_fold(E * tie_strain.rewrite(sp.Piecewise))


def _strain_limit() -> Proof:
    """On each side of the limit, compare the variant's strength with the published one for the same truss."""
    excess = sp.Symbol("Delta", positive=True)
    stress = _limited_stress()
    before_rupture = {f_u: epsilon_lim * E + excess}
    after_rupture = {epsilon_lim: f_u / E + excess}
    stress_before, stress_after = (sp.simplify(stress.subs(side)) for side in (before_rupture, after_rupture))
    acute = dict(zip((sin, cos), sp.symbols("s c", positive=True), strict=True))
    f_tie = sp.Symbol("f_tie", positive=True)
    by_f_t = sp.factor(sp.diff(_strength(), f_t))
    by_tie = sp.diff(_tensile_strength(f_tie), f_tie)
    lines = (
        ("The tie's stress in Eq. 9, in place of f_u", sp.Eq(f_tie, stress)),
        ("If the limit comes first", sp.Eq(f_tie, stress_before)),
        ("If rupture comes first, as published", sp.Eq(f_tie, stress_after)),
        ("Positive for an acute angle", sp.Eq(sp.Derivative(sp.Function("f_t")(f_tie), f_tie), by_tie)),
        ("Likewise", sp.Eq(sp.Derivative(sp.Function("V_n")(f_t), f_t), by_f_t)),
    )
    rises = all(slope.subs(acute).is_positive for slope in (by_tie, by_f_t))
    holds = rises and _same(stress_before, epsilon_lim * E) and _same(stress_after, f_u)
    title = "Our variant, not the paper's: on a given truss, a strain limit brings in E and never raises V_n"
    return Proof(title, lines, holds)


def _strain_limit_in_code() -> Proof:
    """Compare the solver with the derived variant on both sides of the limit, and with a 1 % error in that limit."""
    derived = _in_fields(_limited_stress())
    planted = derived.subs(epsilon_lim, sp.Rational(101, 100) * epsilon_lim)
    limit = mohr_coulomb.ACI_STRAIN_LIMIT
    limited = SAMPLES[1].replace(E=120_000)
    ruptured = SAMPLES[0].replace(E=200_000)
    error = max(_solver_error(derived, beam, limit) for beam in (limited, ruptured))
    planted_error = _solver_error(planted, limited, limit)
    lines = (
        ("Maximum relative difference from the solver, on a beam each side of the limit", sp.Float(error, 2)),
        ("With a factor of 1.01 planted on the limit", sp.Float(planted_error, 2)),
    )
    return Proof("The numerical code equals the derived variant", lines, error < 1e-9 < planted_error)


def _plain(expression: sp.Basic) -> str:
    return f"{expression.lhs} = {expression.rhs}" if isinstance(expression, sp.Equality) else str(expression)


def _escaped(text: str) -> str:
    return text.replace("_", r"\_").replace("²", "$^2$")


@dataclass(frozen=True, repr=False)
class Derivation:
    """The proofs that `derive` makes. A notebook shows them typeset.

    Args:
        proofs: The proofs, from the paper's equations to the check of the numerical code.
    """

    proofs: tuple[Proof, ...]

    @property
    def holds(self) -> bool:
        """Whether every proof was verified."""
        return all(proof.holds for proof in self.proofs)

    def _format(
        self, heading: str, line: str, write: Callable[[sp.Basic], str], escape: Callable[[str], str] = str
    ) -> str:
        """`heading` has placeholders for a title and an outcome, and `line` for a caption and an expression."""
        return "\n\n".join(
            heading.format(escape(proof.title), "verified" if proof.holds else "FAILED")
            + "".join(line.format(escape(caption), write(expression)) for caption, expression in proof.lines)
            for proof in self.proofs
        )

    def text(self) -> str:
        """The proofs as plain text."""
        return self._format("{}: {}", "\n  {}:  {}", _plain)

    def latex(self) -> str:
        """The proofs as a LaTeX fragment, for a document that loads amsmath."""
        return self._format("\\subsection*{{{}: {}}}", "\n{}\n\\[ {} \\]", sp.latex, _escaped)

    def _repr_markdown_(self) -> str:
        return self._format("**{}**: {}\n", "\n- {}: ${}$", sp.latex)

    def __repr__(self) -> str:
        return self.text()


def derive() -> Derivation:
    """Derive Hanoon's equations and our variant with a strain limit, and check the numerical code against them.

    Returns:
        The proofs, as `text()` or `latex()`. `holds` is false if one fails; no error is raised.
    """
    published = (_stress_distribution(), _effectiveness(), _reduced_web(), _bound(), _dimension(), _modulus(), *_code())
    return Derivation((*published, _strain_limit(), _strain_limit_in_code()))
