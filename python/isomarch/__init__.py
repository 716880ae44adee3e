"""These are my edge lengths; what shapes can they make?

A `Framework` holds lengths and pins. `solve` finds a `Shape` that keeps them, and `count` says how many there are.

>>> import isomarch
>>> mesh = isomarch.open("octahedron-16")
>>> isomarch.solve(mesh).positions.shape
(6, 3)
>>> isomarch.count(mesh).embeddings
16

Long calls release the interpreter's lock, and stop on Ctrl+C.
"""

from isomarch._calls import advise, analyse, count, embeddings, flatten, flip, open, path, save, solve
from isomarch._model import Framework, Shape
from isomarch._native import VERSION as __version__
from isomarch._results import Advice, Count, Embeddings, FlatSheet, Path, Rank, Report
from isomarch.errors import FileError, InputError, IsomarchError, IsomarchWarning, NoEmbedding, NoFlip

__all__ = [
    "Advice",
    "Count",
    "Embeddings",
    "FileError",
    "FlatSheet",
    "Framework",
    "InputError",
    "IsomarchError",
    "IsomarchWarning",
    "NoEmbedding",
    "NoFlip",
    "Path",
    "Rank",
    "Report",
    "Shape",
    "__version__",
    "advise",
    "analyse",
    "count",
    "embeddings",
    "flatten",
    "flip",
    "open",
    "path",
    "save",
    "solve",
]
