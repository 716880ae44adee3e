"""Bad input gets an exception that names the place and the cause."""

import math
import pickle

import networkx
import numpy as np
import pytest

import isomarch
from isomarch import Framework

TRIANGLE = [[0, 1, 3], [1, 2, 4], [2, 0, 5]]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Framework([[0, 1]]), "two vertices and a length"),
        (lambda: Framework([[0, 1.5, 1]]), r"edges\[0\]: 1.5 is not a vertex"),
        (lambda: Framework([[0, 1, 1], [0, -1, 1]]), r"edges\[1\]: -1 is not a vertex"),
        (lambda: Framework([[0, 1, math.nan]]), r"edges\[0\]: the length NaN"),
        (lambda: Framework([[0, 1], [1]], [1, 1]), "edges: it is not an array"),
        (lambda: Framework([[0, 1]], [1, 2]), "2 for 1 edges"),
        (lambda: Framework(TRIANGLE, faces=[[0, 1, 7]]), r"faces\[0\]: vertex 7"),
        (lambda: Framework(TRIANGLE, pins={0: [0, 0]}), "2 coordinates"),
        (lambda: Framework(TRIANGLE, pins={0: [0, 0, 0, 1]}), "not in ordinary space"),
        (lambda: Framework(TRIANGLE, pins={"top": [0, 0, 0]}), "no vertex 'top'"),
        (lambda: Framework(TRIANGLE, pins=[0, 1]), "pins: it must be a Mapping"),
        (lambda: Framework.from_shape(np.eye(3), [[0, 1, 2]], pinned=[True, False, True]), "True is no vertex"),
        (lambda: Framework(TRIANGLE).with_pins({(0, 1): [0, 0, 0]}), "name as a string"),
        (lambda: isomarch.solve("gem"), "must be a Framework, and is a str"),
        (lambda: isomarch.advise(Framework(TRIANGLE)), "must be a Shape"),
        (lambda: Framework(TRIANGLE, dimension=-1), "dimension"),
        (lambda: Framework(TRIANGLE, dimension=2, curvature=1), "half way round"),
        (lambda: Framework(TRIANGLE, dimension=2).with_conditions(no_crossing=True), "no_crossing"),
        (lambda: Framework.from_shape(np.zeros((2, 3)), [[0, 1, 2]]), r"faces\[0\]: vertex 2"),
        (lambda: Framework.from_networkx(networkx.path_graph(3)), r"\(0, 1\) has no 'weight'"),
        (lambda: isomarch.Shape(Framework(TRIANGLE), np.zeros((2, 3))), "2 entries for 3"),
        (lambda: isomarch.solve(Framework(TRIANGLE), method="best"), "method"),
        (lambda: isomarch.count(Framework(TRIANGLE), seconds=-1), "seconds"),
        (lambda: isomarch.flatten(Framework(TRIANGLE)), "only bars"),
        (lambda: isomarch.advise(isomarch.solve(Framework(TRIANGLE)), 0), "goal"),
        (lambda: isomarch.advise(isomarch.solve(Framework(TRIANGLE, dimension=2))), "the plane"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(isomarch.InputError, match=words):
        call()


def test_a_proof_is_told_from_a_search_that_gave_up_and_survives_pickling():
    with pytest.raises(isomarch.NoEmbedding, match="one side longer") as caught:
        isomarch.solve(Framework([[0, 1, 1], [1, 2, 1], [2, 0, 5]]))
    again = pickle.loads(pickle.dumps(caught.value))
    assert (again.failure, sorted(again.vertices), str(again)) == ("impossible", [0, 1, 2], str(caught.value))


def test_a_pin_cannot_be_flipped():
    with pytest.raises(isomarch.NoFlip) as caught:
        isomarch.flip(isomarch.solve(isomarch.open("two-tetrahedra")), 0)
    assert caught.value.obstacle == "held"


def test_a_bad_file_names_its_line_and_a_guess_is_a_warning(tmp_path):
    (tmp_path / "bad.obj").write_text("v 0 0 0\nv 1 0 0\nf 1 2 9\n")
    with pytest.raises(OSError, match=r"bad\.obj.*3"):
        isomarch.open(tmp_path / "bad.obj")
    (tmp_path / "cut.csv").write_text("a,b,3.001\nb,c,4.002\nc,a,5.003\n")
    with pytest.warns(isomarch.IsomarchWarning, match="tolerance"):
        assert isomarch.open(tmp_path / "cut.csv").names == ["a", "b", "c"]


def test_a_best_fit_warns_and_positions_cannot_be_changed():
    with pytest.warns(isomarch.IsomarchWarning, match="not an embedding"):
        shape = isomarch.solve(Framework([[0, 1, 1], [1, 2, 1], [2, 0, 5]]), best_fit=True)
    with pytest.raises(ValueError, match="read-only"):
        shape.positions[0] = 0


def test_float32_lengths_get_the_tolerance_of_their_digits():
    points = np.random.default_rng(1).normal(size=(6, 3))
    edges = np.array(networkx.complete_graph(6).edges)
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1).astype("f4")
    with pytest.warns(isomarch.IsomarchWarning, match="float32"):
        assert isomarch.count(Framework(edges, lengths)).embeddings == 2


def test_a_list_of_lengths_says_which_vertices_it_loses(tmp_path):
    with pytest.warns(isomarch.IsomarchWarning, match="no edge: 2"):
        isomarch.save(Framework(TRIANGLE, vertex_count=5), tmp_path / "bars.csv")
