"""Loads, presses and tensegrities."""

import pickle

import numpy as np
import pytest

import isomarch


def tripod(rise):
    turns = np.arange(3) * 2 * np.pi / 3
    positions = np.vstack([[0, 0, rise], np.column_stack([np.cos(turns), np.sin(turns), np.zeros(3)])])
    return isomarch.Framework.from_shape(positions, edges=[[0, 1], [0, 2], [0, 3]], pinned=[1, 2, 3])


def test_a_steel_tripod_snaps_at_its_closed_form_in_newtons():
    steel = pickle.loads(pickle.dumps(tripod(0.3).with_unit("m").with_material("steel", diameter=50)))
    stiffness = 200e9 * np.pi * 0.025**2
    np.testing.assert_allclose(steel.stiffnesses, stiffness)
    path = isomarch.load(steel, forces={0: [0, 0, -1e6]}, until=8)
    assert [point.kind for point in path.critical] == ["limit", "limit"]
    assert path.peak == pytest.approx(3 * stiffness * (1 - np.hypot(0.3, 1) ** (-2 / 3)) ** 1.5)
    np.testing.assert_allclose(path.displacements, 0.3 - path.positions[:, 0, 2], atol=1e-12)
    np.testing.assert_allclose(sum(path.reactions.values())[:, 2], path.forces, atol=0.1)
    assert path.tensions.shape == (len(path.frames), 3)
    assert not path.stable.all()
    assert "Euler" in path.remarks[0]


def test_a_press_and_its_files(tmp_path):
    path = isomarch.load(isomarch.open("waterbomb-base", material="paper"))
    assert path.forces.min() < 0 < path.peak
    path.save_curve(tmp_path / "curve.csv")
    np.testing.assert_array_equal(np.loadtxt(tmp_path / "curve.csv", delimiter=",", skiprows=1, usecols=2), path.forces)
    with pytest.warns(isomarch.IsomarchWarning, match="OpenSees has no element|in proportion"):
        path.save_opensees(tmp_path / "model.py")
    compile((tmp_path / "model.py").read_text(), "model.py", "exec")


def test_a_path_that_ends_early_warns_and_bad_input_is_named():
    with pytest.warns(isomarch.IsomarchWarning, match="does not reach"):
        assert len(isomarch.load(tripod(0.3), forces={0: [0, 0, -1]}, until=1e6).frames) > 10
    for arguments, message in [
        ({}, "no loads"),
        ({"forces": {0: [1]}}, "two or three"),
        ({"forces": {0: "up"}}, "forces"),
        ({"forces": {0: [0, 0, 1]}, "until": 1, "press": 1}, "not both"),
    ]:
        with pytest.raises(isomarch.InputError, match=message):
            isomarch.load(tripod(0.3), **arguments)


def test_cables_that_are_too_long_are_drawn_tight():
    corners = np.array([[0, 0], [1, 0], [1.3, 1], [0.3, 1]])
    sides = [(0, 1), (1, 2), (2, 3), (3, 0)]
    kite = isomarch.Framework.from_shape(corners, edges=[*sides, (0, 2), (1, 3)]).with_cables(sides)
    assert kite.cables.sum() == 4
    assert isomarch.analyse(kite).this_shape == "rigid"
    limp = isomarch.Framework([(a, b, 1.2) for a, b in sides] + [(0, 2, 2**0.5), (1, 3, 2**0.5)], dimension=2)
    with pytest.warns(isomarch.IsomarchWarning, match="shortened by 17%"):
        form = isomarch.find_form(isomarch.Shape(limp.with_cables(sides), [[0, 0], [1, 0], [1, 1], [0, 1]]))
    np.testing.assert_allclose(form.framework.lengths[:4], 1, rtol=1e-8)
