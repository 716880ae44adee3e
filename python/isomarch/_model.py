"""Frameworks and their shapes. Neither ever changes: each `with_` method gives a new framework."""

from __future__ import annotations

import operator
import pathlib
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from isomarch import _native
from isomarch._arrays import Floats, Integers, floats, precision, read_only, require, vertex_rows
from isomarch.errors import InputError

Vertex: TypeAlias = SupportsIndex | str
"""A vertex by its place in the arrays, counted from 0, or by its name."""

FilePath: TypeAlias = str | PathLike[str]

Unit: TypeAlias = Literal["mm", "cm", "m", "in", "pt", "um", "nm"]

Substance: TypeAlias = Literal["paper", "pet", "pla", "steel"]

NOTEBOOK_PICTURE = (720, 480)


@dataclass(frozen=True)
class Material:
    """What resists a change of shape.

    Attributes:
        kind: A "truss" has bars on free joints. A "plate" resists bending too, and is what a metric grows into.
        thickness: A plate's, in the units of the lengths.
        curvature: The curvature that costs a plate nothing, the same in every direction.
    """

    kind: Literal["truss", "plate"] = "truss"
    thickness: float | None = None
    curvature: float | None = None


class Graph(Protocol):
    """What is used of a networkx graph."""

    @property
    def nodes(self) -> Any: ...
    @property
    def edges(self) -> Any: ...


class Mesh(Protocol):
    """What is used of a trimesh mesh."""

    @property
    def vertices(self) -> Any: ...
    @property
    def faces(self) -> Any: ...


