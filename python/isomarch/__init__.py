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

from isomarch._calls import (
    advise,
    analyse,
    count,
    deviations,
    embeddings,
    flip,
    open,
    path,
    pick,
    save,
    scenes,
    solve,
    surprise,
)
from isomarch._designing import Design, Snap, design
from isomarch._filming import Film, Study, film, study
from isomarch._handling import Motion, drive, pull
from isomarch._loading import CriticalPoint, LoadPath, find_form, load
from isomarch._making import (
    FlatNet,
    FlatSheet,
    Kit,
    Net,
    Product,
    Regrown,
    Solid,
    StrutGroup,
    SwellingSheet,
    bilayer,
    flatten,
    hinged,
    net,
    solid,
    struts,
    swelling_sheet,
)
from isomarch._model import Framework, Material, Shape
from isomarch._native import VERSION as __version__
from isomarch._proving import Proof, certify
from isomarch._results import Advice, Count, Deviations, Embeddings, Path, Rank, Report
from isomarch.errors import FileError, InputError, IsomarchError, IsomarchWarning, NoEmbedding, NoFlip

__all__ = [
    "Advice",
    "Count",
    "CriticalPoint",
    "Design",
    "Deviations",
    "Embeddings",
    "FileError",
    "Film",
    "FlatNet",
    "FlatSheet",
    "Framework",
    "InputError",
    "IsomarchError",
    "IsomarchWarning",
    "Kit",
    "LoadPath",
    "Material",
    "Motion",
    "Net",
    "NoEmbedding",
    "NoFlip",
    "Path",
    "Product",
    "Proof",
    "Rank",
    "Regrown",
    "Report",
    "Shape",
    "Snap",
    "Solid",
    "StrutGroup",
    "Study",
    "SwellingSheet",
    "__version__",
    "advise",
    "analyse",
    "bilayer",
    "certify",
    "count",
    "design",
    "deviations",
    "drive",
    "embeddings",
    "film",
    "find_form",
    "flatten",
    "flip",
    "hinged",
    "load",
    "net",
    "open",
    "path",
    "pick",
    "pull",
    "save",
    "scenes",
    "solid",
    "solve",
    "struts",
    "study",
    "surprise",
    "swelling_sheet",
]
