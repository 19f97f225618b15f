"""FedReLa Lab's random streams. Each is keyed by its purpose, so both arms draw the same, whatever else
runs in the process. Flower itself draws from Python's and NumPy's global streams, so nothing here does."""

import numpy as np
from flwr.app import UserConfig

from fedrela import Floats, Labels, keyed_uniforms

PARTICIPANTS, BATCHES, NOISE, CROPS, VETO = 5, 6, 20, 21, 30


def uniforms(settings: UserConfig, keys: tuple[int, ...], *shape: int) -> Floats:
    """The start of the stream that has these keys: a purpose, a round, and perhaps a client."""
    return keyed_uniforms(int(settings["seed"]), *keys, np.arange(np.prod(shape))).reshape(shape)


def shuffled(draws: Floats) -> Labels:
    """Fisher-Yates, with one draw fewer than there are rows."""
    order = list(range(len(draws) + 1))
    for last, draw in zip(range(len(draws), 0, -1), draws, strict=True):
        pick = int(draw * (last + 1))
        order[last], order[pick] = order[pick], order[last]
    return np.array(order)


def sampled_clients(settings: UserConfig, lab_round: int) -> list[int]:
    """A round's clients, in order. As in the Lab, one without data may be drawn, and then sits out."""
    count = int(settings["sampled-from"])
    order = shuffled(uniforms(settings, (PARTICIPANTS, lab_round), count - 1))
    return sorted(order[: max(1, int(float(settings["participation"]) * count + 0.5))].tolist())


def normal_noise(settings: UserConfig, lab_round: int, count: int) -> Floats:
    """Standard normal numbers, by Marsaglia's polar method."""
    # A point gives two numbers with a chance of π/4, so this many are always enough.
    points = 2 * uniforms(settings, (NOISE, lab_round), count + 100, 2) - 1
    squares = np.square(points).sum(1, keepdims=True)
    inside = (squares[:, 0] > 0) & (squares[:, 0] <= 1)
    pairs = points[inside, ::-1] * np.sqrt(-2 * np.log(squares[inside]) / squares[inside])
    return np.asarray(pairs.ravel()[:count])
