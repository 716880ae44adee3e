"""Shapes that are new, and shapes that only seem so."""

import pytest

import isomarch


def test_a_surprise_is_another_shape():
    shape = isomarch.solve(isomarch.open("small-ring"))
    other = isomarch.surprise(shape, seed=3)
    assert other.resemblance(shape) == "different" and other.max_length_error < 1e-8


def test_a_tetrahedron_has_only_its_mirror_image():
    shape = isomarch.solve(isomarch.Framework([(a, b) for b in range(4) for a in range(b)], [1.0] * 6))
    flipped = isomarch.flip(shape, 3)
    assert flipped.resemblance(shape) == "mirror-image" and "mirror image" in flipped.remarks[0]
    with pytest.raises(isomarch.NoEmbedding, match="mirror image does not count"):
        isomarch.surprise(shape)
