import { knownOptions, positive } from '../checks';
import { type Drawing, smoothCells, staircase } from '../dda/drawing';
import { TooLargeError } from '../errors';
import { product } from '../geometry/bounds';
import { Grid } from '../geometry/grid';
import { isAnisotropic, materialCounts } from '../geometry/lattice';
import { DEFAULT_RESOLUTION, type Lattice, type Particle, checkParticle } from '../geometry/particle';
import { hasAddon } from '../kernels/addon';
import { viewerScripts } from './viewer-scripts';

/** Options of `viewParticle`. */
export interface ViewOptions {
  /** Cells per equal-volume radius, for a particle that is not yet a lattice. Default 16. */
  readonly resolution?: number;
  /** The equal-volume radius in µm. Default: the particle's own; without one, the scale bar counts cells. */
  readonly radius?: number;
  /** Default: the particle's description. */
  readonly title?: string;
}

/** What a browser can hold. */
const LIMITS = { dipoles: 2e7, cells: 3e8 };
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#56b4e9', '#e69f00', '#009e73', '#cc79a7', '#f0e442', '#0072b2', '#d55e00', '#999999'];
const MOST_IN_LEGEND = 100;

const STYLE = `
body { margin: 0; overflow: hidden; font: 14px/1.5 system-ui, sans-serif; color: #222 }
canvas { display: block; cursor: grab }
aside { position: fixed; top: 0; left: 0; max-width: 16em; max-height: 90vh; overflow: auto; padding: 12px 16px;
  background: #fffd }
h1 { margin: 0; font-size: 16px; overflow-wrap: anywhere }
p { margin: 4px 0 }
label { display: flex; gap: 6px; align-items: center }
i { width: 1em; height: 1em }`;

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Pairs of label and length over the box, x fastest. An anisotropic cell shows the material of its x axis. */
function runLengths(lattice: Lattice): number[] {
  const { count, sites, materials } = lattice;
  const grid = new Grid(lattice.box);
  const stride = isAnisotropic(lattice) ? 3 : 1;
  for (let cell = 0; cell < count; cell++) {
    const i = sites[3 * cell];
    grid.paintRow(sites[3 * cell + 1], sites[3 * cell + 2], i, i, materials[stride * cell] + 1);
  }
  const { labels } = grid;
  const runs: number[] = [];
  for (let start = 0, end = 1; end <= labels.length; end++) {
    if (end < labels.length && labels[end] === labels[start]) continue;
    runs.push(labels[start], end - start);
    start = end;
  }
  return runs;
}

/**
 * A web page on which the particle turns in 3D, coloured by material, with its axes and the beam of orientation
 * 0, 0, 0. A particle with a surface shows every cell that it fills or cuts, as the smooth cells of `dda` do.
 * The page is self-contained and works offline.
 */
export function viewParticle(particle: Particle, options: ViewOptions = {}): string {
  knownOptions('viewParticle', options, ['resolution', 'radius', 'title']);
  checkParticle('particle', particle);
  // Cutting cells takes the kernels, and a shape can be viewed where those were never compiled.
  const outline = hasAddon() ? particle.outline : undefined;
  const asked = options.resolution ?? DEFAULT_RESOLUTION;
  const resolution = outline?.fit(asked) ?? asked;
  const radius = options.radius === undefined ? particle.radius : positive('radius', options.radius);
  const drawing = outline ? smoothCells(outline, resolution) : staircase(particle, resolution);
  return viewDrawing(drawing, String(options.title ?? particle.description), radius);
}

/** The same page for one lattice. */
export function viewDrawing(drawing: Drawing, name: string, radius?: number): string {
  const size = drawing.size();
  if (size.count > LIMITS.dipoles || product(size.box) > LIMITS.cells) {
    throw new TooLargeError(
      `${size.count} dipoles in ${size.box.join(' × ')} cells are too many to view: the limits are 2e7 dipoles ` +
        'and 3e8 cells. Lower the resolution.',
    );
  }
  const lattice = drawing.lattice();
  const { box, count } = lattice;
  const spacing = radius && radius * drawing.side(lattice);
  const counts = materialCounts(lattice);
  const colours = counts.map((_, material) => COLOURS[material % COLOURS.length]);
  const legend = counts
    .slice(0, MOST_IN_LEGEND)
    .map(
      (cells, material) =>
        `<label><input type="checkbox" value="${material + 1}" checked><i style="background: ${colours[material]}"></i>` +
        `material ${material + 1}: ${cells.toLocaleString('en')}</label>`,
    );
  const title = escapeHtml(name);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
${viewerScripts()}
</head>
<body>
<canvas tabindex="0" role="img" aria-label="The particle in 3D"></canvas>
<aside>
<h1>${title}</h1>
<p>${count.toLocaleString('en')} dipoles in ${box.join(' × ')} cells</p>
${drawing.cutsCells ? '<p>Cells that the surface cuts are drawn whole.</p>' : ''}
<form autocomplete="off">
${legend.join('\n')}
<label>Cut along x <input id="cut" type="range" min="0" max="${box[0] - 1}" value="0"></label>
</form>
<button id="save" type="button">Save image</button>
<p id="hint">The picture needs JavaScript and WebGL 2.</p>
</aside>
<script id="particle" type="application/json">${JSON.stringify({ box, colours, spacing, runs: runLengths(lattice) })}</script>
</body>
</html>
`;
}
