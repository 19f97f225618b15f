"""All that FedReLa adds to a client: its new labels, under the experiment's rule and vetoes."""

from dataclasses import dataclass

import numpy as np
from flwr.app import UserConfig

from fedrela import Floats, Labels, draw_labels, reallocate, seeded_draws
from fedrela_app.data import Share
from fedrela_app.rule import RULE, evaluate
from fedrela_app.vetoes import forbidden


@dataclass(frozen=True)
class Relabelling:
    labels: Labels
    counts: dict[str, int]
    """For the report: the moves `changed` and `vetoed`, and a formula's values `clamped` or `not-numbers`."""


def relabel(
    posteriors: Floats, share: Share, tau: float, settings: UserConfig, rare: list[int]
) -> Relabelling:
    variant = str(settings["variant"])
    draws = seeded_draws(int(settings["seed"]), share.sample, posteriors.shape[1])
    method = reallocate(posteriors, share.label, tau, variant, draws=draws)
    drawn, values = method.labels, method.rates
    if RULE["steps"]:
        w = np.maximum(method.weights - method.weights[share.label, None], 0)
        given = evaluate(
            RULE["steps"], {"q": posteriors, "z": method.z, "t": method.thresholds, "w": w, "tau": tau}
        )
        values = np.where(share.label[:, None] == np.arange(posteriors.shape[1]), 0, given)
        drawn = draw_labels(share.label, np.nan_to_num(values).clip(0, 1), draws, variant)

    vetoed = forbidden(settings, share, drawn, rare)
    labels = np.where(vetoed, share.label, drawn)
    found = {
        "changed": labels != share.label,
        "vetoed": vetoed,
        "clamped": (values < 0) | (values > 1),
        "not-numbers": np.isnan(values),
    }
    return Relabelling(labels, {name: int(np.count_nonzero(each)) for name, each in found.items()})
