"""Dimensional analysis: whether a step's formula holds in any consistent units, or only in N, mm and MPa."""

import ast
from collections.abc import Mapping

from stm.base.quantities import INCH, KSI, Sized
from stm.base.steps import Step

Dimension = tuple[float, float]
"""The powers of force and of length."""

_DIMENSIONLESS = (0.0, 0.0)
_OF_KIND = {"length": (0.0, 1.0), "area": (0.0, 2.0), "force": (1.0, 0.0), "stress": (1.0, -2.0)}
_OF_KIND |= {"modulus": _OF_KIND["stress"], "crack width": _OF_KIND["length"], "crack index": (1.0, -1.0)}
_OF_KIND["moment"] = (1.0, 1.0)
# These are the kinds of empirical factors, such as the 10 of 10 √fc b d.
_OF_KIND |= {"root stress": (0.5, -1.0), "per root stress": (-0.5, 1.0), "per stress": (-1.0, 2.0)}
_OF_KIND["root line load"] = (0.5, -0.5)
_SYSTEMS = {"si": (1.0, 1.0), "us": (KSI, INCH), "psi": (KSI / 1000, INCH)}
"""The units of stress and of length in each system of consistent units, in MPa and mm."""


def unit_in(kind: str, system: str) -> float:
    """The size of a kind's unit in a system of consistent units.

    Args:
        kind: The kind of quantity, such as "moment".
        system: "si" for N, mm and MPa; "us" for kip, in and ksi; or "psi" for lb, in and psi.

    Returns:
        One of that unit, in N, mm and MPa. It is 1 for a kind that has no dimension.
    """
    force_power, length_power = _OF_KIND.get(kind, _DIMENSIONLESS)
    stress, length = _SYSTEMS[system]
    return stress**force_power * length ** (length_power + 2 * force_power)


def inch_pound(value: float, kind: str) -> Sized:
    """Convert a constant of an inch-pound formula.

    Args:
        value: In lb, in and psi.
        kind: Its kind, such as "root stress" for a factor on √fc.

    Returns:
        The constant in N, mm and MPa.
    """
    # A stress goes through ksi, so that 60 000 psi is the very number that a file's 60 ksi gives.
    return Sized.of(value / 1000 * KSI if kind == "stress" else value * unit_in(kind, "psi"), kind)


class _Inhomogeneous(Exception):
    """A formula combines terms whose dimensions do not match."""


def _dimension(node: ast.expr, kinds: Mapping[str, str]) -> Dimension:
    """The dimension of an expression. A condition is dimensionless, but its two sides must match."""

    def common(*parts: ast.expr) -> Dimension:
        """The dimension that all the parts share. A literal zero matches any dimension."""
        counted = [part for part in parts if not (isinstance(part, ast.Constant) and part.value == 0)]
        dimensions = {_dimension(part, kinds) for part in counted}
        if len(dimensions) > 1:
            raise _Inhomogeneous
        return dimensions.pop() if dimensions else _DIMENSIONLESS

    def raised(base: ast.expr, power: float) -> Dimension:
        force, length = _dimension(base, kinds)
        return round(force * power, 9), round(length * power, 9)

    match node:
        case ast.Name(id=name):
            return _OF_KIND.get(kinds[name], _DIMENSIONLESS)
        case ast.Call(func=ast.Name(id="sized"), args=[_, ast.Constant(str(kind))]):
            return _OF_KIND[kind]
        case ast.Call(func=ast.Name(id="sqrt"), args=[base]):
            return raised(base, 0.5)
        case ast.Call(func=ast.Name(id="min" | "max" | "clip" | "abs"), args=arguments):
            return common(*arguments)
        case ast.Call(func=ast.Name(id="at_most" | "at_least" | "above" | "below"), args=arguments):
            common(*arguments)
        case ast.Call(args=arguments):
            return common(ast.Constant(1), *arguments)
        case ast.BinOp(left=base, op=ast.Pow(), right=power) if _dimension(base, kinds) != _DIMENSIONLESS:
            if any(isinstance(part, ast.Name) for part in ast.walk(power)):
                raise _Inhomogeneous
            return raised(base, eval(ast.unparse(power)))
        case ast.BinOp(left=left, op=ast.Mult() | ast.Div() as op, right=right):
            first = _dimension(left, kinds)
            second = raised(right, 1 if isinstance(op, ast.Mult) else -1)
            return first[0] + second[0], first[1] + second[1]
        case ast.BinOp(left=left, right=right):
            return common(left, right)
        case ast.UnaryOp(operand=operand):
            return _dimension(operand, kinds)
        case ast.Compare(left=left, comparators=[right]):
            common(left, right)
        case ast.BoolOp(values=values):
            common(*values)
        case ast.IfExp(test=test, body=body, orelse=otherwise):
            _dimension(test, kinds)
            return common(body, otherwise)
    return _DIMENSIONLESS


def needs_si(step: Step, kinds: Mapping[str, str]) -> bool:
    """Whether a step's formula holds only in N, mm and MPa, as an empirical one with sqrt(fc) does.

    Args:
        step: A step that has a formula.
        kinds: The kind, such as 'length', of every name in the formula.

    Returns:
        True if the formula mixes dimensions, or if its dimension is not that of the step's kind.
    """
    try:
        dimension = _dimension(ast.parse(step.formula, mode="eval").body, kinds)
    except _Inhomogeneous:
        return True
    return dimension != _OF_KIND.get(step.kind, _DIMENSIONLESS)


def _one_si_unit(kind: str) -> str:
    return f"sized(1.0, {kind!r})"


class _AsPureNumbers(ast.NodeTransformer):
    """Divides each quantity of a formula by its SI unit."""

    def __init__(self, kinds: Mapping[str, str]) -> None:
        self.kinds = kinds

    def visit_Name(self, node: ast.Name) -> ast.expr:
        kind = self.kinds.get(node.id, "")
        return ast.parse(f"{node.id} / {_one_si_unit(kind)}", mode="eval").body if kind in _OF_KIND else node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        return node.args[0] if ast.unparse(node.func) == "sized" else self.generic_visit(node)


def with_conversions(step: Step, kinds: Mapping[str, str]) -> str:
    """Write the conversions of units into a formula that holds only in N, mm and MPa.

    Args:
        step: A step that has a formula.
        kinds: The kind of every name in the formula.

    Returns:
        A formula that holds in any consistent units.
    """
    formula = ast.unparse(_AsPureNumbers(kinds).visit(ast.parse(step.formula, mode="eval")))
    return f"{_one_si_unit(step.kind)} * ({formula})" if step.kind in _OF_KIND else formula
