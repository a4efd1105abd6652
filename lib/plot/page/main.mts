// Runs in the viewer's page. Where the whole picture takes longer than a frame, a draft stands in for it until the
// view has come to rest.

import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { axesAndBeam } from './arrows.mjs';
import type { ParticleData } from './cells.mjs';
import { ScaleBar } from './scale.mjs';
import { lightFrom, type Surface, Surfaces } from './surface.mjs';

const FRAME_MS = 30;
const REST_MS = 300;
const FEWEST_RECTANGLES = 6000;
const LAMP = new THREE.Vector3(3, 6, 4.4).normalize();

const element = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;

const particle = JSON.parse(element('#particle').textContent) as ParticleData;
const cut = element('#cut') as HTMLInputElement;
/** Tells tests what has been drawn. */
const state = document.body.dataset;

const size = Math.hypot(...particle.box) / 2;
const surfaces = new Surfaces(particle);
const scene = new THREE.Scene().add(...axesAndBeam(particle.box, size));
scene.background = new THREE.Color('#ffffff');

const camera = new THREE.PerspectiveCamera(30, 1, size / 10, size * 100);
camera.position.set(-0.75, 0.42, 0.5).setLength(4.9 * size);
const renderer = new THREE.WebGLRenderer({ canvas: element('canvas') as HTMLCanvasElement, antialias: true });
const controls = new OrbitControls(camera, renderer.domElement);
Object.assign(controls, { minDistance: size / 2, maxDistance: 50 * size });
controls.listenToKeyEvents(renderer.domElement);
const scaleBar = new ScaleBar(particle.spacing);

/** The time of the whole picture, in frames. */
let slowness = Infinity;
let isQueued = false;
let isHeld = false;
let restTimer: number | undefined;

const sharpest = (): number => Math.min(devicePixelRatio, 2);

function draw(surface: Surface, pixelRatio: number): void {
  if (renderer.getPixelRatio() !== pixelRatio) renderer.setPixelRatio(pixelRatio);
  lightFrom(LAMP.clone().applyQuaternion(camera.quaternion));
  surface.arrange(Number(cut.value), camera.position);
  renderer.render(scene.add(surface.group), camera);
  scene.remove(surface.group);
  const halfAngle = THREE.MathUtils.degToRad(camera.getEffectiveFOV() / 2);
  scaleBar.update((2 * Math.tan(halfAngle) * controls.getDistance()) / innerHeight);
  state.frames = String(Number(state.frames ?? 0) + 1);
}

function drawWhole(): void {
  const surface = surfaces.within(Infinity);
  renderer.setPixelRatio(sharpest());
  const start = performance.now();
  draw(surface, sharpest());
  // Reading a pixel waits until the picture is finished.
  const gl = renderer.getContext();
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  slowness = (performance.now() - start) / FRAME_MS;
  Object.assign(state, { picture: 'whole', faces: surface.faces });
}

function drawMoving(): void {
  const whole = surfaces.within(Infinity);
  if (slowness <= 1) return draw(whole, sharpest());
  const affordable = whole.rectangles / slowness;
  // A machine that is slow even with few faces is slowed by the pixels.
  const coarsening = affordable < FEWEST_RECTANGLES ? 2 : 1;
  draw(surfaces.within(Math.max(affordable, FEWEST_RECTANGLES)), sharpest() / coarsening);
}

function awaitRest(): void {
  clearTimeout(restTimer);
  if (isHeld || isQueued || state.picture === 'whole') return;
  restTimer = setTimeout(drawWhole, slowness === Infinity ? 0 : REST_MS);
}

/** At most one picture a frame, and none while nothing changes. */
function redraw(): void {
  state.picture = 'moving';
  clearTimeout(restTimer);
  if (isQueued) return;
  isQueued = true;
  requestAnimationFrame(() => {
    isQueued = false;
    drawMoving();
    awaitRest();
  });
}

function resize(): void {
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(1, camera.aspect / 1.2);
  // In a wide window the particle moves clear of the legend.
  camera.setViewOffset(innerWidth, innerHeight, camera.aspect > 1.3 ? -80 : 0, 0, innerWidth, innerHeight);
  redraw();
}

element('aside').addEventListener('input', (event) => {
  const { type, value, checked } = event.target as HTMLInputElement;
  if (type === 'checkbox') surfaces.show(Number(value), checked);
  redraw();
});
element('#save').addEventListener('click', () => {
  drawWhole();
  scaleBar.saveWith(renderer.domElement);
});
controls.addEventListener('change', redraw);
for (const type of ['start', 'end'] as const) {
  controls.addEventListener(type, () => {
    isHeld = type === 'start';
    awaitRest();
  });
}
addEventListener('resize', resize);
resize();
element('#hint').textContent = 'Drag to turn, scroll to zoom.';
