"""Choices that use no test sample: of τ, and of the logit shift's strength.

Every client counts a model's predictions on its own training rows, against their true labels, and the server
adds up the counts. They tell it the size of every class, which training and FedReLa alone never do.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flwr.app import ArrayRecord, RecordDict

from fedrela import Floats, Labels
from fedrela_app.arms import Server
from fedrela_app.checkpoints import Arrays, as_record
from fedrela_app.network import LAST_BIAS

GOALS = {"balanced": "Overall accuracy", "f1": "Mean F1 at the training mix"}
CANDIDATE_TAUS = [0.0, 1.0, 2.0, 5.0, 10.0, 20.0, 35.0, 50.0]
STRENGTHS = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2]
# A balanced accuracy on the training rows, in percent, that leaves no candidate room to show a gain.
NEAR_PERFECT = 99


def goal_score(confusion: Labels, goal: str, mix: Labels | None = None) -> float:
    """In percent: the mean over classes of recall, or of F1 with the classes at the sizes in `mix`."""
    rows = confusion.sum(1)
    mix = rows if mix is None else mix
    classes = np.flatnonzero((rows > 0) & ((mix > 0) | (goal == "balanced")))
    shares = confusion[np.ix_(classes, classes)] / rows[classes, None]
    recalls, sizes = shares.diagonal(), mix[classes]
    scores = recalls if goal == "balanced" else 2 * sizes * recalls / (sizes + sizes @ shares)
    return 100 * float(scores.mean())


def best_for(confusions: list[Labels], goal: str) -> int:
    """Ties go to the first, so list the mildest first."""
    return int(np.argmax([goal_score(confusion, goal) for confusion in confusions]))


@dataclass(frozen=True)
class Trial:
    """A finished model."""

    weights: Arrays
    own_rows: Labels
    """The clients' summed counts, as [true class, predicted class]."""
    strength: float | None = None
    """Of the logit shift that is in the weights."""


class Polls:
    def __init__(self, server: Server, baseline: Arrays) -> None:
        self.server, self.baseline_weights = server, baseline
        self.classes = len(server.test.layout["byClass"])
        self.bytes_down = self.bytes_up = 0

    @cached_property
    def baseline(self) -> Trial:
        return self.unshifted(self.baseline_weights)

    @property
    def class_counts(self) -> Labels:
        return np.asarray(self.baseline.own_rows.sum(1))

    def unshifted(self, weights: Arrays) -> Trial:
        return Trial(weights, self._confusions(weights, np.zeros((1, self.classes)))[0])

    def shifted(self, weights: Arrays, goal: str) -> Trial:
        """Post-hoc logit adjustment (Menon et al., 2021), at the best strength. It joins the last bias."""
        counts = self.class_counts
        # Nothing was learnt of a class with no sample, so it is favoured no more than the largest.
        offsets = -np.outer(STRENGTHS, np.log(np.where(counts > 0, counts, counts.max())))
        confusions = self._confusions(weights, offsets)
        best = best_for(confusions, goal)
        bias = (weights[LAST_BIAS] + offsets[best]).astype(np.float32)
        return Trial({**weights, LAST_BIAS: bias}, confusions[best], STRENGTHS[best])

    def _confusions(self, weights: Arrays, offsets: Floats) -> list[Labels]:
        """One matrix for each row of offsets."""
        nodes = self.server.nodes
        question = RecordDict({"arrays": as_record(weights), "offsets": ArrayRecord([offsets])})
        total = np.zeros(len(offsets) * self.classes**2, np.int64)
        for reply in nodes.ask("query.confusions", dict.fromkeys(nodes.clients, question)):
            answer = reply.content.array_records["confusions"]
            cells, counts = answer.to_numpy_ndarrays()
            total[cells] += counts
            self.bytes_down += sum(record.count_bytes() for record in question.values())
            self.bytes_up += answer.count_bytes()
        return list(total.reshape(-1, self.classes, self.classes))


def describe_choice(
    polls: Polls, goal: str, chosen: float, candidates: dict[float, Trial], diverged: list[float]
) -> dict[str, Any]:
    """Its keys are among those of `fedrela-lab choose --json`. Only now is the test set asked."""
    server, classes = polls.server, polls.classes

    def scores(trial: Trial) -> dict[str, float]:
        cells = server.test.label * classes + server.classify(trial.weights)
        tested = np.bincount(cells, minlength=classes**2).reshape(classes, classes)
        return {
            "estimate": goal_score(trial.own_rows, goal),
            "test": goal_score(tested, goal, polls.class_counts),
        }

    rival = polls.shifted(polls.baseline_weights, goal)
    return {
        "goal": goal,
        "chosen": chosen,
        "candidates": [{"tau": tau, **scores(trial)} for tau, trial in candidates.items()],
        "rivals": [{"remedy": "shift", "strength": rival.strength, **scores(rival)}],
        "diverged": {"taus": diverged},
        "fitsTrainingRows": goal_score(polls.baseline.own_rows, "balanced") >= NEAR_PERFECT,
        "bytes": {"down": polls.bytes_down, "up": polls.bytes_up},
    }
