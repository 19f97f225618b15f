"""Forbidden moves. A veto acts after the draws, so a sample keeps its label and no other draw changes."""

import re

import numpy as np
from flwr.app import UserConfig
from numpy.typing import NDArray

from fedrela import Labels, keyed_uniforms
from fedrela_app.chance import VETO
from fedrela_app.data import Share

SELECTOR = re.compile(
    r"kind:(to-rare|from-rare|between-common)|move:\d{1,9}-\d{1,9}|(client|sample):\d{1,9}"
    r"|random:(0|1|0\.\d+|\d(\.\d+)?e-\d+)"
)


def selectors(settings: UserConfig) -> set[str]:
    given = {selector.strip() for selector in str(settings["veto"]).split("/")} - {""}
    for selector in given:
        if not SELECTOR.fullmatch(selector):
            raise ValueError(
                f"veto has {selector!r}. It takes selectors joined by /, such as kind:between-common, "
                "kind:from-rare, kind:to-rare, move:5-7, client:3, sample:568 or random:0.1."
            )
    return given


def needs_rare_classes(settings: UserConfig) -> bool:
    """No client knows which classes are rare in the whole federation, so for these the server tells them."""
    return any(selector.startswith("kind:") for selector in selectors(settings))


def forbidden(settings: UserConfig, share: Share, drawn: Labels, rare: list[int]) -> NDArray[np.bool_]:
    """Which samples were drawn a move that a veto matches."""
    to_rare, from_rare = np.isin(drawn, rare), np.isin(share.label, rare)
    kinds = np.where(to_rare, "to-rare", np.where(from_rare, "from-rare", "between-common"))
    matched = np.zeros(len(drawn), np.bool_)
    for selector in selectors(settings):
        match selector.split(":"):
            case ["kind", kind]:
                matched |= kinds == kind
            case ["move", classes]:
                old, new = map(int, classes.split("-"))
                matched |= (share.label == old) & (drawn == new)
            case ["client", client]:
                matched |= share.client == int(client)
            case ["sample", sample]:
                matched |= share.sample == int(sample)
            case ["random", chance]:
                matched |= keyed_uniforms(int(settings["seed"]), VETO, share.sample, 0) < float(chance)
    return matched & np.not_equal(drawn, share.label)
