"""A step's formula typeset in HTML, in symbols or with its numbers put in. Formulas are parsed, never run."""

import ast
import re
from collections.abc import Callable, Iterator

from markupsafe import Markup, escape

from stm.base.dimensions import unit_in
from stm.output.sheets.figures import FIGURES, figures_in_full, number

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
    "sigma": "σ",
    "pi": "π",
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
    "fck_ref": "f_ck,ref",
}
_COMPARISONS = {ast.LtE: "≤", ast.GtE: "≥", ast.Lt: "&lt;", ast.Gt: "&gt;", ast.Eq: "="}
_TESTS = {"at_most": "≤", "at_least": "≥", "below": "&lt;", "above": "&gt;"}
_CHOICE, _SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(6)
"""How tightly each kind of expression binds."""


def symbol(name: str) -> Markup:
    """Typeset a quantity's name.

    Args:
        name: Its name in the code, such as "rho_v".

    Returns:
        An italic letter with any subscript, or the name in plain words if it is not a symbol.
    """
    base, _, subscript = _SYMBOLS.get(name, name).partition("_")
    if len(base) > 3 and base not in _GREEK:
        return escape(name.replace("_", " "))
    return Markup("<i>{}</i><sub>{}</sub>" if subscript else "<i>{}</i>").format(_GREEK.get(base, base), subscript)


def prose(text: str) -> Markup:
    """Typeset the symbols in a sentence.

    Args:
        text: A sentence that stm wrote. A user's text is not suitable, since any underscore could become a subscript.

    Returns:
        The escaped sentence, with each symbol such as V_u in italics with its subscript.
    """
    letter = "|".join([r"[^\W\d_]", *_GREEK])
    return Markup(re.sub(rf"\b(?:{letter})_\w+", lambda name: symbol(name[0]), str(escape(text))))


def _is_trigonometric(node: ast.expr) -> bool:
    return ast.unparse(node).startswith(("sin(", "cos(", "tan("))


def _fits_in_line(numerator: ast.expr, denominator: ast.expr) -> bool:
    """Whether a fraction is plain enough to be written with a stroke: it has only products and powers of symbols."""
    parts = (part for side in (numerator, denominator) for part in ast.walk(side))
    return not any(
        isinstance(part, ast.Add | ast.Sub | ast.Div | ast.IfExp)
        or (isinstance(part, ast.Call) and ast.unparse(part.func) != "sized")
        for part in parts
    )


def _is_division(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div)


def _unclipped(value: ast.expr, low: ast.expr, high: ast.expr) -> ast.expr:
    return ast.Call(ast.Name("min"), [ast.Call(ast.Name("max"), [value, low], []), high], [])


def _flattened(function: str, arguments: list[ast.expr]) -> Iterator[ast.expr]:
    """A call's arguments. A minimum of minima is one minimum, and likewise a maximum."""
    for argument in arguments:
        if isinstance(argument, ast.Call) and ast.unparse(argument.func) == "clip":
            argument = _unclipped(*argument.args)
        if function in ("min", "max") and isinstance(argument, ast.Call) and ast.unparse(argument.func) == function:
            yield from _flattened(function, argument.args)
        else:
            yield argument


