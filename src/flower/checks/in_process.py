"""Runs exported apps without a network: Flower's own apps, strategies and messages, in one process.

The tests and the benchmark use it, since a SuperNode takes seconds to start each turn. Each line of
input is an app's folder. Each answer is a line of JSON: the error, or what the messages held.
"""

import contextlib
import importlib
import json
import logging
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from flwr.app import Context, Message, RecordDict, UserConfig
from flwr.clientapp import ClientApp
from flwr.supercore.task_identity import TaskIdentity

AT_ONCE = 4


class DirectGrid:
    """The two methods of a Grid that strategies call."""

    def __init__(self, client: ClientApp, settings: UserConfig) -> None:
        self.client = client
        self.nodes: dict[int, Context] = {}
        for at in range(int(settings["clients"])):
            # Each node is shown its own share and nothing else.
            own = Path(f"node-{at}")
            own.mkdir()
            Path(f"data/partition-{at}.npz").rename(own / f"partition-{at}.npz")
            node_config: UserConfig = {"partition-id": at, "data-dir": str(own)}
            self.nodes[100 + at] = Context(1, 100 + at, node_config, RecordDict(), settings)
        self.turns: list[dict[str, Any]] = []

    def get_node_ids(self) -> list[int]:
        return list(self.nodes)

    def send_and_receive(self, messages: Iterable[Message], timeout: float) -> list[Message]:
        replies = []
        assert len(list(messages)) <= AT_ONCE
        for message in messages:
            node = message.metadata.dst_node_id
            replies.append(self.client(message, self.nodes[node]))
            if message.metadata.message_type == "train":
                sizes = [
                    record.count_bytes()
                    for each in (message, replies[-1])
                    for record in each.content.values()
                ]
                self.turns.append({"node": node, "bytes": sizes, **message.content.config_records["config"]})
        return replies


def run(folder: Path) -> list[dict[str, Any]]:
    for name in [name for name in sys.modules if name.startswith("fedrela")]:
        del sys.modules[name]
    sys.path[0] = str(folder)
    settings = tomllib.loads((folder / "pyproject.toml").read_text())["tool"]["flwr"]["app"]["config"]
    settings["at-once"] = AT_ONCE
    with contextlib.chdir(folder), contextlib.redirect_stdout(None):
        grid = DirectGrid(importlib.import_module("fedrela_app.client_app").app, settings)
        importlib.import_module("fedrela_app.server_app").app(grid, Context(1, 1, {}, RecordDict(), settings))
    return grid.turns


if __name__ == "__main__":
    logging.getLogger("flwr").setLevel(logging.ERROR)
    TaskIdentity.run_id = TaskIdentity.node_id = TaskIdentity.task_id = 1
    for line in sys.stdin:
        try:
            print(json.dumps({"turns": run(Path(json.loads(line)))}), flush=True)
        except (ValueError, OSError, FloatingPointError) as error:
            print(json.dumps({"error": str(error)}), flush=True)
