"""Node labels in a band beside the axes, spread so that they never overlap."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.transforms import ScaledTranslation

from hydrocalc.errors import unknown_name
from hydrocalc.report.plots import GREY, INK

LabelChoice = Mapping[str, str] | Collection[str] | None

FONT_SIZE = 7.0
_LETTER = 0.62 * FONT_SIZE  # a generous mean width [pt]
_OVERHANG = 14.0  # of the first and last labels beyond the axes [pt]
_LONGEST = 26  # letters in a line


class Label(NamedTuple):
    """A text that points at `x`. When there are too many, the `major` ones are kept first."""

    x: float
    text: str
    major: bool = False


def label_texts(choice: LabelChoice, names: Sequence[str]) -> dict[str, str]:
    """The text of each chosen node: all of them by name, some by name, or some with a text."""
    if choice is None:
        return {name: name for name in names}
    require_nodes(choice, names)
    return dict(choice) if isinstance(choice, Mapping) else {name: name for name in choice}


def require_nodes(chosen: Collection[str], names: Sequence[str]) -> None:
    """Refuse a node that is not in the drawing."""
    for name in sorted(set(chosen) - set(names)):
        raise unknown_name("node", name, names, "plot")


def draw_labels(axes: Axes, labels: Sequence[Label], *, above: bool = True) -> None:
    """Write the labels outside the top or bottom edge, each with a leader. Set the x limits first."""
    if not labels:
        return
    width = 0.92 * axes.get_position().width * axes.figure.bbox.width * 72 / axes.figure.dpi  # before layout
    left, right = axes.get_xlim()
    labels = [
        Label((x - left) / (right - left) * width, _shorten(text), major)
        for x, text, major in sorted(labels, key=lambda label: label.x)
    ]
    sizes = np.array([_LETTER * max(map(len, label.text.split("\n"))) + 4 for label in labels])
    upright = sizes.sum() <= 0.9 * width and _shift(labels, sizes, width) < 0.12 * width
    if not upright:
        pitch = 1.3 * FONT_SIZE * max(label.text.count("\n") + 1 for label in labels)
        labels = thin(labels, int(width / pitch / 1.15))
        sizes = np.full(len(labels), pitch)
    wanted = np.array([label.x for label in labels])
    placed = spread(wanted + _OVERHANG, sizes, width + 2 * _OVERHANG) - _OVERHANG

    edge, outward = (1.0, 1) if above else (0.0, -1)
    gap = 3.0 + min(0.3 * np.abs(placed - wanted).max(), 20.0)
    height = axes.get_position().height * axes.figure.bbox.height * 72 / axes.figure.dpi
    tip = edge + outward * gap / height
    leaders = [[(a / width, edge), (b / width, tip)] for a, b in zip(wanted, placed, strict=True)]
    axes.add_collection(
        LineCollection(leaders, colors=GREY, linewidths=0.4, transform=axes.transAxes, clip_on=False),
        autolim=False,
    )
    clear = axes.transAxes + ScaledTranslation(0, outward * 1.5 / 72, axes.figure.dpi_scale_trans)
    for label, x in zip(labels, placed, strict=True):
        axes.text(
            x / width, tip, label.text, transform=clear, rotation=0 if upright else 90,
            ha="center", va="bottom" if above else "top", fontsize=FONT_SIZE, color=INK,
        )  # fmt: skip


def spread(wanted: np.ndarray, sizes: np.ndarray, width: float) -> np.ndarray:
    """The centres nearest to the rising `wanted` ones at which items of these sizes do not overlap."""
    packed = np.cumsum(sizes) - sizes / 2
    blocks: list[tuple[float, int]] = []  # neighbours that touch move as one: (sum of shifts, count)
    for total in wanted - packed:
        count = 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            earlier_total, earlier_count = blocks.pop()
            total, count = total + earlier_total, count + earlier_count
        blocks.append((total, count))
    shifts = np.repeat([total / count for total, count in blocks], [count for _, count in blocks])
    return packed + np.clip(shifts, 0, width - sizes.sum())


def thin(labels: Sequence[Label], most: int) -> list[Label]:
    """At most `most` of these sorted labels: the ends, then the major ones, then the loneliest."""
    if len(labels) <= most:
        return list(labels)
    x = np.array([label.x for label in labels])
    bonus = np.array([label.major for label in labels]) * (np.ptp(x) + 1)
    kept = [0, len(labels) - 1]
    distance = np.minimum(x - x[0], x[-1] - x)
    while len(kept) < most:
        score = distance + bonus
        score[kept] = -1
        kept.append(int(score.argmax()))
        distance = np.minimum(distance, np.abs(x - x[kept[-1]]))
    return [labels[index] for index in sorted(kept)]


def _shift(labels: Sequence[Label], sizes: np.ndarray, width: float) -> float:
    wanted = np.array([label.x for label in labels])
    return np.abs(spread(wanted, sizes, width) - wanted).max()


def _shorten(text: str) -> str:
    return "\n".join(
        line if len(line) <= _LONGEST else line[: _LONGEST - 1] + "…" for line in text.split("\n")
    )
