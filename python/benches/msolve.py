"""A certified count beside msolve, on the same equations and two threads.

Usage: python msolve.py ISOMARCH MSOLVE SCENE

The scene is in ordinary space with no pins, and its first three vertices are all joined.
"""

import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path


def timed(command: list[str]) -> tuple[float, str]:
    started = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.perf_counter() - started, output


def system(scene: Path) -> str:
    """In the axes of the held triangle's sides and its normal, every coefficient is rational."""
    file = json.loads(scene.read_text(), parse_float=Fraction)
    squares = {frozenset((a, b)): Fraction(length) ** 2 for a, b, length in file["edges"]}
    xx, yy, across = (squares[frozenset(side)] for side in ((0, 1), (0, 2), (1, 2)))
    gram = {(0, 0): xx, (1, 1): yy, (0, 1): xx + yy - across, (2, 2): Fraction(1)}
    held = {0: (0, 0, 0), 1: (1, 0, 0), 2: (0, 1, 0)}

    def span(a: int, b: int, axis: int) -> list[tuple[int, list[str]]]:
        ends = ((a, 1), (b, -1))
        return [(sign * held[end][axis], []) if end in held else (sign, [f"{'xyz'[axis]}{end}"]) for end, sign in ends]

    equations = []
    for (a, b), square in ((sorted(ends), square) for ends, square in squares.items() if not ends <= held.keys()):
        terms = {"": -square}
        for (first, second), weight in gram.items():
            for one, names in span(a, b, first):
                for other, more in span(a, b, second):
                    factors = [f"{names[0]}^2"] if names and names == more else sorted(names + more)
                    monomial = "".join(f"*{factor}" for factor in factors)
                    terms[monomial] = terms.get(monomial, Fraction(0)) + weight * one * other
        equations.append("+".join(f"{factor}{monomial}" for monomial, factor in terms.items() if factor))
    unknowns = [f"{axis}{vertex}" for vertex in range(3, file["vertex_count"]) for axis in "xyz"]
    return "\n".join([",".join(unknowns), "0", ",\n".join(equations).replace("+-", "-"), ""])


def main(isomarch: str, msolve: str, scene: str) -> None:
    runs = [timed([isomarch, "count", scene, "--certify", "--json"]) for _ in range(9)]
    ours = statistics.median(run[0] for run in runs)
    report = json.loads(runs[0][1])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "system.ms")
        path.write_text(system(Path(scene)))
        theirs, roots = timed([msolve, "-t", "2", "-f", str(path)])
    real = len(re.findall(r"\[\[[^\[]", roots))
    print(f"Isomarch: {report['embeddings']} real roots in {1e3 * ours:.0f} ms, certified: {report['certified']}")
    print(f"msolve: {real} real roots in {theirs:.1f} s, which is {theirs / ours:.0f} times as long")


if __name__ == "__main__":
    main(*sys.argv[1:])
