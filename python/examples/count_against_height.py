"""Plots how the number of shapes of a twisted octahedron changes with its height.

Usage: python count_against_height.py [PICTURE]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import isomarch

FACES = [[0, 2, 1], [3, 4, 5], [0, 1, 3], [1, 4, 3], [1, 2, 4], [2, 5, 4], [2, 0, 5], [0, 3, 5]]


def octahedron(height: float) -> isomarch.Framework:
    """Two uneven triangles, one above the other and turned against it."""
    angles = np.radians([0, 115, 245, 40, 165, 275])
    radii = np.array([1.0, 1.1, 0.9, 0.8, 0.7, 0.9])
    positions = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), np.repeat([0, height], 3)])
    return isomarch.Framework.from_shape(positions, FACES)


def main() -> None:
    heights = np.linspace(0.1, 3, 146)
    meshes = [octahedron(height) for height in heights]
    _, axes = plt.subplots(figsize=(7, 3.5), layout="constrained")
    for label, no_crossing in [("All", False), ("Without crossings", True)]:
        counts = [isomarch.count(mesh.with_conditions(no_crossing=no_crossing)).embeddings for mesh in meshes]
        axes.step(heights, counts, where="mid", label=label)
        print(f"{label}: from {min(counts)} to {max(counts)} embeddings")
    axes.set(xlabel="Height", ylabel="Embeddings", ylim=(0, 17), yticks=range(0, 17, 4))
    axes.legend()
    plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "count-against-height.png", dpi=150)


if __name__ == "__main__":
    main()
