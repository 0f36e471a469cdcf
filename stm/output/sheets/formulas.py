"""A step's formula typeset in HTML, in symbols or with its numbers put in. Formulas are parsed, never run."""

import ast
import math
import re
from collections.abc import Callable, Iterator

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
    "alpha": "α",
    "psi": "ψ",
    "eta": "η",
}
_SYMBOLS = {
    "fc": "f_c",
    "area": "A",
    "support_plate": "l_support",
    "load_plate": "l_load",
    "load_share": "l_share",
    "tie_strain": "epsilon_tie",
    "a_d": "a/d",
    "spacing_v": "s_v",
    "spacing_h": "s_h",
}
_COMPARISONS = {ast.LtE: "≤", ast.GtE: "≥", ast.Lt: "&lt;", ast.Gt: "&gt;", ast.Eq: "="}
_CHOICE, _SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(6)
"""How tightly each kind of expression binds."""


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


def prose(text: str) -> Markup:
    """Our own sentence, with its symbols' subscripts set."""
    return Markup(re.sub(r"\b([^\W\d_])_(\w+)", r"<i>\1</i><sub>\2</sub>", str(escape(text))))


def _is_trigonometric(node: ast.expr) -> bool:
    return ast.unparse(node).startswith(("sin(", "cos(", "tan("))


class _Writer:
    """`name` gives the HTML that stands for each quantity. Numbers are joined by a cross, and symbols by a space."""

    def __init__(self, name: Callable[[str], str], units: str) -> None:
        self.name, self.units, self.raised = name, units, False

    def part(self, node: ast.expr, least: int = _CHOICE) -> str:
        text, binding = self.write(node)
        return text if binding >= least else f"({text})"

    def exponent(self, node: ast.expr) -> str:
        self.raised = True
        text = self.part(node)
        self.raised = False
        return f"<sup>{text}</sup>"

    def is_one(self, node: ast.expr) -> bool:
        """A unit's own size, such as 1 ksi, is no factor when the sheet is in that unit."""
        return isinstance(node, ast.Call) and self.write(node)[0] == "1" and ast.unparse(node.func) == "sized"

    def product(self, left: ast.expr, right: ast.expr) -> tuple[str, int]:
        if self.is_one(right):
            return self.write(left)
        first, second = self.part(left, _PRODUCT), self.part(right, _PRODUCT)
        last = left.right if isinstance(left, ast.BinOp) and isinstance(left.op, ast.Mult) else left
        run_on = second[0].isdigit() or (_is_trigonometric(last) and not _is_trigonometric(right))
        between = " " if self.name is symbol and not run_on else " × "
        return first + between + second, _PRODUCT

    def call(self, function: str, arguments: list[ast.expr]) -> tuple[str, int]:
        if function == "sized":
            value, kind = map(ast.literal_eval, arguments)
            return number(value / unit(kind, self.units).size), _ATOM
        parts = [self.part(argument) for argument in arguments]
        match function:
            case "sqrt":
                return f'√<span class="root">{parts[0]}</span>', _POWER
            case "clip":
                return f"min(max({parts[0]}, {parts[1]}), {parts[2]})", _ATOM
            case "abs":
                return f"|{parts[0]}|", _ATOM
            case "sin" | "cos" | "tan":
                return f"{function}&thinsp;{self.part(arguments[0], _ATOM)}", _FRACTION
        return f"{'arctan' if function == 'atan' else function}({', '.join(parts)})", _ATOM

    def write(self, node: ast.expr) -> tuple[str, int]:
        """The node's HTML, and how tightly it binds."""
        match node:
            case ast.Name(id=quantity):
                text = str(self.name(quantity))
                return text, _SUM if text.startswith("−") else _ATOM
            case ast.Constant(value=int() | float() as value):
                return number(value), _ATOM
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return "−" + self.part(operand, _PRODUCT), _SUM
            case ast.BinOp(left=ast.Call(func=ast.Name(id="sin" | "cos" | "tan" as name), args=[angle]), op=ast.Pow()):
                return f"{name}{self.exponent(node.right)}&thinsp;{self.part(angle, _ATOM)}", _FRACTION
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return self.part(left, _ATOM) + self.exponent(right), _POWER
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                if self.raised:
                    return f"{self.part(left, _PRODUCT)}/{self.part(right, _POWER)}", _PRODUCT
                above, below = self.part(left, _SUM), self.part(right, _SUM)
                return f'<span class="over"><span>{above}</span><span>{below}</span></span>', _FRACTION
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                return self.product(left, right)
            case ast.BinOp(left=left, op=op, right=right):
                sign = "+" if isinstance(op, ast.Add) else "−"
                return f"{self.part(left, _SUM)} {sign} {self.part(right, _PRODUCT)}", _SUM
            case ast.Call(func=ast.Name(id=function), args=arguments):
                return self.call(function, arguments)
            case ast.Compare(left=left, ops=[comparison], comparators=[right]):
                return f"{self.part(left)} {_COMPARISONS[type(comparison)]} {self.part(right)}", _SUM
            case ast.BoolOp(op=op, values=values):
                return (" and " if isinstance(op, ast.And) else " or ").join(map(self.part, values)), _SUM
            case ast.IfExp():
                return f'<span class="cases">{"".join(self.cases(node))}</span>', _FRACTION
        raise NotImplementedError(ast.unparse(node))

    def cases(self, node: ast.expr) -> Iterator[str]:
        while isinstance(node, ast.IfExp):
            condition = f"{self.part(node.test)} = 1" if isinstance(node.test, ast.Name) else self.part(node.test)
            yield f"<span>{self.part(node.body)}&emsp;if {condition} </span>"
            node = node.orelse
        yield f"<span>{self.part(node)}&emsp;otherwise</span>"


def html(formula: str, name: Callable[[str], str] = symbol, units: str = "si") -> Markup:
    """`name` gives the HTML that stands for each quantity, and `units` those of the formula's constants."""
    return Markup(_Writer(name, units).part(ast.parse(formula, mode="eval").body))
