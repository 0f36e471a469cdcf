"""What a figure's texts and arrows really cover, as Matplotlib's renderer measures it."""

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg


def texts_of(figure):
    return [text.get_text() for ax in figure.axes for text in ax.texts]


def arrow_boxes(figure):
    """The shafts and heads of the forces' arrows, which alone have a black pen of 1 pt or three corners."""
    boxes = []
    for collection in figure.axes[0].collections:
        for path in collection.get_paths() if collection.get_zorder() == 7 else ():
            if len(path.vertices) == 4 or (len(path.vertices) == 2 and collection.get_linewidth()[0] == 1):
                points = collection.get_transform().transform(path.vertices)
                boxes.append([*points.min(axis=0), *points.max(axis=0)])
    return np.reshape(boxes, (-1, 4))


def faults_of(figure):
    """Each text that overlaps another or an arrow, or is cut by the figure's edge."""
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.axes[0].apply_aspect()
    texts = figure.axes[0].texts
    names = texts_of(figure)
    boxes = np.array([text.get_window_extent(renderer).extents for text in texts])
    others = np.vstack([boxes, arrow_boxes(figure)])
    meets = (boxes[:, None, :2] < others[:, 2:]).all(axis=2) & (boxes[:, None, 2:] > others[:, :2]).all(axis=2)
    faults = [(names[i], names[j] if j < len(names) else "an arrow") for i, j in np.argwhere(meets) if i < j]
    is_cut = (boxes[:, :2] < 0).any(axis=1) | (boxes[:, 2:] > figure.bbox.size).any(axis=1)
    return faults + [(names[i], "the edge") for i in np.flatnonzero(is_cut)]
