"""Draws the figures of docs/methods.md, from closed forms and from the installed module.

Usage: python docs/figures/draw.py [FOLDER [EXTENSION]]
"""

import pathlib
import sys
from collections.abc import Callable, Iterable
from typing import Any, Literal

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import ArrayLike, NDArray

import isomarch

INK, FAINT, BLUE, PURPLE, RED, GREEN = "#27303f", "#b4bbc7", "#2f6fde", "#9347d8", "#c8372d", "#1d8a55"


def panels(count: int, *, plain: Iterable[int]) -> tuple[Figure, list[Axes]]:
    """The `plain` ones are drawings, with equal scales and no axes."""
    figure = plt.figure(figsize=(7.2, 2.5), layout="constrained", facecolor="white")
    row = [figure.add_subplot(1, count, index + 1) for index in range(count)]
    for index in plain:
        row[index].set_aspect("equal")
        row[index].axis("off")
    return figure, row


def bars(axes: Axes, points: ArrayLike, edges: Iterable[Iterable[int]], colour: str = INK, **style: Any) -> None:
    for ends in edges:
        axes.plot(*np.asarray(points)[list(ends), :2].T, color=colour, **{"linewidth": 1.4, **style})


def joints(axes: Axes, points: ArrayLike, colour: str = INK, marker: str = "o") -> None:
    x, y = np.atleast_2d(points)[:, :2].T
    axes.scatter(x, y, color=colour, marker=marker, s=28, zorder=3)


def arrow(axes: Axes, start: ArrayLike, by: ArrayLike, colour: str) -> None:
    tail = np.asarray(start, dtype=float)
    tip = tail + by
    axes.annotate("", (tip[0], tip[1]), (tail[0], tail[1]), arrowprops={"arrowstyle": "-|>", "color": colour})


def meeting(p: NDArray[Any], q: NDArray[Any], r: float, s: float, side: float) -> NDArray[np.float64]:
    """The point of the plane that is r from p and s from q, on one side of them. It is NaN if the circles miss."""
    span = float(np.linalg.norm(q - p))
    along = (q - p) / span
    foot = (r * r - s * s + span * span) / (2 * span)
    height = np.sqrt(r * r - foot * foot) if r > abs(foot) else np.nan
    return np.asarray(p + foot * along + side * height * np.array([-along[1], along[0]]))


def trilateration() -> Figure:
    figure, row = panels(3, plain=range(3))
    for axes, radius, title in zip(row, [1.0, 0.7, 0.5], ["Two candidates", "One: they touch", "None"], strict=True):
        references = np.array([[0.0, 0.0], [1.4, 0.0]])
        for x, y in references:
            axes.add_patch(Circle((x, y), radius, fill=False, color=FAINT))
        joints(axes, references)
        for side, colour in [(-1, PURPLE), (1, BLUE)] if radius > 0.6 else []:
            candidate = meeting(references[0], references[1], radius + 1e-12, radius, side)
            bars(axes, [*references, candidate], [(0, 2), (1, 2)], colour)
            joints(axes, candidate, colour)
        axes.set(title=title, xlim=(-1.1, 2.5), ylim=(-1.1, 1.1))
    return figure


def tree() -> Figure:
    figure, row = panels(2, plain=[])
    dead = {"001", "11", "0100"}
    in_beam = {"0", "1", "00", "01", "000", "010", "0000", "0101"}
    for axes, title in zip(row, ["A walk visits every branch that lives", "A beam of width 2"], strict=True):
        is_beam = axes is row[1]

        def place(path: str) -> tuple[float, float]:
            return sum((int(side) - 0.5) / 2**depth for depth, side in enumerate(path)), -len(path)

        waiting = ["0", "1"]
        for path in waiting:
            is_followed = path not in dead and (not is_beam or path in in_beam)
            colour = RED if path in dead else BLUE if is_followed else FAINT
            bars(axes, [place(path[:-1]), place(path)], [(0, 1)], colour)
            joints(axes, place(path), colour, "x" if path in dead else "o")
            waiting.extend(path + side for side in "01" if is_followed and len(path) < 4)
        axes.set(title=title, xticks=[], yticks=range(-4, 0), yticklabels=[f"step {step}" for step in (4, 3, 2, 1)])
        axes.spines[:].set_visible(False)
    return figure


