"""Time rasterlab and its peers on the same seeded work, and print the ratios as Markdown tables."""

import argparse
import importlib
import os
import pkgutil
import platform
import sys
from pathlib import Path

import numpy as np

from benchmarks.harness import Budget, Case, best_times, peak_megabytes


def all_cases() -> list[Case | Budget]:
    names = [
        m.name for m in pkgutil.iter_modules([str(Path(__file__).parent)]) if m.name.startswith("cases_")
    ]
    return [case for name in names for case in importlib.import_module(f"benchmarks.{name}").CASES]


def report_case(case: Case) -> bool:
    """Print the case's row; say whether all sides did the same work."""
    contest = case.prepare()
    result = contest.ours()
    agreement = min(contest.agreement(result, peer()) for peer in contest.peers.values())
    ours, *others = best_times([contest.ours, *contest.peers.values()])
    times = dict(zip(contest.peers, others, strict=True))
    ratio = min(time for name, time in times.items() if name not in contest.shown_only) / ours
    peers = ", ".join(f"{name} {time * 1e3:.1f}" for name, time in times.items())
    agreed = agreement >= contest.least_agreement
    print(
        f"| {case.name} | {ours * 1e3:.1f} | {peers} | **{ratio:.2f}** "
        f"| {case.target:g}{'' if ratio >= case.target else ' (missed)'} "
        f"| {agreement:.1%}{'' if agreed else ' (DIFFERENT WORK)'} | {peak_megabytes(contest.ours):.0f} |",
        flush=True,
    )
    return agreed


def report_budget(budget: Budget) -> None:
    value = budget.measure()
    missed = "" if value <= budget.limit else " (missed)"
    print(f"| {budget.name} | **{value:.3g}** {budget.unit} | {budget.limit:g}{missed} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the cases whose name holds one of these")
    words = [word.lower() for word in parser.parse_args().words]
    try:
        chosen = [case for case in all_cases() if not words or any(w in case.name.lower() for w in words)]
    except ModuleNotFoundError as error:
        sys.exit(f'{error.name} is missing. Install the peers with: pip install -e ".[bench]"')
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, ", end="")
    print(f"NumPy {np.__version__}\n")
    print("| Work | Ours, ms | Peers, ms | Speed ratio | Target | Agreement | Our peak, MB |")
    print("|---|--:|---|--:|--:|--:|--:|")
    agreed = [report_case(case) for case in chosen if isinstance(case, Case)]
    print("\n| Measure | Figure | At most |\n|---|--:|--:|")
    for budget in chosen:
        if isinstance(budget, Budget):
            report_budget(budget)
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
