"""The experiment's network in PyTorch, built from the list of layers in network.json."""

import json
from pathlib import Path
from typing import Any

import torch
from flwr.app import ArrayRecord
from numpy.typing import NDArray
from torch import Tensor, nn

DESCRIPTION = json.loads(Path(__file__).with_name("network.json").read_text(encoding="utf-8"))
DIVERGED = "Training diverged. Try a lower learning-rate or less momentum."
LAST_BIAS = f"{len(DESCRIPTION['layers']) - 1}.1.bias"

Layer = dict[str, Any]


class Standardise(nn.Module):
    means: Tensor
    deviations: Tensor

    def __init__(self, means: list[float], deviations: list[float]) -> None:
        super().__init__()
        # They move to the network's device, but are no part of its weights.
        self.register_buffer("means", torch.tensor(means), persistent=False)
        self.register_buffer("deviations", torch.tensor(deviations), persistent=False)

    def forward(self, images: Tensor) -> Tensor:
        return (images - self.means.view(-1, 1, 1)) / self.deviations.view(-1, 1, 1)


class BatchNorm(nn.BatchNorm2d):
    def forward(self, images: Tensor) -> Tensor:
        # One small image, alone in a last batch, can shrink to a single value, which has no variance.
        self.training &= images[:, 0].numel() > 1
        return super().forward(images)


class Residual(nn.Module):
    def __init__(self, path: list[Layer], shortcut: list[Layer]) -> None:
        super().__init__()
        self.path, self.shortcut = build(path), build(shortcut)

    def forward(self, images: Tensor) -> Tensor:
        return torch.relu(self.path(images) + self.shortcut(images))


def modules_of(layer: Layer) -> list[nn.Module]:
    activation = [nn.LeakyReLU(DESCRIPTION["leak"])] if layer.get("activated") else []
    match layer:
        case {"kind": "dense", "inputs": inputs, "outputs": outputs}:
            return [nn.Flatten(), nn.Linear(inputs, outputs), *activation]
        case {"kind": "conv", "inputs": inputs, "outputs": outputs, "side": side}:
            return [nn.Conv2d(inputs, outputs, side), nn.MaxPool2d(2), *activation]
        case {"kind": "norm-conv", "inputs": inputs, "outputs": outputs, "side": side, "stride": stride}:
            convolution = nn.Conv2d(inputs, outputs, side, stride, side // 2, bias=False)
            return [convolution, BatchNorm(outputs), *activation]
        case {"kind": "residual", "path": path, "shortcut": shortcut}:
            return [Residual(path, shortcut)]
        case {"kind": "standardise", "means": means, "deviations": deviations}:
            return [Standardise(means, deviations)]
        case {"kind": "average-pool"}:
            return [nn.AdaptiveAvgPool2d(1)]
    raise ValueError(f"network.json has a layer that this app does not know: {layer}")


def build(layers: list[Layer]) -> nn.Sequential:
    return nn.Sequential(*(nn.Sequential(*modules_of(layer)) for layer in layers))


def load_network(arrays: ArrayRecord, device: torch.device) -> nn.Module:
    network = build(DESCRIPTION["layers"])
    network.load_state_dict(arrays.to_torch_state_dict())
    return network.to(device)


def device_of(network: nn.Module) -> torch.device:
    return next(network.parameters()).device


def as_inputs(rows: NDArray[Any], device: torch.device) -> Tensor:
    """Images are stored as bytes, [sample, y, x, channel]. Other data is floats, and enters as it is."""
    inputs = torch.from_numpy(rows).to(device)
    if inputs.dtype == torch.uint8:
        inputs = inputs / 255 - DESCRIPTION["pixelShift"]
    return inputs.permute(0, 3, 1, 2) if inputs.ndim == 4 else inputs


@torch.no_grad()
def predict(network: nn.Module, rows: NDArray[Any]) -> Tensor:
    """Logits, in doubles."""
    network.eval()
    batches = [
        network(as_inputs(rows[at : at + 256], device_of(network))) for at in range(0, len(rows) or 1, 256)
    ]
    logits = torch.cat(batches).cpu().double()
    if not logits.isfinite().all():
        raise FloatingPointError(DIVERGED)
    return logits
