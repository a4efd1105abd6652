import { spawnSync } from 'node:child_process';
import { BIN, wavescatter } from '../wavescatter';

const doctorWith = (env: object, ...words: string[]) =>
  spawnSync(process.execPath, [BIN, 'doctor', ...words], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

test('names the libraries and passes its trial', () => {
  const { status, stdout } = wavescatter('doctor');
  expect(stdout).toMatch(/FFTW +fftw-3\.[^]*BLAS +OpenBLAS \d[^]*trial solve +passed/);
  expect(status).toBe(0);
});

test('shows the threads and the vector level that a solve would take', () => {
  const { stdout } = doctorWith({ OMP_NUM_THREADS: '1', WAVESCATTER_VECTOR_LEVEL: 'baseline' }, '--json');
  expect(JSON.parse(stdout)).toMatchObject({ threads: 1, vectorLevel: 'baseline', trial: 'passed' });
});

test('still describes the machine when the addon does not load', () => {
  const { status, stdout, stderr } = doctorWith({ WAVESCATTER_ADDON: __filename });
  expect(stdout).toContain(`${process.platform} ${process.arch}`);
  expect(stderr).toMatch(/did not load.*unset WAVESCATTER_ADDON/);
  expect(status).toBe(1);
});
