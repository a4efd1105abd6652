import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A folder that lasts as long as the test file. The function gives a path in it, and writes `content` there. */
export function scratchFolder(): (name?: string, content?: string | Uint8Array) => string {
  const folder = mkdtempSync(join(tmpdir(), 'wavescatter-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name = '', content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
