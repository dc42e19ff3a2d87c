"""What NetworkX asks of every backend when it is imported. It stands outside the package, so that
importing NetworkX loads neither NumPy nor the library."""
from __future__ import annotations

from typing import Any

_WEIGHTS = "Weights must be finite and above 0. Lengths that are equal but for rounding tie."


def describe() -> dict[str, Any]:
    remarks = {
        **dict.fromkeys(["betweenness_centrality", "edge_betweenness_centrality",
                         "betweenness_centrality_subset", "closeness_centrality",
                         "harmonic_centrality", "percolation_centrality"], _WEIGHTS),
        "edge_betweenness_centrality_subset":
            _WEIGHTS + "\nFlow is split by the counts of paths, and not evenly among predecessors.",
        "girvan_newman": "most_valuable_edge is not supported."}
    return {"backend_name": "betwixt", "project": "betwixt", "package": "betwixt",
            "short_summary": "Shortest-path centralities in C++, on all cores.",
            "default_config": {"threads": None},
            "functions": {name: {"additional_docs": text} for name, text in remarks.items()}}
