"""Sweeps the rise of a dome on every core, and prints the barrier that its crown snaps through.

Usage: python sweep.py [fork | spawn]
"""

import multiprocessing
import sys

import numpy as np

import isomarch


def barrier(rise: float) -> float | None:
    """The energy that it takes to leave the dome's own shape for its next stable state, if it has one."""
    dome = isomarch.open("snapping-dome", parameters={"rise": rise})
    states = isomarch.pick(dome, "stable", limit=2)
    return isomarch.path(states[0], states[1]).barrier if len(states) == 2 else None


def main() -> None:
    rises = np.linspace(0.1, 0.4, 7).tolist()
    with multiprocessing.get_context(sys.argv[1] if len(sys.argv) > 1 else None).Pool() as pool:
        for rise, found in zip(rises, pool.map(barrier, rises), strict=True):
            print(f"rise {rise:.2f}: " + ("no second state was found" if found is None else f"barrier {found:.3e}"))


if __name__ == "__main__":
    main()
