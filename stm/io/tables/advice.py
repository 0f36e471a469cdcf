"""Flags for error messages, spelt so that they work when pasted into any shell."""

import re

_UNSAFE_IN_SHELL = re.compile(r"""["$`\\!]|%.*%""")


def pastes(text: str) -> bool:
    """Tell whether a text can be offered as a flag's value.

    Args:
        text: A header, or the name of a sheet or a beam.

    Returns:
        Whether it is short, printable, and left unchanged by Windows and Unix shells inside double quotes.
    """
    return text.isprintable() and len(text) <= 80 and not _UNSAFE_IN_SHELL.search(text)


def flag(name: str, value: str) -> str:
    """Write a flag as the user would type it.

    Args:
        name: The option's name in Python, such as 'web_bar'.
        value: Its value.

    Returns:
        Text such as '--web-bar steel'. A value that needs quotes gets double ones, which all shells accept.
    """
    option = "--" + name.replace("_", "-")
    needs_quotes = not re.fullmatch(r"\w[\w=./-]*", value, re.ASCII)
    return f'{option} "{value}"' if needs_quotes else f"{option} {value}"
