"""The beams that strut models receive. A `Beam` may lack any field but b and d; these have all that a model needs."""

from typing import ClassVar, Self

from stm.base.errors import InputError
from stm.base.maths import Num
from stm.beam.description import Beam


class StrutBeam(Beam):
    """A beam that has every field of the single-strut truss.

    Args:
        h, a, support_plate, load_plate: mm.
        fc, f_u: MPa.
        rho: The tie's area over b d.
    """

    h: Num
    a: Num
    support_plate: Num
    load_plate: Num
    fc: Num
    rho: Num
    f_u: Num

    NEEDS: ClassVar[tuple[str, ...]] = ("h", "a", "support_plate", "load_plate", "fc", "rho", "f_u")
    """The fields that are never None."""

    @classmethod
    def of(cls, beam: Beam) -> Self:
        """A view of a beam. Nothing is copied, and no value is validated again.

        Args:
            beam: One beam, or an array of them.

        Returns:
            The same beam, as this type.

        Raises:
            InputError: It lacks one of the fields.
        """
        values = vars(beam)
        for name in cls.NEEDS:
            if name not in values:
                raise InputError(f"{name} is missing, and a strut model needs it.", name)
        view = object.__new__(cls)
        object.__setattr__(view, "__dict__", values)
        return view

    @property
    def a_d(self) -> Num:
        """The shear span over the effective depth."""
        return self.a / self.d

    @property
    def area(self) -> Num:
        """The tie's area, mm²."""
        return self.rho * self.b * self.d

    @property
    def load_share(self) -> Num:
        """The length of load plate that serves one shear span, mm: half of the plate under a single load."""
        return self.load_plate * self.loads / 2


class ElasticBeam(StrutBeam):
    """A `StrutBeam` whose tie's strain can be found.

    Args:
        E: The tie's modulus, MPa.
    """

    E: Num

    NEEDS: ClassVar[tuple[str, ...]] = (*StrutBeam.NEEDS, "E")
    """The fields that are never None."""
