"""The module's functions."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from isomarch import _native
from isomarch._arrays import duration, require
from isomarch._model import FilePath, Framework, Shape, Substance, Unit, Vertex, native_parts
from isomarch._results import Advice, Count, Deviations, Embeddings, Path, Rank, Report
from isomarch.errors import InputError, IsomarchWarning

Method: TypeAlias = Literal["march", "greedy", "linear", "averaged", "cg", "cg-squared", "lm", "lm-squared", "gram"]

COUNT_SECONDS = 20.0


def _parts(subject: Framework | Shape) -> tuple[_native.Framework, _native.Embedding | None]:
    """A framework comes with its own shape, if it has one."""
    if not isinstance(subject, Shape):
        require("subject", subject, Framework)
    shape = subject if isinstance(subject, Shape) else subject.shape
    framework = subject.framework if isinstance(subject, Shape) else subject
    return framework._native, shape._native if shape else None


def scenes() -> list[str]:
    """The names of the built-in scenes."""
    return _native.scenes()


def open(
    file: FilePath,
    *,
    parameters: Mapping[str, float] | None = None,
    layout: Literal["regular", "i3", "i4", "braced"] | None = None,
    around: int | None = None,
    rows: int | None = None,
    pins: FilePath | None = None,
    dimension: int | None = None,
    curvature: float | None = None,
    tolerance: float | None = None,
    no_crossing: bool = False,
    max_fold: float | None = None,
    keep_creases: bool = False,
    fold: float | None = None,
    unit: Unit | None = None,
    real_size: float | None = None,
    material: Substance | None = None,
    modulus: float | None = None,
    density: float | None = None,
    diameter: float | None = None,
    thickness: float | None = None,
    hinge_stiffness: float | None = None,
    weld: bool = False,
    rigid_faces: bool = False,
    frame: str | int | None = None,
    noise: float | None = None,
    noise_mean: float = 0.0,
    noise_on: Literal["lengths", "vertices"] = "lengths",
    seed: int = 1,
) -> Framework:
    """The framework in a scene, mesh or table file, or in the built-in scene of that name.

    The keyword arguments are the command line's scene options, and `parameters` is its `--set`. Whatever was not used,
    or was guessed at, is given as an `IsomarchWarning` and kept in `remarks`.

    Raises:
        FileError: The file cannot be read, or is malformed.
        InputError: An option does not apply to it.
    """
    options = dict(locals())
    for name in ("around", "rows", "dimension", "seed"):
        if options[name] is not None and options[name] < 0:
            raise InputError(f"{name}: {options[name]} is negative")
    options.update(parameters=list((parameters or {}).items()), frame=None if frame is None else str(frame))
    options["stock"] = {**options, "substance": material, "stiffness": None}
    native, shape, remarks = _native.read(file, options)
    framework = Framework._of(native)
    framework.shape = Shape._of(framework, shape) if shape else None
    framework.remarks = remarks
    for remark in remarks:
        warnings.warn(remark, IsomarchWarning, stacklevel=2)
    return framework


def save(subject: Framework | Shape, file: FilePath) -> None:
    """Writes the format that the file's extension names, whole or not at all.

    `.obj`, `.ply` and `.stl` need a shape, `.fold` holds one if there is one, and `.csv` is a list of lengths. Only
    `.json` holds the pins, the tolerance, the space, the material, and the unit, view and formulas of a file that was
    opened. In another space, a `Shape` as `.csv` is its coordinates. `.svg` and `.cp` are a crease pattern.

    Raises:
        FileError: The extension is another, or the file cannot be written.
    """
    framework, shape = _parts(subject)
    is_cut_list = isinstance(subject, Framework) and str(file).lower().endswith(".csv")
    _native.write(file, framework, None if is_cut_list else shape)
    loose = framework.vertex_count() - len(np.unique(framework.edges()))
    if is_cut_list and loose:
        warnings.warn(
            f"A list of lengths leaves out the vertices with no edge: {loose}.", IsomarchWarning, stacklevel=2
        )


def solve(
    framework: Framework,
    *,
    method: Method = "march",
    best_fit: bool = False,
    seconds: float | None = None,
    start: Shape | ArrayLike | None = None,
) -> Shape:
    """The least bent embedding that is found from the lengths alone.

    For noisy or measured lengths it is their least-squares fit. A shape that does not keep the lengths, has a `rival`
    or has `snapped` comes with an `IsomarchWarning`.

    Args:
        method: The default, or one of the paper's methods as printed.
        best_fit: Give the nearest shape reached, even if it does not keep the lengths.
        seconds: Stop searching after this long.
        start: A shape or its positions, to follow from its own lengths to these in place of a search.

    Raises:
        NoEmbedding: None was found. Its `failure` says whether that is proved.
    """
    require("framework", framework, Framework)
    if start is not None and method != "march":
        raise InputError("method: a shape that is followed from `start` is found by no method")
    own = None if start is None else Shape(framework, start.positions if isinstance(start, Shape) else start)._native
    found = _native.solve(framework._native, own, method, best_fit, duration(seconds))
    shape = Shape._of(framework, found["shape"])
    shape.remarks = found["remarks"]
    shape.suspect_edges = found["suspect_edges"]
    shape.rival = Shape._of(framework, found["rival"]) if found["rival"] else None
    shape.snapped = found["snapped"]
    if not found["keeps_lengths"]:
        lead = f"This shape is not an embedding; its length error is {shape.max_length_error:.1e}."
        warnings.warn(" ".join([lead, *shape.remarks]), IsomarchWarning, stacklevel=2)
    elif shape.rival or shape.snapped:
        warnings.warn(" ".join(shape.remarks), IsomarchWarning, stacklevel=2)
    return shape


def flip(shape: Shape, vertices: Vertex | Iterable[Vertex], *, locked: Iterable[Vertex] = ()) -> Shape:
    """The embedding near `shape` in which the `vertices` stand on the other side of their references.

    Other choices change as they must, except those of the `locked` vertices. On a mesh with no marching order a vertex
    goes to the other side of its neighbours. If it is only the mirror image, its `remarks` say so.

    Raises:
        NoFlip: No such embedding was found. Its `obstacle` says why.
    """
    require("shape", shape, Shape)
    framework = shape.framework
    several = vertices if isinstance(vertices, Iterable) and not isinstance(vertices, str) else [vertices]
    flipped, kept = ([framework.index(vertex) for vertex in group] for group in (several, locked))
    found = Shape._of(framework, _native.flip(framework._native, shape._native, flipped, kept))
    if found.resemblance(shape) == "mirror-image":
        found.remarks = ["This is no new shape, only the mirror image of the last."]
    return found


def surprise(shape: Shape, seed: int = 0) -> Shape:
    """A shape that looks clearly different, and does not cross itself. Other seeds may give others.

    Raises:
        NoEmbedding: None was found. A mirror image does not count.
    """
    require("shape", shape, Shape)
    return Shape._of(shape.framework, _native.surprise(shape.framework._native, shape._native, seed % 2**64))


def count(framework: Framework, *, seconds: float | None = COUNT_SECONDS) -> Count:
    """The number of embeddings with the pins held. With no pins, mirror images count separately.

    A search that is cut short after so many `seconds` gives a lower bound, and says so in its `completeness`.

    Raises:
        InputError: Some lengths are ranges.
    """
    require("framework", framework, Framework)
    return Count._of(_native.count(framework._native, duration(seconds)))


def embeddings(framework: Framework, *, seconds: float | None = None) -> Embeddings:
    """An iterator over the embeddings. The search stops when it is dropped, or so many `seconds` from now."""
    require("framework", framework, Framework)
    return Embeddings(framework, _native.Listing(framework._native, duration(seconds)))


def pick(
    subject: Framework | Shape,
    which: Literal["varied", "least-bent", "stable"] = "varied",
    *,
    limit: int = 48,
    seconds: float | None = COUNT_SECONDS,
) -> list[Shape]:
    """Up to `limit` shapes, as the window's gallery picks and orders them. A mesh that moves has none.

    Stable states may be strained, and so may the varied shapes of a mesh with over 1,000 vertices and no march. So look
    at their `max_length_error`. No pick is known to be complete.

    Raises:
        InputError: Some lengths are ranges, or the space is not the ordinary one.
    """
    picked = _native.pick(*native_parts(subject), which, max(limit, 0), duration(seconds))
    framework = subject.framework if isinstance(subject, Shape) else subject
    return [Shape._of(framework, shape) for shape in picked]


def analyse(subject: Framework | Shape) -> Report:
    """Rigidity at a shape. For a framework that is its own shape, if that keeps the lengths, or else the solver's."""
    found = _native.analyse(*_parts(subject))
    pinned, without_pins, generic = (Rank(*rank) for rank in found.pop("ranks"))
    return Report(pinned=pinned, without_pins=without_pins, generic=generic, **found)


