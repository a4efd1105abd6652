import type { SingleBar } from 'cli-progress';
import type { WorkOptions } from '../../kernels/work';

/** Quick jobs end before a bar would be of use. */
const QUIET_MS = 300;
const STEPS = 1000;

function timeLeft(elapsedMs: number, fraction: number): string {
  if (!(fraction > 0)) return '';
  const seconds = Math.ceil((elapsedMs * (1 - fraction)) / fraction / 1000);
  if (seconds < 100) return `${seconds} s left`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min left` : `${(seconds / 3600).toFixed(1)} h left`;
}

async function createBar(): Promise<SingleBar> {
  const { SingleBar, Presets } = await import('cli-progress');
  // `linewrap` leaves the terminal's modes alone, so that a killed run has nothing to restore.
  const options = {
    format: '{label} {bar} {percentage}% {left}',
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
  };
  return new SingleBar(options, Presets.shades_classic);
}

let bar: SingleBar | undefined;
let hiders = 0;

/** Takes the bar off the terminal, so that text can be written there. Calling the result lets it return. */
export function hideProgress(): () => void {
  hiders++;
  bar?.stop();
  return () => hiders--;
}

/** A terminal that has hung up takes no more text, and that must not stop finished work from being saved. */
const ignore = (): void => undefined;

/**
 * Runs `task` with a signal that Ctrl-C, SIGTERM and SIGHUP abort and, on a terminal, a progress bar. The signal
 * is heard only while the event loop runs. A second Ctrl-C ends the process outright; the other two often come
 * twice, from a shell or a scheduler and through the process group, so they do not.
 */
export async function withProgress<T>(label: string, task: (work: WorkOptions) => Promise<T>): Promise<T> {
  bar = process.stderr.isTTY ? await createBar() : undefined;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const start = performance.now();
  const onProgress = (fraction: number): void => {
    const elapsed = performance.now() - start;
    if (elapsed < QUIET_MS || hiders > 0) return;
    const payload = { label, left: timeLeft(elapsed, fraction) };
    if (bar?.isActive) bar.update(fraction * STEPS, payload);
    else bar?.start(STEPS, fraction * STEPS, payload);
  };
  process.stderr.on('error', ignore);
  process.once('SIGINT', abort).on('SIGTERM', abort).on('SIGHUP', abort);
  try {
    return await task({ signal: controller.signal, onProgress: bar && onProgress });
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort).off('SIGHUP', abort);
    bar?.stop();
    bar = undefined;
  }
}
