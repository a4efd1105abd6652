import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { sweepPoint } from '../../lib/sweep/points';
import { readSweep } from '../../lib/sweep/run';
import { scratch, writeJob } from '../sweep/support';
import { wavescatter } from '../wavescatter';

const newFolder = scratch();

/** The distribution's Python, which is the one that has its h5py. */
const python = (program: string, path: string): string =>
  execFileSync('/usr/bin/python3', ['-c', `import h5py, json, sys, numpy as np\n${program}`, path], {
    encoding: 'utf8',
  });

test('h5py reads a half-finished result the way a block-DDA_Py notebook does', async () => {
  const folder = newFolder();
  const out = join(folder, 'table.h5');
  wavescatter('sweep', writeJob(folder), '--out', out, '--shard', '1/2');
  wavescatter('sweep', 'merge', out);
  const program = `
with h5py.File(sys.argv[1], 'r') as f:
    data = f['target/simulated_data']
    amplitude = data['S_bk_OCBS'][1, 1, 0, 0, 0, 0, 2]
    print(json.dumps({
        'version': int(f.attrs['format_version']),
        'orientations': range(f['target'].attrs['num_orientations']).stop,
        'types': {name: [str(d.dtype), list(d.shape)] for name, d in data.items()},
        'undefined': [name for name, d in data.items() if not isinstance(d.attrs['definition'], str)],
        'units': data.attrs['units'],
        'index': str(f['target/m_p_xyz_list'][2, 2]),
        'amplitude': [amplitude.real, amplitude.imag],
        'done': (data['S_fw_PCAS_mie'][:].imag != 0).ravel().tolist(),
        'missing': np.isnan(data['C_ext'][:]).all(axis=-1).ravel().tolist(),
        'job': json.loads(f['job'][()]),
    }))`;
  const table = await readSweep(out);
  const done = Array.from(table.status, Boolean);
  const { re, im } = sweepPoint(table, 8).orientations[2].cas.backward;
  const points = [2, 3, 2, 1, 1, 1];
  expect(new Set(done).size).toBe(2);
  expect(JSON.parse(python(program, out))).toMatchObject({
    version: 1,
    orientations: 3,
    types: {
      r_ve: ['float64', points.slice(2)],
      Euler_angles: ['float64', [...points, 3, 3]],
      C_abs: ['float64', [...points, 3]],
      S_fw_PCAS_theta: ['complex128', [...points, 3]],
      S_bk_OCBS_mie: ['complex128', points],
      status: ['uint8', points],
    },
    undefined: [],
    units: expect.stringContaining('um'),
    index: '(1.7+0.01j)',
    amplitude: [re, im],
    done,
    missing: done.map((isDone) => !isDone),
    job: { radii: [0.02, 0.04] },
  });
});

test('an empty table made by h5py is a job', async () => {
  const folder = newFolder();
  const [job, out] = [join(folder, 'job.hdf5'), join(folder, 'table.h5')];
  const program = `
with h5py.File(sys.argv[1], 'w') as f:
    target = f.create_group('target')
    target.attrs['num_orientations'] = 2
    target['wl_m_m_pairs'] = [[0.8, 1.25]]
    target['m_p_xyz_list'] = np.array([[1.5, 1.5, 1.75 + 0.25j]], dtype=np.complex64)
    target.create_dataset('r_v_base_list', data=[0.05], compression='gzip')
    target['bc_ratio_list'], target['ab_ratio_list'], target['gre_beta_list'] = [2], [1], [0]
    target.create_dataset('simulated_data/Euler_angles', (1, 1, 1, 1, 1, 1, 2, 3), 'f8')`;
  python(program, job);
  expect(wavescatter('sweep', job, '--out', out).status).toBe(0);
  const point = sweepPoint(await readSweep(out), 0);
  expect(point).toMatchObject({
    medium: 1.25,
    index: '1.5+0i/1.5+0i/1.75+0.25i',
    shape: { bc: 2 },
    status: 'done',
  });
  expect(point.orientations[0].euler).not.toEqual(point.orientations[1].euler);
});
