"""Taking hold of a shape: pulling a vertex, and driving bars and folds."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from isomarch import _native
from isomarch._arrays import Floats
from isomarch._filming import Film
from isomarch._model import Framework, Shape, Vertex, native_parts
from isomarch.errors import InputError

Settings = Mapping[tuple[Vertex, Vertex], float]


class Motion(Film):
    """The frames of a pull or a drive, and where it ended.

    Attributes:
        ending: "moved" if it followed with every length kept, "unchanged" if it sprang back, "embedding" or "strained"
            for the kind of state that it came to rest in, and "unsettled" if it found no rest and was put back.
        shape: Where it ended. Its framework has any lengths that were driven, and the actuators.
        forces: The hand's force in each frame, in the units of the stiffness, by frame and axis.
    """

    def __init__(self, native: _native.Motion) -> None:
        framework = Framework._of(native.framework())
        self.shape: Shape = Shape._of(framework, native.shape())
        framework.shape = self.shape
        super().__init__(framework, native.film())
        self.ending: Literal["moved", "unchanged", "embedding", "strained", "unsettled"] = native.ending()
        self.forces: Floats = np.array(native.forces())

    def __repr__(self) -> str:
        return f"<Motion: {len(self.frames)} frames, {self.ending}>"


def pull(subject: Framework | Shape, vertex: Vertex, to: ArrayLike, *, frames: int = 40) -> Motion:
    """Pulls a vertex along the straight way to a point, and lets go. No length is changed.

    A mechanism follows with every length kept, as near as it can. Anything else gives, and then springs back or snaps.
    The way takes so many `frames`, and coming to rest some more.

    Raises:
        InputError: The vertex is pinned or does not exist, or the point is not finite.
    """
    native, shape = native_parts(subject)
    framework = subject.framework if isinstance(subject, Shape) else subject
    try:
        point = [float(coordinate) for coordinate in np.asarray(to, dtype=float).ravel()]
    except (TypeError, ValueError) as why:
        raise InputError(f"to: it must be the coordinates of a point: {why}") from None
    return Motion(_native.pull(native, shape, framework.index(vertex), point, max(frames, 0)))


def drive(
    subject: Framework | Shape, *, bars: Settings | None = None, folds: Settings | None = None, frames: int = 40
) -> Motion:
    """Drives bars and folds together from where they stand. The shape follows, strains where it must, and may snap.

    Args:
        bars: The length to drive each edge to, by its two ends.
        folds: The angle from flat, in degrees, to drive the faces at each edge to. A valley's is positive.

    Raises:
        InputError: A setting is out of range, or names no bar or fold that can move.
    """
    native, shape = native_parts(subject)
    framework = subject.framework if isinstance(subject, Shape) else subject

    def numbered(settings: Settings | None) -> list[tuple[int, int, float]]:
        return [(framework.index(a), framework.index(b), value) for (a, b), value in (settings or {}).items()]

    return Motion(_native.drive(native, shape, numbered(bars), numbered(folds), max(frames, 0)))
