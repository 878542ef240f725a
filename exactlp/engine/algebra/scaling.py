"""Powers of two, by variable, that even out a matrix given by its entries' binary exponents.

An entry's exponent becomes `exponent + shifts[row] - shifts[column]`.
"""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactlp.model.control import Control

Doubles: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]


def equilibrated(exponents: Indices, rows: Indices, columns: Indices, start: Indices) -> Indices:
    """Further shifts, after which the largest entry of every row and column is about 1."""
    shifts = start.copy()
    for lines, sign in ((rows, -1), (columns, 1)):
        largest = np.full(len(shifts), -np.inf)
        np.maximum.at(largest, lines, exponents + shifts[rows] - shifts[columns] - 1.0)
        shifts += sign * np.where(np.isinf(largest), 0, largest).astype(np.int32)
    return shifts


def balanced(
    exponents: Indices, rows: Indices, columns: Indices, count: int, control: Control
) -> Indices:
    """The shifts that bring the entries' exponents nearest 0 (Curtis and Reid, 1972).

    This is least squares on the graph of the matrix, by conjugate gradients, which unlike
    alternating row and column passes also flattens a long chain of growing coefficients.
    """

    def gathered(by_entry: Doubles) -> Doubles:
        sums = np.bincount(rows, by_entry, count) - np.bincount(columns, by_entry, count)
        return np.asarray(sums, float)

    degrees = np.maximum(
        np.bincount(rows, minlength=count) + np.bincount(columns, minlength=count), 1
    )
    shifts = np.zeros(count)
    residual = gathered(1.0 - exponents.astype(float))
    direction = residual / degrees
    size = residual @ direction
    for _ in range(min(2 * count, 2000)):
        if size < 0.01:
            break
        control.tick()
        image = gathered(direction[rows] - direction[columns])
        length = size / (direction @ image)
        shifts += length * direction
        residual -= length * image
        size, before = residual @ (residual / degrees), size
        direction = residual / degrees + size / before * direction
    return np.rint(shifts).astype(np.int32)
