import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** page/ as it is bundled for the browser. The path holds from lib/ and from dist/. */
const PAGE = join(__dirname, '../../dist/plot/viewer-page.js');

/** The HTML that runs the viewer, with three.js and its licence inside it. */
export function viewerScripts(): string {
  return `<script type="module">${readFileSync(PAGE, 'utf8')}</script>`;
}
