"""Seeded structures whose automatic meshes format 1 runs rely on, since they do not hold them."""

import hashlib
from random import Random

import numpy as np

import fem
from fem.mesh.automatic import grid_mesh


def mesh_digest(seed):
    random = Random(seed)
    section = fem.ConcreteSection(depth=random.choice([0.3, 0.5, 0.9]), yield_moment=100)
    site = fem.Site(
        [fem.Layer(random.randint(60, 140) / 10, random.uniform(90, 300), 1.8, 0.45, 0.03) for _ in range(4)]
    )
    bays = [random.randint(30, 80) / 10 for _ in range(random.randint(1, 3))]
    storeys = [fem.Storey(random.randint(30, 70) / 10, section, section) for _ in range(random.randint(1, 3))]
    piles = random.choice([None, fem.Piles(section, 8.0), fem.Piles(section, 6.5, [0.7, bays[0]])])
    frame = fem.grid_frame(bays, storeys, base_depth=random.randint(0, 120) / 10, base_slab=section, piles=piles)
    options = random.choice([{}, {"refinement": 2}, {"element_size": 1.1, "margin": 25}, {"max_frequency": 22}])
    mesh = grid_mesh(site, frame, fem.MeshOptions(**options))
    numbers = np.concatenate([np.rint(mesh.nodes.ravel() * 1e3 + 0.123), mesh.quads.ravel(), mesh.elements.ravel()])
    return hashlib.sha256(numbers.astype("<i8").tobytes()).hexdigest()[:8]
