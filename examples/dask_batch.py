"""Factors one expression a line on a Dask cluster.

    python dask_batch.py FILE [SCHEDULER]

Without a scheduler's address it starts a cluster on this machine. Every worker needs varifact. The
file is streamed, so it may be far larger than memory.
"""

import sys

from distributed import Client, LocalCluster

import varifact


def factor_all(client: Client, file: str) -> int:
    """Prints the results in order, and returns the number of lines that failed."""
    failures = 0
    with open(file, encoding="utf-8") as lines:
        results = varifact.factor_many(lines, client.get_executor(), time_limit=600)
        for number, result in enumerate(results, start=1):
            if isinstance(result, varifact.Error):
                print(f"{number}: {type(result).__name__}: {result}")
                failures += 1
            else:
                print(f"{number}: {result}")
    return failures


def main(file: str, scheduler: str | None = None) -> int:
    if scheduler is not None:
        with Client(scheduler) as client:
            return factor_all(client, file)
    local = LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with local, local.get_client() as client:
        return factor_all(client, file)


if __name__ == "__main__":
    sys.exit(1 if main(*sys.argv[1:]) else 0)
