"""Reading TOML leniently: in any encoding, and with keys such as a/d left unquoted."""

import datetime
import re
import tomllib
from typing import TypeAlias

from stm.base.errors import InputError, quote

TomlValue: TypeAlias = "str | int | float | bool | datetime.date | datetime.time | list[TomlValue] | TomlTable"
TomlTable: TypeAlias = dict[str, TomlValue]

_UNQUOTED_KEY = re.compile(r"""^[ \t]*([^\s#="'\[{][^\n#="\\]{0,200})=""", re.MULTILINE)


def standard(text: str) -> str:
    """Convert a user's file to standard TOML, which does not allow keys such as a/d and f'c without quotes.

    Args:
        text: The file's text.

    Returns:
        The text with such keys quoted, and with non-breaking spaces replaced by ordinary ones.
    """

    def quote_if_needed(key: re.Match[str]) -> str:
        return key[0] if re.fullmatch(r"[A-Za-z0-9_-]+[ \t]*", key[1]) else f'"{key[1].strip()}" ='

    return _UNQUOTED_KEY.sub(quote_if_needed, text.replace("\u00a0", " "))


def parse_toml(text: str) -> TomlTable:
    """Parse the text of a beam or member file.

    Args:
        text: TOML, in which keys such as a/d need no quotes.

    Returns:
        The file's keys and their values.

    Raises:
        InputError: The text is not valid TOML. The message quotes the line at fault.
    """
    try:
        return tomllib.loads(standard(text))
    except (ValueError, RecursionError) as error:
        # tomllib gives the line and the cause only in its message.
        lines = text.split("\n")
        position = re.search(r"line (\d+)", str(error))
        line_number = int(position[1]) if position else len(lines)
        cause = str(error).split(" (at")[0]
        if "overwrite" in cause:
            cause = "The key is given twice"
        raise InputError(
            f"line {line_number}, {quote(lines[line_number - 1])}: {cause}. Write key = value, with a "
            'decimal point, and quote text and quantities: E = "45 GPa".'
        ) from None
