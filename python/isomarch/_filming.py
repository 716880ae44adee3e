"""Sequences of shapes, and the paper's experiments."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

import numpy as np

from isomarch import _native
from isomarch._arrays import Floats
from isomarch._model import FilePath, Framework, Shape, Vertex, look, native_parts


class Film:
    """A sequence of shapes.

    Attributes:
        frames: Each has its residual. In a sweep that is against the lengths of its own frame.
        closes: Whether it comes back to where it began, so that the first frame follows the last.
        remarks: Sentences on the whole, and on each frame at which something happens, such as a snap.
    """

    def __init__(self, subject: Framework | Shape, native: _native.Film) -> None:
        framework = subject.framework if isinstance(subject, Shape) else subject
        self._native = native
        self.frames: list[Shape] = [Shape._of(framework, frame) for frame in native.frames()]
        self.closes: bool = native.closes()
        self.remarks: list[str] = native.remarks()

    @property
    def positions(self) -> Floats:
        """A new array, by frame, vertex and axis."""
        return np.array([frame.positions for frame in self.frames])

    def save(
        self,
        file: FilePath,
        size: tuple[int, int] = (800, 500),
        *,
        colour: str | None = None,
        transparent: bool = False,
        dark: bool = False,
        smooth: bool = False,
    ) -> None:
        """Writes what `isomarch film` does, by the file's extension. The other arguments are its flags.

        Raises:
            FileError: The extension is another, or a file cannot be written.
        """
        self._native.write(file, look(size, colour, transparent, dark, smooth))

    def __repr__(self) -> str:
        return f"<Film: {len(self.frames)} frames>"


def film(
    subject: Framework | Shape,
    of: Literal["march", "morph", "flex", "branch", "stroke", "growth", "fold", "sweep"] = "march",
    *,
    frames: int = 40,
    flip: Iterable[Vertex] = (),
    flex: int = 0,
    branch: int = 0,
    parameter: str = "",
) -> Film:
    """About so many `frames` of something that happens to a shape. A flex takes as many as its motion has.

    Args:
        flip: The vertices that a morph flips.
        flex: Which flex, from 0. It is followed as a real motion where it is one.
        branch: At which branch point of the first flex to take the other way, from 0.
        parameter: What a sweep changes.

    Raises:
        InputError: There is no such thing to film.
    """
    native, shape = native_parts(subject)
    framework = subject.framework if isinstance(subject, Shape) else subject
    details = ([framework.index(vertex) for vertex in flip], max(branch if of == "branch" else flex, 0), parameter)
    return Film(subject, _native.Film(native, shape, of, max(frames, 0), details))


class Study:
    """The outcome of one of the paper's experiments.

    Attributes:
        categories: What each series has a value for, such as a layer or a number of peaks.
        series: Each one's values, by its name. NaN marks a value that is missing.
    """

    def __init__(self, native: _native.Study) -> None:
        self._native = native
        self.categories: list[str] = native.categories()
        self.series: dict[str, Floats] = {name: np.array(values) for name, values in native.series()}

    def save(self, folder: FilePath) -> None:
        """Writes it to the folder as a CSV and a PNG, named after the experiment."""
        self._native.write(folder)


def study(experiment: Literal["layers", "methods", "noise", "histogram"]) -> Study:
    """Runs one of the paper's experiments again."""
    return Study(_native.Study(experiment))
