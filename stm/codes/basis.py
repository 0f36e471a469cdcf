"""A section under a code: the strengths and factors that count. A single strut and a whole member both start here."""

from stm.base.maths import Mask, Num, Values, minimum, where
from stm.base.options import Options
from stm.base.working import Argument, Formula, Working
from stm.codes.code import Code
from stm.codes.section import Section


def counted_fc(code: Code, fc: Num) -> Num:
    """The concrete strength that a design may count on.

    Args:
        code: The design code.
        fc: The specified strength, MPa.

    Returns:
        That strength up to the code's cap, MPa.
    """
    return fc if code.maximum_fc is None else minimum(fc, code.maximum_fc.value)


def counted_f_y(code: Code, f_y: Num, steel: Mask) -> Num:
    """The bar strength that a design may count on.

    Args:
        code: The design code.
        f_y: The yield strength of steel, or the rupture strength of FRP, MPa.
        steel: Whether the bars are steel.

    Returns:
        That strength up to the code's cap, MPa. The cap does not bind the code's own rules for FRP.
    """
    return where(steel | (code.frp is None), minimum(f_y, code.maximum_f_y.value), f_y)


class Basis:
    """The quantities that a code's formulas take for one section, or for an array of them.

    Args:
        code: The design code.
        section: The section, in mm and MPa.
        options: The user's factors and national parameters.
        factored: True for a design. False for a nominal strength, which has no resistance factors, caps or options.

    Raises:
        OptionError: A factor or a parameter is out of range.
    """

    def __init__(self, code: Code, section: Section, options: Options, factored: bool = True) -> None:
        self.code = code
        self.section = section
        self.fc = counted_fc(code, section.fc) if factored else section.fc
        self.f_y = counted_f_y(code, section.f_y, section.steel) if factored else section.f_y
        self.factors: Values = (
            code.factors_for(section.steel, options)
            if factored
            else {**dict.fromkeys(code.factors, 1.0), **code.parameters}
        )
        self.quantities: dict[str, Argument] = {"fc": self.fc, "b": section.b, "h": section.h, "d": section.d}
        self.quantities.update(self.factors)
        self.derived: Values = {}
        """The code's derived quantities, by symbol."""
        self.derivations: list[Working] = []
        """How those were worked out, unless the user set them."""
        for symbol, formula, option in code.derived:
            value: Num | None = code.chosen(option, options) if factored else None
            if value is None:
                self.derivations.append(self.work(formula, symbol))
                value = self.derivations[-1].value
            self.quantities[symbol] = self.derived[symbol] = value

    def work(self, formula: Formula, symbol: str, **more: Argument) -> Working:
        """Apply one of the code's formulas.

        Args:
            formula: The rule.
            symbol: The name of its value on the sheet.
            **more: Quantities beside the section's, or in their place, in N, mm, MPa and radians.

        Returns:
            The call and its value.
        """
        return Working.of(formula, symbol, self.quantities | more)
