"""The rules of style in docs/development.md, held over every module of the package."""

import ast
import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "stm"
MODULES = sorted(PACKAGE.rglob("*.py"))
VAGUE_NAMES = {"found", "given", "each", "own", "got", "room", "trespass", "distrust", "sure", "blur", "mend"}
FUNCTIONS = ast.FunctionDef | ast.AsyncFunctionDef


def public_definitions(body):
    """A method that overrides one of the same module has that one's docstring, and is left out."""
    methods = {}
    for node in body:
        if isinstance(node, FUNCTIONS | ast.ClassDef) and not node.name.startswith("_"):
            yield node
            if isinstance(node, ast.ClassDef) and "Protocol" not in map(ast.unparse, node.bases):
                methods[node.name] = list(public_definitions(node.body))
                inherited = {method.name for base in node.bases for method in methods.get(ast.unparse(base), ())}
                yield from (method for method in methods[node.name] if method.name not in inherited)


def statements_of(function):
    """The function's nodes, without those of the functions that it defines."""
    pending = list(function.body)
    while pending:
        node = pending.pop()
        yield node
        if not isinstance(node, FUNCTIONS | ast.Lambda):
            pending.extend(ast.iter_child_nodes(node))


def is_command(node):
    return isinstance(node, FUNCTIONS) and "Annotated" in ast.unparse(node.args)


def docstring_faults(tree):
    for node in public_definitions(tree.body):
        decorators = " ".join(ast.unparse(decorator) for decorator in node.decorator_list)
        # A command's help describes its options, and `sectional` writes a formula's docstring from its citation.
        if re.search(r"overload|\.setter|sectional\(", decorators) or is_command(node):
            continue
        docstring = ast.get_docstring(node)
        if not docstring:
            yield f"line {node.lineno}: {node.name} has no docstring"
        if not docstring or isinstance(node, ast.ClassDef) or "property" in decorators:
            continue
        arguments = [*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs]
        for argument in arguments:
            if argument.arg not in ("self", "cls") and not re.search(rf"\b{argument.arg}(, \w+)*:", docstring):
                yield f"line {node.lineno}: {node.name} does not describe {argument.arg}"
        returns = node.returns is not None and ast.unparse(node.returns) not in ("None", "NoReturn")
        if returns and "Args:" in docstring and "Returns:" not in docstring and "Yields:" not in docstring:
            yield f"line {node.lineno}: {node.name} does not say what it returns"
        raised = [part for part in statements_of(node) if isinstance(part, ast.Raise) and part.exc is not None]
        if raised and "Raises:" not in docstring:
            yield f"line {node.lineno}: {node.name} does not say what it raises"


def naming_faults(tree):
    for node in ast.walk(tree):
        name = getattr(node, "arg", None) if isinstance(node, ast.arg) else None
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            name = node.id
        if name in VAGUE_NAMES:
            yield f"line {node.lineno}: '{name}' does not say what it holds"
        if (
            isinstance(node, ast.Assign)
            and isinstance(node.targets[0], ast.Tuple)
            and isinstance(node.value, ast.Tuple)
        ):
            targets = {ast.unparse(part) for part in node.targets[0].elts}
            if targets != {ast.unparse(part) for part in node.value.elts}:  # A swap is one assignment.
                yield f"line {node.lineno}: one line assigns two variables"


def test_every_module_keeps_the_style():
    faults = []
    for path in MODULES:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        faults += [f"{path.relative_to(PACKAGE)}, {fault}" for fault in (*docstring_faults(tree), *naming_faults(tree))]
    assert faults == []


@pytest.mark.parametrize(
    ("faults", "source"),
    [
        (docstring_faults, "def area(b): ..."),
        (docstring_faults, "def area(b):\n 'An area.'"),
        (docstring_faults, "def area(b) -> float:\n 'An area. Args: b: mm.'"),
        (docstring_faults, "def area():\n 'An area.'\n raise ValueError"),
        (naming_faults, "found = 1"),
        (naming_faults, "b, h = 1, 2"),
    ],
)
def test_each_kind_of_lapse_is_seen(faults, source):
    assert len(list(faults(ast.parse(source)))) == 1
