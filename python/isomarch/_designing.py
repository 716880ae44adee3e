"""From the shapes that one wants to lengths that have them all."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from isomarch import _native
from isomarch._arrays import Floats, duration
from isomarch._model import Framework, Shape, Vertex, native_parts


@dataclass(frozen=True)
class Snap:
    """The way from one of a design's shapes to another.

    Attributes:
        shapes: The two, counted from 0.
        separation: "barrier" if they are two states, "motion" if one moves or falls into the other, "merged" if they
            have drifted into one, and "unknown" if no way was sought or found.
        barrier: The energy that the easiest way found takes, which is an upper bound.
        force: The most that a press takes on the way. If none was found that leads there, it is the most that guiding
            every vertex takes, as the root of the sum of their forces' squares.
        pressed: The vertex that is pressed, or the two between which the force acts, or none if it is guided.
    """

    shapes: tuple[int, int]
    separation: Literal["barrier", "motion", "merged", "unknown"]
    barrier: float | None
    force: float | None
    pressed: list[int]


@dataclass(frozen=True, eq=False)
class Design:
    """Lengths that several shapes share.

    Attributes:
        framework: It has those lengths. Saved as `.json`, it keeps every shape.
        shapes: In the order in which they were given.
        moves: How far each vertex is from where it was wanted, by shape and vertex.
        stabilities: Whether the structure would stay in each shape.
        snaps: One for each pair of shapes, the first two first.
        multistable: Whether every shape was shown to be stable, with a barrier to each other one.
        goal_met: Whether the barrier or the force is within 5% of the one that was asked for, if one was.
        remarks: Sentences on all that, the most important first.
    """

    framework: Framework
    shapes: list[Shape] = field(repr=False)
    moves: Floats = field(repr=False)
    stabilities: list[Literal["stable", "flexible", "unstable", "unknown"]]
    snaps: list[Snap]
    multistable: bool
    goal_met: bool | None
    remarks: list[str] = field(repr=False)


def design(
    *subjects: Framework | Shape,
    hold: Iterable[Vertex] = (),
    hold_rim: bool = False,
    keep_symmetry: bool = False,
    shortest: float | None = None,
    longest: float | None = None,
    barrier: float | None = None,
    force: float | None = None,
    seconds: float | None = None,
) -> Design:
    """Moves each shape as little as is found to be needed, until all have exactly the same lengths.

    The first gives the pins, the conditions and the material. A shape need not keep its framework's lengths. A single
    one that has a flex gives a pair of shapes, one on each side of it.

    Args:
        hold: Vertices that may not move. If every shape has them in one place, they become pins.
        hold_rim: Holds the free edge of a surface in the same way.
        keep_symmetry: Keeps each turn and reflection of the first shape that the others nearly have too.
        shortest, longest: Bounds on every edge's length.
        barrier, force: The energy or the force that it is to take to go from the first shape to the second.
        seconds: After this long it gives what it knows, if the lengths are shared by then.

    Raises:
        InputError: The faces or bars differ, two shapes are the same, or an option is out of range.
        NoEmbedding: No shared lengths were found.
    """
    parts = [native_parts(subject) for subject in subjects]
    options = {
        "held": [Framework._of(native).index(vertex) for native, _ in parts[:1] for vertex in hold],
        "hold_rim": hold_rim,
        "keep_symmetry": keep_symmetry,
        "shortest": shortest,
        "longest": longest,
        "barrier": barrier,
        "force": force,
    }
    fields = _native.design(parts, options, duration(seconds))
    framework = Framework._of(fields.pop("framework"))
    shapes = [Shape._of(framework, shape) for shape in fields.pop("shapes")]
    framework.shape = shapes[0]
    snaps = [Snap(**snap) for snap in fields.pop("snaps")]
    moves = np.array(fields.pop("moves"))
    return Design(framework=framework, shapes=shapes, moves=moves, snaps=snaps, **fields)
