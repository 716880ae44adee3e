"""Checks a certificate from `isomarch count --certify --certificate FILE`, in exact fractions.

Usage: python check_certificate.py FILE

It needs only Python, and takes nothing on trust but the edges and pins, which you should compare with your own.
docs/methods.md has the argument. Floats only choose the matrix Y of Krawczyk's test, for which any matrix is sound.
"""

import json
import math
import sys
from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import Any, NamedTuple

Edge = tuple[int, int]
Bigraph = tuple[tuple[Edge, Edge], ...]
ZERO = Fraction(0)


class Disc(NamedTuple):
    """The complex numbers within `radius` of a centre. A result holds all that its operands could give."""

    re: Fraction = ZERO
    im: Fraction = ZERO
    radius: Fraction = ZERO

    def most(self) -> Fraction:
        return abs(self.re) + abs(self.im) + self.radius

    def excludes_zero(self) -> bool:
        return max(abs(self.re), abs(self.im)) > self.radius

    def plus(self, other: "Disc", factor: int = 1) -> "Disc":
        radius = self.radius + abs(factor) * other.radius
        return Disc(self.re + factor * other.re, self.im + factor * other.im, radius)

    def times(self, other: "Disc") -> "Disc":
        radius = (abs(self.re) + abs(self.im)) * other.radius + self.radius * other.most()
        return Disc(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re, radius)


Coordinates = dict[tuple[int, int], Disc]


def require(holds: bool, what: str) -> None:
    if not holds:
        raise ValueError(what)


def squared(length: str | None, curvature: Fraction) -> Disc:
    """An edge's square. In a curved space it is the chord's, 2 (1 - cos(L sqrt K)) / K, and 1 / K to the centre."""
    if length is None:
        return Disc(1 / curvature)
    term = total = Fraction(length) ** 2
    ratio = -curvature * term
    order = 1
    while curvature and (abs(term) > abs(total) / 10**75 or abs(ratio) > order**2):
        order += 1
        term *= ratio / (2 * order * (2 * order - 1))
        total += term
    return Disc(total, ZERO, abs(term) if curvature else ZERO)


def inverse(matrix: list[list[complex]]) -> list[list[Disc]]:
    order = len(matrix)
    rows = [row + [complex(column == index) for column in range(order)] for index, row in enumerate(matrix)]
    for column in range(order):
        rows[column:] = sorted(rows[column:], key=lambda row: -abs(row[column]))
        pivot = [value / rows[column][column] for value in rows[column]]
        rows = [[value - row[column] * own for value, own in zip(row, pivot, strict=True)] for row in rows]
        rows[column] = pivot
    return [[Disc(Fraction(value.real), Fraction(value.imag)) for value in row[order:]] for row in rows]


@cache
def orientations(edges: tuple[Edge, ...], needs: tuple[int, ...]) -> int:
    """The ways to direct the edges so that as many leave each vertex as it `needs`."""
    if not edges:
        return int(not any(needs))
    tails = (end for end in edges[0] if needs[end])
    return sum(orientations(edges[1:], (*needs[:end], needs[end] - 1, *needs[end + 1 :])) for end in tails)


def contracted(graph: Bigraph, side: int, edge: Edge) -> Bigraph:
    def merged(ends: Edge) -> Edge:
        return (edge[0] if ends[0] == edge[1] else ends[0], edge[0] if ends[1] == edge[1] else ends[1])

    return tuple((merged(one), other) if side == 0 else (one, merged(other)) for one, other in graph)


def rank(graph: Bigraph, side: int) -> int:
    if not graph:
        return 0
    edge = graph[0][side]
    return (edge[0] != edge[1]) + rank(contracted(graph[1:], side, edge), side)


@cache
def laman_number(graph: Bigraph) -> int:
    """Theorem 4.7 of Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho (2018)."""
    if any(a == b for edge in graph for a, b in edge) or rank(graph, 0) + rank(graph, 1) != len(graph) + 1:
        return 0
    if len(graph) == 1:
        return 1

    def over_splits(quotients: Bigraph, sides: tuple[int, ...]) -> int:
        """Each edge is contracted in the graph of its side, and may not become a loop in the other."""
        if any(quotients[at][1 - side][0] == quotients[at][1 - side][1] for at, side in enumerate(sides)):
            return 0
        if len(sides) < len(quotients):
            edge = quotients[len(sides)]
            return sum(over_splits(contracted(quotients, side, edge[side]), (*sides, side)) for side in (0, 1))
        first = tuple((quotients[at][0], graph[at + 1][1]) for at, side in enumerate(sides) if side == 1)
        second = tuple((graph[at + 1][0], quotients[at][1]) for at, side in enumerate(sides) if side == 0)
        return math.prod(laman_number(factor) for factor in (first, second) if factor)

    return over_splits(contracted(contracted(graph[1:], 0, graph[0][0]), 1, graph[0][1]), ())


