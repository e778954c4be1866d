"""Values between the years for which a table has them."""

import numpy as np

from popteach._core.checks import Array


def between(values: Array, known: np.ndarray, wanted: np.ndarray | list[int]) -> Array:
    """Straight lines along the first axis. Beyond either end, the end's value holds."""
    places = np.arange(len(known))
    gaps = np.subtract.outer(np.interp(wanted, known, places), places)
    return np.tensordot(np.maximum(1 - np.abs(gaps), 0), values, axes=1)
