from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from support import BEAM, WEBBED

import stm
from stm.output.drawings.beam import sheet


@pytest.mark.parametrize("model", ["hanoon", "compatible", "stm-csa"])
def test_the_strut_is_drawn_at_its_true_width(model):
    result = stm.solve(BEAM, model)
    ax = Figure().add_subplot()
    assert stm.plot(result, ax) is ax and ax.get_aspect() == 1
    (strut,) = (patch for patch in ax.patches if patch.get_gid() == "strut")
    across = strut.get_xy() @ [-np.sin(result.theta), np.cos(result.theta)]
    assert (across[1] - across[0], across[2] - across[3]) == pytest.approx((result.w_bottom, result.w_top))


@pytest.mark.parametrize("a_d", [0.5, 1.3, 2.5])
@pytest.mark.parametrize("h", [200, 2000])
def test_labels_stay_clear(a_d, h):
    beam = WEBBED.replace(h=h, d=0.85 * h, a_d=a_d, support_plate=60 + h / 20, load_plate=60 + h / 20)
    figure = sheet(stm.solve(beam))
    FigureCanvasAgg(figure).draw()
    ax = figure.axes[0]
    boxes = [Text.get_window_extent(text) for text in ax.texts if text.get_text()] + [
        ax.get_legend().get_window_extent()
    ]
    assert len(boxes) == 9
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_the_beams_point_lies_on_the_envelope():
    envelope, _, point = stm.plot_envelope(BEAM, Figure().add_subplot()).lines
    assert point.get_xydata()[0] == pytest.approx([0.45015 * 40, 0.54985 * 17.9591], rel=1e-4)
    assert np.interp(point.get_xdata(), *envelope.get_data()) == pytest.approx(point.get_ydata())


def test_us_units_and_a_name_that_looks_like_maths():
    figure = sheet(stm.solve(BEAM.replace(name="$a_$")), "both", "us")
    FigureCanvasAgg(figure).draw()
    texts = " ".join(text.get_text() for text in figure.findobj(Text))
    assert "$a_$: hanoon" in texts and "167.3 kip" in texts
    assert "mm" not in texts and "MPa" not in texts and "kN" not in texts


def test_what_cannot_be_drawn():
    for plot, subject, words in (
        (stm.plot, stm.solve(BEAM, "gao"), "no strut"),
        (stm.plot, BEAM.replace(fc=[30, 40]), "one beam"),
        (stm.plot_envelope, stm.solve(BEAM, "compatible"), "Only hanoon"),
    ):
        with pytest.raises(stm.InputError, match=words):
            plot(subject)
