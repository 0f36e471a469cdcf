"""The page's answer for a beam."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from stm import models
from stm.base.errors import Fault, InputError, SolveError
from stm.base.fields import FIELDS
from stm.io.files.editing import Keys
from stm.io.reader import read_keys
from stm.models.run import run
from stm.output.drawings import beam as drawing
from stm.output.drawings.among_tests import among_tests
from stm.output.sheets.common import picture
from stm.output.sheets.report import report
from stm.output.text import evidence
from stm.result import Result
from stm.studies.batch import lacking
from stm.studies.lineup import deciding_codes
from stm.web.pages import render


@dataclass(frozen=True)
class SolvedBeam:
    """A beam from the page, solved by every model that the page shows.

    Args:
        results: The result of each model that has one, by the model's id.
        unsolved: Why each of the other models has no result.
        codes: The ids of the models whose verdict heads the page.
        units: "si" or "us", for the answer.
        notes: Remarks on how the input was read.
    """

    results: dict[str, Result]
    unsolved: dict[str, str]
    codes: list[str]
    units: str
    notes: tuple[str, ...]

    @classmethod
    def of(cls, keys: Keys, folder: Path | None) -> "SolvedBeam":
        """Solve a beam by `hanoon`, `compatible`, its design code, and any other model that its file names.

        Args:
            keys: The keys of the beam's file.
            folder: Where to look for a calibration that the keys name. With None, no file may be opened.

        Returns:
            The beam's results.

        Raises:
            InputError: The beam or an option cannot be used, an input is missing, or no model has a result.
        """
        table = read_keys(keys, folder)
        beam = table.beam()
        settings = table.settings
        codes = [model.id for model in deciding_codes(table)]
        codes += [name for name in settings.models if models.get(name).design and name not in codes]
        lineup = [models.get(name) for name in dict.fromkeys(["hanoon", "compatible", *codes, *settings.models])]
        if missing := dict.fromkeys(name for model in lineup for name in lacking(table, model)):
            raise InputError.of(Fault(name, f"{name} is missing: {FIELDS[name].meaning.lower()}.") for name in missing)
        results = {}
        unsolved = {}
        for model in lineup:
            try:
                results[model.id] = run(model, beam, model.own_options(settings.options))
            except SolveError as error:
                unsolved[model.id] = str(error)
        if not results:
            raise InputError.of(Fault(None, reason) for reason in unsolved.values())
        notes = list(table.notes)
        if unused := [name for name in settings.options if not any(name in model.options for model in lineup)]:
            notes.append(f"Not used by these models: {', '.join(unused)}.")
        return cls(results, unsolved, codes, settings.units or "si", tuple(notes))

    def _result_to_draw(self, view: Mapping[str, object]) -> Result:
        with_strut = {name: result for name, result in self.results.items() if result.theta is not None}
        default = next(iter((with_strut or self.results).values()))
        return with_strut.get(str(view.get("model")), default)

    def figure(self, view: Mapping[str, object]) -> Figure:
        """Draw the shear span.

        Args:
            view: Its "model" names the result to draw. Default: the first that has a strut.

        Returns:
            The figure that `stm plot` would save.

        Raises:
            InputError: None of the results has a strut.
        """
        return drawing.sheet(self._result_to_draw(view), "strut", self.units)

    def answer(self, view: Mapping[str, object]) -> dict[str, str]:
        """Prepare what the page shows after an edit.

        Args:
            view: As for `figure`.

        Returns:
            The HTML of the "verdict", "details" and "remarks", and the "drawing" as a data URL.

        Raises:
            InputError: None of the results has a strut.
        """
        drawn = self._result_to_draw(view)
        figure = self.figure(view)
        figure.axes[0].set_title("", loc="left")  # It may hold a verdict, which the page shows only while it is true.
        figure.set_layout_engine("none")  # The picture is cropped to what is drawn, so laying it out only costs time.
        blocks = render(
            "beam.html",
            beam=self,
            units=self.units,
            messages={name: evidence.messages(result, self.units) for name, result in self.results.items()},
            labels={name: models.behind(result).label for name, result in self.results.items()},
            drawn_model=drawn.model,
            loading=evidence.loading(drawn.beam),
        )
        return blocks | {"drawing": picture(figure, crop=True)}

    def charts(self) -> dict[str, str]:
        """Draw the "tests" and "envelope" charts as data URLs. They are slow, so the page asks once typing pauses."""
        prediction = self.results.get("compatible") or next(iter(self.results.values()))
        figures = {"tests": among_tests(prediction, self.units)}
        if "hanoon" in self.results:
            figures["envelope"] = drawing.sheet(self.results["hanoon"], "envelope", self.units)
            figures["envelope"].set_size_inches(4.4, 3.4)
        return {name: picture(figure) for name, figure in figures.items()}

    def sheet(self) -> str:
        """Write the calculation sheet of every result, as HTML."""
        return report(list(self.results.values()), None, self.units, [*self.notes, *self.unsolved.values()])
