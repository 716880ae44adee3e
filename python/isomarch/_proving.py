"""Counts that are proved."""

from __future__ import annotations

from dataclasses import dataclass, field

from isomarch import _native
from isomarch._arrays import duration, require
from isomarch._model import FilePath, Framework
from isomarch._results import Count


class _Prover:
    """A proof with what it is of, so that it can be pickled, and made again when it is next written."""

    def __init__(self, framework: Framework, seconds: float | None) -> None:
        self.framework = framework
        self.seconds = seconds
        self.made: _native.Proof | None = None

    def proof(self) -> _native.Proof:
        self.made = self.made or _native.Proof(self.framework._native, self.seconds)
        return self.made

    def __reduce__(self) -> tuple[object, ...]:
        return _Prover, (self.framework, self.seconds)


@dataclass(frozen=True, eq=False)
class Proof:
    """A count, with how much of it is proved.

    Attributes:
        count: The best that is known. It is proved only if `certified` is true.
        obstacle: Why it is not proved, such as "multiple-root" or "bound-not-met".
        proved_embeddings: So many real ones are proved to exist, whether or not they meet the conditions.
        complex_embeddings: Those that were found, the real ones included. A large tree is only followed where it is
            real, and has None.
        upper_bound: A proved bound on the isolated complex embeddings, where one was worked out.
        remarks: Sentences on what is proved and what is not.
    """

    count: Count
    certified: bool
    obstacle: str | None
    proved_embeddings: int
    complex_embeddings: int | None
    upper_bound: int | None
    remarks: list[str] = field(repr=False)
    _prover: _Prover = field(repr=False)

    def save(self, file: FilePath) -> None:
        """Writes the certificate as JSON: the equations, and a box for each root.

        Raises:
            FileError: No root was sought, or the file cannot be written.
        """
        self._prover.proof().write(file)


def certify(framework: Framework, *, seconds: float | None = None) -> Proof:
    """Finds every complex embedding, and proves which are real, for the lengths exactly as written.

    After so many `seconds` it stops, and keeps what it has proved.

    Raises:
        InputError: Some lengths are ranges.
    """
    require("framework", framework, Framework)
    prover = _Prover(framework, duration(seconds))
    fields = prover.proof().fields()
    count = Count._of(fields.pop("count"))
    bound = fields.pop("upper_bound")
    return Proof(count=count, upper_bound=bound and int(bound), _prover=prover, **fields)
