"""What a call can fail with. Each message is the one that the command line gives."""

from collections.abc import Sequence
from typing import Literal


class IsomarchError(Exception):
    """The base of every exception here."""

    def __str__(self) -> str:
        return str(self.args[0])


class InputError(IsomarchError, ValueError):
    """An argument is malformed, or the call does not apply to this framework."""


class FileError(IsomarchError, OSError):
    """A file could not be read or written. The message names the place and the cause."""


class NoEmbedding(IsomarchError):
    """No shape was found that keeps the lengths.

    Attributes:
        failure: "impossible" if that is proved, "not-found" if the search gave up, and "misapplied" if the method is
            not meant for this framework.
        vertices: Where the proof shows.
        nearest_length_error: That of the nearest shape reached, if any was.
    """

    def __init__(
        self,
        message: str,
        failure: Literal["impossible", "not-found", "misapplied"],
        vertices: Sequence[int],
        nearest_length_error: float | None,
    ) -> None:
        super().__init__(message, failure, vertices, nearest_length_error)
        self.failure = failure
        self.vertices = list(vertices)
        self.nearest_length_error = nearest_length_error


class NoFlip(IsomarchError):
    """A flip was not made.

    Attributes:
        obstacle: What stands in its way. Only "impossible" is a proof that no embedding has the vertex flipped.
    """

    def __init__(
        self, message: str, obstacle: Literal["held", "no-other-side", "impossible", "not-found", "only-strained"]
    ) -> None:
        super().__init__(message, obstacle)
        self.obstacle = obstacle


class IsomarchWarning(UserWarning):
    """Part of a file was not used or was guessed at, or a shape is only a best fit."""
