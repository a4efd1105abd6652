// The 3D viewer in headless Chromium. It renders in software, so a graphics card is far quicker than this.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findChromium, launchChromium } from '../../scripts/chromium.js';
import { grainFile } from '../support/grain.mjs';
import { newFolder } from '../support/process.mjs';

export const name = 'viewer';

const require = createRequire(import.meta.url);
const { fractalAggregate, latticeParticle, readShape } = require('../../dist/index.js');
const { seededRandom } = require('../../dist/math/random.js');
const { viewParticle } = require('../../dist/plot/index.js');

const DIPOLES = 250_000;
const FRAMES = 40;

/** A cube with half of its cells filled at random, so that nearly all of them have a face in the open. */
function sponge() {
  const [random, side, sites] = [seededRandom(1), Math.round(Math.cbrt(2 * DIPOLES)), []];
  for (let cell = 0; cell < side ** 3; cell++) {
    if (random() < 0.5) sites.push(cell % side, Math.floor(cell / side) % side, Math.floor(cell / side ** 2));
  }
  return latticeParticle({ sites: Int32Array.from(sites) });
}

function openFaces({ count, sites, box }) {
  const strides = [1, box[0] + 1, (box[0] + 1) * (box[1] + 1)];
  const placeOf = (cell) => strides.reduce((sum, stride, axis) => sum + stride * sites[3 * cell + axis], 0);
  const places = new Set(Array.from({ length: count }, (_, cell) => placeOf(cell)));
  let faces = 0;
  for (const place of places) faces += 2 * strides.filter((stride) => !places.has(place + stride)).length;
  return faces;
}

/** Runs in the page before its own script: counts the triangles of each picture, and times the first whole one. */
function instrument() {
  const { prototype } = WebGL2RenderingContext;
  const { clear, drawElements } = prototype;
  prototype.clear = function (mask) {
    window.triangles = 0;
    clear.call(this, mask);
  };
  prototype.drawElements = function (mode, count, ...rest) {
    window.triangles += count / 3;
    drawElements.call(this, mode, count, ...rest);
  };
  new MutationObserver(() => {
    if (document.body.dataset.picture === 'whole')
      window.wholePicture ??= { ms: performance.now(), triangles };
  }).observe(document, { subtree: true, attributeFilter: ['data-picture'] });
  // Reading a pixel waits until all that was asked for has been drawn.
  window.finishFrame = () => {
    const gl = document.querySelector('canvas').getContext('webgl2');
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  };
}

/** Runs in the page: a step of the gesture in every frame, each timed from the input to the finished picture. */
async function gesture({ kind, frames }) {
  const [canvas, cut] = ['canvas', '#cut'].map((selector) => document.querySelector(selector));
  const steps = [];
  for (let step = 1; step <= frames; step++) {
    const [start, before] = [performance.now(), document.body.dataset.frames];
    if (kind === 'dragging') {
      const place = { clientX: 800 + 8 * step, clientY: 400 + step };
      canvas.dispatchEvent(new PointerEvent('pointermove', { pointerId: 1, bubbles: true, ...place }));
    } else {
      cut.value = Math.round((0.5 * cut.max * step) / frames);
      cut.dispatchEvent(new Event('input', { bubbles: true }));
    }
    while (document.body.dataset.frames === before) await new Promise(requestAnimationFrame);
    window.finishFrame();
    steps.push({ ms: performance.now() - start, triangles });
  }
  return steps;
}

const count = (value) => Math.round(value).toLocaleString('en');

function gestureRow(what, steps) {
  const sorted = steps.toSorted((a, b) => a.ms - b.ms);
  const [median, slow] = [0.5, 0.9].map((share) => sorted[Math.floor(share * sorted.length)]);
  assert.ok(median.triangles > 0, 'the gesture draws something');
  const measured = `${count(median.ms)} ms (9 in 10 within ${count(slow.ms)}), ${count(median.triangles)} triangles`;
  return { name: what, measured };
}

async function measure(browser, label, particle) {
  const resolution = Math.cbrt((3 * DIPOLES) / (4 * Math.PI));
  const file = join(newFolder(), 'view.html');
  writeFileSync(file, viewParticle(particle, { resolution }));
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true });
  await page.addInitScript(instrument);
  await page.goto(pathToFileURL(file).href);
  await page.waitForFunction(() => document.body.dataset.picture === 'whole');
  const { ms, triangles } = await page.evaluate(() => window.wholePicture);
  const rows = [
    {
      name: `${label} of ${count(particle.lattice(resolution).count)} dipoles: load, to the whole picture`,
      measured: `${(ms / 1000).toFixed(2)} s, ${count(triangles)} triangles`,
    },
  ];
  await page.mouse.move(800, 400);
  await page.mouse.down();
  for (const kind of ['dragging', 'cutting']) {
    rows.push(
      gestureRow(`${label}: a frame of ${kind}`, await page.evaluate(gesture, { kind, frames: FRAMES })),
    );
  }
  await page.mouse.up();
  await page.waitForFunction(() => document.body.dataset.picture === 'whole');
  const faces = Number(await page.getAttribute('body', 'data-faces'));
  assert.equal(faces, openFaces(particle.lattice(resolution)), 'the page has every face in the open');
  await page.close();
  return rows;
}

export async function run() {
  if (!findChromium()) return [{ name: 'in Chromium', measured: 'Chromium is absent' }];
  const browser = await launchChromium();
  try {
    return [
      // What the browser itself costs.
      ...(await measure(browser, 'pair', latticeParticle({ sites: [0, 0, 0, 1, 0, 0] }))),
      ...(await measure(browser, 'grain', readShape(grainFile(96)))),
      ...(await measure(browser, 'aggregate', fractalAggregate({ monomers: 1000 }))),
      ...(await measure(browser, 'sponge', sponge())),
    ];
  } finally {
    await browser.close();
  }
}
