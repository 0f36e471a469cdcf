"""Finding and changing the tables of a member file, however the user spelt their names."""

from stm.io.files.editing import Keys, Value


def spelling(keys: Keys, name: str) -> str:
    """Find a key, which may be in any letter case, and singular or plural.

    Args:
        keys: A table.
        name: The key's usual name.

    Returns:
        Its name in that table, or the usual one if the table lacks it.
    """
    return next((key for key in keys if key.strip().lower().rstrip("s") == name.rstrip("s")), name)


def has(keys: Keys, name: str) -> bool:
    """Tell whether a table gives a key.

    Args:
        keys, name: As for `spelling`.

    Returns:
        True if it does.
    """
    return spelling(keys, name) in keys


def rows(keys: Keys, name: str) -> list[Keys]:
    """List the tables of one name, so that they can be changed in place.

    Args:
        keys: A file's keys.
        name: Such as "load" or "bottom".

    Returns:
        The tables; none if the file has none.
    """
    value = keys.get(spelling(keys, name), [])
    return [row for row in (value if isinstance(value, list) else [value]) if isinstance(row, dict)]


def put_rows(keys: Keys, name: str, tables: list[Keys]) -> None:
    """Set a list of tables, unless it is empty.

    Args:
        keys: A file's keys, which are changed.
        name: The list's name.
        tables: Its tables.
    """
    if tables:
        keys[spelling(keys, name)] = list[Value](tables)


def fill(keys: Keys, values: Keys) -> None:
    """Add the keys that a table lacks, and keep those that it has.

    Args:
        keys: The table, which is changed.
        values: The keys to add.
    """
    keys.update({name: value for name, value in values.items() if not has(keys, name)})
