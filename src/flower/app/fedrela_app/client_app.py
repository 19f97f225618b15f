"""A client: it reads only its own share of the data, and re-labels it once."""

from typing import cast

import numpy as np
from flwr.app import ArrayRecord, ConfigRecord, Context, Message, MetricRecord, RecordDict
from flwr.clientapp import ClientApp

from fedrela_app.checkpoints import hash_of
from fedrela_app.data import Share, load_share, share_file
from fedrela_app.device import choose_device, name_of
from fedrela_app.network import load_network, predict
from fedrela_app.relabelling import Relabelling, relabel
from fedrela_app.training import train_locally

app = ClientApp()


def relabelling_for(message: Message, share: Share, context: Context) -> Relabelling:
    """The new labels are drawn once, by the fork's model, and stay on this node."""
    config, models = message.content.config_records["config"], message.content.array_records
    settings, tau, state = context.run_config, cast(float, config["tau"]), context.state
    if f"labels at {tau}" not in state:
        is_fork = config.get("server-round") == int(settings["relabel-round"]) + 1
        network = load_network(models["arrays" if is_fork else "fork"], choose_device(context))
        posteriors = predict(network, share.x).softmax(1).numpy()
        drawn = relabel(posteriors, share, tau, settings, cast(list[int], config.get("rare-classes", [])))
        state[f"labels at {tau}"] = ArrayRecord([drawn.labels])
        state[f"counts at {tau}"] = MetricRecord({**drawn.counts})
    [labels] = state.array_records[f"labels at {tau}"].to_numpy_ndarrays()
    return Relabelling(labels, cast(dict[str, int], dict(state[f"counts at {tau}"])))


@app.train()
def train(message: Message, context: Context) -> Message:
    config = message.content.config_records["config"]
    share = load_share(context)
    labels = relabelling_for(message, share, context).labels if config["relabel"] else share.label
    network = load_network(message.content.array_records["arrays"], choose_device(context))
    # Flower counts rounds from 1, and the Lab from 0.
    lab_round = cast(int, config["server-round"]) - 1
    proximal_mu = cast(float, config.get("proximal-mu", 0.0))
    train_locally(network, share, labels, context.run_config, lab_round, proximal_mu)
    metrics = MetricRecord({"num-examples": len(labels), "equal-share": 1})
    return Message(
        RecordDict({"arrays": ArrayRecord(network.state_dict()), "metrics": metrics}), reply_to=message
    )


@app.query("about")
def say_who(message: Message, context: Context) -> Message:
    """Asked once before training. By the hash the server tells whether its checkpoints are of this data."""
    clients = context.run_config["clients"]
    simulated = context.node_config.get("num-partitions", clients)
    if simulated != clients:
        raise ValueError(
            f"The simulation has {simulated} SuperNodes, and the experiment {clients} clients. "
            f"Add --federation-config num-supernodes={clients}."
        )
    about = ConfigRecord(
        {
            "client": load_share(context).client,
            "data-hash": hash_of(share_file(context)),
            "device": name_of(choose_device(context)),
        }
    )
    return Message(RecordDict({"about": about}), reply_to=message)


@app.query("moves")
def count_moves(message: Message, context: Context) -> Message:
    """Asked once after training, for the last lines of the report. Training needs no answer to it."""
    counts = relabelling_for(message, load_share(context), context).counts
    return Message(RecordDict({"counts": MetricRecord({**counts})}), reply_to=message)


@app.query("confusions")
def count_confusions(message: Message, context: Context) -> Message:
    """Asked only to choose τ or a shift: a model's predictions on this client's rows, by their true labels.
    The answer is the cells of [offsets, true class, predicted class] that are not 0."""
    share, sent = load_share(context), message.content.array_records
    logits = predict(load_network(sent["arrays"], choose_device(context)), share.x).numpy()
    [offsets], classes = sent["offsets"].to_numpy_ndarrays(), logits.shape[1]
    cells = [
        (at * classes + share.label) * classes + (logits + row).argmax(1) for at, row in enumerate(offsets)
    ]
    answer = ArrayRecord([part.astype(np.uint32) for part in np.unique(cells, return_counts=True)])
    return Message(RecordDict({"confusions": answer}), reply_to=message)
