"""Things to make: nets, sheets that swell, solids and kits of struts. All need ordinary space."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias, overload

import numpy as np

from isomarch import _native
from isomarch._arrays import Floats, Integers, require
from isomarch._model import FilePath, Framework, Shape, Vertex, native_parts
from isomarch.errors import InputError

PAGES = {"a4": (210.0, 297.0), "a3": (297.0, 420.0), "letter": (215.9, 279.4), "tabloid": (279.4, 431.8)}
ARRAYS = ("positions", "faces", "origins", "swelling", "layers", "distances")
SEAMS = ("cut", "join", "tab_on", "slit")
# The choices that a process, or an older pickle of one, may leave out.
USUAL = {"kerf": 0.0, "perforate": False, "diagonals": True, "diameter": None, **dict.fromkeys(SEAMS, ())}

Pairs: TypeAlias = Iterable[tuple[Vertex, Vertex]]


class _Maker:
    """A product with what it was made from, so that it can be pickled, and made again when it is next written."""

    def __init__(self, subject: Framework | Shape, process: dict[str, Any]) -> None:
        self.subject = subject
        self.process = process
        self.made: _native.Product | None = None

    def product(self) -> _native.Product:
        process = {**USUAL, **self.process}
        self.made = self.made or _native.Product(*native_parts(self.subject), process, process)
        return self.made

    def fields(self) -> dict[str, Any]:
        return {**_with_arrays(self.product().fields()), "remarks": self.product().remarks(), "_maker": self}

    def __reduce__(self) -> tuple[Any, ...]:
        return _Maker, (self.subject, self.process)


def _numbered(subject: Framework | Shape, **seams: Pairs) -> dict[str, list[list[int]]]:
    """Each kind of seam, with its vertices by their numbers."""
    framework = subject.framework if isinstance(subject, Shape) else subject
    require("subject", framework, Framework)
    numbered = {}
    for kind, pairs in seams.items():
        try:
            listed = [(first, second) for first, second in pairs]
        except (TypeError, ValueError):
            raise InputError(f"{pairs!r} is not a list of pairs of vertices") from None
        numbered[kind] = [[framework.index(vertex) for vertex in pair] for pair in listed]
    return numbered


def _with_arrays(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: np.array(value) if name in ARRAYS else value for name, value in fields.items()}


@dataclass(frozen=True, eq=False, kw_only=True)
class Product:
    """Something to make.

    Attributes:
        remarks: Sentences on what was made, and on what falls short.
    """

    remarks: list[str] = field(repr=False)
    _maker: _Maker = field(repr=False)

    def save(self, file: FilePath) -> list[str]:
        """Writes the format that the file's extension names, and gives sentences on what the file assumes.

        Raises:
            FileError: This product has no such format, or the file cannot be written.
        """
        return self._maker.product().write(file)


@dataclass(frozen=True, eq=False)
class Net(Product):
    """A net on paper, which is saved as `.pdf`, `.svg` or `.dxf`.

    Attributes:
        pieces, pages: How many pieces there are to cut out, and how many pages they take.
        joints, without_tabs: How many pairs of edges are to be joined, and how many of those had no room for a tab.
            Cuts are moved until that is none.
        without_labels: How many numbers and names had no room at a size that can be read.
    """

    pieces: int
    pages: int
    joints: int
    without_tabs: int
    without_labels: int = 0


@dataclass(frozen=True, eq=False)
class FlatNet(Product):
    """A net as one flat mesh, which is saved as `.obj`. Its `positions` are a (k, 2) array."""

    positions: Floats = field(repr=False)
    faces: Integers = field(repr=False)
    pieces: int


@dataclass(frozen=True, eq=False)
class Solid(Product):
    """A closed mesh to print, which is saved as `.stl`, `.3mf`, `.obj` or `.ply`.

    Attributes:
        panels, lies_flat: If it is `hinged`, how many panels it has, and whether they were unfolded.
    """

    positions: Floats = field(repr=False)
    faces: Integers = field(repr=False)
    self_intersects: bool
    panels: int | None = None
    lies_flat: bool = False


class StrutGroup(NamedTuple):
    """So many struts that are all cut to one length, which is less the hubs."""

    label: str
    cut_length: float
    struts: int


@dataclass(frozen=True, eq=False)
class Kit(Product):
    """Struts to cut. It is saved as `.csv`, with every strut in the order of assembly, and its hubs as a `Solid` is.

    Attributes:
        max_length_change: The most that any strut is changed by the grouping, as a part of itself.
        rigid_at_each_step: Whether the structure stands firm after each joint is added.
        hub: What a hub takes from each end of a strut.
        flexes: With no diagonals, in how many ways the frame flexes, to first order.
    """

    groups: list[StrutGroup] = field(repr=False)
    max_length_change: float
    rigid_at_each_step: bool
    hub: float = 0.0
    flexes: int | None = None


@dataclass(frozen=True, eq=False)
class FlatSheet:
    """A flat sheet, and the swelling that gives it a framework's lengths.

    Attributes:
        positions: A (k, 2) array. The two sides of a cut have vertices of their own.
        faces: The framework's faces in their order, among these vertices. They are other triangles if it had to be
            mended, or if some of its own would be turned over.
        origins: For each vertex, the framework's own that it stands for.
        swelling: The factor by which lengths grow at each vertex. An edge grows by the geometric mean of its ends'.
        out_of_reach: The framework's vertices at which the material's range falls short, the worst first.
        cut_edges: How many edges were cut, to open a closed surface or a tube, or as was asked.
        overlaps: How many faces lie over others, which one sheet cannot do.
        layers: Of a `bilayer`, by face and layer, the front one first: its greater swelling, its lesser one, and the
            greater one's direction in degrees from x. One layer has none.
        thickness: Of a bilayer's two layers together.
        max_length_error: The largest relative error of any edge once it has swollen.
        offered_cuts: Where the material falls short, edges that bring it within reach as `swelling_sheet`'s `cut`.
    """

    positions: Floats = field(repr=False)
    faces: Integers = field(repr=False)
    origins: Integers = field(repr=False)
    swelling: Floats = field(repr=False)
    out_of_reach: list[int]
    cut_edges: int
    overlaps: int
    layers: Floats = field(default_factory=lambda: np.empty(0), repr=False)
    thickness: float | None = None
    max_length_error: float = 0.0
    offered_cuts: list[tuple[int, int]] = field(default_factory=list, repr=False)


@dataclass(frozen=True, eq=False)
class Regrown:
    """A shape that a sheet grows into from flat.

    Attributes:
        positions: For each vertex of the flat sheet, laid on the shape that was wanted.
        distance: The farthest that any of them is from that shape's surface, over its size.
        distances: The same for each of them.
        stable: Whether it was shown to be a minimum of the energy.
    """

    positions: Floats = field(repr=False)
    distance: float
    energy: float
    max_strain: float
    stable: bool
    distances: Floats = field(default_factory=lambda: np.empty(0), repr=False)


@dataclass(frozen=True, eq=False)
class SwellingSheet(FlatSheet, Product):
    """A flat sheet to make. It is saved as an outline (`.svg`, `.dxf`, `.pdf`), a `.png` mask, `.csv` or `.obj`."""

    def regrow(self) -> list[Regrown]:
        """The shapes that it grows into from flat, the least energy first."""
        return [Regrown(**_with_arrays(grown)) for grown in self._maker.product().regrow()]


@overload
def net(
    subject: Framework | Shape,
    *,
    page: str | tuple[float, float] = "A4",
    tabs: bool = False,
    cut: Pairs = (),
    join: Pairs = (),
    tab_on: Pairs = (),
    kerf: float = 0.0,
    perforate: bool = False,
) -> Net: ...
@overload
def net(subject: Framework | Shape, *, page: Literal[None], cut: Pairs = (), join: Pairs = ()) -> FlatNet: ...
def net(
    subject: Framework | Shape,
    *,
    page: str | tuple[float, float] | None = "A4",
    tabs: bool = False,
    cut: Pairs = (),
    join: Pairs = (),
    tab_on: Pairs = (),
    kerf: float = 0.0,
    perforate: bool = False,
) -> Net | FlatNet:
    """The faces unfolded at true size.

    Args:
        page: "A4", "A3", "Letter", "Tabloid", or a width and a height in millimetres. With None it is one flat mesh.
        tabs: Add glue tabs.
        cut, join: Edges to cut, and edges to keep as folds, besides those that the scene was saved with.
        tab_on: Edges whose tab goes on the face round which their ends run anticlockwise.
        kerf: The width that the cutter takes away, in millimetres.
        perforate: Draw folds as rows of short cuts.

    Raises:
        InputError: There are no faces, an edge does not exist, or it would take too many pages.
    """
    if isinstance(page, str) and page.lower() not in PAGES:
        raise InputError(f"page: {page!r} is not 'A4', 'A3', 'Letter' or 'Tabloid'")
    size = PAGES[page.lower()] if isinstance(page, str) else page
    seams = _numbered(subject, cut=cut, join=join, tab_on=tab_on)
    fields = _Maker(subject, {"page": size, "tabs": tabs, "kerf": kerf, "perforate": perforate, **seams}).fields()
    return FlatNet(**fields) if page is None else Net(**fields)


def solid(
    subject: Framework | Shape, *, thickness: float | None = None, diameter: float | None = None, diagonals: bool = True
) -> Solid:
    """The faces as a closed solid of this `thickness`, and the edges as round struts of this `diameter`.

    With both, only the edges in no face are struts. With no `diagonals`, edges that only cut polygons into triangles
    are not.

    Raises:
        InputError: Neither is given, or the faces cannot be thickened.
    """
    return Solid(**_Maker(subject, {"thickness": thickness, "diameter": diameter, "diagonals": diagonals}).fields())


def hinged(subject: Framework | Shape, *, panel: float, hinge: float, clearance: float | None = None) -> Solid:
    """The faces as stiff panels on thin hinges, laid flat if they unfold. Its `.3mf` has two materials.

    Args:
        panel, hinge: Their thicknesses.
        clearance: The gap between panels beyond what their fold needs. Otherwise it is half of a panel's thickness.

    Raises:
        InputError: A hinge is no thinner than a panel, or the gaps leave nothing of any panel.
    """
    return Solid(**_Maker(subject, {"panel": panel, "hinge": hinge, "clearance": clearance}).fields())


def struts(
    subject: Framework | Shape,
    *,
    group: float = 0.001,
    hub: float = 0.0,
    diameter: float | None = None,
    diagonals: bool = True,
) -> Kit:
    """The struts to cut, and the order in which to join them.

    Args:
        group: Struts are cut to one length if none then changes by more than this part of itself.
        hub: What a hub takes from each end of a strut.
        diameter: Make a hub to print for each joint, with sockets this wide. A `hub` of 0 is then the least that
            will do.
        diagonals: Keep the edges that only cut polygons into triangles.

    Raises:
        InputError: The hubs leave nothing of a strut, or are too small to keep their struts apart.
    """
    fields = _Maker(subject, {"group": group, "hub": hub, "diameter": diameter, "diagonals": diagonals}).fields()
    return Kit(**{**fields, "groups": [StrutGroup(*row) for row in fields["groups"]]})


def swelling_sheet(
    subject: Framework | Shape, material: tuple[float, float] | None = None, *, cut: Pairs = ()
) -> SwellingSheet:
    """The sheet of `flatten`, which can also be saved and grown again. That takes a shape, and `flatten` needs none.

    It is `cut` along a shortest way between each pair of vertices.

    Raises:
        InputError: The faces make no surface that can be flattened.
    """
    return SwellingSheet(**_Maker(subject, {"material": material, **_numbered(subject, slit=cut)}).fields())


def bilayer(
    subject: Framework | Shape,
    *,
    thickness: float | None = None,
    material: tuple[float, float] | None = None,
    cut: Pairs = (),
) -> SwellingSheet:
    """A swelling sheet of two layers, which swell differently and so curl it as the shape is.

    With no `thickness` it has that of its material, or else one that suits the shape. It is `cut` as a
    `swelling_sheet` is.

    Raises:
        InputError: The faces make no surface that can be flattened, or it is too thick for its sharpest bend.
    """
    process = {"thickness": thickness, "material": material, **_numbered(subject, slit=cut)}
    return SwellingSheet(**_Maker(subject, process).fields())


def flatten(framework: Framework, material: tuple[float, float] | None = None) -> FlatSheet:
    """The flat sheet that swells to the framework's lengths, by a conformal map with a small range of swelling.

    The swelling is centred in the `material`'s least and greatest, if those are given. Otherwise its least is 1.

    Raises:
        InputError: The faces make no surface that can be flattened.
    """
    require("framework", framework, Framework)
    return FlatSheet(**_with_arrays(_native.flatten(framework._native, material)))
