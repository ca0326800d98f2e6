"""Standard output and standard error that write everything, or else raise.

Python's own drop the rest of a short write when they are unbuffered, and when they are buffered
they can fail at exit, after the status has been chosen.
"""

import errno
import io
import os
import select
import sys
from typing import Any, TextIO


class WriteFailure(OSError):
    """A standard stream took less than it was given, for another reason than a closed pipe."""


def install() -> None:
    if sys.stderr is None:  # Whoever closed it wants no messages.
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    sys.stdout, sys.stderr = _whole(sys.stdout), _whole(sys.stderr)


def _whole(stream: TextIO | None) -> TextIO:
    if stream is None:
        return io.TextIOWrapper(_Closed(), "utf-8", "backslashreplace", write_through=True)
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.flush()
    # Not every console can show β.
    return io.TextIOWrapper(_Whole(stream), stream.encoding, "backslashreplace", write_through=True)


class _Writer(io.RawIOBase):
    name = "<standard stream>"

    def writable(self) -> bool:
        return True


class _Closed(_Writer):
    def write(self, data: Any) -> int:
        if memoryview(data):
            raise WriteFailure(errno.EBADF, "standard output is closed")
        return 0


class _Whole(_Writer):
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream  # Kept, since collecting it would close the descriptor.
        self._raw: Any = getattr(stream.buffer, "raw", stream.buffer)

    def fileno(self) -> int:
        return self._stream.fileno()

    def isatty(self) -> bool:
        return self._stream.isatty()

    def write(self, data: Any) -> int:
        rest = memoryview(data)
        try:
            while rest:
                written = self._raw.write(rest)
                if written is None:  # A pipe that does not block, and is full.
                    select.select([], [self], [])
                else:
                    rest = rest[written:]
        except BrokenPipeError:
            raise
        except OSError as error:
            raise WriteFailure(error.errno, error.strerror) from None
        return len(data)
