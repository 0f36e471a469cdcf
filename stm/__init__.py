"""Strut-and-tie solver for concrete deep beams with FRP or steel bars. N, mm, MPa and radians.

Names load on first use, so that importing the package, or `stm --help`, costs next to nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.3.0"

if TYPE_CHECKING:
    from stm.api import check, design, fixes, solve
    from stm.autodesign.outcome import Design
    from stm.base.errors import InputError, SolveError, StmError
    from stm.beam import Beam
    from stm.check_types import Category
    from stm.frames import compare, load_tests
    from stm.io.files.calibration import load_calibration, save_calibration
    from stm.io.files.member import read_member
    from stm.io.reader import read_beam, save_mapping
    from stm.member import Chord, Element, Load, Member, Node, StirrupZone, Support, Trimming
    from stm.models import catalogue
    from stm.models.mohr_coulomb import InclinedBars
    from stm.output.drawings.beam import plot, plot_envelope
    from stm.output.sheets.report import report
    from stm.result import Result
    from stm.studies.fitting import calibrate
    from stm.studies.sensitivity import sensitivity
    from stm.studies.sizing import size
    from stm.studies.validation import validate
    from stm.symbolic import derive
    from stm.truss.result import MemberResult

_NAMES_BY_MODULE = {
    "api": ("check", "design", "fixes", "solve"),
    "autodesign.outcome": ("Design",),
    "io.files.member": ("read_member",),
    "member": ("Chord", "Element", "Load", "Member", "Node", "StirrupZone", "Support", "Trimming"),
    "truss.result": ("MemberResult",),
    "beam": ("Beam",),
    "check_types": ("Category",),
    "base.errors": ("InputError", "SolveError", "StmError"),
    "io.reader": ("read_beam", "save_mapping"),
    "io.files.calibration": ("load_calibration", "save_calibration"),
    "models": ("catalogue",),
    "models.mohr_coulomb": ("InclinedBars",),
    "output.drawings.beam": ("plot", "plot_envelope"),
    "output.sheets.report": ("report",),
    "result": ("Result",),
    "studies.fitting": ("calibrate",),
    "frames": ("compare", "load_tests"),
    "studies.sensitivity": ("sensitivity",),
    "studies.sizing": ("size",),
    "studies.validation": ("validate",),
    "symbolic": ("derive",),
}

__all__ = [
    "Beam",
    "Category",
    "Chord",
    "Design",
    "Element",
    "InclinedBars",
    "InputError",
    "Load",
    "Member",
    "MemberResult",
    "Node",
    "Result",
    "SolveError",
    "StirrupZone",
    "StmError",
    "Support",
    "Trimming",
    "calibrate",
    "catalogue",
    "check",
    "compare",
    "derive",
    "design",
    "fixes",
    "load_calibration",
    "load_tests",
    "plot",
    "plot_envelope",
    "read_beam",
    "read_member",
    "report",
    "save_calibration",
    "save_mapping",
    "sensitivity",
    "size",
    "solve",
    "validate",
]


def _load(name: str) -> object:
    """Import a public name on first use, and keep it so that later uses are ordinary look-ups."""
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            globals()[name] = getattr(import_module(f"stm.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'stm' has no attribute {name!r}")


if not TYPE_CHECKING:  # Hidden from type checkers, which would otherwise accept any name.
    __getattr__ = _load


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
