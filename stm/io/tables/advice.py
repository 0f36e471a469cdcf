"""Flags for error messages, spelt so that they work when pasted into any shell."""

import re

_UNSAFE = re.compile(r"""["$`\\!]|%.*%""")


def pastes(text: str) -> bool:
    return text.isprintable() and len(text) <= 80 and not _UNSAFE.search(text)


def flag(name: str, value: str) -> str:
    """Double quotes are the ones that Windows and Unix shells share."""
    name = "--" + name.replace("_", "-")
    return f"{name} {value}" if re.fullmatch(r"\w[\w=./-]*", value, re.ASCII) else f'{name} "{value}"'
