// The browser in which the viewer is tested and measured.
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

/** CHROMIUM, or else the one on the path. */
function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser'];
  return (
    process.env.CHROMIUM || names.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync)
  );
}

/** Headless, with WebGL rendered in software. */
function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('There is no Chromium on the path. Install it, or set CHROMIUM.');
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic'];
  return require('playwright-core').chromium.launch({ executablePath, args });
}

module.exports = { findChromium, launchChromium };
