"""The text of a load combination, such as '1.2 (D + F) ± E + 0.5 (Lr or S)'. It is parsed, and never evaluated."""

import re
from collections.abc import Collection
from itertools import product

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.numbers import tidy
from stm.member.cases import action_of

CASE = r"[^\W\d]\w{0,29}"
_NUMBER = r"[0-9]{0,3}[.,][0-9]{1,6}|[0-9]{1,3}"
_TOKEN = re.compile(rf" ?({_NUMBER}|{CASE}|\+/?-|[-+±∓*×·⋅/,()\[\]])")
_LEFT_SIDE = r"^(?:U|E_?d|Q) ?= ?"
"""The symbol that ACI 318, EN 1990 or AASHTO prints before a combination."""
_SIGNS = {"+": (1.0,), "-": (-1.0,), "±": (1.0, -1.0), "+/-": (1.0, -1.0), "+-": (1.0, -1.0), "∓": (-1.0, 1.0)}
_TIMES = ("*", "×", "·", "⋅")
_BRACKETS = {"(": ")", "[": "]"}
_MAXIMUM_FACTOR = 10
_MAXIMUM_DEPTH = 6
_CONSTANT = ""

Factors = dict[str, float]
"""The factor on each load case. While a text is parsed, a plain number is held as the factor on `_CONSTANT`."""


def _is_number(token: str) -> bool:
    return re.fullmatch(_NUMBER, token) is not None


def _is_case(token: str) -> bool:
    return re.fullmatch(CASE, token) is not None


class _Parser:
    """Reads one text by recursive descent. Each rule returns every reading, since ± and 'or' give several."""

    def __init__(self, text: str, cases: Collection[str]) -> None:
        self.text = text
        self.cases = cases
        self.rest = re.sub(_LEFT_SIDE, "", tidy(text).replace("–", "-"))
        self.depth = 0

    def error(self, cause: str = "is not a sum of factors and load cases, such as '1.2 D + 1.6 L'") -> InputError:
        return InputError(f"{quote(self.text)} {cause}")

    def peek(self) -> str:
        match = _TOKEN.match(self.rest)
        return match[1] if match else ""

    def take(self, token: str) -> str:
        self.rest = self.rest.lstrip()[len(token) :]
        return token

    def few(self, readings: list[Factors]) -> list[Factors]:
        if len(readings) > limits.MEMBER["combination"]:
            raise self.error(f"stands for more than {limits.MEMBER['combination']} combinations")
        return readings

    def alternatives(self) -> list[Factors]:
        """Sums that are separated by 'or'. Commas may separate all but the last two."""
        readings = self.sum()
        separator = "or"
        while self.peek().lower() in ("or", ","):
            separator = self.take(self.peek()).lower()
            if separator == "," and self.peek().lower() == "or":
                separator = self.take("or")
            readings = self.few(readings + self.sum())
        if separator != "or":
            raise self.error()
        return readings

    def sum(self) -> list[Factors]:
        readings: list[Factors] = [{}]
        while not readings[0] or self.peek() in _SIGNS:
            signs = _SIGNS[self.take(self.peek())] if self.peek() in _SIGNS else (1.0,)
            choices = product(readings, self.product(), signs)
            readings = self.few([self.added(total, term, sign) for total, term, sign in choices])
        return readings

    def added(self, total: Factors, term: Factors, sign: float) -> Factors:
        if twice := next((case for case in term if case and case in total), None):
            raise self.error(f"names {twice} twice")
        return total | {case: total.get(case, 0.0) + sign * factor for case, factor in term.items()}

    def takes_letter_x(self) -> bool:
        """An x after a factor means times, unless it is a load case or starts the name of one."""
        token = self.peek()
        if token[:1] not in ("x", "X"):
            return False
        following = self.rest.lstrip()[1:].lstrip()
        if len(token) == 1:
            return bool(re.match(r"[\w(\[.]", following)) and not re.match(r"or\b", following)
        name = token[1:]
        return token not in self.cases and (name[0].isdigit() or name in self.cases or action_of(name) is not None)

    def names_case(self, token: str) -> bool:
        return _is_case(token) and (token.lower() != "or" or token in self.cases)

    def product(self) -> list[Factors]:
        previous = self.peek()
        readings = self.operand()
        while True:
            token = self.peek()
            is_division = token == "/"
            if is_division or token in _TIMES or self.takes_letter_x():
                self.take(token[0])
            elif not (token in _BRACKETS or (self.names_case(token) and not _is_case(previous))):
                return readings
            previous = self.peek()
            pairs = product(readings, self.operand())
            readings = self.few([self.multiplied(first, second, is_division) for first, second in pairs])

    def multiplied(self, first: Factors, second: Factors, is_division: bool) -> Factors:
        if is_division and (second.keys() != {_CONSTANT} or not second[_CONSTANT]):
            raise self.error("may be divided only by a number")
        if second.keys() != {_CONSTANT}:
            first, second = second, first
        if second.keys() != {_CONSTANT}:
            raise self.error("multiplies two load cases. Write each factor as a number")
        multiplier = 1 / second[_CONSTANT] if is_division else second[_CONSTANT]
        return {case: round(factor * multiplier, 12) for case, factor in first.items()}

    def operand(self) -> list[Factors]:
        token = self.take(self.peek())
        if _is_number(token):
            return [{_CONSTANT: float(token.replace(",", "."))}]
        if _is_case(token):
            return [{token: 1.0}]
        if token not in _BRACKETS or self.depth == _MAXIMUM_DEPTH:
            raise self.error()
        self.depth += 1
        readings = self.alternatives()
        self.depth -= 1
        if self.take(self.peek()) != _BRACKETS[token]:
            raise self.error("has a bracket that is not closed")
        return readings


def parse_sum(text: object, cases: Collection[str] = ()) -> list[Factors]:
    """Read the text of a load combination.

    Args:
        text: Factors and load cases, with brackets, products, ± and 'or' as the codes print them.
        cases: The names of the member's load cases. They tell a case such as "xD" from a product.

    Returns:
        The factor on each case, for each combination that the text stands for.

    Raises:
        InputError: The text is no such sum, names a case twice, or has a factor over 10.
    """
    parser = _Parser(text if isinstance(text, str) else str(text), cases)
    if not isinstance(text, str) or len(text) > limits.TEXT:
        raise parser.error()
    readings = parser.sum()
    if parser.peek().lower() == "or":
        raise parser.error("needs brackets round the alternatives, as in '1.2 D + 0.5 (Lr or S)'")
    if parser.rest.strip() or any(_CONSTANT in factors for factors in readings):
        raise parser.error()
    if any(abs(factor) > _MAXIMUM_FACTOR for factors in readings for factor in factors.values()):
        raise parser.error(f"has a factor over {_MAXIMUM_FACTOR}. Is a decimal point missing?")
    return readings


def sum_text(factors: Factors) -> str:
    """Write a combination.

    Args:
        factors: By load case.

    Returns:
        Such as "1.2 D - 1 E".
    """
    terms = " ".join(f"{'-' if factor < 0 else '+'} {abs(factor):.4g} {case}" for case, factor in factors.items())
    return terms.removeprefix("+ ")
