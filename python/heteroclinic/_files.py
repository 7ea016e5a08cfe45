"""Results as files and as tables. The library writes the bytes, so they are the command line's own."""

import io
import os
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._calling import Pairs, calling, pairs

if TYPE_CHECKING:
    import pandas

FilePath = str | os.PathLike[str]
Writer = Callable[[Pairs], bytes]


def replace(path: FilePath, contents: bytes) -> None:
    """Writes a file whole or not at all."""
    target = Path(path).resolve()
    draft = target.with_name(f".heteroclinic-{uuid.uuid4().hex}")
    try:
        draft.write_bytes(contents)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def save(path: FilePath, write: Writer, options: dict[str, Any]) -> None:
    """Unless the options name a format, the file's extension does."""
    options["format"] = options.get("format") or Path(path).suffix.lstrip(".") or "json"
    with calling():
        contents = write(pairs(options))
    replace(path, contents)


def data_frame(write: Writer, units: str | None) -> "pandas.DataFrame":
    import pandas

    with calling():
        contents = write(pairs({"format": "csv", "units": units}))
    # Older versions lose the last bit of some numbers unless they are told not to, and newer ones warn of being told.
    is_exact = tuple(map(int, pandas.__version__.split(".")[:2])) >= (3, 1)
    options: dict[str, Any] = {} if is_exact else {"float_precision": "round_trip"}
    return pandas.read_csv(io.BytesIO(contents), **options)
