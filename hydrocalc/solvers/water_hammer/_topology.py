"""The groups of pipes that set the grid: uniform runs, and the stretches between free surfaces."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from hydrocalc.network import Junction, Link, Network, Pipe


class Topology:
    """`links` starts with the pipes, and every group is a list of positions in it."""

    def __init__(self, network: Network, links: Sequence[Link]) -> None:
        self._links = links
        self._at_junction: dict[str, list[int]] = defaultdict(list)
        for row, link in enumerate(links):
            for end in (link.start, link.end):
                if isinstance(network.nodes[end], Junction):
                    self._at_junction[end].append(row)

    def runs(self, likeness: Sequence[object]) -> list[list[int]]:
        """Pipes in series with the same `likeness`, in order: a wave takes them for one pipe."""
        neighbours = defaultdict(list)
        for rows in self._at_junction.values():
            if len(rows) == 2 and rows[1] < len(likeness) and likeness[rows[0]] == likeness[rows[1]]:
                neighbours[rows[0]].append(rows[1])
                neighbours[rows[1]].append(rows[0])
        runs, taken = [], set()
        for first in range(len(likeness)):
            if first not in taken and len(neighbours[first]) < 2:
                run = [first]
                while following := [row for row in neighbours[run[-1]] if row not in run[-2:]]:
                    run.append(following[0])
                runs.append(run)
                taken.update(run)
        return runs

    def stretches(self, nodes: Iterable[str]) -> list[set[int]]:
        """The pipes that a wave from each of these nodes reaches before it meets a free surface."""
        stretches, seen = [], set()
        for node in nodes:
            pipes, waiting = set(), list(self._at_junction.get(node, ()))
            while waiting:
                if (row := waiting.pop()) in seen:
                    continue
                seen.add(row)
                link = self._links[row]
                waiting += [*self._at_junction.get(link.start, ()), *self._at_junction.get(link.end, ())]
                if isinstance(link, Pipe):
                    pipes.add(row)
            if pipes:
                stretches.append(pipes)
        return stretches
