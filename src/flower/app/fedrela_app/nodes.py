"""The server's side of the connection: which SuperNode holds which client, and asking them."""

import time
from collections import Counter
from typing import cast

from flwr.app import Message, RecordDict, UserConfig
from flwr.serverapp import Grid

# Flower drops a message after 12 hours, so no answer can come later.
PATIENCE_SECONDS = 12 * 3600


class Nodes:
    """Flower numbers its nodes at random, so they are first asked who they are."""

    def __init__(self, grid: Grid, settings: UserConfig) -> None:
        expected = int(settings["clients"])
        self.grid, self.at_once = grid, int(settings["at-once"]) or expected
        known = self._roll_call(expected)
        self.node_of = {cast(int, about["client"]): node for node, about in known.items()}
        if len(self.node_of) < len(known):
            raise ValueError("Two SuperNodes hold the same data. Give each its own partition-id.")
        if len(known) > expected or max(self.node_of) >= int(settings["sampled-from"]):
            raise ValueError(f"A SuperNode is not one of this experiment's {expected} clients.")
        self.clients = sorted(self.node_of)
        self.data_hashes = [str(known[self.node_of[client]]["data-hash"]) for client in self.clients]
        devices = Counter(str(about["device"]) for about in known.values())
        print("Clients train on:", ", ".join(f"{name} ({count})" for name, count in devices.items()))

    def ask(self, kind: str, contents: dict[int, RecordDict]) -> list[Message]:
        """Sends each client its content. The replies come in the order of `contents`."""
        return self._send(kind, {self.node_of[client]: content for client, content in contents.items()})

    def _roll_call(self, expected: int) -> dict[int, dict[str, object]]:
        known: dict[int, dict[str, object]] = {}
        while len(known) < expected:
            print(f"Waiting for SuperNodes: {len(known)} of {expected} have answered.")
            while not (new := [node for node in self.grid.get_node_ids() if node not in known]):
                time.sleep(1)
            replies = self._send("query.about", {node: RecordDict() for node in new})
            known |= {node: dict(reply.content["about"]) for node, reply in zip(new, replies, strict=True)}
        return known

    def _send(self, kind: str, contents: dict[int, RecordDict]) -> list[Message]:
        """In waves: Flower gives a node 30 seconds to start its turn, and then starts it again, so nodes
        that share a machine could otherwise crowd each other out for good."""
        nodes = list(contents)
        replies: dict[int, Message] = {}
        for at in range(0, len(nodes), self.at_once):
            wave = [Message(contents[node], node, kind) for node in nodes[at : at + self.at_once]]
            # Flower would go on without a client that fails, which would make the two arms unequal.
            for reply in self.grid.send_and_receive(wave, timeout=PATIENCE_SECONDS):
                if reply.has_error():
                    raise RuntimeError(f"A client failed: {reply.error.reason}")
                replies[reply.metadata.src_node_id] = reply
            if len(replies) < at + len(wave):
                raise TimeoutError(f"Only {len(replies)} of {at + len(wave)} clients answered in time.")
        return [replies[node] for node in nodes]
