"""The text of docs/api.md, from the docstrings of `stm.__all__` and of the classes that its results hold."""

import inspect
import re
from collections.abc import Iterator
from enum import Enum
from functools import cached_property

from pages import markdown

import stm
from stm.autodesign.fixes import Fix
from stm.base.aliases import ATTRIBUTES
from stm.truss.checks.check import MemberCheck
from stm.truss.result import CombinationResult

GROUPS = {
    "Checking and designing a member": "read_member check fixes design MemberResult CombinationResult MemberCheck "
    "Category Fix Design",
    "Describing a member": "Member Chord StirrupZone Trimming Support Load Node Element",
    "Beams": "read_beam save_mapping solve size Beam InclinedBars Result",
    "Drawings and sheets": "plot plot_envelope report",
    "Studies": "catalogue load_tests compare validate sensitivity calibrate save_calibration load_calibration derive",
    "Errors": "StmError InputError SolveError",
}
_HELD = {cls.__name__: cls for cls in (CombinationResult, MemberCheck, Fix)}
"""The classes that a user meets in results, but never makes."""


def _one_line(text: str) -> str:
    """Join a paragraph's lines, and keep Markdown from reading its formulas as emphasis."""
    parts = " ".join(text.split()).split("`")
    return "`".join(part if index % 2 else re.sub(r"([*<])", r"\\\1", part) for index, part in enumerate(parts))


def _sections(subject: object) -> tuple[list[str], dict[str, str]]:
    """A docstring's paragraphs, and its sections by their headings."""
    text, *parts = re.split(r"^(Args|Attributes|Returns|Yields|Raises):$", inspect.getdoc(subject) or "", flags=re.M)
    paragraphs = [_one_line(paragraph) for paragraph in text.strip().split("\n\n")]
    return paragraphs, dict(zip(parts[::2], parts[1::2], strict=True))


def _entries(section: str) -> Iterator[tuple[str, str]]:
    for entry in re.split(r"\n(?= {4}\S)", section.strip("\n")) if section else ():
        names, _, meaning = entry.partition(":")
        yield ", ".join(f"`{name.strip()}`" for name in names.split(",")), _one_line(meaning)


def _call(name: str, function: object) -> str:
    assert callable(function)
    parameters = inspect.signature(function).parameters.values()
    plain = [parameter.replace(annotation=parameter.empty) for parameter in parameters if parameter.name != "self"]
    return name + re.sub(r"<[^>]*>+", "...", str(inspect.Signature(plain)))


def _attributes(cls: type) -> Iterator[tuple[str, str]]:
    """The properties and methods, apart from released names that have clearer ones."""
    for name, member in sorted(inspect.getmembers_static(cls), key=lambda entry: callable(getattr(cls, entry[0], 0))):
        is_ours = any(name in vars(base) for base in cls.__mro__ if base.__module__.startswith("stm"))
        if name.startswith("_") or not is_ours or name in ATTRIBUTES.get(cls.__name__, ()):
            continue
        if isinstance(member, property | cached_property):
            yield f"`{name}`", " ".join(_sections(member)[0])
        elif inspect.isfunction(member) or isinstance(member, classmethod):
            paragraphs, sections = _sections(getattr(cls, name))
            returned = [f"Returns: {_one_line(sections['Returns'])}"] if "Returns" in sections else []
            yield f"`{_call(name, getattr(cls, name))}`", " ".join([*paragraphs, *returned])


def _describe(name: str) -> Iterator[str]:
    subject = _HELD.get(name) or getattr(stm, name)
    paragraphs, sections = _sections(subject)
    yield f"### {name}"
    if not inspect.isclass(subject):
        yield f"`stm.{_call(name, subject)}`"
    yield from paragraphs
    rows = [*_entries(sections.get("Args", "")), *_entries(sections.get("Attributes", ""))]
    if inspect.isclass(subject) and issubclass(subject, Enum):
        yield "Its values are " + ", ".join(f"`{member.value}`" for member in subject) + "."
    elif inspect.isclass(subject):
        described = {name for names, _ in rows for name in names.split(", ")}
        rows += [row for row in _attributes(subject) if row[0] not in described]
    if undescribed := [names for names, meaning in rows if not meaning]:
        raise SystemExit(f"{name} has no docstring for {', '.join(undescribed)}.")
    if rows:
        yield markdown(["Name" if inspect.isclass(subject) else "Argument", "Meaning"], rows)
    if "Returns" in sections:
        yield f"**Returns.** {_one_line(sections['Returns'])}"
    yield from (f"**Raises** {error}: {cause}" for error, cause in _entries(sections.get("Raises", "")))


def reference() -> str:
    """Write the reference.

    Returns:
        An index, and then a section for each group of names.

    Raises:
        SystemExit: A public name is in no group, or an attribute has no docstring.
    """
    groups = {title: names.split() for title, names in GROUPS.items()}
    if missing := set(stm.__all__).difference(*groups.values()):
        raise SystemExit(f"Add {', '.join(sorted(missing))} to GROUPS in validation/api_reference.py.")
    headings = [name.lower() for names in groups.values() for name in names]
    anchors = iter(name + "-1" * (name in headings[:index]) for index, name in enumerate(headings))
    index = [[title, ", ".join(f"[{name}](#{next(anchors)})" for name in names)] for title, names in groups.items()]
    parts = [markdown(["For", "Names"], index)]
    for title, names in groups.items():
        parts += [f"## {title}", *(part for name in names for part in _describe(name))]
    return "\n\n".join(parts)
