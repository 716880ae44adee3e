"""Nets, solids, struts, sheets and films, against closed forms and an independent reader."""

import math
import pickle
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh

import isomarch

CORNERS = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]
FACES = [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]
SIDE = 20 * math.sqrt(8)


@pytest.fixture
def tetrahedron():
    return isomarch.Framework.from_shape(20 * np.array(CORNERS), FACES).with_unit("mm")


def test_a_tetrahedron_unfolds_to_one_piece_of_its_own_area(tetrahedron, tmp_path):
    flat = isomarch.net(tetrahedron, page=None)
    mesh = trimesh.Trimesh(np.pad(flat.positions, [(0, 0), (0, 1)]), flat.faces)
    assert flat.pieces == 1 and mesh.area == pytest.approx(math.sqrt(3) * SIDE**2)

    printed = pickle.loads(pickle.dumps(isomarch.net(tetrahedron, tabs=True)))
    assert (printed.pieces, printed.pages, printed.joints) == (1, 1, 3)
    assert printed.save(tmp_path / "net.pdf") == [] and (tmp_path / "net.pdf").read_bytes().startswith(b"%PDF")


def test_a_thickened_tetrahedron_is_watertight_with_the_volume_of_its_walls(tetrahedron, tmp_path):
    isomarch.solid(tetrahedron, thickness=0.5).save(tmp_path / "walls.stl")
    walls = trimesh.load(tmp_path / "walls.stl")
    assert walls.is_watertight and walls.volume == pytest.approx(0.5 * math.sqrt(3) * SIDE**2, rel=0.01)


def test_its_struts_are_six_of_one_length_less_the_hubs(tetrahedron):
    (group,) = isomarch.struts(tetrahedron.with_unit("cm"), hub=0.3).groups
    assert group.struts == 6 and group.cut_length == pytest.approx(SIDE / 10 - 0.6)


def test_a_face_that_is_cut_all_round_is_a_piece_of_its_own(tetrahedron, tmp_path):
    printed = isomarch.net(tetrahedron, tabs=True, cut=[(0, 1), (1, 2), (2, 0)], kerf=0.2, perforate=True)
    assert (printed.pieces, printed.joints, printed.without_tabs, printed.without_labels) == (2, 4, 0, 0)
    printed.save(tmp_path / "net.svg")
    assert (tmp_path / "net.svg").read_text().count('Z"') == 2


@pytest.mark.parametrize(
    ("made", "euler_number"),
    [
        (lambda mesh: isomarch.solid(mesh, diameter=3), 2 - 2 * 3),
        (lambda mesh: isomarch.hinged(mesh, panel=2, hinge=0.3), 2),
        (lambda mesh: isomarch.struts(mesh, diameter=4), 2 * 4),
    ],
)
def test_frames_hinged_panels_and_hubs_are_watertight(made, euler_number, tetrahedron, tmp_path):
    made(tetrahedron).save(tmp_path / "print.stl")
    mesh = trimesh.load(tmp_path / "print.stl")
    assert mesh.is_volume and mesh.euler_number == euler_number


def test_hinged_panels_are_two_materials_in_3mf(tetrahedron, tmp_path):
    printed = isomarch.hinged(tetrahedron, panel=2, hinge=0.3)
    assert (printed.panels, printed.lies_flat) == (4, True)
    printed.save(tmp_path / "print.3mf")
    with zipfile.ZipFile(tmp_path / "print.3mf") as archive:
        model = ElementTree.fromstring(archive.read("3D/3dmodel.model"))
    assert [base.get("name") for base in model.findall(".//{*}base")] == ["panels", "hinges"]
    assert [part.get("pindex") for part in model.findall(".//{*}object[@pid]")] == ["0", "1"]


def test_the_cuts_that_are_offered_make_a_sheet_fit():
    cap = isomarch.open("sphere-cap")
    material = (1, math.sqrt(isomarch.flatten(cap).swelling.max()))
    whole = isomarch.swelling_sheet(cap, material)
    assert whole.out_of_reach and not isomarch.swelling_sheet(cap, material, cut=whole.offered_cuts).out_of_reach


def test_a_swelling_sheet_is_that_of_flatten_and_grows_back(tmp_path):
    cap = isomarch.open("sphere-cap")
    sheet = isomarch.swelling_sheet(cap)
    assert (sheet.swelling == isomarch.flatten(cap).swelling).all() and sheet.regrow()[0].distance < 0.02
    sheet.save(tmp_path / "sheet.csv")
    assert len((tmp_path / "sheet.csv").read_text().splitlines()) == len(sheet.positions) + 1


def test_a_film_of_a_flex_keeps_the_lengths_in_every_frame(tmp_path):
    walk = isomarch.film(isomarch.open("jansen-leg"), "flex")
    assert walk.positions.shape[1:] == (8, 2) and max(frame.max_length_error for frame in walk.frames) < 1e-11
    isomarch.film(isomarch.open("pyramid"), frames=3).save(tmp_path / "march.gif", (64, 48), dark=True)
    assert (tmp_path / "march.gif").read_bytes().startswith(b"GIF")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda mesh: isomarch.net(mesh, page="A9"), "page"),
        (lambda mesh: isomarch.net(mesh, page=(10, 10)), "from 60 to 5000"),
        (lambda mesh: isomarch.net(mesh, cut=(0, 1)), "pairs of vertices"),
        (lambda mesh: isomarch.net(mesh, kerf=-1), "kerf"),
        (lambda mesh: isomarch.solid(mesh), "thickness"),
        (lambda mesh: isomarch.hinged(mesh, panel=1, hinge=1), "less than a panel"),
        (lambda mesh: isomarch.struts(mesh, hub=math.nan), "hub"),
        (lambda mesh: isomarch.struts(mesh.in_space(4)), "needs ordinary space"),
        (lambda mesh: isomarch.film(mesh, "fold"), "nothing to fold"),
        (lambda mesh: mesh.with_unit("furlong"), "'mm'"),
        (lambda mesh: isomarch.open("gem", rows=4), "generated scene"),
    ],
)
def test_what_does_not_apply_is_refused_with_its_cause(call, cause, tetrahedron):
    with pytest.raises(isomarch.InputError, match=cause):
        call(tetrahedron)
