import math

import numpy as np
import pytest

from checks.en1993_1_8.lattice_types import classify, eccentricity


@pytest.mark.parametrize(
    ("own", "beside", "across", "shares"),
    [
        (100, [], [], (0, 0, 1)),
        (100, [-100], [], (1, 0, 0)),
        (100, [-50], [], (0.5, 0, 0.5)),
        (-50, [100], [], (1, 0, 0)),
        (100, [100], [], (0, 0, 1)),
        (-100, [], [-100], (0, 1, 0)),
        (-100, [], [100], (0, 0, 1)),
        (100, [-50], [25], (0.5, 0.25, 0.25)),
        (60, [40, -50], [], (0.5, 0, 0.5)),
        (0, [100], [100], (0, 0, 1)),
    ],
)
def test_the_type_follows_from_equilibrium(own, beside, across, shares):
    assert classify(own, beside, across) == pytest.approx(shares)


def test_shares_add_up_and_do_not_depend_on_the_sense():
    own, *others = np.random.default_rng(1).normal(size=(5, 200))
    shares = np.array(classify(own, others[:2], others[2:]))
    assert shares.min() >= -1e-12 and shares.sum(axis=0) == pytest.approx(1)
    assert np.array(classify(-own, -np.array(others[:2]), -np.array(others[2:]))) == pytest.approx(shares)


def test_axes_that_meet_on_the_chords_axis_have_no_eccentricity():
    assert eccentricity(200 - 100 * math.sqrt(2), 200, 100, math.pi / 4, 100, math.pi / 4) == pytest.approx(0)
