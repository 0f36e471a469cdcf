"""The source text of the functions whose steps a calculation sheet prints.

A sheet must show the code that ran, even if stm is edited or upgraded while a notebook or the page is open. So the text
is kept when its module is imported, and it is used only if it compiles to the very code that is running.
"""

import ast
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib.util import decode_source
from types import CodeType, FunctionType, ModuleType
from typing import NamedTuple

from stm.base.errors import StmError

_TEXTS: dict[str, bytes] = {}
"""The contents of each module's file, by the module's name."""
_SEARCHED: set[str] = set()
"""The modules whose imports have been kept too."""


class Source(NamedTuple):
    """A function's source.

    Args:
        statements: Its body, without the docstring.
        lines: The lines of its whole module, to which the statements' line numbers refer.
    """

    statements: list[ast.stmt]
    lines: list[str]


def _keep_module(name: str) -> None:
    spec = getattr(sys.modules.get(name), "__spec__", None)
    if name not in _TEXTS and spec is not None and spec.origin:
        with suppress(OSError):
            # The loader reads from a zip archive too. A test runner's own loader may not read at all.
            if read := getattr(spec.loader, "get_data", None):
                _TEXTS[name] = read(spec.origin)


def keep_source(function: Callable[..., object]) -> None:
    """Keep the text of a function's module, and of those modules of stm that it imports. Call it on import.

    Args:
        function: A function whose steps a sheet may print.
    """
    if function.__module__ in _SEARCHED:
        return
    _SEARCHED.add(function.__module__)
    _keep_module(function.__module__)
    for imported in list(getattr(function, "__globals__", {}).values()):
        if isinstance(imported, FunctionType | ModuleType):
            module = imported.__name__ if isinstance(imported, ModuleType) else imported.__module__
            if module.startswith("stm."):
                _keep_module(module)


def _nested_code(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested_code(constant)


@cache
def _definitions(module: str) -> dict[CodeType, Source]:
    """The source of each function in a module's text, by the code that it compiles to."""
    _keep_module(module)
    try:
        text = decode_source(_TEXTS[module])
        tree = ast.parse(text)
    except (KeyError, SyntaxError, ValueError):
        return {}
    lines = text.split("\n")
    sources = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            first_line = node.decorator_list[0].lineno if node.decorator_list else node.lineno
            sources[node.name, first_line] = Source(node.body[1:] if ast.get_docstring(node) else node.body, lines)
    compiled = _nested_code(compile(tree, module, "exec", dont_inherit=True))
    return {code: sources[place] for code in compiled if (place := (code.co_name, code.co_firstlineno)) in sources}


def source_of(function: FunctionType) -> Source:
    """The source of the code that a function runs.

    Args:
        function: A function that was defined by `def`.

    Returns:
        Its statements, and its module's lines.

    Raises:
        StmError: No text is at hand that compiles to this function.
    """
    source = _definitions(function.__module__).get(function.__code__)
    if source is None:
        raise StmError(
            f"The steps of {function.__module__}.{function.__name__} cannot be shown, because its source file is "
            "missing or is not the code that ran. Restart Python, or install stm again."
        )
    return source
