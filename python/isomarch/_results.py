"""What the calls give."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from isomarch import _native
from isomarch._arrays import Floats
from isomarch._model import Framework, Shape

Completeness: TypeAlias = Literal["exhaustive", "numerical", "lower-bound"]


@dataclass(frozen=True)
class Count:
    """A number of embeddings.

    Attributes:
        embeddings: An int, or `math.inf` for a framework that moves.
        completeness: "exhaustive" if every branch was followed; "numerical" if the search finished, but rests on
            sampling or on a tolerance; "lower-bound" if there may be more.
        log10_estimate: Beside some lower bounds, from random probes. It is not a count, and can be far off.
        range: The fewest and the most that the true lengths may have, where measured digits cannot settle it.
    """

    embeddings: int | float
    completeness: Completeness
    log10_estimate: float | None = None
    range: tuple[int, int] | None = None

    @classmethod
    def _of(cls, counted: tuple[str | None, Completeness, float | None, tuple[int, int] | None]) -> Count:
        digits, completeness, estimate, bounds = counted
        # int() refuses a string of more than 4,300 digits.
        return cls(math.inf if digits is None else int(Decimal(digits)), completeness, estimate, bounds)

    def __repr__(self) -> str:
        number = Decimal(self.embeddings)
        digits = f"{number:,}" if number < 10**30 else f"{number:.3e}"
        lead = "at least " if self.completeness == "lower-bound" else ""
        doubt = f", from {self.range[0]} to {self.range[1]}" if self.range else ""
        return f"<Count: {lead}{digits} ({self.completeness}{doubt})>"


class Embeddings(Iterator[Shape]):
    """A framework's embeddings, each found only when the one before has been taken."""

    def __init__(self, framework: Framework, listing: _native.Listing) -> None:
        self._framework, self._listing = framework, listing

    def __next__(self) -> Shape:
        found = self._listing.next()
        if found is None:
            raise StopIteration
        return Shape._of(self._framework, found)

    @property
    def completeness(self) -> Completeness:
        """How complete the list so far is. It is "lower-bound" until its end."""
        return self._listing.completeness()


class Rank(NamedTuple):
    """What the rank of the rigidity matrix says.

    Attributes:
        rank: The number of independent edges.
        flexes: First-order motions other than rigid ones.
        stresses: Independent self-stresses, leaving out edges between pins.
        maxwell: Flexes less stresses.
    """

    rank: int
    flexes: int
    stresses: int
    maxwell: int


@dataclass(frozen=True)
class Report:
    """What is known about a framework's rigidity.

    Attributes:
        verdict: How many shapes the lengths allow.
        this_shape: Whether the shape analysed can move.
        summary: The verdict and its grounds, for a person.
        pinned, without_pins: The ranks at that shape.
        generic: The ranks at almost every shape.
        real_motion: Whether a flex was shown to extend to a motion.
        at_embedding: False if no shape was found, and random positions stood in.
        marchable: Whether a march reaches every vertex.
        choices: The steps of the march that have two candidates.
    """

    verdict: Literal["flexible", "finitely-many", "unique", "impossible", "unknown"]
    this_shape: Literal["rigid", "flexible", "flexible-within-digits", "unknown"]
    summary: str
    pinned: Rank
    without_pins: Rank
    generic: Rank
    real_motion: bool
    at_embedding: bool
    marchable: bool
    choices: int


@dataclass(frozen=True, eq=False)
class Deviations:
    """How far errors in the lengths move a shape, to first order.

    Attributes:
        vertices: Each one's root mean square shift: 0 at a pin, and infinite where a flex moves it.
        edges: Rows of the framework's edges, each with its share in the squared shifts. The largest comes first.
    """

    vertices: Floats
    edges: list[tuple[int, float]] = field(repr=False)


@dataclass(frozen=True)
class Advice:
    """Braces and pins that keep a shape as it is. They are few, but not proved fewest.

    Attributes:
        braces: Pairs of vertices to join at their distance in the shape.
        pins: Vertices to pin where they stand in it.
        framework: With both added.
        before, after: The counts; None for lengths that are ranges.
        confirmed: Whether the goal was confirmed to hold.
    """

    braces: list[tuple[int, int]]
    pins: list[int]
    framework: Framework
    before: Count | None
    after: Count | None
    confirmed: bool


@dataclass(frozen=True, eq=False)
class Path:
    """The easiest way that was found from one shape to another.

    Attributes:
        frames: The shapes on the way, both ends included. Each has its largest strain as its length error.
        energies: The elastic energy of each, in the units of the stiffness times those of the lengths.
        barrier, barrier_back: The energy that it takes to leave each end this way. Each is an upper bound.
        has_saddle: Whether the top of the way was confirmed to be a saddle.
        self_intersects: Whether faces pass through each other on the way.
    """

    frames: list[Shape] = field(repr=False)
    energies: Floats = field(repr=False)
    barrier: float
    barrier_back: float
    has_saddle: bool
    self_intersects: bool
