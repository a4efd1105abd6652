import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** page/ as it is compiled for the browser. The path holds from lib/ and from dist/. */
const PAGE = join(__dirname, '../../dist/plot/page');

function dataUrl(path: string): string {
  // A module at a data URL has no folder to import from, so its neighbours go by their bare names.
  const source = readFileSync(path, 'utf8').replaceAll(" from './", " from '");
  return `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`;
}

/** The HTML that runs the viewer, with all its modules and three.js inside it. */
export function viewerScripts(): string {
  const three = dirname(dirname(require.resolve('three')));
  const neighbours = [
    join(three, 'build/three.core.js'),
    ...readdirSync(PAGE)
      .filter((name) => name.endsWith('.mjs'))
      .map((name) => join(PAGE, name)),
  ];
  const imports = {
    three: dataUrl(join(three, 'build/three.module.js')),
    'three/addons/controls/OrbitControls.js': dataUrl(join(three, 'examples/jsm/controls/OrbitControls.js')),
    ...Object.fromEntries(neighbours.map((path) => [basename(path), dataUrl(path)])),
  };
  return `<!-- This page embeds three.js.\n${readFileSync(join(three, 'LICENSE'), 'utf8')}-->
<script type="importmap">${JSON.stringify({ imports })}</script>
<script type="module">import 'main.mjs';</script>`;
}
