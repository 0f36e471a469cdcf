"""A calculation sheet's steps, read from the syntax tree of the function that computes them.

In such a function, an assignment that is annotated with a kind is a step, and its comment is the step's note:

    l_a: Length = 2 * (h - d)  # Bottom node depth

A call of a function that is only assignments and a return is written out in place. Any other call, such as a
root-finder's, makes the step state its value without a formula. Only stm's own source is ever read.
"""

import ast
import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, wraps
from types import FunctionType
from typing import Any, NamedTuple, ParamSpec, TypeVar

import numpy as np

from stm.base import maths
from stm.base.maths import Values
from stm.base.quantities import Sized
from stm.base.source import keep_source, source_of

Arguments = ParamSpec("Arguments")
Function = Callable[..., object]
Decorated = TypeVar("Decorated", bound=Function)
Constant = bool | int | float | str

EDITION = "edition"
"""The argument that holds a rule's constants, where they differ between editions. A step shows their values."""

_NOTATION: dict[object, str] = {maths.minimum: "min", maths.maximum: "max", min: "min", max: "max"}
_NOTATION |= {maths.absolute: "abs", maths.clip: "clip", maths.atan: "atan", maths.log: "ln"}
_NOTATION |= {maths.sin: "sin", maths.cos: "cos", maths.tan: "tan", maths.floor: "floor"}
_NOTATION |= {test: test.__name__ for test in (maths.at_most, maths.at_least, maths.above, maths.below)}
_NUMERIC = (float, np.ndarray, int, np.bool_)
_USUAL_NOTES = {"V_n": "Nominal strength"}


class Step(NamedTuple):
    """One line of a calculation sheet.

    Args:
        symbol: The name of the value.
        kind: Its kind of quantity, such as "length".
        formula: A Python expression. A step without one only states its value.
        note: What the value is, in words.
    """

    symbol: str
    kind: str
    formula: str
    note: str = ""


@dataclass(frozen=True)
class RuleInEdition:
    """A formula whose argument `edition` is fixed. It has the formula's arguments and steps.

    Args:
        __wrapped__: The formula, under the name by which `inspect` finds it.
        edition: The constants.
    """

    __wrapped__: Callable[..., Any]
    edition: object

    def __call__(self, *args: object, **kwargs: object) -> Any:
        return self.__wrapped__(*args, **kwargs, edition=self.edition)


