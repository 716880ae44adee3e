"""Loads: what force a structure takes, and where it snaps."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from isomarch import _native
from isomarch._arrays import Floats, floats, require
from isomarch._filming import Film
from isomarch._model import FilePath, Framework, Shape, native_parts
from isomarch.errors import InputError, IsomarchWarning


@dataclass(frozen=True)
class CriticalPoint:
    """Where a structure loses or gains stability.

    Attributes:
        kind: At a "limit" the load turns, and it snaps. At a "bifurcation" it buckles onto another path.
        frame: The frame that stands there.
        multiplicity: How many modes change at once.
        mode: One of them, by vertex and axis. Its longest move is 1.
    """

    kind: Literal["limit", "bifurcation"]
    frame: int
    factor: float
    force: float
    multiplicity: int
    mode: Floats = field(repr=False, compare=False)


class LoadPath(Film):
    """A structure from no load to its goal. Each array has one entry for each frame, and every frame is in balance.

    Attributes:
        factors: What the forces are multiplied by.
        forces: The sum of their sizes times that, or the press's force.
        displacements: How far the loaded vertices have moved along their forces, as a weighted mean.
        energies: The elastic energy.
        residuals: The largest force that is left over at any vertex.
        stable: Whether no small move lowers the energy.
        critical: In order. A press has none.
        jumps: Under a press, the energy that each snap sets free, by the first frame after it.
        peak: The force at which it first gives way, if it does.
        perfect_peak: With an imperfection, the same without it.
        summary: What it does, in a sentence or two.
        halt: Why it ends short of its goal, if it does.
    """

    def __init__(self, subject: Framework | Shape, native: _native.LoadPath) -> None:
        super().__init__(subject, native.film())
        self._path = native
        figures: Floats = np.array(native.figures()).T
        self.factors, self.forces, self.displacements, self.energies, self.residuals = figures
        self.stable: NDArray[np.bool_] = np.array(native.stable())
        self.critical = [
            CriticalPoint(kind, frame, float(self.factors[frame]), float(self.forces[frame]), count, np.array(mode))
            for kind, frame, count, mode in native.critical()
        ]
        self.jumps: dict[int, float] = dict(native.jumps())
        self.peak, self.perfect_peak = native.peaks()
        self.summary, self.halt, self.remarks = native.sentences()

    @cached_property
    def tensions(self) -> Floats:
        """By frame and edge. A push is negative."""
        return np.array(self._path.tensions())

    @cached_property
    def reactions(self) -> dict[int, Floats]:
        """For each pin and roller, the force that it puts on the structure, by frame and axis."""
        frames = [dict(reactions) for reactions in self._path.reactions()]
        return {vertex: np.array([frame[vertex] for frame in frames]) for vertex in frames[0]}

    def save_curve(self, file: FilePath) -> None:
        """Writes force against displacement as `.csv` or `.svg`."""
        self._path.write_curve(file)

    def save_opensees(self, file: FilePath) -> None:
        """Writes the model as a script for OpenSeesPy, and warns of what that cannot hold."""
        for omission in self._path.write_opensees(file):
            warnings.warn(omission, IsomarchWarning, stacklevel=2)

    def __repr__(self) -> str:
        return f"<LoadPath: {len(self.frames)} frames. {self.summary}>"


def _vectors(name: str, framework: Framework, given: Mapping[Any, ArrayLike]) -> list[tuple[int, list[float]]]:
    """Each value is a vector, or several as rows. In the plane two coordinates do."""
    require(name, given, Mapping)
    vectors = []
    for vertex, value in given.items():
        rows = floats(f"{name}[{vertex!r}]", np.atleast_2d(np.asarray(value, dtype=object)).tolist(), 2)
        if rows.shape[1] not in (2, 3):
            raise InputError(f"{name}[{vertex!r}]: a vector has two or three coordinates")
        vectors += [(framework.index(vertex), [*row, 0.0][:3]) for row in rows.tolist()]
    return vectors


def load(
    subject: Framework | Shape,
    *,
    until: float | None = None,
    press: float | None = None,
    forces: Mapping[Any, ArrayLike] | None = None,
    rollers: Mapping[Any, ArrayLike] | None = None,
    own_weight: bool | None = None,
    branch: int | None = None,
    imperfection: float | None = None,
) -> LoadPath:
    """Follows a structure as it is loaded or pressed. Whatever is not given is as its scene says.

    A path that ends early is no error: it has its frames so far, and an `IsomarchWarning` says why.

    Args:
        until: The forces are multiplied by a factor that goes from 0 to this, through any snap. With no goal at all it
            goes to 1, or to a little past the first critical point.
        press: Moves the loaded vertices this far along their forces and back, as a testing machine does.
        forces: The force on each vertex.
        rollers: The direction in which each vertex is held, or two of them as rows.
        own_weight: Whether that is among the loads. It needs a material.
        branch: Leaves the path for the branch at the bifurcation of this number, counted from 1.
        imperfection: Builds it with its first critical mode in it, which moves a vertex by at most this length.

    Raises:
        InputError: There are no supports or no loads, or an argument is out of range.
    """
    native, shape = native_parts(subject)
    framework = subject.framework if isinstance(subject, Shape) else subject
    options = {
        "until": until,
        "press": press,
        "forces": None if forces is None else _vectors("forces", framework, forces),
        "rollers": None if rollers is None else _vectors("rollers", framework, rollers),
        "own_weight": own_weight,
        "branch": None if branch is None else max(branch, 0),
        "imperfection": imperfection,
    }
    path = LoadPath(subject, _native.load(native, shape, options))
    if path.halt:
        warnings.warn(path.halt, IsomarchWarning, stacklevel=2)
    return path


def find_form(subject: Framework | Shape) -> Shape:
    """The form that struts and cables take. Cables that are too short are stretched.

    If they are too long, all are shortened by the same part until they are taut. The shape's framework then has those
    lengths, and an `IsomarchWarning` says by how much.

    Raises:
        InputError: There are no cables.
        NoEmbedding: They stay slack however short they are.
    """
    native, shape, remarks = _native.find_form(*native_parts(subject))
    framework = Framework._of(native)
    framework.shape = Shape._of(framework, shape)
    framework.remarks = remarks
    for remark in remarks:
        warnings.warn(remark, IsomarchWarning, stacklevel=2)
    return framework.shape
