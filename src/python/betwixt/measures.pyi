"""The types of the measures. A test holds them to the library's definitions."""
from typing import Any, Iterable, Mapping, Sequence

from ._files import PathLike
from ._result import Result
from ._tasks import Progress

_Nodes = Iterable[Any] | PathLike
_Weights = Mapping[Any, float] | Iterable[float] | PathLike
_Trips = Mapping[tuple[Any, Any], float] | Iterable[Any] | PathLike


def betweenness(
    graph: Any, *, edges: bool = False, endpoints: bool = False, normalize: bool = False,
    stress: bool = False, cutoff: float | None = None, sources: _Nodes | None = None,
    targets: _Nodes | None = None, node_weights: _Weights | None = None,
    source_weights: _Weights | None = None, target_weights: _Weights | None = None,
    trips: _Trips | None = None, decay: str | None = None, seed: int = 1,
    threads: int | None = None, memory: int | str | None = None, simd: str | None = None,
    lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """Exact betweenness of nodes and edges."""


def estimate(
    graph: Any, *, accuracy: float | None = None, top_share: float = 0.01,
    pivots: int | None = None, edges: bool = False, endpoints: bool = False,
    normalize: bool = False, node_weights: _Weights | None = None,
    source_weights: _Weights | None = None, target_weights: _Weights | None = None, seed: int = 1,
    threads: int | None = None, memory: int | str | None = None, simd: str | None = None,
    lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """Estimate betweenness, when exact is too slow."""


def closeness(
    graph: Any, *, cutoff: float | None = None, direction: str = "out",
    radii: Sequence[float] | None = None, node_weights: _Weights | None = None,
    decay: str | None = None, seed: int = 1,
    threads: int | None = None, memory: int | str | None = None, simd: str | None = None,
    lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """Closeness, harmonic centrality and reach."""


def kcentrality(
    graph: Any, k: float | None = None, *, direction: str = "out", seed: int = 1,
    threads: int | None = None, memory: int | str | None = None, simd: str | None = None,
    lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """Betweenness, closeness and stress within distance k."""


def shells(
    graph: Any, L: int | None = None, *, radii: Sequence[float] | None = None, edges: bool = False,
    endpoints: bool = False, node_weights: _Weights | None = None,
    source_weights: _Weights | None = None, target_weights: _Weights | None = None, seed: int = 1,
    threads: int | None = None, memory: int | str | None = None, simd: str | None = None,
    lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """Betweenness and stress by path length, up to L hops or within radii."""


def sample(
    graph: Any, *, method: str = "uniform", pivots: int | None = None, epsilon: float | None = None,
    delta: float | None = None, divisor: float | None = None, threshold: float | None = None,
    top: int | None = None, edges: bool = False, normalize: bool = False, seed: int = 1,
    threads: int | None = None, memory: int | str | None = None, simd: str | None = None,
    lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """Estimate betweenness by a published method."""


def kpath(
    graph: Any, *, kappa: int | None = None, alpha: float | None = None, walks: int | None = None,
    estimator: str | None = None, exact: bool = False, seed: int = 1, threads: int | None = None,
    memory: int | str | None = None, simd: str | None = None, lanes: int | None = None,
    progress: Progress = False, **reading: Any
) -> Result:
    """κ-path centrality of nodes, by random walks."""


def edge_kpath(
    graph: Any, *, method: str = "erw", kappa: int = 20, walks: int | None = None,
    beta: float | None = None, epoch_growth: float | None = None, repeats: int | None = None,
    exact: bool = False, seed: int = 1, threads: int | None = None, memory: int | str | None = None,
    simd: str | None = None, lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """κ-path centrality of edges, by random walks that repeat no edge."""


def attack(
    graph: Any, *, removals: int | None = None, batch: int = 1, pivots: int | None = None,
    seed: int = 1, threads: int | None = None, memory: int | str | None = None,
    simd: str | None = None, lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """Find where the network breaks."""


def communities(
    graph: Any, *, count: int | None = None, batch: int = 1, strengths: bool = False, seed: int = 1,
    threads: int | None = None, memory: int | str | None = None, simd: str | None = None,
    lanes: int | None = None, progress: Progress = False, **reading: Any
) -> Result:
    """Split the network into communities."""
