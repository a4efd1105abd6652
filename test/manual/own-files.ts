import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dda, fractalAggregate, mmf, sphere, sweep, writeShape } from '../../lib';
import { writeHdf5 } from '../../lib/formats/hdf5/write';
import { binaryStl, DATABASE_FILE } from '../formats/samples';
import { ROOT } from './project';

const CORAL = join(ROOT, 'test/fixtures/coral');
const LIGHTS = [0.55, 0.7].map((wavelength) => ({ radius: 0.05, wavelength, index: '1.5+0.1i' }));

const saveResults = (path: string, results: object[]) => writeFileSync(path, JSON.stringify({ results }));

/** Small stand-ins for the files that the manual takes its reader to have, by their names there. */
export const OWN_FILES: Record<string, (path: string) => unknown> = {
  'Au-Johnson.yml': (path) => writeFileSync(path, DATABASE_FILE),
  'grain.stl': (path) => writeFileSync(path, binaryStl()),
  'cluster.ptsa': (path) => writeShape(path, fractalAggregate({ monomers: 20, monomerRadius: 0.02 })),
  'shape.dat': (path) => copyFileSync(join(CORAL, 'shape.dat'), path),
  'my-run'(folder) {
    mkdirSync(folder);
    const parameters = readFileSync(join(CORAL, 'parameters.txt'), 'utf8');
    writeFileSync(join(folder, 'parameters.txt'), parameters.replace('n_radii= 3', 'n_radii= 1'));
    writeFileSync(join(folder, 'refractive_index_data.txt'), 'row wave n k\n1 0.5 1.6 0.5\n2 20 2 1\n');
    copyFileSync(join(CORAL, 'shape.dat'), join(folder, 'shape.dat'));
  },
  'dda.json': async (path) =>
    saveResults(path, await Promise.all(LIGHTS.map((light) => dda({ ...light, particle: sphere() })))),
  async 'mmf.json'(path) {
    const law = { monomers: 20, fractalDimension: 1.8, prefactor: 1.3 };
    saveResults(path, await Promise.all(LIGHTS.map((light) => mmf({ ...light, ...law }))));
  },
  'table.h5': (out) => sweep({ wavelengths: [0.55], indices: [1.5], radii: [0.02, 0.04], gre: {} }, { out }),
  'pcas_ocbs_simulated_data.hdf5': (path) =>
    writeHdf5(path, {
      target: { attributes: { num_orientations: 2n } },
      'target/wl_m_m_pairs': { data: Float64Array.of(1, 1.33), shape: [1, 2] },
      'target/m_p_xyz_list': { data: Float64Array.of(1.5, 0, 1.5, 0, 1.5, 0), shape: [1, 3], complex: true },
      'target/r_v_base_list': { data: Float64Array.of(0.05) },
      'target/bc_ratio_list': { data: Float64Array.of(2) },
      'target/ab_ratio_list': { data: Float64Array.of(1) },
      'target/gre_beta_list': { data: Float64Array.of(0) },
    }),
};
