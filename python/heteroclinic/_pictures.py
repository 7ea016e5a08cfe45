"""Pictures, which a notebook shows by itself."""

import html
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ._files import FilePath, replace

# In pixels.
WIDTH = 480
MARGIN = 24


class Figure:
    """One of the paper's figures. `svg` is its text."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def save(self, path: FilePath) -> None:
        """Writes it as SVG."""
        if Path(path).suffix.lower() != ".svg":
            raise ValueError(f"path {str(path)!r} is not an SVG file's: it must end in .svg")
        replace(path, self.svg.encode())

    def _repr_svg_(self) -> str:
        return self.svg


def path_from_above(places: NDArray[np.float64], caption: str) -> str:
    """SVG of a line through x and y, on equal scales, with a dot at its start."""
    low, high = places.min(axis=0), places.max(axis=0)
    pixels = (places - [low[0], high[1]]) * [1, -1] * (WIDTH - 2 * MARGIN) / (high - low).max() + MARGIN
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in pixels)
    height = pixels[:, 1].max() + 2 * MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height:.0f}">'
        f'<polyline points="{points}" fill="none" stroke="#0072b2" stroke-width="1.5"/>'
        f'<circle cx="{pixels[0, 0]:.1f}" cy="{pixels[0, 1]:.1f}" r="4" fill="#d55e00"/>'
        f'<text x="{MARGIN}" y="{height - 10:.0f}" font-family="sans-serif" font-size="13" fill="#777">{html.escape(caption)}</text>'
        "</svg>"
    )
