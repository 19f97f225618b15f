"""Runs this app on one machine, on 127.0.0.1 only: a SuperLink with a SuperNode for each client, or with
Flower's simulation engine. Started again after a stop, it goes on from the last finished round.

Other arguments go on to `flwr run`:  python one_machine.py --simulate --run-config tau=20
"""

import argparse
import importlib.util
import os
import signal
import site
import socket
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from flwr.app import UserConfig
from flwr.common.config import get_fused_config_from_dir, parse_config_args

HOST = "127.0.0.1"
APP = Path(__file__).resolve().parent
CORES = os.cpu_count() or 1
CLIENTS_ON_A_GPU = 4
# What Flower logs when a turn took so long to start that its token expired. It would go on starting more.
STARTED_LATE = b"push-task-output][ApiError:1008]"
ENVIRONMENT = {
    "FLWR_TELEMETRY_ENABLED": "0",
    "FLWR_DISABLE_UPDATE_CHECK": "1",
    "FLWR_DISABLE_RUNTIME_DEPENDENCY_INSTALLATION": "1",
    # Older servers that listen on every address.
    "FLWR_INTERNAL_GRPC_CONTROL_API": "0",
    "FLWR_INTERNAL_GRPC_FLEET_API": "0",
    "no_proxy": HOST,
    "PYTHONUTF8": "1",
    # Flower's programs start one another by name.
    "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ.get("PATH", ""),
}


def keep_ray_local(home: Path) -> None:
    """Left alone, Ray listens on every address, and lets whoever connects run code. Even with its usage
    statistics off it asks clouds' metadata servers where it is, unless the home folder has this file."""
    (home / "ray_bootstrap_config.yaml").write_text("provider: {type: local}\n")
    os.environ.update(
        HOME=str(home),
        USERPROFILE=str(home),
        PYTHONUSERBASE=site.getuserbase(),
        RAY_USAGE_STATS_ENABLED="0",
        # In spite of its name, this keeps Ray to 127.0.0.1 on Linux too.
        RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER="0",
        RAY_ADDRESS="local",
    )


def simulated_federation(settings: UserConfig) -> str:
    """Flower's defaults are two nodes, and no GPU for any of them."""
    if importlib.util.find_spec("ray") is None:
        sys.exit('The simulation engine needs Ray. Install it with: pip install -e ".[simulation]"')
    import torch

    has_gpu = settings["device"] != "cpu" and torch.cuda.is_available()
    return (
        f"num-supernodes={settings['clients']} client-resources-num-cpus=1 "
        f"client-resources-num-gpus={has_gpu / CLIENTS_ON_A_GPU}"
    )


def free_ports(count: int, stack: ExitStack) -> list[int]:
    """A server takes seconds to open its port. Linux lets us hold that meanwhile, so no one else gets it."""
    holders = [stack.enter_context(socket.socket()) for _ in range(count)]
    for holder in holders:
        holder.bind((HOST, 0))
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    ports = [holder.getsockname()[1] for holder in holders]
    if sys.platform != "linux":
        for holder in holders:
            holder.close()
    return ports


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()


class Servers:
    """Flower's programs, each with a log among the results. They stop when `stack` is closed."""

    def __init__(self, home: Path, results: Path, stack: ExitStack) -> None:
        self.home, self.results, self.stack = home, results, stack
        self.by_log: dict[Path, subprocess.Popen[bytes]] = {}

    def start(self, name: str, port: int, *command: str) -> None:
        log = self.results / f"{name}.log"
        with log.open("wb") as output:
            self.by_log[log] = subprocess.Popen(
                [*command, "--insecure", "--host", HOST, "--port", str(port)],
                cwd=APP,
                env={**os.environ, "FLWR_HOME": str(self.home / name)},
                stdout=output,
                stderr=output,
            )
        self.stack.callback(stop, self.by_log[log])

    def wait_until(self, is_done: Callable[[], bool]) -> None:
        while not is_done():
            for log, server in self.by_log.items():
                if server.poll() is not None:
                    sys.exit(f"The {log.stem} stopped. See {log}. Start again to go on from the last round.")
                if STARTED_LATE in log.read_bytes():
                    sys.exit(f"This machine is too busy for Flower. Try --run-config at-once=1. See {log}.")
            time.sleep(1)


def run(servers: Servers, settings: UserConfig, simulate: bool, arguments: list[str]) -> None:
    clients = int(settings["clients"])
    os.environ.update(ENVIRONMENT)
    if simulate:
        ours = ["--federation-config", simulated_federation(settings)]
        keep_ray_local(servers.home)
    else:
        ours = ["--run-config", f"at-once={settings['at-once'] or 2 * CORES}"]
        os.environ.setdefault("OMP_NUM_THREADS", str(max(1, CORES // clients)))

    link_port, *node_ports = free_ports(1 if simulate else 1 + clients, servers.stack)
    link = f"{HOST}:{link_port}"
    servers.start("superlink", link_port, "flower-superlink", *(["--simulation"] if simulate else []))
    servers.wait_until(lambda: is_listening(link_port))
    for at, port in enumerate(node_ports):
        command = ["flower-supernode", "--superlink", link, "--node-config", f"partition-id={at}"]
        servers.start(f"supernode-{at}", port, *command)

    (servers.home / "config.toml").write_text(f'[superlink.here]\naddress = "{link}"\ninsecure = true\n')
    flwr = subprocess.Popen(
        ["flwr", "run", str(APP), "here", "--stream", *ours, *arguments],
        env={**os.environ, "FLWR_HOME": str(servers.home)},
        stdout=sys.stderr,
    )
    servers.stack.callback(stop, flwr)
    servers.wait_until(lambda: flwr.poll() is not None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--simulate", action="store_true", help="use the simulation engine, which needs Ray")
    parser.add_argument("--run-config", "-c", action="append", default=[], help='such as "tau=20 seed=1"')
    options, others = parser.parse_known_args()
    try:
        settings = get_fused_config_from_dir(APP, parse_config_args(options.run_config))
    except Exception as error:
        sys.exit(f"The settings cannot be used: {error}")

    for stopping in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stopping, lambda *_: sys.exit("Stopped. Start again to go on from the last round."))
    table = APP / str(settings["results-dir"]) / "table.txt"
    table.parent.mkdir(parents=True, exist_ok=True)
    earlier = table.exists() and table.stat().st_mtime_ns
    arguments = [*(f"--run-config={each}" for each in options.run_config), *others]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, ExitStack() as stack:
        run(Servers(Path(home), table.parent, stack), settings, options.simulate, arguments)
    # `flwr run` succeeds even if the run fails.
    if not table.exists() or table.stat().st_mtime_ns == earlier:
        sys.exit(f"The run wrote no {table}. The lines above say why.")
    sys.stdout.buffer.write(table.read_bytes())


if __name__ == "__main__":
    main()
