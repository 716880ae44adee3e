"""Pulling and driving, and the files that a motion is written as."""

import pickle

import numpy as np
import pygltflib
import pytest

import isomarch


def tripod(leg):
    turns = np.arange(3) * 2 * np.pi / 3
    feet = np.column_stack([np.cos(turns), np.sin(turns), np.zeros(3)])
    positions = np.vstack([[0, 0, np.sqrt(leg**2 - 1)], feet])
    return isomarch.Framework.from_shape(positions, edges=[[0, 1], [0, 2], [0, 3]], pinned=[1, 2, 3])


def test_a_pulled_tripod_pushes_back_as_its_closed_form_says_and_snaps():
    motion = isomarch.pull(tripod(1.1), 0, [0, 0, -0.3], frames=30)
    heights = motion.positions[:30, 0, 2]
    np.testing.assert_allclose(motion.forces[:30, 2], 3 * heights * (1 / 1.1 - 1 / np.hypot(heights, 1)), atol=1e-7)
    assert motion.ending == "embedding"
    np.testing.assert_allclose(motion.shape.positions[0], [0, 0, -np.sqrt(0.21)], atol=1e-12)


def test_a_driven_shape_keeps_its_lengths_and_actuators_through_a_pickle():
    motion = isomarch.drive(tripod(1.25), bars={(0, foot): 2.0 for foot in (1, 2, 3)})
    np.testing.assert_allclose(motion.shape.positions[0], [0, 0, np.sqrt(3)], atol=1e-12)
    again = pickle.loads(pickle.dumps(motion.shape.framework))
    heights = isomarch.film(again, "stroke").positions[:, 0, 2]
    np.testing.assert_allclose([heights.min(), heights.max()], [0.75, np.sqrt(3)], atol=1e-12)


@pytest.mark.parametrize("to", [[0, 0], [0, 0, np.nan], "down"])
def test_a_point_that_is_none_is_refused(to):
    with pytest.raises(isomarch.InputError):
        isomarch.pull(tripod(1.1), 0, to)


def test_an_independent_reader_plays_the_gltf_back_as_the_frames(tmp_path):
    walk = isomarch.film(isomarch.open("jansen-leg").with_traces(["knee"]), "flex")
    assert walk.closes
    walk.save(tmp_path / "leg.glb")
    model = pygltflib.GLTF2().load(str(tmp_path / "leg.glb"))

    def floats(index):
        view = model.bufferViews[model.accessors[index].bufferView]
        return np.frombuffer(model.binary_blob(), "<f4", view.byteLength // 4, view.byteOffset)

    primitive = model.meshes[0].primitives[0]
    targets = np.array([floats(target["POSITION"]) for target in primitive.targets])
    sampler = model.animations[0].samplers[0]
    weights = floats(sampler.output).reshape(len(floats(sampler.input)), len(targets))
    played = (floats(primitive.attributes.POSITION) + weights @ targets).reshape(-1, 8, 3)
    np.testing.assert_allclose(played[:-1, :, :2], walk.positions, atol=1e-4)
    np.testing.assert_allclose(played[-1], played[0])
    walk.save(tmp_path / "leg.svg")
    assert "<title>knee</title>" in (tmp_path / "leg.svg").read_text()
