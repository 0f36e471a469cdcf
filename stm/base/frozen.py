"""What keeps a frozen dataclass immutable all the way down, and lets pandas tabulate it."""

from collections.abc import Callable
from dataclasses import field
from typing import NoReturn, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")
Class = TypeVar("Class", bound=type)


class FrozenDict(dict[Key, Value]):
    """A dict that refuses every change. Unlike `MappingProxyType`, it can be pickled, hashed and written as JSON."""

    def _refuse(self, *arguments: object, **named: object) -> NoReturn:
        raise TypeError("This cannot be changed in place. Make a changed copy, as with member.replace(...).")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict[Key, Value]]]:
        return type(self), (dict(self),)


def properties_as_fields(*names: str) -> Callable[[Class], Class]:
    """Make `dataclasses.asdict` include some properties, so that they are columns of `pandas.DataFrame(...)`.

    Args:
        *names: The properties. They are still worked out on demand, and are not arguments of the class.

    Returns:
        A class decorator, which goes below `@dataclass`. The dataclass must have no slots.
    """

    def add_fields(cls: Class) -> Class:
        for name in names:
            computed = vars(cls)[name]
            cls.__annotations__[name] = computed.fget.__annotations__["return"]
            setattr(cls, name, field(init=False, compare=False, default=computed))
        return cls

    return add_fields
