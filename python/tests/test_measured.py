"""Lengths with errors in them."""

import pickle

import numpy as np
import pytest

import isomarch

PINS = {pin: [np.cos(2 * np.pi * pin / 3), np.sin(2 * np.pi * pin / 3), 0.0] for pin in range(3)}


def tripod(leg, tolerance=0.0):
    return isomarch.Framework([(0, 3), (1, 3), (2, 3)], [leg] * 3, pins=PINS, tolerance=tolerance)


@pytest.mark.parametrize("side", [1, -1])
def test_a_shape_is_followed_to_other_lengths(side):
    shape = isomarch.solve(tripod(1.25), start=[*PINS.values(), [0, 0, 0.2 * side]])
    assert shape.positions[3] == pytest.approx([0, 0, 0.75 * side], abs=1e-9)
    assert not shape.snapped
    with pytest.raises(isomarch.NoEmbedding):
        isomarch.solve(tripod(0.9), start=shape)


def test_a_tripods_deviation_is_its_closed_form():
    found = isomarch.deviations(tripod(1.25), 0.02)
    assert found.vertices == pytest.approx([0, 0, 0, 0.02 * 1.25 * np.sqrt(4 / 3 + 1 / (3 * 0.75**2))])
    assert [share for _, share in found.edges] == pytest.approx([1 / 3] * 3)


def test_a_count_that_the_digits_cannot_settle_has_a_range():
    assert isomarch.count(tripod(1.0005, tolerance=1e-3)).range == (0, 2)
    assert isomarch.count(tripod(1.25, tolerance=1e-3)).range is None


def test_a_rival_and_a_blunder_are_told_of():
    points = np.random.default_rng(0).random((8, 2))
    edges = [(a, b) for b in range(7) for a in range(b)] + [(0, 7), (1, 7)]
    lengths = np.array([np.linalg.norm(points[a] - points[b]) for a, b in edges])
    with pytest.warns(isomarch.IsomarchWarning, match="Another shape fits"):
        shape = isomarch.solve(isomarch.Framework(edges, lengths, tolerance=1e-4, dimension=2))
    assert pickle.loads(pickle.dumps(shape)).rival.max_length_error <= 1e-4

    lengths[5] *= 1.5
    with pytest.warns(isomarch.IsomarchWarning, match="Likeliest wrong"):
        assert isomarch.solve(isomarch.Framework(edges, lengths, tolerance=1e-4, dimension=2)).suspect_edges == [5]
