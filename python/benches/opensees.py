"""Isomarch's load paths beside OpenSees's, on the models that Isomarch exports, in one run.

Usage: python python/benches/opensees.py BINARY

It needs `openseespy`. BINARY is a release build of the command line alone. OpenSees gets the fewest equal steps, and
the quickest solver, with which its peak is as near to Isomarch's as the accuracy below.
"""

import json
import math
import pathlib
import runpy
import subprocess
import sys
import tempfile
import time
from typing import Any

ACCURACY = 1e-5
SYSTEMS = ["UmfPack", "BandGeneral", "ProfileSPD", "SparseSYM"]
STEPS = [25, 35, 50, 70, 100, 140, 200, 280, 400, 560, 800, 1600]


def dome(rings: int) -> dict[str, Any]:
    """A hexagon of triangles on a sphere, with its rim pinned and a force on its crown."""
    span = range(-rings, rings + 1)
    cells = [(i, j) for i in span for j in span if abs(i + j) <= rings]
    number = {cell: index for index, cell in enumerate(cells)}
    plan = [((i + j / 2) / rings, j * math.sqrt(0.75) / rings) for i, j in cells]
    shape = [(x, y, math.sqrt(2 - x * x - y * y)) for x, y in plan]
    pairs = [((i, j), other) for i, j in cells for other in [(i + 1, j), (i, j + 1), (i - 1, j + 1)]]
    bars = [(number[own], number[other]) for own, other in pairs if other in number]
    rim = [number[i, j] for i, j in cells if max(abs(i), abs(j), abs(i + j)) == rings]
    return {
        "format": "isomarch-scene",
        "version": 1,
        "vertex_count": len(cells),
        "pins": [{"vertex": vertex, "position": shape[vertex]} for vertex in rim],
        "edges": [(a, b, math.dist(shape[a], shape[b])) for a, b in bars],
        "shape": shape,
        "loads": [{"vertex": number[0, 0], "force": [0, 0, -1]}],
    }


def run(*words: str) -> tuple[float, dict[str, Any]]:
    """The seconds that the whole process takes, and its JSON."""
    started = time.perf_counter()
    output = subprocess.run([*words, "--json"], check=True, capture_output=True).stdout
    return time.perf_counter() - started, json.loads(output)


def follow(model: dict[str, Any], steps: int, system: str) -> tuple[float, float]:
    """The seconds that OpenSees takes, and its peak. That is NaN unless it gets to the end."""
    started = time.perf_counter()
    model["build"]()
    curve = model["follow"](steps, system)
    peak = model["peak"](curve) if len(curve) > steps else None
    return time.perf_counter() - started, math.nan if peak is None else peak


def compare(binary: str, name: str, scene: str, folder: pathlib.Path) -> None:
    script = folder / "model.py"
    _, first = run(binary, "load", scene, "--opensees", str(script))
    ours, path = min(
        (run(binary, "load", scene, "--until", repr(first["factors"][-1])) for _ in range(3)), key=first_of
    )
    peak = path["critical"][0]["factor"]
    model = runpy.run_path(str(script))
    steps = next(steps for steps in STEPS if abs(follow(model, steps, SYSTEMS[0])[1] / peak - 1) < ACCURACY)
    trials = [(*follow(model, steps, system), system) for system in SYSTEMS]
    theirs, their_peak, system = min(trial for trial in trials if abs(trial[1] / peak - 1) < ACCURACY)
    print(
        f"{name}: Isomarch {ours:.3f} s for {len(path['factors'])} frames, peak {peak:.7g}; "
        f"OpenSees {theirs:.3f} s for {steps} steps with {system}, peak {their_peak:.7g}; {theirs / ours:.1f} times"
    )


def first_of(pair: tuple[float, Any]) -> float:
    return pair[0]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "dome.json").write_text(json.dumps(dome(18)))
        compare(sys.argv[1], "star-dome", "star-dome", folder)
        compare(sys.argv[1], "a dome of 1,027 joints", str(folder / "dome.json"), folder)


if __name__ == "__main__":
    main()
