"""What is joined to what."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components


def linked_groups(links: np.ndarray, count: int) -> np.ndarray:
    """A number for each of `count` nodes, the same for those that the pairs in `links` join."""
    graph = coo_array((np.ones(len(links)), np.reshape(links, (-1, 2)).T), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])