def deviations(subject: Framework | Shape, error: float) -> Deviations:
    """How far each vertex may move, to first order, when every length has an independent `error` of this deviation.

    The error is in the lengths' own units. The shape is chosen as for `analyse`.

    Raises:
        InputError: The error is negative, or no shape was found.
    """
    vertices, edges = _native.deviations(*_parts(subject), error)
    return Deviations(vertices=np.array(vertices), edges=edges)


def advise(shape: Shape, goal: Literal["rigid", "marchable", "unique"] | int = "unique") -> Advice:
    """Braces and pins that keep `shape` and meet the `goal`. A number is the most embeddings to leave.

    Raises:
        InputError: The shape is not an embedding, or its space is not the ordinary one.
    """
    require("shape", shape, Shape)
    found = _native.advise(shape.framework._native, shape._native, goal if isinstance(goal, str) else max(goal, 0))
    before, after = (counted and Count._of(counted) for counted in found.pop("counts"))
    framework = Framework._of(found.pop("framework"))
    framework.shape = Shape(framework, shape.positions)
    return Advice(framework=framework, before=before, after=after, **found)


def path(start: Shape, end: Shape) -> Path:
    """The way of least elastic energy that is found between two shapes. For bars that energy is ½ Σ (d − L)² / L.

    Raises:
        InputError: The shapes are the same, do not fit the pins, or are not in ordinary space.
    """
    require("start", start, Shape)
    require("end", end, Shape)
    found = _native.path(start.framework._native, start._native, end._native)
    frames = [Shape._of(start.framework, frame) for frame in found.pop("frames")]
    return Path(frames=frames, energies=np.array(found.pop("energies")), **found)