class Framework:
    """Vertices joined by edges of fixed length, some of them pinned. No solver sees a shape that it came with.

    Args:
        edges: An (m, 2) array of vertex numbers from 0; or, with no `lengths`, an (m, 3) array that ends in them.
        lengths: One for each edge.
        faces: An (f, 3) array of triangles. They decide bending and pictures, and add no lengths.
        pins: The position of each vertex that is held.
        vertex_count: One more than the highest vertex in `edges`, unless it is given.
        tolerance: The lengths' relative uncertainty. Unless it is given they are exact, or as good as float32 is.
        dimension, curvature: The space to embed in. See `in_space`.

    Attributes:
        shape: The shape that its file or its mesh came with, if any.
        remarks: What reading its file turned up.
    """

    shape: Shape | None = None
    remarks: Sequence[str] = ()

    def __init__(
        self,
        edges: ArrayLike,
        lengths: ArrayLike | None = None,
        *,
        faces: ArrayLike | None = None,
        pins: Mapping[Any, ArrayLike] | None = None,
        vertex_count: int | None = None,
        tolerance: float | None = None,
        dimension: int = 3,
        curvature: float = 0.0,
    ) -> None:
        if tolerance is None:
            tolerance = precision(edges if lengths is None else lengths)
        if lengths is None:
            rows = floats("edges", edges, 2)
            if rows.shape[1] != 3:
                raise InputError("edges: without lengths, each row must be two vertices and a length")
            edges, lengths = rows[:, :2], rows[:, 2]
        ends, lengths = vertex_rows("edges", edges, 2), floats("lengths", lengths, 1)
        if len(lengths) != len(ends):
            raise InputError(f"lengths: there are {len(lengths)} for {len(ends)} edges")
        if vertex_count is None:
            vertex_count = int(ends.max(initial=0)) + 1
        self._native = _native.Framework(max(vertex_count, 0), ends, lengths, vertex_rows("faces", faces, 3))
        self._native = (
            self.with_tolerance(tolerance)
            .in_space(dimension, curvature)
            .with_pins({} if pins is None else pins)
            ._native
        )

    @classmethod
    def _of(cls, native: _native.Framework) -> Framework:
        framework = cls.__new__(cls)
        framework._native = native
        return framework

    def _changed(self, native: _native.Framework) -> Framework:
        """The same lengths in the same space, and so with the same shape of their own."""
        framework = self._of(native)
        framework.shape = self.shape and Shape._of(framework, self.shape._native)
        return framework

    @classmethod
    def from_shape(
        cls,
        positions: ArrayLike,
        faces: ArrayLike | None = None,
        edges: ArrayLike | None = None,
        *,
        pinned: Iterable[int] = (),
    ) -> Framework:
        """The sides of the `faces` and the further `edges`, as long as they are among the `positions`.

        Positions have three columns, or two for the plane. The `pinned` vertices are held where they stand.
        """
        points = floats("positions", positions, 2)
        if points.shape[1] not in (2, 3):
            raise InputError(f"positions: it has {points.shape[1]} columns, and needs 2 or 3")
        padded = np.pad(points, [(0, 0), (0, 3 - points.shape[1])])
        native = _native.Framework.from_shape(padded, vertex_rows("faces", faces, 3), vertex_rows("edges", edges, 2))
        framework = cls._of(native).in_space(points.shape[1])
        framework.shape = Shape(framework, points)
        return framework.with_pins({vertex: points[vertex] for vertex in map(framework.index, pinned)})

    @classmethod
    def from_trimesh(cls, mesh: Mesh, *, pinned: Iterable[int] = ()) -> Framework:
        """A mesh's faces, with its vertices in their order. Its own shape is kept as `shape`."""
        return cls.from_shape(mesh.vertices, mesh.faces, pinned=pinned)

    @classmethod
    def from_networkx(cls, graph: Graph, length: str = "weight", position: str = "pos") -> Framework:
        """A graph's nodes in their order, each named by `str(node)`.

        Lengths are the edges' attribute `length`. If no edge has it, they are measured between the nodes' attribute
        `position`, which then also says whether the space is the plane.
        """
        numbers = {node: number for number, node in enumerate(graph.nodes)}
        edges = list(graph.edges(data=length))
        ends = [(numbers[a], numbers[b]) for a, b, _ in edges]
        places = [place for _, place in graph.nodes(data=position)]
        missing = [(a, b) for a, b, value in edges if value is None]
        if not missing:
            framework = cls(ends, [value for _, _, value in edges], vertex_count=len(numbers))
        elif len(missing) == len(edges) and all(place is not None for place in places):
            framework = cls.from_shape(places, edges=ends)
        else:
            raise InputError(
                f"the edge {missing[0]} has no '{length}'; give every edge one, or none and every node a '{position}'"
            )
        return framework._changed(framework._native.with_names([str(node) for node in numbers]))

    @property
    def vertex_count(self) -> int:
        """The number of vertices, pinned or not."""
        return self._native.vertex_count()

    @property
    def edges(self) -> Integers:
        """A new (m, 2) array of each edge's vertices."""
        return self._native.edges()

    @property
    def lengths(self) -> Floats:
        """Each edge's length; for a range, its middle."""
        return read_only(self._native.lengths())

    @property
    def slacks(self) -> Floats:
        """Half the width of each length that is a range, and 0 for any other."""
        return read_only(self._native.slacks())

    @property
    def cables(self) -> NDArray[np.bool_]:
        """A new array of whether each edge is a cable, which may be shorter than its length."""
        return np.array(self._native.cables(), dtype=bool)

    @property
    def stiffnesses(self) -> Floats:
        """A new array of each edge's EA."""
        return np.array(self._native.stiffnesses())

    @property
    def faces(self) -> Integers:
        """A new (f, 3) array of the triangles."""
        return self._native.faces()

    @property
    def pins(self) -> dict[int, Floats]:
        """Each pinned vertex's position."""
        return {vertex: np.array(position) for vertex, position in self._native.pins()}

    @property
    def names(self) -> list[str]:
        """What its file calls each vertex, and so what messages do. An OBJ counts from 1."""
        return self._native.names()

    @property
    def tolerance(self) -> float:
        """The lengths' relative uncertainty."""
        return self._native.tolerance()

    @property
    def dimension(self) -> int:
        """That of its space."""
        return self._native.space()[0]

    @property
    def curvature(self) -> float:
        """That of its space."""
        return self._native.space()[1]

    @property
    def material(self) -> Material:
        """Whether it is a truss or a plate."""
        plate = self._native.plate()
        return Material("plate", *plate) if plate else Material()

    @property
    def unit(self) -> Unit | None:
        """What its lengths are in, if that is known."""
        return self._native.unit()

    @property
    def no_crossing(self) -> bool:
        """Whether only shapes are wanted that do not pass through themselves."""
        return self._native.conditions()[0]

    @property
    def max_fold(self) -> float | None:
        """The most that two faces may fold from flat, in degrees."""
        return self._native.conditions()[1]

    def index(self, vertex: Vertex) -> int:
        """A vertex's place in the arrays. A string is taken as its name."""
        if isinstance(vertex, bool | np.bool_) or not isinstance(vertex, str | SupportsIndex):
            raise InputError(f"{vertex!r} is no vertex; give its number from 0, or its name as a string")
        found = self._native.find_vertex(vertex) if isinstance(vertex, str) else operator.index(vertex)
        if found is None or not 0 <= found < self.vertex_count:
            raise InputError(f"there is no vertex {vertex!r} among the {self.vertex_count}")
        return found

    def with_pins(self, pins: Mapping[Any, ArrayLike]) -> Framework:
        """The same, with these pins in place of its own. Each key is a vertex's number or its name."""
        require("pins", pins, Mapping)
        rows = [(self.index(vertex), floats(f"pins[{vertex!r}]", place, 1).tolist()) for vertex, place in pins.items()]
        return self._changed(self._native.with_pins(rows))

    def with_tolerance(self, tolerance: float) -> Framework:
        """The same, with lengths that are uncertain by this fraction."""
        return self._changed(self._native.with_tolerance(tolerance))

    def with_unit(self, unit: Unit) -> Framework:
        """The same in this unit. If it has another already, its lengths are converted."""
        native, factor = self._native.with_unit(unit)
        framework = self._of(native)
        if self.shape:
            # The Poincaré ball has a radius of 1 at any scale.
            framework.shape = Shape(framework, self.shape.positions * (factor if self.curvature >= 0 else 1.0))
        return framework

    def with_material(
        self,
        substance: Substance | None = None,
        *,
        diameter: float | None = None,
        thickness: float | None = None,
        modulus: float | None = None,
        density: float | None = None,
        stiffness: float | None = None,
        hinge_stiffness: float | None = None,
    ) -> Framework:
        """The same, of this material in place of its own. A substance or a modulus needs a section and a `unit`.

        Args:
            diameter, thickness: Of solid round bars, and of the faces, in mm.
            modulus, density: In GPa and kg/m³, in place of the substance's.
            stiffness, hinge_stiffness: EA of every edge and κ of every fold, in place of what a section gives.
        """
        stock = {name: value for name, value in locals().items() if name != "self"}
        return self._changed(self._native.with_stock(stock, native_parts(self)[1]))

    def with_cables(self, cables: Iterable[tuple[Vertex, Vertex]]) -> Framework:
        """The same, with these edges as its cables."""
        return self._changed(self._native.with_cables([(self.index(a), self.index(b)) for a, b in cables]))

    def with_stiffnesses(self, stiffnesses: Mapping[tuple[Vertex, Vertex], float]) -> Framework:
        """The same, with these edges as the ones whose EA differs from the material's."""
        require("stiffnesses", stiffnesses, Mapping)
        rows = [(self.index(a), self.index(b), value) for (a, b), value in stiffnesses.items()]
        return self._changed(self._native.with_stiffnesses(rows))

    def with_traces(self, vertices: Iterable[Vertex]) -> Framework:
        """The same, with the paths of these vertices shown in its films."""
        return self._changed(self._native.with_traces([self.index(vertex) for vertex in vertices]))

    def with_conditions(self, *, no_crossing: bool = False, max_fold: float | None = None) -> Framework:
        """The same, allowing only shapes that do not cross, or that fold by no more than so many degrees."""
        return self._changed(self._native.with_conditions(no_crossing, max_fold))

    def in_space(self, dimension: int = 3, curvature: float = 0.0) -> Framework:
        """The same lengths in flat space, on a sphere (positive `curvature`) or in hyperbolic space (negative).

        A point of flat space has `dimension` coordinates. One of a sphere has one more, and lies 1/√curvature from the
        origin. One of hyperbolic space has `dimension` coordinates in the Poincaré ball of radius 1.
        """
        if (dimension, curvature) == self._native.space():
            return self
        return self._of(self._native.in_space(max(dimension, 0), curvature))

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds what a saved scene does."""
        return _unpickled, (self._native.to_json().encode(), self.shape and self.shape.positions, list(self.remarks))

    def __deepcopy__(self, memo: object) -> Framework:
        return self

    def __repr__(self) -> str:
        counts = (
            f"{self.vertex_count} vertices, {len(self.lengths)} edges, {len(self.faces)} faces, {len(self.pins)} pins"
        )
        space = (
            "" if self._native.space() == (3, 0.0) else f", dimension {self.dimension}, curvature {self.curvature:g}"
        )
        return f"<Framework: {counts}{space}>"


class Shape:
    """A position for every vertex of a framework, with its residual. In a notebook it shows itself as a picture.

    Positions of your own need not keep the lengths: look at `max_length_error`.

    Attributes:
        framework: Whose shape it is.
        remarks: What the solver had to say about it.
        suspect_edges: The rows of the framework's edges whose lengths the solver found likeliest to be wrong.
        rival: Another shape that the solver found to fit measured lengths as well.
        snapped: Whether it was followed from a start, and had to snap on the way.
    """

    remarks: Sequence[str] = ()
    suspect_edges: Sequence[int] = ()
    rival: Shape | None = None
    snapped: bool = False

    def __init__(self, framework: Framework, positions: ArrayLike) -> None:
        self.framework = framework
        self._native = framework._native.measure(floats("positions", positions, 2))

    @classmethod
    def _of(cls, framework: Framework, native: _native.Embedding) -> Shape:
        shape = cls.__new__(cls)
        shape.framework, shape._native = framework, native
        return shape

    @cached_property
    def positions(self) -> Floats:
        """An (n, 3) array that cannot be written to. In another space it has that space's coordinates."""
        return read_only(self._native.positions())

    @property
    def max_length_error(self) -> float:
        """The largest relative error of any edge's length."""
        return self._native.max_length_error()

    def resemblance(self, other: Shape) -> Literal["same", "mirror-image", "different"]:
        """Whether this is the `other` shape again, or only its mirror image."""
        require("other", other, Shape)
        return self.framework._native.resemblance(self._native, other._native)

    def render(
        self,
        file: FilePath,
        size: tuple[int, int] = (1600, 1000),
        *,
        colour: str | None = None,
        transparent: bool = False,
        dark: bool = False,
        smooth: bool = False,
        step: int | None = None,
    ) -> None:
        """Draws it as a PNG or an SVG, by the file's extension, of `size` pixels. It needs no display.

        The view is its scene's. The other arguments are the flags of `isomarch render`.
        """
        _native.render(file, self.framework._native, self._native, look(size, colour, transparent, dark, smooth, step))

    def __reduce__(self) -> tuple[Any, ...]:
        findings = {name: getattr(self, name) for name in ("remarks", "suspect_edges", "rival", "snapped")}
        return Shape, (self.framework, self.positions), findings

    def _repr_png_(self) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            file = pathlib.Path(folder, "shape.png")
            self.render(file, NOTEBOOK_PICTURE)
            return file.read_bytes()

    def __repr__(self) -> str:
        return f"<Shape: {self.framework.vertex_count} vertices, length error {self.max_length_error:.1e}>"


def look(
    size: tuple[int, int], colour: str | None, transparent: bool, dark: bool, smooth: bool, step: int | None = None
) -> dict[str, Any]:
    """How a picture or a film is drawn."""
    sides = (max(size[0], 0), max(size[1], 0))
    return {"size": sides, "colour": colour, "transparent": transparent, "dark": dark, "smooth": smooth, "step": step}


def native_parts(subject: Framework | Shape) -> tuple[_native.Framework, _native.Embedding | None]:
    """A framework comes with its own shape, unless it has none or is a crease pattern that has yet to be folded."""
    if isinstance(subject, Shape):
        return subject.framework._native, subject._native
    require("subject", subject, Framework)
    is_flat_pattern = subject._native.is_unfolded(subject.shape._native) if subject.shape else False
    return subject._native, subject.shape._native if subject.shape and not is_flat_pattern else None


def _unpickled(scene: bytes, positions: Floats | None, remarks: list[str]) -> Framework:
    framework = Framework._of(_native.from_json(scene.decode()))
    framework.shape = None if positions is None else Shape(framework, positions)
    framework.remarks = remarks
    return framework
