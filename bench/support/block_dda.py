"""Hands the lattice of job.json to block-DDA_Py, and writes its results to answers.json."""

import json

import numpy as np
from bl_dda.scatterer import DiscreteDipoles, IncidentField, Target

with open("job.json") as file:
    job = json.load(file)

sites = np.loadtxt(job["shape"], dtype=int)
sites -= sites.min(axis=0)
box = sites.max(axis=0) + 1
spacing = job["radius"] * np.cbrt(4 * np.pi / (3 * len(sites)))
occupied = np.zeros(box, dtype=bool)
occupied[tuple(sites.T)] = True
centres = (np.indices(box).reshape(3, -1).T - (box - 1) / 2) * spacing
index = np.full(3, complex(job["index"].replace("i", "j")))

solver = DiscreteDipoles(
    Target("grain", box, spacing, centres, occupied.ravel(), index),
    IncidentField(job["wavelength"], 1.0, np.radians(job["orientations"])),
)
solver.tol, solver.itermax = 1e-5, 1000
solver.set_interaction_matrix()
solver.solve_matrix_equation()
if not solver.converge:
    raise SystemExit("block-DDA_Py did not converge")

with open("answers.json", "w") as file:
    json.dump({"cExt": solver.compute_C_ext().tolist(), "cAbsField": solver.compute_C_abs().tolist()}, file)