def loop() -> Figure:
    figure, (drawing, plot) = panels(2, plain=[0])
    pins = np.array([[0.0, 0.0], [2.2, 0.0], [0.4, 2.3]])

    def marched(angle: float, side: float) -> NDArray[np.float64]:
        swinger = np.array([np.cos(angle), np.sin(angle)])
        follower = meeting(swinger, pins[1], 1.9, 1.6, side)
        return np.array([*pins, swinger, follower, meeting(swinger, follower, 1.1, 1.3, 1)])

    shape = marched(1.0, 1)
    drawing.add_patch(Circle((0, 0), 1, fill=False, color=FAINT))
    bars(drawing, shape, [(0, 3), (3, 4), (4, 1), (3, 5), (4, 5)])
    bars(drawing, shape, [(5, 2)], RED, linestyle="--")
    joints(drawing, pins, RED, "s")
    joints(drawing, shape[3], BLUE)
    drawing.text(0.25, 0.08, "φ")
    drawing.set_title("One vertex swings; the red edge must close")
    angles = np.linspace(0, 2 * np.pi, 400)
    for side, colour in [(1, BLUE), (-1, PURPLE)]:
        error = np.array([np.linalg.norm(marched(angle, side)[5] - pins[2]) - 1.5 for angle in angles])
        plot.plot(angles, error, color=colour)
        roots = angles[1:][error[1:] * error[:-1] < 0]
        plot.scatter(roots, 0 * roots, color=RED, zorder=3)
    plot.axhline(0, color=FAINT, zorder=0)
    plot.set(xlabel="φ", ylabel="f(φ)", title="Its error on each branch, and the roots")
    return figure


def least_squares() -> Figure:
    figure, row = panels(2, plain=[0, 1])
    pins = np.array([[-1.0, 0.0], [1.0, 0.0], [0.2, -0.5]])
    lengths = np.linalg.norm(pins - [0.3, 1.2], axis=1)
    grid = np.stack(np.meshgrid(np.linspace(-2.4, 2.4, 90), np.linspace(-2, 2, 90)), axis=-1)
    cost = ((np.linalg.norm(grid[:, :, None] - pins, axis=-1) - lengths) ** 2).sum(axis=-1)
    starts = {"To the embedding": [-2.1, 1.7], "To a local minimum": [2.0, -1.8]}
    for axes, (title, start) in zip(row, starts.items(), strict=True):
        steps = [np.array(start)]
        for _ in range(20):
            distances = np.linalg.norm(steps[-1] - pins, axis=1)
            jacobian = (steps[-1] - pins) / distances[:, None]
            damped = jacobian.T @ jacobian + 0.4 * np.eye(2)
            steps.append(steps[-1] - np.linalg.solve(damped, jacobian.T @ (distances - lengths)))
        axes.contour(grid[..., 0], grid[..., 1], np.sqrt(cost), 7, colors=FAINT, linewidths=0.7)
        axes.plot(*np.array(steps).T, "o-", color=BLUE, markersize=3)
        joints(axes, pins, RED, "s")
        axes.set_title(title)
    return figure


def surface() -> Figure:
    figure, row = panels(3, plain=range(3))
    first = np.array([[0, 0, 0], [0, 1.3, 0], [-1.1, 0.6, 0]])
    second = np.array([[0, 0, 0], [0, 1.3, 0], [1.1, 0.7, 0]])
    cos, sin = np.cos(0.6), np.sin(0.6)
    turns = {
        "Agreeing faces": np.eye(3),
        "Bent about the edge: cheap": np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]]),
        "Twisted off it: dear": np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]),
    }
    middle = np.array([0, 0.65, 0])
    for axes, (title, turn) in zip(row, turns.items(), strict=True):
        for face, colour in [(first, BLUE), ((second - middle) @ turn.T + middle, PURPLE)]:
            axes.fill(face[:, 0], face[:, 1] + 0.8 * face[:, 2], color=colour, alpha=0.45)
        axes.set(title=title, xlim=(-1.3, 1.3), ylim=(-0.2, 1.6))
    return figure


def lifting() -> Figure:
    figure, row = panels(3, plain=range(3))
    titles = ["On a line, it is stuck", "In the plane it swings round", "Squeezed back to the line"]
    for axes, angle, title in zip(row, [np.pi, np.pi / 2.4, 0.0], titles, strict=True):
        chain = np.array([[0, 0], [1.4, 0], [1.4 + np.cos(angle), np.sin(angle)], [3.2, 0]])
        axes.axhline(0, color=FAINT, linewidth=0.6, zorder=0)
        bars(axes, chain, [(0, 1), (1, 2)])
        bars(axes, chain, [(2, 3)], RED if angle else INK, linestyle="--" if angle else "-")
        joints(axes, chain[[0, 1, 3]])
        joints(axes, chain[2], BLUE)
        axes.set(title=title, xlim=(-0.2, 3.4), ylim=(-0.5, 1.3))
    return figure


def flip() -> Figure:
    figure, row = panels(2, plain=[0, 1])
    arch = np.array([[-2, 0], [-1.2, 0.9], [0, 1.5], [1.2, 0.9], [2, 0]])
    chain = [(index, index + 1) for index in range(4)]
    for axes, height, title in zip(row, [1.5, 0.3], ["Before", "Mirrored in its neighbours"], strict=True):
        bars(axes, arch, chain, FAINT)
        bars(axes, [[-1.9, 0.9], [1.9, 0.9]], [(0, 1)], FAINT, linestyle=":")
        shape = np.array([*arch[:2], [0, height], *arch[3:]])
        bars(axes, shape, chain)
        joints(axes, shape)
        joints(axes, shape[2], PURPLE)
        axes.set_title(title)
    return figure


