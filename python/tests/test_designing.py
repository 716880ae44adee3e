"""Lengths that several shapes share, and bilayers."""

import pickle

import numpy as np
import pytest

import isomarch

FEET = [[np.cos(turn), np.sin(turn), 0] for turn in np.arange(3) * 2 * np.pi / 3]
FACES = [[0, 1, 3], [1, 2, 3], [2, 0, 3]]


def tent(height):
    return isomarch.Framework.from_shape([*FEET, [0, 0, height]], faces=FACES)


def test_a_tent_meets_halfway_and_has_the_barrier_of_its_closed_form():
    design = isomarch.design(tent(0.5), tent(-0.3), hold=[0, 1, 2])
    assert [shape.positions[3, 2] for shape in design.shapes] == pytest.approx([0.4, -0.4], abs=1e-5)
    assert design.multistable and design.moves.shape == (2, 4) and isomarch.count(design.framework).embeddings == 2
    leg = np.hypot(1, 0.4)
    assert design.snaps[0].barrier == pytest.approx(1.5 * (leg - 1) ** 2 / leg, rel=1e-4)
    assert pickle.loads(pickle.dumps(design)).snaps == design.snaps


def test_a_design_says_what_is_wrong():
    with pytest.raises(isomarch.InputError, match="Shape 2 has 6 vertices"):
        isomarch.design(tent(0.5), isomarch.open("octahedron-16"))
    with pytest.raises(isomarch.InputError, match="0 were given"):
        isomarch.design()


def test_a_bilayer_has_two_layers_on_each_face_and_grows_back():
    sheet = isomarch.bilayer(tent(0.5), thickness=0.02)
    assert sheet.layers.shape == (3, 2, 3) and sheet.thickness == 0.02
    grown = sheet.regrow()[0]
    assert grown.distances.max() == grown.distance < 1e-3