class Checker:
    def __init__(self, file: dict[str, Any]) -> None:
        self.curvature = Fraction(file["curvature"])
        self.width: int = file["dimension"] + bool(self.curvature)
        self.centre: list[int] = [file["vertex_count"]] if self.curvature else []
        self.frame: list[int] = file["frame"]
        pins = {int(vertex): pin for vertex, pin in file["pins"].items()}
        self.axes = [0 if vertex in pins else self.width for vertex in range(file["vertex_count"])]
        self.axes += [0] * len(self.centre)
        for axes, vertex in enumerate(self.frame):
            self.axes[vertex] = axes
        self.fixed = {(vertex, axis): Disc() for vertex, axis in product(range(len(self.axes)), range(self.width))}
        for vertex, axis in product(pins, range(self.width)):
            self.fixed[vertex, axis] = Disc(*map(Fraction, pins[vertex][axis]))
        require(all(self.off_real(key[1], disc) == 0 for key, disc in self.fixed.items()), "a pin is not real")
        frame_size = 0 if pins else min(self.width, len(self.axes))
        require(len(set(self.frame)) == len(self.frame) == frame_size, "the frame has the wrong vertices")
        require(bool(pins) or self.frame[: len(self.centre)] == self.centre, "the frame is not on the centre")

    def off_real(self, axis: int, disc: Disc) -> Fraction:
        return abs(disc.re if self.curvature < 0 and axis == 0 else disc.im)

    def spans(self, edge: list[Any], at: Coordinates) -> list[Disc]:
        return [at[edge[0], axis].plus(at[edge[1], axis], -1) for axis in range(self.width)]

    def residual(self, edge: list[Any], at: Coordinates) -> Disc:
        rest = squared(edge[2], self.curvature)
        for span in self.spans(edge, at):
            rest = rest.plus(span.times(span), -1)
        return rest

    def holds_one_root(self, edges: list[Any], base: Coordinates, box: Coordinates) -> bool:
        """Krawczyk's test: x - Y F(x) takes the box into itself, and contracts it."""
        centre = base | {key: Disc(disc.re, disc.im) for key, disc in box.items()}
        residuals = [self.residual(edge, centre) for edge in edges]
        jacobian: list[Coordinates] = []
        for edge in edges:
            entries = product(enumerate(self.spans(edge, base | box)), zip(edge[:2], (2, -2), strict=True))
            jacobian.append({(end, axis): Disc().plus(span, factor) for (axis, span), (end, factor) in entries})
        middle = [[complex(*row.get(key, Disc())[:2]) for key in box] for row in jacobian]
        for own, weights in zip(box, inverse(middle), strict=True):
            row = {key: Disc(Fraction(key == own)) for key in box}
            step = Disc()
            for weight, residual, gradient in zip(weights, residuals, jacobian, strict=True):
                step = step.plus(weight.times(residual))
                for key in gradient.keys() & box.keys():
                    row[key] = row[key].plus(weight.times(gradient[key]), -1)
            if step.most() + sum(row[key].most() * box[key].radius for key in box) >= box[own].radius:
                return False
        return True

    def bound(self, part: dict[str, Any]) -> int:
        edges: list[Edge] = [(edge[0], edge[1]) for edge in part["edges"]]
        if part["theorem"] == "bezout":
            needs = tuple(axes * (vertex in part["vertices"]) for vertex, axes in enumerate(self.axes))
            return orientations(tuple(edges), needs) << len(part["vertices"])
        is_plane = self.width == 2 and not self.curvature
        require(is_plane and all(self.axes[vertex] == 2 for vertex in part["vertices"]), "this has no Laman number")
        first, second, *tips = sorted({end for edge in edges for end in edge} - set(part["vertices"]))
        edges += [(first, second), *product((first, second), tips)]
        return laman_number(tuple((edge, edge) for edge in edges)) >> len(tips)

    def count(self, parts: list[dict[str, Any]]) -> tuple[int, bool]:
        """How many real embeddings are proved to exist, and whether there is no other."""
        placed = {vertex for vertex, axes in enumerate(self.axes) if axes == 0}
        unused_axes = {axis for axis in range(self.width) if not any(self.fixed[v, axis].most() for v in placed)}
        joined = {frozenset(edge[:2]) for part in parts for edge in part["edges"]}
        is_all = all(frozenset(pair) in joined for pair in combinations(self.frame, 2))
        images = 1
        real: dict[int, Coordinates] = {0: self.fixed}
        for number, part in enumerate(parts):
            require(len(placed | set(part["vertices"])) == len(placed) + len(part["vertices"]), "a vertex is repeated")
            placed |= set(part["vertices"])
            for edge in part["edges"] + part["extra_edges"]:
                require(set(edge[:2]) <= placed, f"part {number} leans on a later one")
                require((edge[2] is None) == (edge[1] in self.centre), "only an edge to the centre has no length")
            unknowns = [(vertex, axis) for vertex in part["vertices"] for axis in range(self.axes[vertex])]
            require(len(unknowns) == len(part["edges"]), f"part {number} is not a square system")
            require(self.bound(part) == part["bound"], f"the bound of part {number} is wrong")

            # Reversing an axis that nothing has used yet takes roots to roots, and only one of each pair is listed.
            mirrors = unused_axes & {axis for _, axis in unknowns}
            unused_axes -= mirrors
            images <<= sum(not self.frame or axis == self.width - 1 for axis in mirrors)
            signs = list(product(*((1, -1) if axis in mirrors else (1,) for axis in range(self.width))))
            families: dict[int, list[Coordinates]] = defaultdict(list)
            children = {}
            for index, root in enumerate(part["roots"]):
                if root["parent"] not in real:
                    continue
                numbers = [[sum(map(Fraction, terms), ZERO) for terms in pair] for pair in root["centre"]]
                discs = [Disc(re, im, Fraction(root["radius"])) for re, im in numbers]
                box = dict(zip(unknowns, discs, strict=True))
                base = real[root["parent"]]
                require(self.holds_one_root(part["edges"], base, box), f"box {index} of part {number} is not proved")
                families[root["parent"]].append(box)
                off_real = max(self.off_real(key[1], disc) for key, disc in box.items())
                require(off_real == 0 or off_real > root["radius"], f"root {index} of part {number} may be real or not")
                misses = (self.residual(edge, base | box) for edge in part["extra_edges"])
                if off_real == 0 and not any(miss.excludes_zero() for miss in misses):
                    children[index] = base | box
            require(all(are_apart(boxes, signs) for boxes in families.values()), f"boxes of part {number} overlap")
            is_all &= all(len(families[parent]) * len(signs) == part["bound"] for parent in real)
            real = children
        require(len(placed) == len(self.axes), "a vertex is in no part")
        spokes = {edge[0] for part in parts for edge in part["edges"] + part["extra_edges"] if edge[2] is None}
        require(not self.centre or spokes == {v for v in placed if self.axes[v]}, "a vertex is off the curved space")
        if real and any(part["extra_edges"] for part in parts):
            return 0, False
        return images * len(real), is_all


