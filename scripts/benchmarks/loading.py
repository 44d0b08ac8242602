"""`chronotope load` into a new store, from the command's start to its exit."""

from benchmarks.costs import Cost
from benchmarks.tables import megabytes, print_table, verdict
from benchmarks.workbench import Workbench, folder_bytes

_TIMES_ZEBRA = 2
_MOST_MEMORY = 1_500_000_000
_IN_PROPORTION = 1.2
"""How much longer a record may take in the largest load than in the smallest."""

_HEAD = ("Time", "Records a second", "CPU", "CPU a record", "Store")


def beside_zebra(bench: Workbench) -> None:
    count = len(bench.real_records)
    # They take turns, so that a busy moment on the machine slows both.
    runs = [(bench.load(bench.real_file), bench.load_zebra()) for _ in range(bench.repeats)]
    ours, zebras = (sorted(costs, key=lambda cost: cost.wall)[len(costs) // 2] for costs in zip(*runs, strict=True))
    ratio = zebras.wall / ours.wall
    print_table(
        f"Loading {count:,} real records",
        ("", *_HEAD),
        [
            ("Chronotope", *_cells(ours, count, bench.store_bytes(bench.real_file))),
            ("Zebra", *_cells(zebras, count, folder_bytes(bench.zebra_folder))),
        ],
        verdict(f"Chronotope loads at {ratio:.2f} times Zebra's rate", f"{_TIMES_ZEBRA}", ratio >= _TIMES_ZEBRA),
    )


def at_scale(bench: Workbench) -> None:
    costs, rows = {}, []
    for size in sorted(bench.sizes):
        file = bench.made_file(size)
        cost = costs[size] = bench.load(file)
        memory = megabytes(cost.resident), megabytes(cost.allocated)
        rows.append((f"{size:,}", *_cells(cost, size, bench.store_bytes(file)), *memory))
    peak = max(cost.resident for cost in costs.values())
    notes = [verdict(f"Peak memory is {megabytes(peak)}", f"under {megabytes(_MOST_MEMORY)}", peak < _MOST_MEMORY)]
    if bench.cluster:
        notes.append("Memory leaves out Elasticsearch itself; CPU includes it.")
    if len(costs) > 1:
        small, large = min(costs), max(costs)
        growth = (costs[large].wall / large) / (costs[small].wall / small)
        figure = f"A record takes {growth:.2f} times as long among {large:,} as among {small:,}"
        notes.append(verdict(figure, f"in proportion, at most {_IN_PROPORTION}", growth <= _IN_PROPORTION))
    print_table("Loading at scale", ("Records", *_HEAD, "Peak memory", "Less mapped files"), rows, *notes)


def _cells(cost: Cost, count: int, store_bytes: int) -> tuple[str, ...]:
    rate, each = count / cost.wall, cost.cpu / count * 1e6
    return f"{cost.wall:.1f} s", f"{rate:,.0f}", f"{cost.cpu:.1f} s", f"{each:,.0f} µs", megabytes(store_bytes)
