# Oblate mineral grains in water, as a forward-scattering sensor sees them:
#   wavescatter sweep examples/sweeps/dust-in-water.yaml --out dust.h5
wavelengths:
  - [0.633, 1.33] # µm in vacuum, and the water's index there
  - [0.834, 1.329]
indices:
  - { n: { from: 1.45, to: 1.6, count: 4 }, k: [0, 0.01] }
  - 1.658/1.658/1.486 # calcite, along x, y and z
radii: { from: 0.05, to: 0.2, count: 3, log: true }
gre: { bc: [1, 3], beta: 0.1, seed: 1 }
orientation: { count: 20, seed: 1 }
