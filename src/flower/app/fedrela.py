"""FedReLa's label re-allocator. It needs only NumPy: copy this file into your own client.

Call it once, late in training, with the global model that the client has just received:

    new_labels = reallocate(softmax_outputs, labels, tau=5).labels

Then train on the new labels in every later round. Equation numbers are the paper's.

To change the same labels as `fedrela-lab relabel FILE --tau 5 --seed 0`, call it once for each client in
that file, and say which of the file's rows are that client's:

    rows = np.flatnonzero(clients == client)
    new_labels[rows] = reallocate(posteriors[rows], labels[rows], tau=5, seed=0, rows=rows).labels
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Labels = NDArray[np.int64]

# Keeps z finite where a label's posteriors are all the same.
DEVIATION_FLOOR = 1e-6
SUM_TOLERANCE = 0.05
# FedReLa Lab's key for these draws.
DRAW = 7


@dataclass(frozen=True)
class Reallocation:
    z: Floats
    """Eq. 3, as [sample, class]."""
    thresholds: Floats
    """For each class, the z-score that a sample must exceed."""
    weights: Floats
    """Eq. 4's w: 1 for the client's rarest class, absent ones included, and 0 for its most common."""
    rates: Floats
    """Eq. 5's chance of each move, as [sample, class]."""
    labels: Labels
    """The new labels."""


def reallocate(
    posteriors: ArrayLike,
    labels: ArrayLike,
    tau: float,
    variant: str = "paper",
    seed: int = 0,
    draws: ArrayLike | None = None,
    rows: ArrayLike | None = None,
) -> Reallocation:
    """Re-label one client's samples. The input is not changed, and a bad one raises ValueError.

    posteriors: the global model's probabilities, as [sample, class].
    labels: each sample's class index.
    tau: for each class, the top tau percent of the samples may move to it.
    variant: "paper" follows the text, "authors" their published code.
    seed: gives the same draws as FedReLa Lab's `reallocate`.
    draws: in place of the seed's, your own uniform numbers in [0, 1), shaped like `posteriors`.
    rows: a number for each sample, which keys its draws. The default is 0, 1, 2 and so on, so clients with
        one seed draw alike. `fedrela-lab relabel` uses each sample's data row in the file, counted from 0.
    """
    _demand(0 <= tau <= 100, f"tau must be a percentage from 0 to 100, not {tau}.")
    _demand(variant in ("paper", "authors"), f"variant must be paper or authors, not {variant}.")
    _demand(0 <= seed < 2**32 and seed % 1 == 0, f"seed must be a whole number below 2**32, not {seed}.")
    _demand(draws is None or rows is None, "Give either draws or rows, not both.")
    if np.size(posteriors) == 0 and np.size(labels) == 0:
        return Reallocation(
            np.zeros((0, 0)), np.zeros(0), np.zeros(0), np.zeros((0, 0)), np.zeros(0, "int64")
        )
    q, old = _checked(posteriors, labels)
    count, classes = q.shape
    keys = np.arange(count) if rows is None else _checked_rows(rows, count)
    luck = seeded_draws(seed, keys, classes) if draws is None else np.asarray(draws, np.float64)
    _demand(luck.shape == q.shape, f"draws must have the shape {q.shape} of posteriors, not {luck.shape}.")
    _demand(np.all((luck >= 0) & (luck <= 1)), "draws must be numbers from 0 to 1.")

    z = np.zeros_like(q)
    for label in np.unique(old):
        own = q[old == label]
        lost_degrees = int(variant == "paper" and len(own) > 1)
        z[old == label] = (own - own.mean(0)) / np.maximum(own.std(0, ddof=lost_degrees), DEVIATION_FLOOR)

    # The nudge undoes binary rounding: 9.2 * 750 / 100 is 69, not 68.999...
    quota = min(int(tau * count / 100 + 1e-9), count - 1)
    thresholds = np.sort(z, axis=0)[count - 1 - quota]

    counts = np.bincount(old, minlength=classes)
    weights = 1 - (counts - counts.min()) / max(np.ptp(counts), 1)
    rates = np.maximum(np.tanh(z - thresholds), 0) * np.maximum(weights - weights[old, None], 0)
    return Reallocation(z, thresholds, weights, rates, draw_labels(old, rates, luck, variant))


def draw_labels(labels: Labels, rates: Floats, draws: Floats, variant: str = "paper") -> Labels:
    """Algorithm 1: if any class's rate exceeds its draw, the sample takes the class with the highest rate."""
    fired = rates > draws
    winners = (rates if variant == "paper" else rates * fired).argmax(1)
    return np.where(fired.any(1), winners, labels)


def seeded_draws(seed: int, samples: ArrayLike, classes: int) -> Floats:
    """Draws keyed by sample number and class, so that a sample keeps its luck as tau changes."""
    return keyed_uniforms(seed, DRAW, np.asarray(samples)[:, None], np.arange(classes))


def keyed_uniforms(*keys: ArrayLike) -> Floats:
    """FedReLa Lab's random numbers in [0, 1): a hash of whole numbers, which broadcast together."""
    state = np.zeros(1, np.uint32)
    for key in keys:
        state = _scramble((state + np.uint32(0x9E3779B9)) ^ _scramble(np.array(key, np.uint32, ndmin=1) + 1))
    return state.astype(np.float64) / 2**32


def _scramble(bits: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """MurmurHash3's finaliser."""
    bits = (bits ^ (bits >> 16)) * np.uint32(0x85EBCA6B)
    bits = (bits ^ (bits >> 13)) * np.uint32(0xC2B2AE35)
    bits ^= bits >> np.uint32(16)
    return bits


def _checked(posteriors: ArrayLike, labels: ArrayLike) -> tuple[Floats, Labels]:
    q, given = np.asarray(posteriors, np.float64), np.asarray(labels)
    _demand(q.ndim == 2, f"posteriors must be [sample, class], not of shape {q.shape}.")
    _demand(given.shape == (len(q),), f"labels must hold one class for each of the {len(q)} samples.")
    for row in np.flatnonzero(~((q >= 0) & (q <= 1)).all(1) | (abs(q.sum(1) - 1) > SUM_TOLERANCE)):
        raise ValueError(f"posteriors[{row}] are not probabilities that sum to 1. For logits, apply softmax.")
    for row in np.flatnonzero(~np.isin(given, np.arange(q.shape[1]))):
        raise ValueError(f"labels[{row}] is {given[row]}, not a class index from 0 to {q.shape[1] - 1}.")
    return q, given.astype(np.int64)


def _checked_rows(rows: ArrayLike, count: int) -> Labels:
    given = np.asarray(rows)
    _demand(given.dtype != bool, "rows must be row numbers. Turn a mask into them with np.flatnonzero.")
    _demand(given.shape == (count,), f"rows must hold one number for each of the {count} samples.")
    _demand(
        given.dtype.kind in "iuf" and np.all((given >= 0) & (given < 2**32) & (given == np.floor(given))),
        "rows must be whole numbers from 0 to 2**32 - 1.",
    )
    return given.astype(np.int64)


def _demand(condition: bool | np.bool_, message: str) -> None:
    if not condition:
        raise ValueError(message)
