import { Command, CommanderError } from 'commander';
import { InputError, WavescatterError } from '../errors';
import { packageVersion } from '../version';
import { EXIT } from './exit';

interface Subcommand {
  register(program: Command): void;
}

// Only the subcommand in use is loaded, which keeps start-up short.
const SUBCOMMANDS: Record<string, () => Promise<Subcommand>> = {
  dda: () => import('./dda/command.js'),
  mie: () => import('./mie.js'),
  mmf: () => import('./mmf.js'),
  coral: () => import('./coral.js'),
  sweep: async () => {
    const parts = [await import('./sweep/command.js'), await import('./populations/integrate.js')];
    return { register: (program) => parts.forEach((part) => part.register(program)) };
  },
  tmatrix: () => import('./tmatrix.js'),
  shape: () => import('./shape.js'),
  index: () => import('./material.js'),
  plot: () => import('./plot.js'),
  doctor: () => import('./doctor.js'),
};

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (!(error instanceof WavescatterError)) {
    console.error(error);
    return EXIT.failed;
  }
  console.error(`error: ${error.message}`);
  return error instanceof InputError ? EXIT.badInput : EXIT.failed;
}

export async function main(words: string[]): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') console.error(`error: cannot write the results: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? process.exitCode : EXIT.failed);
  });
  const program = new Command('wavescatter')
    .description('How particles scatter waves. Lengths are in µm and angles in degrees.')
    .version(packageVersion())
    .exitOverride();
  try {
    const wanted = Object.hasOwn(SUBCOMMANDS, words[0]) ? [words[0]] : Object.keys(SUBCOMMANDS);
    for (const name of wanted) (await SUBCOMMANDS[name]()).register(program);
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error);
  }
}
