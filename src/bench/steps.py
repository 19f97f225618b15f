"""PyTorch's side of steps.ts and agreement.ts.

The first line describes the work. Each later one asks for an epoch, or for one step from given weights.
"""

import base64
import json
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn

BLOCKS = {10: (1, 1, 1, 1), 18: (2, 2, 2, 2), 34: (3, 4, 6, 3)}

torch.set_flush_denormal(True)
work = json.loads(sys.stdin.readline())
architecture, sgd = work["architecture"], work["sgd"]
image, resnet = architecture["input"], architecture.get("resnet")
labels = torch.tensor(work["labels"])
pixels = torch.tensor(list(base64.b64decode(work["pixels"])), dtype=torch.float64) / 255
images = pixels.view(-1, image["height"], image["width"], image["channels"])
if resnet:
    images = (images - pixels.new_tensor(resnet["means"])) / pixels.new_tensor(resnet["deviations"])
images = images.permute(0, 3, 1, 2)


def norm_conv(channels: int, filters: int, side: int, stride: int) -> list[nn.Module]:
    return [nn.Conv2d(channels, filters, side, stride, side // 2, bias=False), nn.BatchNorm2d(filters)]


class Block(nn.Module):
    def __init__(self, channels: int, filters: int, stride: int) -> None:
        super().__init__()
        first = norm_conv(channels, filters, 3, stride)
        self.path = nn.Sequential(*first, nn.ReLU(inplace=True), *norm_conv(filters, filters, 3, 1))
        self.shortcut = nn.Sequential(*(norm_conv(channels, filters, 1, stride) if stride > 1 else []))

    def forward(self, x: Tensor) -> Tensor:
        return torch.relu_(self.path(x) + self.shortcut(x))


def build() -> nn.Module:
    layers: list[nn.Module] = []
    channels = image["channels"]
    for filters in architecture["filters"]:
        layers += [nn.Conv2d(channels, filters, 5), nn.MaxPool2d(2), nn.LeakyReLU(inplace=True)]
        channels = filters
    if resnet:
        layers += [*norm_conv(channels, resnet["width"], 3, 1), nn.ReLU(inplace=True)]
        channels = resnet["width"]
        for stage, blocks in enumerate(BLOCKS[resnet["depth"]]):
            for block in range(blocks):
                filters = resnet["width"] * 2**stage
                layers.append(Block(channels, filters, 2 if stage > 0 and block == 0 else 1))
                channels = filters
        layers.append(nn.AdaptiveAvgPool2d(1))
    layers.append(nn.Flatten())
    width = nn.Sequential(*layers)(images[:1].float()).shape[1]
    activation = nn.LeakyReLU if architecture["filters"] else nn.ReLU
    for units in architecture["hidden"]:
        layers += [nn.Linear(width, units), activation(inplace=True)]
        width = units
    return nn.Sequential(*layers, nn.Linear(width, architecture["classes"]))


def optimiser_of(model: nn.Module, foreach: bool = False) -> torch.optim.SGD:
    rate, momentum, decay = sgd["learningRate"], sgd["momentum"], sgd["weightDecay"]
    return torch.optim.SGD(model.parameters(), rate, momentum, weight_decay=decay, foreach=foreach)


def trainer(layout: torch.memory_format, foreach: bool) -> Callable[[], float]:
    model = build().to(memory_format=layout)  # type: ignore[call-overload]
    rows = images.float().contiguous(memory_format=layout)
    optimiser = optimiser_of(model, foreach)

    def epoch() -> float:
        start = time.perf_counter()
        for batch in torch.randperm(len(labels)).split(sgd["batchSize"]):
            optimiser.zero_grad(set_to_none=True)
            logits = model(rows.index_select(0, batch))
            torch.autograd.backward(nn.functional.cross_entropy(logits, labels.index_select(0, batch)))
            optimiser.step()
        return time.perf_counter() - start

    return epoch


def quickest_trainer() -> Callable[[], float]:
    """PyTorch gets whichever of its settings is quickest here."""
    layouts = (torch.contiguous_format, torch.channels_last)
    trainers = [trainer(layout, foreach) for layout in layouts for foreach in (False, True)]
    return min(trainers, key=lambda epoch: min(epoch() for _ in range(5)))


def in_our_order(model: nn.Module) -> Iterator[tuple[str, Tensor]]:
    """Views of a ResNet's numbers, as our flat weights hold them."""
    for name, tensor in model.named_parameters():
        yield name, tensor.data.permute({4: (2, 3, 1, 0), 2: (1, 0), 1: (0,)}[tensor.dim()])
    yield from ((name, tensor) for name, tensor in model.named_buffers() if "running" in name)


def step(path: Path) -> dict[str, Any]:
    """One step on all rows, in double precision. The file's weights are replaced by how far each moved."""
    model = build().double()
    start = torch.frombuffer(bytearray(path.read_bytes()), dtype=torch.float32).double()
    tensors = dict(in_our_order(model))
    sizes = [tensor.numel() for tensor in tensors.values()]
    for tensor, values in zip(tensors.values(), start.split(sizes), strict=True):
        tensor.copy_(values.view(tensor.shape))
    torch.autograd.backward(nn.functional.cross_entropy(model(images), labels))
    optimiser_of(model).step()
    moves = torch.cat([tensor.flatten() for tensor in tensors.values()]) - start
    moves.float().numpy().tofile(path)
    return {
        "trainable": sum(tensor.numel() for tensor in model.parameters()),
        "sizes": dict(zip(tensors, sizes, strict=True)),
        "logits": model.eval()(images).flatten().tolist(),
    }


print("null")
quickest = None
for line in sys.stdin:
    question = json.loads(line)
    if question == "epoch":
        quickest = quickest or quickest_trainer()
        print(quickest())
    else:
        print(json.dumps(step(Path(question["step"]))))
