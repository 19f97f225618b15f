"""A client's turn of SGD, on the same batches and crops as in FedReLa Lab."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from flwr.app import UserConfig
from numpy.typing import NDArray
from torch import nn

from fedrela import Floats, Labels, keyed_uniforms
from fedrela_app.network import DEVICE, as_inputs

# The Lab's keys for these two kinds of chance.
BATCHES, CROPS = 6, 21
PADDING = 4


@dataclass(frozen=True)
class Share:
    """One client's data. `client` and `sample` are its numbers in the Lab, and key its random draws."""

    client: int
    sample: Labels
    x: NDArray[Any]
    label: Labels


def shuffled(draws: Floats) -> Labels:
    """Fisher-Yates, with one draw fewer than there are rows."""
    order = list(range(len(draws) + 1))
    for last, draw in zip(range(len(draws), 0, -1), draws, strict=True):
        pick = int(draw * (last + 1))
        order[last], order[pick] = order[pick], order[last]
    return np.array(order)


def crop_and_flip(images: NDArray[Any], draws: Floats) -> NDArray[Any]:
    """Pads with black, crops back and perhaps mirrors, by three draws an image."""
    count, height, width, _ = images.shape
    padded = np.pad(images, ((0, 0), (PADDING, PADDING), (PADDING, PADDING), (0, 0)))
    top, left = (draws[:, :2] * (2 * PADDING + 1)).astype(int).T
    across = np.where(draws[:, 2:] < 0.5, np.arange(width)[::-1], np.arange(width))
    ys, xs = top[:, None] + np.arange(height), left[:, None] + across
    return np.asarray(padded[np.arange(count)[:, None, None], ys[:, :, None], xs[:, None, :]])


def batches(share: Share, settings: UserConfig, lab_round: int) -> Iterator[tuple[Labels, NDArray[Any]]]:
    """Each batch's row numbers and inputs. A last, smaller batch is kept."""
    count, epochs, size = len(share.x), int(settings["local-epochs"]), int(settings["batch-size"])

    def draws(purpose: int, *shape: int) -> Floats:
        places = np.arange(np.prod(shape))
        return keyed_uniforms(int(settings["seed"]), purpose, lab_round, share.client, places).reshape(shape)

    for order, crops in zip(draws(BATCHES, epochs, count - 1), draws(CROPS, epochs, count, 3), strict=True):
        shuffle = shuffled(order)
        for at in range(0, count, size):
            rows = shuffle[at : at + size]
            x = share.x[rows]
            yield rows, crop_and_flip(x, crops[at : at + size]) if settings["augment"] == "crop-flip" else x


def train_locally(
    network: nn.Module, share: Share, labels: Labels, settings: UserConfig, lab_round: int, proximal_mu: float
) -> None:
    optimiser = torch.optim.SGD(
        network.parameters(),
        lr=float(settings["learning-rate"]),
        momentum=float(settings["momentum"]),
        weight_decay=float(settings["weight-decay"]),
    )
    anchors = [(weight, weight.detach().clone()) for weight in network.parameters() if proximal_mu > 0]
    for rows, x in batches(share, settings, lab_round):
        network.train()
        optimiser.zero_grad()
        loss = nn.functional.cross_entropy(network(as_inputs(x)), torch.from_numpy(labels[rows]).to(DEVICE))
        for weight, start in anchors:
            loss = loss + proximal_mu / 2 * (weight - start).square().sum()
        loss.backward()
        optimiser.step()
