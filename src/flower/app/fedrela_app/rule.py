"""The experiment's rule, from rule.json. A formula comes as a list of steps, and its text is never run."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from fedrela import Floats

RULE = json.loads(Path(__file__).with_name("rule.json").read_text(encoding="utf-8"))


def power(base: Floats, exponent: Floats) -> Floats:
    """As in the Lab, 1 to a power that is not finite is no number."""
    return np.where((np.abs(base) == 1) & ~np.isfinite(exponent), np.nan, np.power(base, exponent))


OF_ONE: dict[str, Callable[..., Any]] = {
    "negate": np.negative,
    "abs": np.abs,
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "tanh": np.tanh,
}
OF_TWO: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": power,
    "min": np.minimum,
    "max": np.maximum,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}


@np.errstate(all="ignore")
def evaluate(steps: list[float | str], variables: dict[str, Any]) -> Floats:
    """Each operation follows its operands, so `q * w` is ["q", "w", "*"]."""
    stack: list[Floats] = []
    for step in steps:
        if step in OF_TWO:
            value = OF_TWO[step](stack.pop(-2), stack.pop())
        elif step in OF_ONE:
            value = OF_ONE[step](stack.pop())
        else:
            value = variables[step] if isinstance(step, str) else step
        stack.append(np.asarray(value, np.float64))
    return stack.pop()
