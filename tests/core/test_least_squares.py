import numpy as np
import pytest
from scipy import optimize

from popteach._core.least_squares import least_squares


def test_it_follows_rosenbrocks_curved_valley_to_its_known_end():
    def errors(point):
        return np.array([10 * (point[1] - point[0] ** 2), 1 - point[0]])

    assert least_squares(errors, np.array([-1.2, 1])) == pytest.approx([1, 1])


@pytest.mark.parametrize("seed", range(10))
def test_it_agrees_with_scipy_whatever_the_unit(seed):
    rng = np.random.default_rng(seed)
    t, true = np.arange(12.0), np.array([10 ** rng.uniform(-3, 9), rng.uniform(-0.3, 0.3)])
    seen = true[0] * np.exp(true[1] * t + rng.normal(0, 0.1, len(t)))

    def errors(unknowns):
        return unknowns[0] * np.exp(unknowns[1] * t) - seen

    theirs = optimize.leastsq(errors, true, xtol=1e-13, ftol=1e-13)[0]
    assert least_squares(errors, np.array([seen[0], 0])) == pytest.approx(theirs, rel=1e-5)


def test_an_unknown_with_no_effect_stays_where_it_was():
    found = least_squares(lambda each: each[0] - np.array([1.0, 2, 6]), np.array([0.0, 7]))
    assert found == pytest.approx([3, 7])
