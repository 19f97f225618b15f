"""A client's turn of SGD, on the same batches and crops as in FedReLa Lab."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import torch
from flwr.app import UserConfig
from numpy.typing import NDArray
from torch import nn

from fedrela import Floats, Labels
from fedrela_app.chance import BATCHES, CROPS, shuffled, uniforms
from fedrela_app.data import Share
from fedrela_app.network import as_inputs, device_of

PADDING = 4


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
    orders = uniforms(settings, (BATCHES, lab_round, share.client), epochs, count - 1)
    all_crops = uniforms(settings, (CROPS, lab_round, share.client), epochs, count, 3)
    for order, crops in zip(orders, all_crops, strict=True):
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
    device = device_of(network)
    for rows, x in batches(share, settings, lab_round):
        network.train()
        optimiser.zero_grad()
        loss = nn.functional.cross_entropy(
            network(as_inputs(x, device)), torch.from_numpy(labels[rows]).to(device)
        )
        for weight, start in anchors:
            loss = loss + proximal_mu / 2 * (weight - start).square().sum()
        loss.backward()
        optimiser.step()
