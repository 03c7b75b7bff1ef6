"""Speed beside a peer. Each `bench_*` module has a `run` that returns its comparisons."""
