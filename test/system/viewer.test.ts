import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { box, latticeParticle, writeShape } from '../../lib';
import { launchChromium } from '../../scripts/chromium';
import { scratchFolder } from '../scratch';
import { wavescatter } from '../wavescatter';

const scratch = scratchFolder();
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Opens the page of a shape offline. `faults` collects its errors and its requests for anything outside itself. */
async function view(...shape: string[]): Promise<{ page: Page; faults: string[] }> {
  const file = scratch('view.html');
  expect(wavescatter('shape', ...shape, '--view', file).status).toBe(0);
  const page = await browser.newPage({ viewport: { width: 800, height: 500 }, offline: true });
  const url = pathToFileURL(file).href;
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => request.url() === url || request.url().startsWith('data:') || faults.push(request.url()),
  );
  await page.goto(url);
  await page.waitForSelector('body[data-picture=whole]');
  return { page, faults };
}

/** Does something that must lead to a new picture, and waits for it. */
async function redrawn(page: Page, act: () => Promise<void>): Promise<void> {
  const before = await page.getAttribute('body', 'data-frames');
  await act();
  await page.waitForSelector(`body[data-picture=whole]:not([data-frames="${before}"])`);
}

/** Pixels in the blue of material 1 and the orange of material 2, right of the legend. */
async function coloured(page: Page): Promise<{ blue: number; orange: number }> {
  const picture = await page.screenshot({ clip: { x: 270, y: 0, width: 530, height: 500 } });
  return page.evaluate(`(async () => {
    const image = Object.assign(new Image(), { src: 'data:image/png;base64,${picture.toString('base64')}' });
    await image.decode();
    const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    const counts = { blue: 0, orange: 0 };
    for (let at = 0; at < data.length; at += 4) {
      const [red, green, blue] = data.subarray(at, at + 3);
      if (blue > 2 * red && green > 0.7 * blue) counts.blue++;
      if (red > 4 * blue && green > 0.6 * red) counts.orange++;
    }
    return counts;
  })()`);
}

test('a rod turns when dragged, and a file name stays text', async () => {
  const name = `<img src=x onerror=alert(1)> & "rod".geom`;
  writeShape(scratch(name), box({ sides: [1, 1, 6] }), { resolution: 8 });
  const { page, faults } = await view(scratch(name));
  expect([await page.title(), await page.textContent('h1'), await page.locator('img').count()]).toEqual([
    name,
    name,
    0,
  ]);
  const side = await coloured(page);
  // A drag of the window's height is a full turn, so this one looks nearly along the rod.
  await redrawn(page, async () => {
    await page.mouse.move(500, 250);
    await page.mouse.down();
    await page.mouse.move(422, 216);
    await page.mouse.up();
  });
  const end = await coloured(page);
  expect(end.blue).toBeGreaterThan(1000);
  expect(end.blue).toBeLessThan(side.blue / 2);
  expect(faults).toEqual([]);
});

test('of 250,000 dipoles only the surface is drawn, and cutting or hiding shows the core', async () => {
  const { page, faults } = await view('coated:0.6', '--resolution', '39.1');
  const faces = async (): Promise<number> => Number(await page.getAttribute('body', 'data-faces'));
  // A ball of cells shows πr² faces in each of six directions.
  expect((await faces()) / (6 * Math.PI * 39.1 ** 2)).toBeCloseTo(1, 1);
  // The z axis is blue too.
  expect((await coloured(page)).blue).toBeLessThan(500);
  await redrawn(page, () => page.fill('#cut', '39'));
  const cut = await coloured(page);
  expect(Math.min(cut.blue, cut.orange)).toBeGreaterThan(5000);
  await redrawn(page, () => page.fill('#cut', '0'));
  await redrawn(page, () => page.getByLabel('material 2').uncheck());
  expect((await faces()) / (6 * Math.PI * (0.6 * 39.1) ** 2)).toBeCloseTo(1, 1);
  expect(faults).toEqual([]);
});

test('a surface too rich for the machine is drawn as a draft while it turns, and whole at rest', async () => {
  const cells = Array.from({ length: 50 ** 3 }, (_, at) => [
    at % 50,
    Math.floor(at / 50) % 50,
    Math.floor(at / 2500),
  ]);
  const sites = cells.filter(([i, j, k]) => (i + j + k) % 2 === 0);
  writeShape(scratch('chequered.geom'), latticeParticle({ sites }));
  const { page, faults } = await view(scratch('chequered.geom'));
  expect(Number(await page.getAttribute('body', 'data-faces'))).toBe(6 * sites.length);
  const whole = await coloured(page);
  await page.mouse.move(500, 250);
  await page.mouse.down();
  await page.mouse.move(502, 250);
  await page.waitForSelector('body[data-picture=moving]');
  // The draft has the size of the particle.
  expect((await coloured(page)).blue / whole.blue).toBeCloseTo(1, 0);
  await redrawn(page, () => page.mouse.up());
  expect(faults).toEqual([]);
});

test('the saved image has a scale bar, which measures the particle', async () => {
  const { page } = await view('sphere:0.5');
  const download = page.waitForEvent('download');
  await page.click('#save');
  const { width, height, data } = PNG.sync.read(readFileSync(await (await download).path()));
  const widest = (isWanted: (pixel: Buffer) => boolean): number => {
    const row = (y: number) => Array.from({ length: width }, (_, x) => data.subarray(4 * (y * width + x)));
    return Math.max(...Array.from({ length: height }, (_, y) => row(y).filter(isWanted).length));
  };
  const bar = widest(([red, green, blue]) => red + green + blue === 0);
  const diameter = widest(([red, green, blue]) => blue > 2 * red && green > 0.7 * blue);
  // The bar is 0.2 or 0.5 µm long. Cut cells and the perspective widen the sphere of 1 µm a little.
  const length = bar / diameter > 0.3 ? 0.5 : 0.2;
  expect((length * diameter) / bar).toBeGreaterThan(0.95);
  expect((length * diameter) / bar).toBeLessThan(1.15);
});
