"""Where a node computes: on a GPU if it has one."""

import os

import torch
from flwr.app import Context


def choose_device(context: Context) -> torch.device:
    """A node's own `device` goes before the run's."""
    name = str(context.node_config.get("device", context.run_config["device"]))
    gpus = [f"cuda:{at}" for at in range(torch.cuda.device_count())]
    offered = [
        *(["cuda", *gpus] if gpus else []),
        *(["mps"] if torch.backends.mps.is_available() else []),
        "cpu",
    ]
    if name != "auto" and name not in offered:
        raise ValueError(
            f"device must be auto or one that PyTorch finds here ({', '.join(offered)}), not {name}."
        )
    device = torch.device(offered[0] if name == "auto" else name)
    if device.type == "cuda":
        make_repeatable()
    return device


def make_repeatable() -> None:
    """Left alone, CUDA adds in any order, so that the arms would differ even at τ = 0, and it convolves
    with 10 bits of precision. PyTorch warns of any operation that it cannot make repeatable."""
    os.environ.setdefault("CUBLAS_WORKSPACE_CONFIG", ":4096:8")
    torch.use_deterministic_algorithms(True, warn_only=True)
    torch.backends.cudnn.allow_tf32 = False


def name_of(device: torch.device) -> str:
    return torch.cuda.get_device_name(device) if device.type == "cuda" else device.type.upper()
