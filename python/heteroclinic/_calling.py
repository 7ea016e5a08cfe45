"""What every call into the compiled library shares: its arguments as text, its progress bar, and its refusals in Python's terms."""

import multiprocessing
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

import numpy as np
from tqdm import tqdm

from ._keys import NAMES, Scenario

Pairs = list[tuple[str, str]]
Report = Callable[[str, float], None]

KEYS_OF_SEVERAL_WORDS = [name for name in NAMES if "_" in name]

# A bar would only flicker for a shorter call.
BAR_DELAY_S = 0.5


def pairs(arguments: Mapping[str, object]) -> Pairs:
    """The arguments that are given, as the library reads them. A sequence's numbers are joined by underscores, as in a link."""

    def text(value: object) -> str:
        return "_".join(map(str, value)) if isinstance(value, (list, tuple, np.ndarray)) else str(value)

    return [(key.rstrip("_"), text(value)) for key, value in arguments.items() if value is not None]


def pairs_of(keys: Mapping[str, object], allowed: type) -> Pairs:
    """A call's keyword arguments as pairs. One that is another call's is refused here, and one that is nobody's by the library."""
    for name in keys:
        if name in NAMES and name not in allowed.__annotations__ and name != "from":
            raise ValueError(
                f'"{name}" is not a setting of this call. Its own are {", ".join(allowed.__annotations__)}'
            )
    return pairs(keys)


def in_pythons_terms(message: str) -> str:
    """`use --jacobi 3.15` becomes `use jacobi=3.15`, and `keep-out` becomes `keep_out`. Text in quotes is the caller's own."""

    def argument(match: re.Match[str]) -> str:
        key = match[1].replace("-", "_")
        value = match[2]
        key += "_" if key == "from" else ""
        if not value:
            return key
        return f"{key}={value}" if re.fullmatch(r"[-\d.e]+", value) else f'{key}="{value}"'

    parts = re.split(r'("[^"]*")', message)
    for index in range(0, len(parts), 2):
        parts[index] = re.sub(r"--([a-z]+(?:-[a-z]+)*)(?: (-?\d[\d.e-]*\d|\d|koon|L[12]))?", argument, parts[index])
        for key in KEYS_OF_SEVERAL_WORDS:
            # The sphere is a thing, not an argument.
            parts[index] = re.sub(key.replace("_", "-") + "(?! sphere)", key, parts[index])
    return "".join(parts)


def advice(message: str) -> str:
    """What a refusal leaves out that only a caller in Python needs."""
    if message.endswith("is not a setting"):
        return f". The scenario's are {', '.join(Scenario.__annotations__)}"
    if " is no orbit" in message:
        return ". A table's orbit is load_orbits(path)[index]"
    return ""


@contextmanager
def progress_bar() -> Iterator[Report]:
    """Shows in a terminal or a notebook. Workers have none: theirs would overwrite each other, and share a lock that one may die with."""
    is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not is_watched or multiprocessing.parent_process() is not None:
        yield lambda stage, share: None
        return
    with tqdm(total=1.0, delay=BAR_DELAY_S, leave=False, miniters=0, bar_format="{desc} {bar}") as bar:

        def report(stage: str, share: float) -> None:
            bar.set_description_str(stage, refresh=False)
            bar.update(share - bar.n)

        yield report


@contextmanager
def calling() -> Iterator[Report]:
    """Gives the function that a call reports its progress to."""
    with progress_bar() as report:
        try:
            yield report
        except ValueError as error:
            raise ValueError(in_pythons_terms(str(error)) + advice(str(error))) from None


def checked_index(index: int, count: int, things: str) -> int:
    """An index as in a list, so that −1 is the last, counted from the front."""
    if isinstance(index, bool) or not isinstance(index, (int, np.integer)) or not -count <= index < count:
        allowed = f"it must be an index from 0 to {count - 1}" if count else f"there are no {things}"
        raise ValueError(f"index {index!r} is out of range: {allowed}")
    return int(index) % count
