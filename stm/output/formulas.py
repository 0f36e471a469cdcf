"""A step's formula as HTML, in symbols or with its numbers put in. Formulas are parsed, never run."""

import ast
import math
import re
from collections.abc import Callable

from markupsafe import Markup, escape

from stm.base.quantities import unit

_GREEK = {
    "beta": "β",
    "gamma": "γ",
    "epsilon": "ε",
    "theta": "θ",
    "lambda": "λ",
    "nu": "ν",
    "rho": "ρ",
    "tau": "τ",
    "phi": "φ",
}
_SYMBOLS = {
    "fc": "f_c",
    "area": "A",
    "support_plate": "l_support",
    "load_plate": "l_load",
    "load_share": "l_share",
    "tie_strain": "epsilon_tie",
    "a_d": "a/d",
}
_OPERATORS = {ast.Add: (" + ", 2), ast.Sub: (" − ", 2), ast.Mult: (" × ", 3), ast.Div: (" / ", 3)}
_COMPARISONS = {ast.LtE: " ≤ ", ast.GtE: " ≥ ", ast.Lt: " &lt; ", ast.Gt: " &gt; "}
_ATOM = 6


def symbol(name: str) -> Markup:
    base, _, index = _SYMBOLS.get(name, name).partition("_")
    if len(base) > 3 and base not in _GREEK:
        return escape(name.replace("_", " "))
    return Markup("<i>{}</i><sub>{}</sub>" if index else "<i>{}</i>").format(_GREEK.get(base, base), index)


def number(value: float) -> str:
    """Five significant figures or more, without an exponent, and with large numbers in groups of three."""
    if value == 0:
        return "0"
    text = f"{value:.{max(0, 4 - math.floor(math.log10(abs(value))))}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return (re.sub(r"\B(?=(\d{3})+$)", "\u202f", text) if abs(value) >= 1e4 else text).replace("-", "−")


def _write(node: ast.expr, name: Callable[[str], str], units: str) -> tuple[str, int]:
    """The node's HTML, and how tightly it binds."""

    def part(child: ast.expr, least: int = 0) -> str:
        text, binding = _write(child, name, units)
        return text if binding >= least else f"({text})"

    match node:
        case ast.Name(id=quantity):
            text = name(quantity)
            return text, 1 if text.startswith("−") else _ATOM
        case ast.Constant(value=int() | float() as value):
            return number(value), _ATOM
        case ast.Call(func=ast.Name(id="sized"), args=[ast.Constant(float(value)), ast.Constant(str(kind))]):
            return number(value / unit(kind, units).size), _ATOM
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return "−" + part(operand, 3), 2
        case ast.BinOp(
            left=ast.Call(func=ast.Name(id="sin" | "cos" | "tan" as function), args=[angle]), op=ast.Pow(), right=right
        ):
            return f"{function}<sup>{part(right)}</sup>({part(angle)})", 5
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            return f"{part(left, _ATOM)}<sup>{part(right).replace(' / ', '/')}</sup>", 5
        case ast.BinOp(left=left, op=op, right=right):
            sign, binding = _OPERATORS[type(op)]
            after_division = isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div) and binding == 3
            return part(left, binding + after_division) + sign + part(right, binding + 1), binding
        case ast.Call(func=ast.Name(id=function), args=arguments):
            return f"{'√' if function == 'sqrt' else function}({', '.join(map(part, arguments))})", _ATOM
        case ast.Compare(left=left, ops=[comparison], comparators=[right]):
            return part(left) + _COMPARISONS[type(comparison)] + part(right), 1
        case ast.IfExp(test=test, body=body, orelse=otherwise):
            condition = f"{part(test)} = 1" if isinstance(test, ast.Name) else part(test)
            return f"{part(body, 1)} <b>if</b> {condition}, <b>else</b> {part(otherwise)}", 0
    raise NotImplementedError(ast.unparse(node))


def html(formula: str, name: Callable[[str], str] = symbol, units: str = "si") -> Markup:
    """`name` gives the HTML that stands for each quantity."""
    return Markup(_write(ast.parse(formula, mode="eval").body, lambda quantity: str(name(quantity)), units)[0])
