"""Rules that a new edition of a code takes from an earlier one, because no source gives its own."""

import sys
from functools import wraps
from types import FunctionType
from typing import NamedTuple, TypeVar, cast

from stm.codes.citation import STATICS, UNCONFIRMED, Citation, Rule, citation_of, clause

Rules = TypeVar("Rules")


class CarriedOver(NamedTuple):
    """Cites an earlier edition's rules for a new one. However well they were confirmed there, here they are not.

    Args:
        edition: The earlier edition's name, which goes before each clause's number.
        module: The name of the new edition's module. Its copies of the formulas are kept there, so that they pickle.
    """

    edition: str
    module: str

    def __call__(self, rules: Rules) -> Rules:
        """Carry rules over.

        Args:
            rules: A formula, a citation, or a tuple of rules such as `ServiceRules`.

        Returns:
            The same rules, each cited as an unconfirmed clause of the earlier edition. Plain statics stays as it is.
        """
        carried: object = rules
        if isinstance(rules, Citation):
            carried = self._citation(rules)
        elif isinstance(rules, tuple):
            carried = getattr(rules, "_make", tuple)(self(rule) for rule in rules)
        elif isinstance(rules, FunctionType) and (citation := citation_of(rules)) and citation.confirmed != STATICS:
            carried = self._formula(rules, self._citation(citation))
        return cast(Rules, carried)

    def _citation(self, citation: Citation) -> Citation:
        return Citation(f"{self.edition} {citation.clause}", UNCONFIRMED)

    def _formula(self, formula: Rule, citation: Citation) -> Rule:
        @wraps(formula)
        def copy(*args: object, **kwargs: object) -> object:
            return formula(*args, **kwargs)

        copy.__module__ = self.module
        copy.__qualname__ = f"_{formula.__module__}.{formula.__name__}".replace(".", "_")
        kept: Rule = vars(sys.modules[self.module]).setdefault(copy.__qualname__, copy)
        return clause(*citation)(kept) if kept is copy else kept
