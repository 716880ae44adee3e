"""The module among threads and signals, and the command that comes with it."""

import _thread
import json
import pathlib
import pickle
import signal
import subprocess
import sys
import sysconfig
import threading

import pytest

import isomarch

EXAMPLES = pathlib.Path(__file__).parent.parent / "examples"


def run(*words, folder):
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=300, check=False)


def test_an_endless_count_lets_another_thread_run_and_stops_on_its_ctrl_c():
    endless = isomarch.open("ruffle-12")
    # A job that was started in the background ignores Ctrl+C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        isomarch.count(endless, seconds=60)
    assert isomarch.count(isomarch.open("two-tetrahedra")).embeddings == 4


def test_a_process_ends_with_a_list_half_taken(tmp_path):
    script = "import isomarch; shapes = isomarch.embeddings(isomarch.open('tetrahelix')); print(next(shapes))"
    ended = run(sys.executable, "-c", script, folder=tmp_path)
    assert (ended.returncode, ended.stderr) == (0, "") and ended.stdout.startswith("<Shape: 24 vertices")


def test_the_command_comes_with_it(tmp_path):
    command = pathlib.Path(sysconfig.get_path("scripts"), "isomarch")
    assert json.loads(run(command, "count", "octahedron-16", "--json", folder=tmp_path).stdout)["embeddings"] == "16"
    assert run(command, "solve", "missing.obj", folder=tmp_path).returncode == 2
    assert run(command, "--version", folder=tmp_path).stdout.split() == ["isomarch", isomarch.__version__]


def test_the_module_has_the_rust_packages_version():
    assert f'\nversion = "{isomarch.__version__}"\n' in (EXAMPLES.parent.parent / "Cargo.toml").read_text()[:200]


def test_the_stub_matches_the_compiled_module(tmp_path):
    checked = run(sys.executable, "-m", "mypy.stubtest", "isomarch._native", folder=tmp_path)
    assert checked.returncode == 0, checked.stdout


def test_the_example_plots_counts_within_the_most_that_an_octahedron_has(tmp_path):
    ended = run(sys.executable, EXAMPLES / "count_against_height.py", "plot.png", folder=tmp_path)
    least, most = (int(word) for word in ended.stdout.splitlines()[0].split() if word.isdigit())
    assert 2 <= least < most <= 16 and (tmp_path / "plot.png").stat().st_size > 0


@pytest.mark.parametrize("name", ["gem", "sphere-linkage", "miura"])
def test_a_shape_and_its_framework_survive_pickling(name):
    shape = isomarch.solve(isomarch.open(name))
    again = pickle.loads(pickle.dumps(shape))
    assert (again.positions == shape.positions).all()
    assert (again.framework.lengths == shape.framework.lengths).all()
    assert again.framework.names == shape.framework.names
    assert repr(again.framework) == repr(shape.framework)
    assert again.max_length_error == shape.max_length_error


FORKED = """
import multiprocessing, sys
import isomarch

def solved(framework):
    return isomarch.solve(framework), isomarch.count(isomarch.open("small-ring")).embeddings

if __name__ == "__main__":
    cap = isomarch.open("sphere-cap")
    # The parent has worked in parallel before it forks.
    own, count = solved(cap)
    with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
        for shape, counted in pool.map(solved, [cap] * 3):
            assert counted == count and shape.framework.material == cap.material
            print(abs(shape.positions - own.positions).max())
"""


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_solve_a_pickled_metric_to_the_parents_shape(method, tmp_path):
    (tmp_path / "forked.py").write_text(FORKED)
    ended = run(sys.executable, "forked.py", method, folder=tmp_path)
    assert ended.stdout.split() == ["0.0"] * 3, ended.stderr


def test_the_sweep_finds_a_barrier_that_grows_with_the_rise(tmp_path):
    ended = run(sys.executable, EXAMPLES / "sweep.py", "fork", folder=tmp_path)
    lines = ended.stdout.splitlines()
    barriers = [float(line.split()[-1]) for line in lines if "barrier" in line]
    assert len(lines) == 7 and "no second state" in lines[0] and len(barriers) >= 3, ended.stdout + ended.stderr
    assert barriers == sorted(barriers)


def test_a_pickle_and_a_save_keep_the_unit_the_view_and_the_formulas(tmp_path):
    cap = isomarch.open("sphere-cap", unit="mm", parameters={"growth": 0.5})
    isomarch.save(cap, tmp_path / "first.json")
    scene = json.loads((tmp_path / "first.json").read_text())
    scene["view"] = {"smooth": True}
    (tmp_path / "viewed.json").write_text(json.dumps(scene))

    again = pickle.loads(pickle.dumps(isomarch.open(tmp_path / "viewed.json").with_tolerance(0.004)))
    isomarch.save(isomarch.solve(again), tmp_path / "again.json")
    saved = json.loads((tmp_path / "again.json").read_text())
    assert (again.unit, again.material.kind) == ("mm", "plate")
    assert saved["unit"] == "mm" and saved["view"]["smooth"] and saved["generate"] == scene["generate"]
    assert saved["generate"]["source"]["metric"]["growth"] == 0.5