def counting() -> Figure:
    figure, (axes,) = panels(1, plain=[])
    sizes = range(4, 23, 2)
    rings = [isomarch.open("small-ring", around=size, rows=2) for size in sizes]
    axes.semilogy(sizes, [2**size for size in sizes], color=FAINT, label="The bound 2ⁿ")
    axes.semilogy(sizes, [isomarch.count(ring).embeddings for ring in rings], "o-", color=BLUE, label="Embeddings")
    axes.set(xlabel="Free vertices n, in one row of small-ring", xticks=sizes)
    axes.legend(frameon=False)
    return figure


def rigidity() -> Figure:
    figure, row = panels(3, plain=range(3))
    square = np.array([[0, 0], [1.2, 0], [1.2, 1], [0, 1]])
    sides = [(0, 3), (3, 2), (2, 1)]
    for axes, title in zip(row, ["A flex that is a motion", "No flex", "A flex that a stress blocks"], strict=True):
        axes.set(title=title, xlim=(-0.3, 1.8), ylim=(-0.2, 1.2))
    for axes in row[:2]:
        bars(axes, square, sides if axes is row[0] else [*sides, (0, 2)])
        joints(axes, square[:2], RED, "s")
        joints(axes, square[2:])
    for corner in square[2:]:
        arrow(row[0], corner + np.array([0, 0.08]), [0.45, 0], GREEN)
    line = np.array([[-0.1, 0.4], [0.75, 0.4], [1.6, 0.4]])
    bars(row[2], line, [(0, 1), (1, 2)], BLUE, linewidth=2.5)
    joints(row[2], line[::2], RED, "s")
    joints(row[2], line[1])
    arrow(row[2], line[1], [0, 0.45], GREEN)
    return figure


def following() -> Figure:
    figure, (energy, force) = panels(2, plain=[])
    leg = 1.1
    height = np.linspace(-0.6, 0.6, 241)
    energy.plot(height, 1.5 * (np.hypot(1, height) - leg) ** 2 / leg, color=BLUE)
    rest = np.sqrt(leg * leg - 1)
    energy.scatter([-rest, rest, 0], [0, 0, 1.5 * (leg - 1) ** 2 / leg], color=[GREEN, GREEN, RED], zorder=3)
    energy.set(xlabel="Height of a tripod's apex", ylabel="V", title="Two minima, and a saddle between")

    def load(height: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(3 * height * (1 / np.hypot(1, height) - 1 / leg))

    limit = np.sqrt(leg ** (2 / 3) - 1)
    steps = limit + (rest - limit) * np.array([1, 0.75, 0.5, 0.3, 0.16, 0.07, 0])
    force.plot(height, load(height), color=FAINT)
    force.plot(steps, load(steps), "o-", color=BLUE, markersize=4)
    arrow(force, [limit, load(steps)[-1]], [-0.535 - limit, 0], RED)
    force.text(-0.2, 0.052, "snap", color=RED)
    force.set(xlabel="Height", ylabel="Force t", ylim=(-0.07, 0.08), title="Steps shorten towards the limit")
    return figure


def layouts() -> Figure:
    figure, row = panels(3, plain=range(3))
    names: list[Literal["regular", "i3", "i4"]] = ["regular", "i3", "i4"]
    for axes, layout in zip(row, names, strict=True):
        ring = isomarch.open("small-ring", layout=layout, around=24 if layout == "i4" else 10, rows=3)
        assert ring.shape is not None
        bars(axes, ring.shape.positions, ring.edges, linewidth=0.7)
        joints(axes, list(ring.pins.values()), RED, ".")
        axes.set_title(layout.capitalize())
    return figure


def blunder() -> Figure:
    figure, (axes,) = panels(1, plain=[])
    points = np.random.default_rng(1).random((7, 3))
    edges = np.array([(a, b) for b in range(7) for a in range(b)])
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    wrong = 8
    lengths[wrong] *= 1.05
    errors = []
    for index in range(len(edges)):
        rest = isomarch.Framework(np.delete(edges, index, axis=0), np.delete(lengths, index), tolerance=0.1)
        errors.append(max(isomarch.solve(rest).max_length_error, 1e-6))
    names = [f"{a}{b}" for a, b in edges]
    axes.bar(names, errors, color=[RED if index == wrong else FAINT for index in range(len(edges))], log=True)
    axes.set(
        xlabel="The edge that is left out, of seven points with one length 5% long", ylabel="Error left, from 1e-6 up"
    )
    return figure


FIGURES: list[Callable[[], Figure]] = [
    trilateration, tree, loop, least_squares, surface, lifting, flip, counting, rigidity, following, layouts, blunder,
]  # fmt: skip


def main() -> None:
    folder = pathlib.Path(sys.argv[1]) if len(sys.argv) > 1 else pathlib.Path(__file__).parent
    extension = sys.argv[2] if len(sys.argv) > 2 else "svg"
    plt.rcParams.update({"font.size": 9, "axes.titlesize": 9, "svg.fonttype": "none", "svg.hashsalt": "isomarch"})
    plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False})
    for draw in FIGURES:
        name = draw.__name__.replace("_", "-")
        draw().savefig(folder / f"{name}.{extension}", metadata={"Date": None} if extension == "svg" else None)


if __name__ == "__main__":
    main()
