"""The forces between stations, against the statics of a simply supported beam."""

import numpy as np
import pytest

from checks.core.force_diagram import ForceDiagram
from checks.core.stations import MY, MZ, VY, VZ, N, Stations

L = 6000.0


def statics(x, q, P, a, past):
    """A uniform load q, and at x = a a load P both across and along the beam. `past` is for x right of P."""
    values = np.zeros((len(x), 6))
    values[:, VZ] = q * (L / 2 - x) + P * (1 - a / L) - P * past
    values[:, MY] = q * x * (L - x) / 2 + P * (1 - a / L) * x - P * (x - a) * past
    values[:, [VY, MZ]] = -0.5 * values[:, [VZ, MY]]
    values[:, N] = -P * past
    return values


def diagram(groups, envelope=None):
    """`groups` has x and values by member and combination."""
    keys = np.repeat(list(groups), [len(x) for x, _ in groups.values()], axis=0)
    x, values = (np.concatenate(part) for part in zip(*groups.values(), strict=True))
    return ForceDiagram(Stations(keys[:, 0], keys[:, 1], x, values), envelope)


def test_many_groups_at_any_x_and_on_either_side_of_a_step():
    random = np.random.default_rng(1)
    loads = {(m, c): random.uniform((-20, -5e4, 1000), (20, 5e4, 5000)) for m in (0, 2, 3) for c in (0, 1)}
    groups = {}
    for key, (q, P, a) in loads.items():
        x = np.array([200, a, a, L - 200])
        groups[key] = x, statics(x, q, P, a, np.arange(4) > 1)
    member, combination = np.array(list(loads)).T
    x = np.array([[a, *random.uniform(200, L - 200, 8), 200, L - 200, 0, L] for _, _, a in loads.values()])
    for after in (False, True):
        found = diagram(groups).at(member[:, None], combination[:, None], x, after)
        for values, at, (q, P, a) in zip(found, x, loads.values(), strict=True):
            exact = statics(at, q, P, a, at >= a if after else at > a)
            assert values[:-2] == pytest.approx(exact[:-2])
            assert values[-2:, MY] == pytest.approx([0, 0], abs=1e-3)


def test_a_point_load_between_two_stations_is_a_kink_and_a_step():
    ends, x = np.array([0, L]), np.array([500, 2000, 2000, 4000])
    past = np.arange(4) > 1
    found = diagram({(0, 0): (ends, statics(ends, 0, 3e4, 2000, ends > 0))}).at(0, 0, x, past)
    assert found[:, VY:] == pytest.approx(statics(x, 0, 3e4, 2000, past)[:, VY:])


def test_a_row_without_x_holds_throughout_and_extremes_or_no_rows_give_nan():
    ends = np.array([0, L])
    groups = {(0, 0): (np.array([np.nan]), np.ones((1, 6))), (0, 1): (ends, statics(ends, 5, 0, 0, 0))}
    found = diagram(groups, np.array([False, True])).at([0, 0, 1], [0, 1, 0], 1000.0)
    assert found[0].tolist() == [1] * 6
    assert np.isnan(found[1:]).all()