class _Writer:
    """Writes a formula's syntax tree as HTML. Numbers are multiplied with a cross, and symbols with a space."""

    def __init__(self, write_name: Callable[[str], str], units: str, figures: int) -> None:
        self.figures = figures
        self.write_name = write_name
        self.units = units
        self.in_exponent = False

    def part(self, node: ast.expr, minimum_binding: int = _CHOICE) -> str:
        """The node's HTML, in brackets if it binds less tightly than its place needs."""
        text, binding = self.write(node)
        return text if binding >= minimum_binding else f"({text})"

    def exponent(self, node: ast.expr) -> str:
        self.in_exponent = True
        text = self.part(node)
        self.in_exponent = False
        return f"<sup>{text}</sup>"

    def is_unit_factor(self, node: ast.expr) -> bool:
        """Whether it is a constant such as 1 ksi, which is omitted as a factor when the sheet is in that unit."""
        return isinstance(node, ast.Call) and self.write(node)[0] == "1" and ast.unparse(node.func) == "sized"

    def product(self, left: ast.expr, right: ast.expr) -> tuple[str, int]:
        if self.is_unit_factor(right):
            return self.write(left)
        first = self.part(left, _PRODUCT)
        second = self.part(right, _PRODUCT)
        last_factor = left.right if isinstance(left, ast.BinOp) and isinstance(left.op, ast.Mult) else left
        # Without a cross, "b 2" would be hard to read, and "sin θ b" and "a/b c" could be misread.
        needs_cross = second[0].isdigit() or (_is_trigonometric(last_factor) and not _is_trigonometric(right))
        needs_cross = needs_cross or _is_division(last_factor)
        between = " " if self.write_name is symbol and not needs_cross else " × "
        return first + between + second, _PRODUCT

    def call(self, function: str, arguments: list[ast.expr]) -> tuple[str, int]:
        if function == "sized":
            value, kind = map(ast.literal_eval, arguments)
            size = value / unit_in(kind, self.units)
            return number(size, figures_in_full(size, self.figures)), _ATOM
        if function == "clip":
            return self.write(_unclipped(*arguments))
        parts = [self.part(argument) for argument in _flattened(function, arguments)]
        if function in _TESTS:
            return f"{parts[0]} {_TESTS[function]} {parts[1]}", _SUM
        match function:
            case "sqrt":
                return f'√<span class="root">{parts[0]}</span>', _POWER
            case "abs":
                return f"|{parts[0]}|", _ATOM
            case "sin" | "cos" | "tan":
                return f"{function}&thinsp;{self.part(arguments[0], _ATOM)}", _FRACTION
        return f"{'arctan' if function == 'atan' else function}({', '.join(parts)})", _ATOM

    def write(self, node: ast.expr) -> tuple[str, int]:
        """The node's HTML, and how tightly it binds."""
        match node:
            case ast.Name(id="pi"):
                return "π", _ATOM
            case ast.Name(id=quantity):
                text = str(self.write_name(quantity))
                if text.startswith("−") or "×" in text:
                    return text, _SUM if text.startswith("−") else _PRODUCT
                # A number with its unit needs brackets under a power.
                return text, _FRACTION if "\u00a0" in text else _ATOM
            case ast.Constant(value=int() | float() as value):
                return number(value, figures_in_full(value, self.figures + 2)), _ATOM
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return "−" + self.part(operand, _PRODUCT), _SUM
            case ast.BinOp(left=ast.Call(func=ast.Name(id="sin" | "cos" | "tan" as name), args=[angle]), op=ast.Pow()):
                return f"{name}{self.exponent(node.right)}&thinsp;{self.part(angle, _ATOM)}", _FRACTION
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return self.part(left, _ATOM) + self.exponent(right), _POWER
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                if self.is_unit_factor(right):
                    return self.write(left)
                if self.in_exponent:
                    return f"{self.part(left, _PRODUCT)}/{self.part(right, _POWER)}", _PRODUCT
                if _fits_in_line(left, right):
                    return f"{self.part(left, _PRODUCT)}/{self.part(right, _FRACTION)}", _PRODUCT
                numerator = self.part(left, _SUM)
                denominator = self.part(right, _SUM)
                return f'<span class="over"><span>{numerator}</span><span>{denominator}</span></span>', _FRACTION
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                return self.product(left, right)
            case ast.BinOp(left=left, op=op, right=right):
                sign = "+" if isinstance(op, ast.Add) else "−"
                return f"{self.part(left, _SUM)} {sign} {self.part(right, _PRODUCT)}", _SUM
            case ast.Call(func=ast.Name(id=function), args=arguments):
                return self.call(function, arguments)
            case ast.Compare(
                left=ast.Call(func=ast.Name(id="abs"), args=[ast.BinOp(left=left, op=ast.Sub(), right=right)]),
                ops=[ast.Lt()],
                comparators=[ast.BinOp(left=ast.Constant(value=1e-6))],
            ):
                return f"{self.part(left)} ≈ {self.part(right)}", _SUM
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


def html(formula: str, write_name: Callable[[str], str] = symbol, units: str = "si", figures: int = FIGURES) -> Markup:
    """Typeset a formula.

    Args:
        formula: A step's formula, which is a Python expression.
        write_name: Gives the HTML that stands for each name in it: the symbol, or its value.
        units: "si", "us" (kip, in and ksi) or "psi" (lb, in and psi), for those of its constants that have a unit.
        figures: The significant figures of a constant that was converted to those units.

    Returns:
        The formula as HTML, with built-up fractions and only the brackets that it needs.

    Raises:
        NotImplementedError: The formula uses syntax that has no notation here.
    """
    return Markup(_Writer(write_name, units, figures).part(ast.parse(formula, mode="eval").body))
