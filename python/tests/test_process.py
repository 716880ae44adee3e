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
