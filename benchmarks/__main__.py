"""Run the benchmarks and print a Markdown table: python -m benchmarks [TOPIC ...]"""

import sys
from importlib import import_module
from pathlib import Path

topics = sys.argv[1:] or sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)
print("| Benchmark | Ours | Against | Ratio | Target | Met |\n|---|--:|---|--:|--:|---|")
for topic in topics:
    for row in import_module(f"benchmarks.bench_{topic}").run():
        print(
            f"| {row.name} | {row.ours:.3g} {row.unit} | {row.peer_name}: {row.peer:.3g} {row.unit} "
            f"| {row.ratio:.2f} | ≤ {row.at_most:.2f} | {'yes' if row.ratio <= row.at_most else 'no'} |",
            flush=True,
        )
