"""How often the signal models find a planted fault, and how often they raise a red flag in a clean study.

usage: make bench STUDIES=signals
"""

import sys
from collections import Counter
from itertools import cycle, islice

from signal_models import MODELS, ORDER, build, connect
from simulated_sites import FAULTS, FAULTY_FIELDS, Design, Study

SITES = (3, 4, 5, 8, 12, 20, 50)
# For each number of numeric fields: how many clean studies, and how many with faults.
STUDIES = {10: (140, 70), 300: (70, 28)}
NEEDED = {name: MODELS[name] for name in ORDER if name != "sig_funnels"}

Flag = tuple[str, str, str | None]


def signal_of(fault: str) -> str:
    return "adverse_events" if fault.endswith("_events") else fault


def red_flags(design: Design) -> set[Flag]:
    with connect() as db:
        Study(design).land(db)
        build(db, NEEDED)
        return set(db.sql("select site, signal, field from site_signals where flag = 'red'").fetchall())


def with_faults(n_sites: int, n_fields: int, seed: int) -> Design:
    """Each fault is at one of two sites. In every third study of five sites or more, it is at both."""
    left_out = "too_few_events" if seed % 2 else "too_many_events"
    faults = {
        fault: (0, 1) if n_sites >= 5 and seed % 3 == 0 else ((place + seed // 2) % 2,)
        for place, fault in enumerate(FAULTS)
        if fault != left_out
    }
    return Design(n_sites, n_fields, seed, faults)


def planted(design: Design) -> dict[Flag, str]:
    return {
        (f"site_{site}", signal_of(fault), FAULTY_FIELDS.get(fault)): fault
        for fault, sites in design.faults.items()
        for site in sites
    }


def simulate(n_fields: int, first_seed: int) -> dict[str, tuple[str, str]]:
    """For each row of the table: the faults that are red, and the clean studies with a red flag."""
    n_clean, n_faulty = STUDIES[n_fields]
    counts: dict[str, Counter[str]] = {name: Counter() for name in ("planted", "found", "clean", "alarms")}
    for seed, n_sites in enumerate(islice(cycle(SITES), n_clean), first_seed):
        signals = {signal for _, signal, _ in red_flags(Design(n_sites, n_fields, seed))}
        groups = ["all", _size(n_sites)]
        counts["clean"].update([*groups, *FAULTS])
        counts["alarms"].update([*groups * bool(signals), *(each for each in FAULTS if signal_of(each) in signals)])
    n_blamed = 0
    for seed, n_sites in enumerate(islice(cycle(SITES), n_faulty), first_seed + n_clean):
        design = with_faults(n_sites, n_fields, seed)
        flags, faults = red_flags(design), planted(design)
        for flag, fault in faults.items():
            counts["planted"].update([fault, "all", _size(n_sites)])
            counts["found"].update([fault, "all", _size(n_sites)] * (flag in flags))
        n_blamed += bool(flags - faults.keys())
    rows = {
        row: (
            _share(counts["found"][row], counts["planted"][row]),
            _share(counts["alarms"][row], counts["clean"][row]),
        )
        for row in [*FAULTS, *dict.fromkeys(map(_size, SITES)), "all"]
    }
    return rows | {"any other red flag, in studies with faults": ("", _share(n_blamed, n_faulty))}


def _size(n_sites: int) -> str:
    return "3 to 5 sites" if n_sites <= 5 else "8 to 50 sites"


def _share(n: int, of: int) -> str:
    return f"{n / of:.1%} ({n}/{of})"


def print_table(first_seed: int = 0) -> None:
    results = [simulate(n_fields, first_seed + 1000 * n_fields) for n_fields in STUDIES]
    heads = (f"faults red, {n_fields} fields | clean studies red, {n_fields} fields" for n_fields in STUDIES)
    print(f"| | {' | '.join(heads)} |\n|{'---|' * (1 + 2 * len(STUDIES))}")
    for row in results[0]:
        print(f"| {row} | {' | '.join(cell for result in results for cell in result[row])} |", flush=True)


if __name__ == "__main__":
    print_table(*map(int, sys.argv[1:]))
