"""Proved counts, and the script that checks their certificates."""

import copy
import json
import pickle
import runpy
from pathlib import Path

import pytest

import isomarch

check = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "check_certificate.py"))["check"]
BARS = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]]
LENGTHS = [1.0, 1.1, 1.3, 0.9, 1.25, 1.17, 0.7, 0.8, 0.95]


def prism(curvature=0.0):
    return isomarch.Framework(BARS, LENGTHS).in_space(2, curvature)


def certificate(framework, folder):
    proof = pickle.loads(pickle.dumps(isomarch.certify(framework)))
    proof.save(folder / "proof.json")
    return proof, json.loads((folder / "proof.json").read_text())


@pytest.mark.parametrize(
    ("framework", "complex_embeddings"),
    [
        (prism(), 24),
        (prism(0.3), 32),
        (prism(-0.3), 32),
        (isomarch.open("octahedron-16"), 16),
        (isomarch.open("two-tetrahedra"), 4),
    ],
)
def test_the_script_agrees_with_the_proof(framework, complex_embeddings, tmp_path):
    proof, file = certificate(framework, tmp_path)
    assert proof.certified and proof.complex_embeddings == proof.upper_bound == complex_embeddings
    assert check(file) == f"Exactly {isomarch.count(framework).embeddings} real embeddings."


def move_a_box(file):
    file["parts"][-1]["roots"][0]["centre"][0][0].append(1e-20)


def widen_a_box(file):
    file["parts"][-1]["roots"][0]["radius"] = 0.5


def repeat_a_root(file):
    roots = file["parts"][-1]["roots"]
    roots[1] = copy.deepcopy(roots[0])


def drop_a_root_and_lower_the_bound(file):
    file["parts"][-1]["roots"].pop()
    file["parts"][-1]["bound"] -= 1


def drop_the_roots_that_are_not_real(file):
    part = file["parts"][-1]
    part["roots"] = [root for root in part["roots"] if not any(pair[1] for pair in root["centre"])]


def change_a_length(file):
    file["parts"][-1]["edges"][0][2] += "0000000001"


def claim_more(file):
    file["claim"]["real"] += 2


@pytest.mark.parametrize(
    "tamper",
    [
        move_a_box,
        widen_a_box,
        repeat_a_root,
        drop_a_root_and_lower_the_bound,
        drop_the_roots_that_are_not_real,
        change_a_length,
        claim_more,
    ],
)
def test_the_script_rejects_a_certificate_that_was_tampered_with(tamper, tmp_path):
    _, file = certificate(prism(), tmp_path)
    tamper(file)
    with pytest.raises(ValueError):
        check(file)


def test_a_flexible_framework_has_no_certificate(tmp_path):
    proof = isomarch.certify(isomarch.open("double-banana"))
    assert (proof.certified, proof.obstacle, proof.proved_embeddings) == (False, "flexible", 0)
    with pytest.raises(isomarch.FileError, match="no certificate"):
        proof.save(tmp_path / "proof.json")