def equations(function: Callable[Arguments, Values]) -> Callable[Arguments, Values]:
    """Mark a function whose annotated assignments are steps, and which ends in `return locals()`.

    Args:
        function: The function.

    Returns:
        A function that returns only the numbers among those locals, without the arguments.
    """
    keep_source(function)
    arguments = frozenset(inspect.signature(function).parameters)

    @wraps(function)
    def numbers(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Values:
        variables = function(*args, **kwargs).items()
        return {name: value for name, value in variables if name not in arguments and isinstance(value, _NUMERIC)}

    return numbers


def formula(function: Decorated) -> Decorated:
    """Mark a function that returns one value, and whose steps a sheet may print.

    Args:
        function: The function.

    Returns:
        The same function.
    """
    keep_source(function)
    return function


def _kind_of(annotation: object) -> str:
    """'length' for `Length`, and so on; empty for any other type."""
    return getattr(annotation, "__metadata__", ("",))[0]


def argument_kinds(function: Function) -> dict[str, str]:
    """The kind of quantity of each argument that is annotated with one.

    Args:
        function: A formula.

    Returns:
        Such as {"b": "length"}.
    """
    parameters = inspect.signature(function).parameters
    return {name: kind for name, parameter in parameters.items() if (kind := _kind_of(parameter.annotation))}


@cache
def returned_kind(function: Function) -> str:
    """The kind of quantity that a formula returns.

    Args:
        function: A formula.

    Returns:
        Such as "stress".
    """
    return _kind_of(inspect.signature(function).return_annotation)


class _NoFormula(Exception):
    pass


def _is(node: ast.expr, value: float) -> bool:
    return isinstance(node, ast.Constant) and node.value == value


def _call(name: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(ast.Name(name), list(arguments), [])


def _decided(node: ast.expr, *operands: ast.expr) -> ast.expr:
    """A condition on constants alone is replaced by its outcome."""
    if all(isinstance(operand, ast.Constant) for operand in operands):
        return ast.Constant(eval(ast.unparse(node)))
    return node


class _Reader:
    """Turns one function's expressions into formulas. `known` holds what some of its names stand for."""

    def __init__(self, function: Function, known: Mapping[str, ast.expr]) -> None:
        self.function: FunctionType = inspect.unwrap(function)
        self.known = dict(known)
        if EDITION not in known and (parameter := inspect.signature(self.function).parameters.get(EDITION)):
            edition: Any = function.edition if isinstance(function, RuleInEdition) else parameter.default
            self.known[EDITION] = ast.Constant(edition)

    def outside(self, node: ast.expr) -> object:
        """The module-level object or the edition that a name or a dotted name refers to, or None."""
        if isinstance(node, ast.Attribute):
            return getattr(self.outside(node.value), node.attr, None)
        if isinstance(node, ast.Name) and node.id == EDITION:
            return getattr(self.known.get(EDITION), "value", None)
        code = self.function.__code__
        if isinstance(node, ast.Name) and node.id not in (*code.co_varnames, *code.co_cellvars):
            return self.function.__globals__.get(node.id, {"min": min, "max": max}.get(node.id))
        return None

    def formula(self, node: ast.expr) -> ast.expr:
        constant = self.outside(node)
        if isinstance(constant, Sized):
            return _call("sized", ast.Constant(float(constant)), ast.Constant(constant.kind))
        if isinstance(constant, int | float | str):
            return ast.Constant(constant)
        match node:
            case ast.Constant():
                return node
            case ast.Name(id=name):
                return self.known.get(name, node)
            case ast.Attribute(attr="sin" | "cos" | "tan" as name):
                return _call(name, ast.Name("theta"))
            case ast.Attribute(attr=name) | ast.Call(func=ast.Attribute(attr="web"), args=[ast.Constant(str(name))]):
                return ast.Name(name)
            case ast.UnaryOp(op=op, operand=operand):
                inner = self.formula(operand)
                return _decided(ast.UnaryOp(op, inner), inner) if isinstance(op, ast.Not) else ast.UnaryOp(op, inner)
            case ast.BinOp(left=left, op=op, right=right):
                return _arithmetic(self.formula(left), op, self.formula(right))
            case ast.Compare(left=left, ops=[op], comparators=[right]) if not isinstance(op, ast.Is | ast.IsNot):
                sides = self.formula(left), self.formula(right)
                return _decided(ast.Compare(sides[0], [op], [sides[1]]), *sides)
            case ast.BoolOp(op=op, values=values):
                return _logic(op, [self.formula(value) for value in values])
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                return self.choice(test, body, otherwise)
            case ast.Call():
                return self.call(node)
        raise _NoFormula

    def choice(self, test: ast.expr, yes: ast.expr, no: ast.expr) -> ast.expr:
        condition = self.formula(test)
        if isinstance(condition, ast.Constant):
            return self.formula(yes if condition.value else no)
        return ast.IfExp(condition, self.formula(yes), self.formula(no))

    def call(self, node: ast.Call) -> ast.expr:
        callee = self.outside(node.func)
        if callee is maths.where:
            return self.choice(*node.args)
        if callee in _NOTATION:
            return _call(_NOTATION[callee], *map(self.formula, node.args))
        if not inspect.isfunction(callee) or callee.__name__ == "<lambda>":
            raise _NoFormula
        named = {keyword.arg: self.formula(keyword.value) for keyword in node.keywords if keyword.arg}
        bound = inspect.signature(callee).bind(*map(self.formula, node.args), **named)
        bound.apply_defaults()
        known = {
            name: value if isinstance(value, ast.expr) else ast.Constant(value)
            for name, value in bound.arguments.items()
        }
        return _Reader(callee, known).returned()

    def returned(self) -> ast.expr:
        """The whole function as one expression."""
        for statement in source_of(self.function).statements:
            match statement:
                case ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value):
                    self.known[name] = self.formula(value)
                case ast.Return(value=ast.expr() as value):
                    return self.formula(value)
                case _:
                    break
        raise _NoFormula

    def step(self, symbol: str, kind: str, value: ast.expr, note: str) -> Step:
        try:
            formula = ast.unparse(self.formula(value))
        except _NoFormula:
            formula = ""
        callee = self.outside(value.func) if isinstance(value, ast.Call) else None
        if not note and callee and callee not in (*_NOTATION, maths.where) and symbol != "V_n":
            note = _summary(callee)
        return Step(symbol, kind, "" if formula == symbol else formula, note or _USUAL_NOTES.get(symbol, ""))

    def steps(self, symbol: str) -> Iterator[Step]:
        statements, lines = source_of(self.function)
        for statement in statements:
            match statement:
                case ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value, annotation=annotation):
                    if kind := _kind_of(self.outside(annotation)):
                        yield self.step(name, kind, value, _comment(statement, lines))
                case ast.Return(value=ast.expr() as value) if symbol:
                    yield self.step(symbol, returned_kind(self.function), value, _summary(self.function))


