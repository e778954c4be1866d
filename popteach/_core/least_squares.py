"""Nonlinear least squares for a few unknowns, by the method of Levenberg and Marquardt.

SciPy has this too, but a reader of the live book would download 14 MB to fit one curve.
"""

from collections.abc import Callable

import numpy as np

from popteach._core.checks import Array

_MOST_STEPS = 500
_NUDGE = 1e-6  # for the slopes, as a share of each unknown
_SETTLED = 1e-13  # a step that gains less than this share of the sum of squares is the last
_DAMPING = 10.0 ** np.arange(-12, 9)


def least_squares(errors: Callable[[Array], Array], guess: Array) -> Array:
    """The unknowns near `guess` that make the sum of the squared `errors` least."""
    unknowns, left = guess, errors(guess)
    for _ in range(_MOST_STEPS):
        slopes = _slopes(errors, unknowns)
        if not np.isfinite(slopes).all():
            break
        # Scaled, so that the unknowns' units do not matter.
        scales = np.linalg.norm(slopes, axis=0) + 1e-100
        u, sizes, directions = np.linalg.svd(slopes / scales, full_matrices=False)
        # The first trial is nearly Gauss and Newton's step. Each later one is shorter and safer.
        for damping in _DAMPING:
            trial = unknowns - (left @ u * sizes / (sizes**2 + damping)) @ directions / scales
            after = errors(trial)
            if (gain := left @ left - after @ after) > 0:
                unknowns, left = trial, after
                break
        if not gain > _SETTLED * (left @ left):
            break
    return unknowns


def _slopes(errors: Callable[[Array], Array], unknowns: Array) -> Array:
    """How fast each error changes with each unknown: [error, unknown]."""
    nudges = np.diag(_NUDGE * np.maximum(np.abs(unknowns), 1e-3))
    return np.column_stack(
        [(errors(unknowns + each) - errors(unknowns - each)) / (2 * each.sum()) for each in nudges]
    )
