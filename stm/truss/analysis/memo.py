"""Work that depends only on a member and its code is done once, however many trusses and combinations need it."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

from stm.truss.analysis.basis import MemberBasis

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


def once_per_member(
    function: Callable[Concatenate[MemberBasis, Arguments], Answer],
) -> Callable[Concatenate[MemberBasis, Arguments], Answer]:
    """Keep a function's answers with the basis, under all of its other arguments.

    Args:
        function: Its first argument is the basis. The others must be immutable values, and so never a node or an
            element, whose forces change. Equal arguments must give equal answers, which no caller may change.

    Returns:
        The same function, which works each answer out once for each basis.
    """
    name = f"{function.__module__}.{function.__qualname__}"

    @wraps(function)
    def remembered(basis: MemberBasis, /, *arguments: Arguments.args, **named: Arguments.kwargs) -> Answer:
        key: Hashable = (name, arguments, *named.items())
        answer = basis.answers.get(key)
        if answer is None:
            answer = basis.answers[key] = function(basis, *arguments, **named)
        return cast(Answer, answer)

    return remembered