def are_apart(boxes: list[Coordinates], signs: list[tuple[int, ...]]) -> bool:
    """Whether no box meets another's images. A simple root is never its own, since its Jacobian would be singular."""
    reach = 2 * max(disc.radius for box in boxes for disc in box.values())
    weighed = [(sum(abs(disc.re) for disc in box.values()) / len(box), box) for box in boxes]
    weighed.sort(key=lambda entry: entry[0])
    for index, (weight, one) in enumerate(weighed):
        for other_weight, other in weighed[index + 1 :]:
            if other_weight - weight > reach:
                break
            for sign in signs:
                if not any(one[key].plus(other[key], -sign[key[1]]).excludes_zero() for key in one):
                    return False
    return True


def check(file: dict[str, Any]) -> str:
    """What the certificate proves. Raises ValueError if that is not what it claims."""
    real, is_all = Checker(file).count(file["parts"])
    require(real == file["claim"]["real"], f"it proves {real} real embeddings, and claims {file['claim']['real']}")
    require(is_all or not file["claim"]["is_all"], "the roots do not meet the bound")
    return f"{'Exactly' if is_all else 'At least'} {real} real embeddings."


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        with open(sys.argv[1], encoding="utf-8") as opened:
            print(check(json.load(opened)))
    except (OSError, ValueError, LookupError, TypeError, ZeroDivisionError) as why:
        sys.exit(f"Rejected: {why}")
