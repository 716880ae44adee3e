"""The calls, against closed forms and published counts."""

import doctest
import itertools
import math

import networkx
import numpy as np
import pytest
import trimesh

import isomarch


def tripod(leg=1.25):
    feet = {k: [math.cos(k * math.tau / 3), math.sin(k * math.tau / 3), 0] for k in range(3)}
    return isomarch.Framework([[0, 3, leg], [1, 3, leg], [2, 3, leg]], pins=feet)


def length_error(shape):
    ends = shape.positions[shape.framework.edges]
    return np.abs(np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1) / shape.framework.lengths - 1).max()


def test_the_modules_own_example_holds():
    assert doctest.testmod(isomarch) == (0, 4)


def test_a_tripod_stands_flips_and_snaps_as_its_closed_forms_say():
    up = isomarch.solve(tripod())
    down = isomarch.flip(up, 3)
    assert sorted([up.positions[3, 2], down.positions[3, 2]]) == pytest.approx([-0.75, 0.75])
    way = isomarch.path(up, down)
    assert way.has_saddle and way.barrier == pytest.approx(3 * 0.25**2 / (2 * 1.25)) == way.energies.max()
    assert np.allclose(way.frames[-1].positions, down.positions)


def test_the_published_48_are_counted_and_listed():
    bipyramid = isomarch.open("bipyramid-48")
    listed = isomarch.embeddings(bipyramid)
    shapes = [next(listed)]
    assert listed.completeness == "lower-bound"
    shapes += listed
    assert len(shapes) == isomarch.count(bipyramid).embeddings == 48 and listed.completeness == "numerical"
    assert max(map(length_error, shapes)) < 1e-8 and list(listed) == []


def test_a_list_too_long_to_finish_gives_its_first_shapes():
    helix = isomarch.Framework([[a, b, 1] for b in range(200) for a in range(max(b - 3, 0), b)])
    first = list(itertools.islice(isomarch.embeddings(helix), 3))
    assert len({shape.positions.tobytes() for shape in first}) == 3


def test_counts_are_ints_of_any_size_or_infinite():
    strip = isomarch.Framework([[a, b, 1] for b in range(15_002) for a in range(max(b - 2, 0), b)], dimension=2)
    counted = isomarch.count(strip)
    assert counted.embeddings == 2**15_000 and "e+4515" in repr(counted)
    assert isomarch.count(isomarch.open("bricard")).embeddings == math.inf
    assert isomarch.count(isomarch.open("ruffle-12"), seconds=0).completeness == "lower-bound"


def test_the_double_banana_has_a_flex_and_a_stress_and_advice_stops_it():
    banana = isomarch.open("double-banana")
    report = isomarch.analyse(banana)
    assert (report.verdict, report.generic) == ("flexible", (17, 1, 1, 0))
    advice = isomarch.advise(isomarch.solve(banana), "rigid")
    assert len(advice.braces) == 1 and isomarch.analyse(advice.framework).pinned.flexes == 0


def test_advice_leaves_one_shape():
    advice = isomarch.advise(isomarch.solve(tripod()))
    assert (advice.before.embeddings, advice.after.embeddings, advice.confirmed) == (2, 1, True)


def test_a_trimesh_comes_back_from_its_lengths(tmp_path):
    ball = trimesh.creation.icosphere(2)
    isomarch.save(isomarch.solve(isomarch.Framework.from_trimesh(ball)), tmp_path / "ball.obj")
    assert trimesh.load(tmp_path / "ball.obj").volume == pytest.approx(ball.volume, rel=1e-6)


def test_a_spherical_cap_swells_as_the_stereographic_map_says():
    ball = trimesh.creation.uv_sphere(count=[21, 12])
    faces = ball.faces[(ball.triangles[:, :, 2] > -1e-9).all(axis=1)]
    half = trimesh.Trimesh(ball.vertices, faces)
    half.remove_unreferenced_vertices()
    sheet = isomarch.flatten(isomarch.Framework.from_trimesh(half), (1, 1.5))
    assert sheet.swelling.max() / sheet.swelling.min() == pytest.approx(2 / (1 + half.bounds[0, 2]), rel=0.01)
    assert sheet.positions.shape == (len(half.vertices), 2) and sheet.out_of_reach and sheet.cut_edges == 0


def test_a_networkx_graph_keeps_its_names_and_its_weights_or_its_positions():
    graph = networkx.Graph()
    graph.add_weighted_edges_from([("a", "b", 3), ("b", "c", 4), ("c", "a", 5)])
    triangle = isomarch.Framework.from_networkx(graph).in_space(2).with_pins({"b": [0, 0], "a": [3, 0]})
    shape = isomarch.solve(triangle)
    assert np.allclose(shape.positions[2] * [1, -1], isomarch.flip(shape, "c").positions[2])
    assert abs(shape.positions[triangle.index("c")]) == pytest.approx([0, 4])
    network = isomarch.Framework.from_networkx(networkx.random_geometric_graph(40, 0.5, seed=1))
    assert (network.dimension, isomarch.count(network).embeddings) == (2, 2)


@pytest.mark.parametrize(("dimension", "curvature", "columns"), [(2, 0, 2), (5, 0, 5), (2, 4, 3), (3, -1, 3)])
def test_a_regular_simplex_has_two_hands_in_any_space(dimension, curvature, columns, tmp_path):
    edges = list(itertools.combinations(range(dimension + 1), 2))
    simplex = isomarch.Framework(edges, [0.5] * len(edges), dimension=dimension, curvature=curvature)
    shape = isomarch.solve(simplex)
    assert isomarch.count(simplex).embeddings == 2 and shape.positions.shape == (dimension + 1, columns)
    isomarch.save(shape, tmp_path / "shape.csv")
    assert (np.loadtxt(tmp_path / "shape.csv", delimiter=",", skiprows=1)[:, 1:] == shape.positions).all()
    isomarch.save(shape, tmp_path / "scene.json")
    assert (isomarch.open(tmp_path / "scene.json").shape.positions == shape.positions).all()


def test_a_shape_shows_itself_as_a_png():
    picture = isomarch.solve(isomarch.open("gem"))._repr_png_()
    assert picture.startswith(b"\x89PNG") and int.from_bytes(picture[16:20], "big") == 720
