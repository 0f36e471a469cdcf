"""A calculation sheet's steps, read from the syntax tree of the function that computes them.

In such a function, an assignment that is annotated with a kind is a step, and its comment is the step's note:

    l_a: Length = 2 * (h - d)  # Bottom node depth

A call of a function that is only assignments and a return is written out in place. Any other call, such as a
root-finder's, makes the step state its value without a formula. Only stm's own source is ever read.
"""

import ast
import inspect
import textwrap
from collections.abc import Callable, Iterator, Mapping
from functools import cache, wraps
from typing import Any, NamedTuple, ParamSpec

import numpy as np

from stm.base import maths
from stm.base.maths import Values
from stm.base.quantities import Sized

Arguments = ParamSpec("Arguments")
Function = Callable[..., Any]

_NOTATION: dict[Any, str] = {maths.minimum: "min", maths.maximum: "max", min: "min", max: "max", maths.absolute: "abs"}
_NOTATION |= {maths.clip: "clip", maths.atan: "atan", maths.log: "ln"}
_NOTATION |= {maths.sin: "sin", maths.cos: "cos", maths.tan: "tan"}
_NUMERIC: tuple[type[Any], ...] = (float, np.ndarray, int, np.bool_)
_USUAL_NOTES = {"V_n": "Nominal strength"}


class Step(NamedTuple):
    """One line of a calculation sheet. The formula is a Python expression; a step without one states a value."""

    symbol: str
    kind: str
    formula: str
    note: str = ""


def equations(function: Callable[Arguments, dict[str, Any]]) -> Callable[Arguments, Values]:
    """For a function that ends in `return locals()`: keep the numbers that it found, and drop its arguments."""
    arguments = frozenset(inspect.signature(function).parameters)

    @wraps(function)
    def numbers(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Values:
        found: dict[str, Any] = function(*args, **kwargs)
        return {name: value for name, value in found.items() if name not in arguments and isinstance(value, _NUMERIC)}

    return numbers


def kind_of(annotation: Any) -> str:
    """'length' for `Length`, and so on; empty for any other type."""
    return getattr(annotation, "__metadata__", ("",))[0]


def argument_kinds(function: Function) -> dict[str, str]:
    found = {name: kind_of(each.annotation) for name, each in inspect.signature(function).parameters.items()}
    return {name: kind for name, kind in found.items() if kind}


class _NoFormula(Exception):
    pass


@cache
def _source(function: Function) -> tuple[list[ast.stmt], list[str]]:
    """The statements after the docstring, and the source's lines."""
    text = textwrap.dedent(inspect.getsource(function))
    definition = ast.parse(text).body[0]
    if not isinstance(definition, ast.FunctionDef):
        raise _NoFormula
    return definition.body[1:] if ast.get_docstring(definition) else definition.body, text.split("\n")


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
        self.function, self.known = inspect.unwrap(function), dict(known)

    def outside(self, node: ast.expr) -> Any:
        """The module-level object that a name or a dotted name refers to, or None."""
        if isinstance(node, ast.Attribute):
            return getattr(self.outside(node.value), node.attr, None)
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
        if not inspect.isfunction(callee):
            raise _NoFormula
        named = {keyword.arg: self.formula(keyword.value) for keyword in node.keywords if keyword.arg}
        bound = inspect.signature(callee).bind(*map(self.formula, node.args), **named)
        bound.apply_defaults()
        known = {name: got if isinstance(got, ast.expr) else ast.Constant(got) for name, got in bound.arguments.items()}
        return _Reader(callee, known).returned()

    def returned(self) -> ast.expr:
        """The whole function as one expression."""
        for statement in _source(self.function)[0]:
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
            note = summary(callee)
        return Step(symbol, kind, "" if formula == symbol else formula, note or _USUAL_NOTES.get(symbol, ""))

    def steps(self, symbol: str) -> Iterator[Step]:
        statements, lines = _source(self.function)
        for statement in statements:
            match statement:
                case ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value, annotation=annotation):
                    if kind := kind_of(self.outside(annotation)):
                        yield self.step(name, kind, value, _comment(statement, lines))
                case ast.Return(value=ast.expr() as value) if symbol:
                    kind = kind_of(inspect.signature(self.function).return_annotation)
                    yield self.step(symbol, kind, value, summary(self.function))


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


def summary(function: Function) -> str:
    """The first line of a function's docstring."""
    return (function.__doc__ or "").split("\n")[0].rstrip(".")


@cache
def steps_of(function: Function, symbol: str = "", **fixed: bool | int | str) -> tuple[Step, ...]:
    """A function's steps. With `symbol`, what it returns is the last one. `fixed` arguments settle its branches."""
    return tuple(_Reader(function, {name: ast.Constant(value) for name, value in fixed.items()}).steps(symbol))