def _arithmetic(left: ast.expr, op: ast.operator, right: ast.expr) -> ast.expr:
    if isinstance(op, ast.BitAnd | ast.BitOr):
        return _logic(ast.And() if isinstance(op, ast.BitAnd) else ast.Or(), [left, right])
    if isinstance(op, ast.Pow) and _is(right, 0.5):
        return _call("sqrt", left)
    if (isinstance(op, ast.Mult | ast.Div) and _is(right, 1)) or (isinstance(op, ast.Add) and _is(right, 0)):
        return left
    return right if isinstance(op, ast.Mult) and _is(left, 1) else ast.BinOp(left, op, right)


def _logic(op: ast.boolop, parts: list[ast.expr]) -> ast.expr:
    settles = isinstance(op, ast.Or)
    if any(isinstance(part, ast.Constant) and bool(part.value) == settles for part in parts):
        return ast.Constant(settles)
    open_parts = [part for part in parts if not isinstance(part, ast.Constant)] or [ast.Constant(not settles)]
    return ast.BoolOp(op, open_parts) if len(open_parts) > 1 else open_parts[0]


def _comment(statement: ast.stmt, lines: list[str]) -> str:
    """The comment at the statement's end, or else on the line above it."""
    after = lines[(statement.end_lineno or statement.lineno) - 1].partition("  # ")[2]
    above = lines[statement.lineno - 2].strip()
    return after or (above[2:] if above.startswith("# ") else "")


def _summary(function: object) -> str:
    """The first line of a function's docstring."""
    return (function.__doc__ or "").split("\n")[0].rstrip(".")


def _reader(function: Function, fixed: Mapping[str, Constant]) -> _Reader:
    return _Reader(function, {name: ast.Constant(value) for name, value in fixed.items()})


@cache
def steps_of(function: Function, symbol: str = "", **fixed: Constant) -> tuple[Step, ...]:
    """A function's steps.

    Args:
        function: A formula, or a function marked with `equations`.
        symbol: If it is given, what the function returns is the last step, under this symbol.
        **fixed: Arguments that are known, and that settle the function's branches.

    Returns:
        The steps, in order.

    Raises:
        StmError: The source of the code that ran is not at hand.
    """
    return tuple(_reader(function, fixed).steps(symbol))


def single_step(function: Function, symbol: str, note: str = "", **fixed: Constant) -> Step:
    """A whole formula as one step, with its intermediate values written out in place.

    Args:
        function: A formula that is only assignments and a return.
        symbol: The name of its value.
        note: Default: the first line of the function's docstring.
        **fixed: Arguments that are known, and that settle the function's branches.

    Returns:
        The step.

    Raises:
        StmError: The source of the code that ran is not at hand.
    """
    expression = ast.unparse(_reader(function, fixed).returned())
    return Step(symbol, returned_kind(function), expression, note or _summary(function))
