import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../cli/running';
import { scratchFolder } from '../scratch';
import { writeJob } from '../sweep/support';

const path = scratchFolder();
const ROOT = join(__dirname, '../..');
const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('sweep, tmatrix and doctor work under ulimit -v, and a program is told how to', () => {
  const limited = (line: string, ...words: string[]) => shell(`ulimit -v 8000000; ${line}`, ...words);
  const job = writeJob(path());
  expect(limited('ws sweep "$1" --out "$2" --threads 64', job, path('table.h5')).status).toBe(0);
  const solve = 'ws tmatrix --shape <(cat "$1") --radius 0.02 --wavelength 0.5 --index 1.5 --out "$2"';
  expect(limited(solve, path('hook.geom'), path('hook.tmat.h5'))).toMatchObject({ status: 0, stderr: '' });
  expect(existsSync(path('hook.tmat.h5'))).toBe(true);
  expect(JSON.parse(limited('ws doctor --json').stdout)).toMatchObject({ hdf5: 'passed', trial: 'passed' });
  const program =
    'require(process.argv[1]).readSweep(process.argv[2]).catch((error) => console.log(error.message))';
  expect(limited('"$NODE" -e "$@"', program, ROOT, path('table.h5')).stdout).toContain(
    '--disable-wasm-trap-handler',
  );
});

onLinux.each(['OMP_PROC_BIND=true', 'OMP_PLACES=cores'])('%s ties no thread to one core', (setting) => {
  const program = `
    const { readdirSync, readFileSync } = require('node:fs');
    const { dda, sphere } = require(process.argv[1]);
    const allowed = (task) => /Cpus_allowed_list:\\s*(.*)/.exec(readFileSync('/proc/self/task/' + task + '/status', 'utf8'))[1];
    const seen = new Set([allowed(process.pid)]);
    const look = () => readdirSync('/proc/self/task').forEach((task) => { try { seen.add(allowed(task)); } catch {} });
    dda({ particle: sphere({ radius: 0.4 }), wavelength: 0.5, index: 1.5, onProgress: look }).then(() => console.log(seen.size));`;
  expect(shell(`${setting} "$NODE" -e "$@"`, program, ROOT).stdout).toBe('1\n');
});

onLinux('a small LU starts few of the threads that it is offered', () => {
  const program = `
    const { readdirSync } = require('node:fs');
    const { factorise } = require(process.argv[1] + '/dist/kernels/dense');
    const count = () => readdirSync('/proc/self/task').length;
    const matrix = () => new Float64Array(2 * 200 * 200).map((_, at) => (at % 402 === 0 ? 200 : Math.sin(at)));
    factorise(200, matrix(), { threads: 1 }).then(async () => {
      const before = count();
      await factorise(200, matrix(), { threads: 64 });
      console.log(count() - before);
    });`;
  expect(Number.parseInt(shell('"$NODE" -e "$@"', program, ROOT).stdout)).toBeLessThan(8);
});

onLinux('OpenBLAS is taken at its word: its threads lift the cap, and 64-bit integers are refused', () => {
  const posingAs = (name: string, configuration: string) => {
    const input = `extern "C" const char* openblas_get_config() { return "OpenBLAS 0.3.30 ${configuration}"; }`;
    execFileSync('c++', ['-shared', '-fPIC', '-x', 'c++', '-o', path(name), '-'], { input });
    return path(name);
  };
  const script =
    'LD_PRELOAD="$1" ws dda --shape sphere --radius 0.1 --wavelength 0.5 --index 1.5 --threads 200';
  const [few, many] = [posingAs('few.so', 'MAX_THREADS=64'), posingAs('many.so', 'MAX_THREADS=128')];
  expect(shell(script, few).stderr).toContain('--threads 200 counts as 64');
  expect(shell(script, many)).toMatchObject({ status: 0, stderr: expect.stringContaining('counts as 128') });
  expect(shell(`${script} --slurm --checkpoint "$2" --print-script`, many, path('kept')).stdout).toMatch(
    /--cpus-per-task=128\b/,
  );

  const wide = posingAs('wide.so', 'USE64BITINT MAX_THREADS=64');
  expect(shell(script, wide)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('64-bit integers'),
  });
  const check =
    'try { require(process.argv[1]).requirePackages("build") } catch (e) { console.log(e.message) }';
  const { stdout } = shell(
    'LD_PRELOAD="$1" "$NODE" -e "${@:2}"',
    wide,
    check,
    join(ROOT, 'scripts/system-packages.js'),
  );
  expect(stdout).toContain('64-bit integers');
});
