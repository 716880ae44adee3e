"""Isomarch beside PyRigi and SciPy, in one run.

Usage: python python/benches/peers.py BINARY

It needs this module, `pyrigi` and `scipy` installed. BINARY is a release build of the command line alone.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import pyrigi
import scipy.optimize
import scipy.sparse
from numpy.typing import NDArray

import isomarch

Floats = NDArray[np.float64]
Result = TypeVar("Result")


def timed(runs: int, work: Callable[[], Result]) -> tuple[float, Result]:
    """The median time in milliseconds, and the last result."""
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        result = work()
        times.append(1e3 * (time.perf_counter() - started))
    return statistics.median(times), result


def dome(side: int) -> isomarch.Framework:
    """A square of triangles over a paraboloid, a little uneven, with its rim pinned."""
    x, y = np.mgrid[-1 : 1 : side * 1j, -1 : 1 : side * 1j] + np.random.default_rng(1).normal(
        0, 0.1 / side, (2, side, side)
    )
    grid = np.arange(side * side).reshape(side, side)
    a, b, c, d = (corner.ravel() for corner in (grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]))
    faces = np.vstack([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
    positions = np.column_stack([x.ravel(), y.ravel(), 0.4 * (2 - x * x - y * y).ravel()])
    return isomarch.Framework.from_shape(positions, faces, pinned=np.setdiff1d(grid, grid[1:-1, 1:-1]))


def own_positions(framework: isomarch.Framework) -> Floats:
    if framework.shape is None:
        raise ValueError("the framework came with no shape")
    return framework.shape.positions


class Lengths:
    """The residuals d − L of a framework's edges, as a function of its free vertices' coordinates."""

    def __init__(self, framework: isomarch.Framework) -> None:
        self.edges, self.lengths, self.truth = framework.edges, framework.lengths, own_positions(framework)
        self.free = np.setdiff1d(np.arange(framework.vertex_count), list(framework.pins))
        self.columns = (3 * self.free[:, None] + np.arange(3)).ravel()

    def positions(self, coordinates: Floats) -> Floats:
        positions = self.truth.copy()
        positions[self.free] = coordinates.reshape(-1, 3)
        return positions

    def spans(self, coordinates: Floats) -> tuple[Floats, Floats]:
        """Each edge's direction and its length."""
        positions = self.positions(coordinates)
        spans = positions[self.edges[:, 0]] - positions[self.edges[:, 1]]
        distances = np.linalg.norm(spans, axis=1)
        return spans / distances[:, None], distances

    def residuals(self, coordinates: Floats) -> Floats:
        return self.spans(coordinates)[1] - self.lengths

    def jacobian(self, coordinates: Floats) -> Any:
        directions = self.spans(coordinates)[0]
        rows = np.repeat(np.arange(len(self.edges)), 6)
        columns = (3 * self.edges[:, :, None] + np.arange(3)).ravel()
        values = np.hstack([directions, -directions]).ravel()
        return scipy.sparse.csc_array((values, (rows, columns)), (len(self.edges), self.truth.size))[:, self.columns]

    def cost_and_gradient(self, coordinates: Floats) -> tuple[float, Floats]:
        directions, distances = self.spans(coordinates)
        residuals, gradient = distances - self.lengths, np.zeros_like(self.truth)
        np.add.at(gradient, self.edges[:, 0], 2 * residuals[:, None] * directions)
        np.add.at(gradient, self.edges[:, 1], -2 * residuals[:, None] * directions)
        return float(residuals @ residuals), gradient[self.free].ravel()

    def flat_start(self) -> Floats:
        """The true shape pressed almost flat, which is a better start than lengths alone would give."""
        start = self.truth[self.free] * [1, 1, 0]
        start[:, 2] = np.random.default_rng(1).normal(0, 0.01 * self.lengths.mean(), len(start))
        return start.ravel()

    def report(self, positions: Floats) -> str:
        strain = np.abs(self.residuals(positions[self.free].ravel()) / self.lengths).max()
        return f"strain {strain:.0e}"


def rigidity(side: int) -> None:
    framework = dome(side).with_pins({})
    positions = own_positions(framework)
    theirs = pyrigi.Framework(pyrigi.Graph(framework.edges.tolist()), dict(enumerate(positions.tolist())))
    our_time, report = timed(5, lambda: isomarch.analyse(framework))
    their_time, rank = timed(1, lambda: theirs.rigidity_matrix_rank(numerical=True))
    print(
        f"rigidity  {len(positions)} vertices: the whole report in {our_time:.0f} ms, rank {report.pinned.rank}; "
        f"PyRigi's numerical rank in {their_time:.0f} ms, rank {rank}"
    )


def fitting(side: int) -> None:
    framework = dome(side)
    problem = Lengths(framework)
    our_time, shape = timed(3, lambda: isomarch.solve(framework, best_fit=True))
    their_time, fit = timed(
        1, lambda: scipy.optimize.least_squares(problem.residuals, problem.flat_start(), problem.jacobian, max_nfev=300)
    )
    print(
        f"fitting   {framework.vertex_count} vertices: {our_time:.0f} ms, {problem.report(shape.positions)}; "
        f"SciPy's sparse least squares {their_time:.0f} ms, {problem.report(problem.positions(fit.x))}"
    )


def whole_process(binary: str) -> None:
    problem = Lengths(isomarch.open("ruffle-12"))
    our_time, _ = timed(101, lambda: subprocess.run([binary, "solve", "ruffle-12"], capture_output=True, check=True))
    idle, _ = timed(101, lambda: subprocess.run([binary, "--version"], capture_output=True, check=True))
    print(f"solve     ruffle-12, the whole process: {our_time:.2f} ms; --version alone {idle:.2f} ms")
    for name, options in [("its defaults", {}), ("a gradient of 1e-7", {"gtol": 1e-7}), ("no tolerance", {"gtol": 0})]:
        their_time, fit = timed(
            1,
            lambda options=options: scipy.optimize.minimize(  # type: ignore[misc]
                problem.cost_and_gradient, problem.flat_start(), jac=True, method="CG", options=options
            ),
        )
        print(
            f"          SciPy's conjugate gradient with {name}: {their_time:.0f} ms in {fit.nit} iterations, "
            f"{problem.report(problem.positions(fit.x))}; {their_time / our_time:.0f} times as long"
        )


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for side in (10, 14):
        rigidity(side)
    for side in (15, 30):
        fitting(side)
    whole_process(sys.argv[1])


if __name__ == "__main__":
    main()
