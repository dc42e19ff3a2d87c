"""The measures. measures.pyi has their types."""
from . import _definitions

betweenness = _definitions.define("betweenness")
estimate = _definitions.define("estimate")
closeness = _definitions.define("closeness")
kcentrality = _definitions.define("kcentrality")
shells = _definitions.define("shells")
sample = _definitions.define("sample")
kpath = _definitions.define("kpath")
edge_kpath = _definitions.define("edge-kpath")
attack = _definitions.define("attack")
communities = _definitions.define("communities")
