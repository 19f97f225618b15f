"""The Lab's 95% interval of a paired gain: Bonett and Price's, whose two added rows the classes share."""

import numpy as np

from fedrela import Floats, Labels

Z = 1.959964
FIRST_T_QUANTILES = [12.706, 4.303, 3.182, 2.776]


def t_quantile(freedom: int) -> float:
    if freedom <= len(FIRST_T_QUANTILES):
        return FIRST_T_QUANTILES[freedom - 1]
    return Z + 2.3723 / freedom + 2.8225 / freedom**2 + 2.556 / freedom**3


def effective_count(weights: Floats) -> Floats:
    """Kish's, along the last axis."""
    return np.asarray(weights.sum(-1) ** 2 / np.square(weights).sum(-1))


def gain_interval(labels: Labels, change: Labels, groups: Labels | None) -> Floats:
    """Of the mean gain over the classes in `labels`, in points.

    change: for each test row, 1 if it was won, -1 if it was lost, and else 0.
    groups: each row's group, such as a patient, where rows are not independent.
    """
    _, classes = np.unique(labels, return_inverse=True)
    rows, won, lost = (np.bincount(classes, counted) for counted in (None, change > 0, change < 0))
    units = rows.astype(np.float64)
    if groups is not None:
        names, places = np.unique(groups, return_inverse=True)
        group_rows, group_net = np.zeros((2, len(rows), len(names)))
        np.add.at(group_rows, (classes, places), 1)
        np.add.at(group_net, (classes, places), change)
        units = effective_count(group_rows)

    padding = 1 / units / np.sum(1 / units)
    up, down = ((some * units / rows + padding) / (units + 2 * padding) for some in (won, lost))
    divisor, gains = units - 1 + 3 * padding, (won - lost) / rows
    if groups is None:
        margin = Z * np.sqrt(np.sum((up + down - (up - down) ** 2) / divisor)) / len(rows)
    else:
        scale = 1 / np.sqrt((units + 2 * padding) * divisor) / len(rows)
        residuals = (scale * units / rows) @ (group_net - group_rows * (up - down)[:, None])
        variance = np.sum(scale**2 * 2 * padding * (1 + (up - down) ** 2)) + np.square(residuals).sum()
        freedom = int(effective_count((1 / rows) @ group_rows) + 0.5) - 1
        margin = t_quantile(max(freedom, 1)) * np.sqrt(variance)
    # The padding draws the estimate toward zero. That may lengthen one side, but never shortens the other.
    pull = np.mean(up - down - gains)
    reach = np.array([-margin - max(-pull, 0), margin + max(pull, 0)])
    return np.asarray(np.clip(100 * (gains.mean() + reach), -100, 100))
