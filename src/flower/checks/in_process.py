"""Runs exported apps without a network: Flower's own apps, strategies and messages, in one process.

The tests and the benchmark use it, since a SuperNode takes seconds to start each turn. Each line of input
is a job, as JSON: an app's `folder`, perhaps `settings` that override its own, and perhaps `dieAfter`, the
number of turns after which the server dies. Each answer is a line of JSON: what the turns' messages held,
and the error if there was one.
"""

import contextlib
import importlib
import json
import logging
import random
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from flwr.app import Context, Message, RecordDict, UserConfig
from flwr.clientapp import ClientApp
from flwr.supercore.task_identity import TaskIdentity

AT_ONCE = 4


class DirectGrid:
    """The two methods of a Grid that the server calls. As in Flower, nodes have random numbers, answer in any
    order, and share the global random streams with a heartbeat. No result may depend on any of that."""

    def __init__(self, client: ClientApp, settings: UserConfig, die_after: int | None) -> None:
        self.client, self.die_after = client, die_after
        self.nodes: dict[int, Context] = {}
        for at, node in enumerate(random.sample(range(100, 10**9), int(settings["clients"]))):
            # Each node is shown its own share and nothing else.
            own, share = Path(f"node-{at}"), f"partition-{at}.npz"
            if not own.exists():
                own.mkdir()
                Path("data", share).rename(own / share)
            node_config: UserConfig = {"partition-id": at, "data-dir": str(own)}
            self.nodes[node] = Context(1, node, node_config, RecordDict(), settings)
        self.turns: list[dict[str, Any]] = []

    def get_node_ids(self) -> list[int]:
        return random.sample(list(self.nodes), len(self.nodes))

    def send_and_receive(self, messages: Iterable[Message], timeout: float) -> list[Message]:
        random.seed()
        np.random.seed()
        replies = []
        assert len(list(messages)) <= AT_ONCE
        for message in messages:
            if len(self.turns) == self.die_after:
                raise ConnectionError("The server died.")
            context = self.nodes[message.metadata.dst_node_id]
            replies.append(self.client(message, context))
            if message.metadata.message_type == "train":
                sent, received = (
                    {name: record.count_bytes() for name, record in each.content.items()}
                    for each in (message, replies[-1])
                )
                about = {"node": context.node_config["partition-id"], "sent": sent, "received": received}
                self.turns.append({**about, **message.content.config_records["config"]})
        return random.sample(replies, len(replies))


def run(job: dict[str, Any]) -> dict[str, Any]:
    for name in [name for name in sys.modules if name.startswith("fedrela")]:
        del sys.modules[name]
    folder = Path(job["folder"])
    sys.path[0] = str(folder)
    settings = tomllib.loads((folder / "pyproject.toml").read_text())["tool"]["flwr"]["app"]["config"]
    settings |= {"at-once": AT_ONCE, **job.get("settings", {})}
    with contextlib.chdir(folder), contextlib.redirect_stdout(None):
        client, server = (
            importlib.import_module(f"fedrela_app.{side}_app").app for side in ("client", "server")
        )
        grid = DirectGrid(client, settings, job.get("dieAfter"))
        try:
            server(grid, Context(1, 1, {}, RecordDict(), settings))
        except (ValueError, OSError, FloatingPointError) as error:
            return {"turns": grid.turns, "error": str(error)}
    return {"turns": grid.turns}


if __name__ == "__main__":
    logging.getLogger("flwr").setLevel(logging.ERROR)
    TaskIdentity.run_id = TaskIdentity.node_id = TaskIdentity.task_id = 1
    for line in sys.stdin:
        print(json.dumps(run(json.loads(line))), flush=True)
