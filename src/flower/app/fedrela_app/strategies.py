"""One round on one of Flower's own strategies. The clients are ours to choose, and it does the rest."""

import logging
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from typing import Any, cast

import numpy as np
from flwr.app import ConfigRecord, Message, RecordDict, UserConfig
from flwr.serverapp import Grid
from flwr.serverapp.strategy import (
    DifferentialPrivacyServerSideFixedClipping,
    FedAdam,
    FedAvg,
    FedProx,
    Strategy,
)

from fedrela_app.chance import normal_noise
from fedrela_app.checkpoints import Arrays, Checkpoint, as_record

# The strategies' notes on sampling and noise would not be true here, where both are done for them.
logging.getLogger("flwr").addFilter(
    lambda note: note.levelno > logging.INFO or Path(note.pathname).parent.name != "strategy"
)


def choose_strategy(settings: UserConfig, sampled: int) -> Strategy:
    everyone: dict[str, Any] = {"min_train_nodes": 1, "min_available_nodes": 1}
    match settings["algorithm"]:
        case "fedavg":
            return FedAvg(**everyone)
        case "fedprox":
            return FedProx(**everyone, proximal_mu=float(settings["mu"]))
        case "fedadam":
            return FedAdam(**everyone, eta=float(settings["server-rate"]), beta_1=0.9, beta_2=0.99, tau=1e-3)
        case "dp-fedavg":
            equally = FedAvg(**everyone, weighted_by_key="equal-share")
            # Flower's noise would come from NumPy's global stream, so `add_noise` stands in for it.
            return DifferentialPrivacyServerSideFixedClipping(equally, 0, float(settings["clip"]), sampled)
    raise ValueError(f"algorithm must be fedavg, fedprox, fedadam or dp-fedavg, not {settings['algorithm']}.")


def add_noise(weights: Arrays, settings: UserConfig, lab_round: int, sampled: int) -> Arrays:
    """The Lab's noise. It comes from the seed, and so gives no privacy."""
    deviation = float(settings["noise"]) * float(settings["clip"]) / sampled
    noise = deviation * normal_noise(settings, lab_round, sum(values.size for values in weights.values()))
    with np.load(Path(str(settings["data-dir"]), "weight-places.npz")) as places:
        return {name: (values + noise[places[name]]).astype(values.dtype) for name, values in weights.items()}


def run_round(
    before: Checkpoint,
    settings: UserConfig,
    config: ConfigRecord,
    sampled: int,
    ask: Callable[[RecordDict], list[Message]],
) -> Checkpoint:
    """`ask` sends the round's content to the sampled clients. Its replies must come in a fixed order, since
    the order of adding changes the last bits."""
    strategy = choose_strategy(settings, sampled)
    if isinstance(strategy, FedAdam):
        strategy.m_t, strategy.v_t = before.first_moments, before.second_moments
    # Flower counts rounds from 1. It would sample too, so it is shown one node, whose message all then get.
    server_round, one_node = before.round + 1, cast(Grid, SimpleNamespace(get_node_ids=lambda: [0]))
    [message] = strategy.configure_train(server_round, as_record(before.weights), config, one_node)
    arrays, _ = strategy.aggregate_train(server_round, ask(message.content))
    assert arrays is not None

    weights = {name: array.numpy() for name, array in arrays.items()}
    if settings["algorithm"] == "dp-fedavg":
        weights = add_noise(weights, settings, before.round, sampled)
    if isinstance(strategy, FedAdam):
        before = replace(before, first_moments=strategy.m_t or {}, second_moments=strategy.v_t or {})
    return replace(before, round=server_round, weights=weights)
