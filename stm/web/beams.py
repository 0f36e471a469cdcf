"""The page's answer for a beam."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from stm import models
from stm.base.errors import Fault, InputError, SolveError
from stm.base.fields import FIELDS
from stm.io.reader import read_keys
from stm.models.run import run
from stm.output.drawings import beam as drawing
from stm.output.drawings.among_tests import among_tests
from stm.output.sheets.common import picture
from stm.output.sheets.report import report
from stm.output.text import evidence
from stm.result import Result
from stm.studies.batch import lacking
from stm.studies.lineup import own_codes
from stm.web.documents import Keys
from stm.web.pages import render


@dataclass(frozen=True)
class SolvedBeam:
    results: dict[str, Result]
    unsolved: dict[str, str]
    """Why each of the other models has no result."""
    codes: list[str]
    """The models whose verdict is the headline."""
    units: str
    notes: tuple[str, ...]

    @classmethod
    def of(cls, keys: Keys, folder: Path | None) -> "SolvedBeam":
        table = read_keys(keys, folder)
        beam, settings, codes = table.beam(), table.settings, [model.id for model in own_codes(table)]
        codes += [name for name in settings.models if models.get(name).design and name not in codes]
        chosen = [models.get(name) for name in dict.fromkeys(["hanoon", "compatible", *codes, *settings.models])]
        if names := dict.fromkeys(name for model in chosen for name in lacking(table, model)):
            raise InputError.of(Fault(name, f"{name} is missing: {FIELDS[name].meaning.lower()}.") for name in names)
        results, unsolved = {}, {}
        for model in chosen:
            try:
                results[model.id] = run(model, beam, model.own(settings.options))
            except SolveError as error:
                unsolved[model.id] = str(error)
        if not results:
            raise InputError.of(Fault(None, text) for text in unsolved.values())
        unused = [name for name in settings.options if not any(name in model.options for model in chosen)]
        notes = [f"Not used by these models: {', '.join(unused)}."] if unused else []
        return cls(results, unsolved, codes, settings.units or "si", (*table.notes, *notes))

    def _drawn(self, view: dict[str, Any]) -> Result:
        struts = {name: result for name, result in self.results.items() if result.theta is not None}
        return struts.get(str(view.get("model"))) or next(iter((struts or self.results).values()))

    def figure(self, view: dict[str, Any]) -> Figure:
        return drawing.sheet(self._drawn(view), "strut", self.units)

    def answer(self, view: dict[str, Any]) -> dict[str, Any]:
        said = {name: evidence.messages(result, self.units) for name, result in self.results.items()}
        drawn = self._drawn(view)
        context = {"beam": self, "said": said, "drawn": drawn.model, "loading": evidence.loading(drawn.beam)}
        figure = self.figure(view)
        figure.axes[0].set_title("", loc="left")  # It may hold a verdict, which the page shows only while it is true.
        figure.set_layout_engine("none")  # The picture is cropped to what is drawn, so laying it out only costs time.
        return {**render("beam.html", units=self.units, **context), "drawing": picture(figure, crop=True)}

    def charts(self) -> dict[str, str]:
        """These take longer than the rest, so the page asks for them once the typing has paused."""
        shown = self.results.get("compatible") or next(iter(self.results.values()))
        figures = {"tests": among_tests(shown, self.units)}
        if "hanoon" in self.results:
            figures["envelope"] = drawing.sheet(self.results["hanoon"], "envelope", self.units)
            figures["envelope"].set_size_inches(4.4, 3.4)
        return {name: picture(figure) for name, figure in figures.items()}

    def sheet(self) -> str:
        return report(list(self.results.values()), None, self.units, [*self.notes, *self.unsolved.values()])
