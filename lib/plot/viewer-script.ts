import { SURFACE_SCRIPT } from './viewer-surface';

/** The module that runs in the viewer's page. */
export const VIEWER_SCRIPT = `
import * as THREE from 'three';
import { OrbitControls } from 'three/controls';

function texture(width, height, draw) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  draw(canvas.getContext('2d'));
  return Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace });
}

${SURFACE_SCRIPT}
const size = Math.hypot(...box) / 2;
const scene = new THREE.Scene();
scene.background = new THREE.Color('#ffffff');

function arrow(name, colour, start, direction, length, width) {
  const paint = new THREE.MeshBasicMaterial({ color: colour });
  const shaft = new THREE.CylinderGeometry(width, width, length).translate(0, length / 2, 0);
  const head = new THREE.ConeGeometry(3.5 * width, 10 * width).translate(0, length + 5 * width, 0);
  const group = new THREE.Group().add(new THREE.Mesh(shaft, paint), new THREE.Mesh(head, paint));
  group.position.copy(start);
  group.quaternion.setFromUnitVectors(new THREE.Vector3(0, 1, 0), direction);
  const map = texture(256, 96, (pen) => {
    Object.assign(pen, { font: '72px sans-serif', textAlign: 'center', fillStyle: colour });
    pen.fillText(name, 128, 68);
  });
  const label = new THREE.Sprite(new THREE.SpriteMaterial({ map }));
  label.scale.set(0.32 * size, 0.12 * size, 1);
  scene.add(group, label);
  return label.position.copy(start);
}

const origin = new THREE.Vector3();
['#b2182b', '#1b7837', '#2166ac'].forEach((colour, axis) => {
  const direction = new THREE.Vector3().setComponent(axis, 1);
  const length = box[axis] / 2 + 0.35 * size;
  arrow('xyz'[axis], colour, origin, direction, length, 0.005 * size).addScaledVector(direction, length + 0.13 * size);
});
const source = new THREE.Vector3(0, 0, -box[2] / 2 - 0.6 * size);
arrow('beam', '#b35806', source, new THREE.Vector3(0, 0, 1), 0.35 * size, 0.014 * size).y -= 0.12 * size;

const camera = new THREE.PerspectiveCamera(30, 1, size / 10, size * 100);
camera.position.set(-0.75, 0.42, 0.5).setLength(4.9 * size);
const LAMP = new THREE.Vector3(3, 6, 4.4).normalize();
const renderer = new THREE.WebGLRenderer({ canvas: document.querySelector('canvas'), antialias: true });
const controls = new OrbitControls(camera, renderer.domElement);
Object.assign(controls, { minDistance: size / 2, maxDistance: 50 * size });
controls.listenToKeyEvents(renderer.domElement);

/** Where the whole picture takes longer than a frame, a draft stands in for it until the view has come to rest. */
const FRAME_MS = 30, REST_MS = 300, FEWEST_RECTANGLES = 6000;
const cut = document.getElementById('cut');
let slowness = Infinity, isQueued = false, isHeld = false, restTimer;

function draw(surface, pixelRatio) {
  if (renderer.getPixelRatio() !== pixelRatio) renderer.setPixelRatio(pixelRatio);
  const light = LAMP.clone().applyQuaternion(camera.quaternion);
  for (const { normal, paint } of DIRECTIONS) paint.color.setScalar(0.32 + 0.83 * Math.max(0, normal.dot(light)));
  surface.arrange(Number(cut.value), camera.position);
  renderer.render(scene.add(surface), camera);
  scene.remove(surface);
  document.body.dataset.frames = Number(document.body.dataset.frames ?? 0) + 1;
}

const sharpest = () => Math.min(devicePixelRatio, 2);

function drawWhole() {
  const surface = surfaceWithin(Infinity);
  renderer.setPixelRatio(sharpest());
  const start = performance.now();
  draw(surface, sharpest());
  // Reading a pixel waits until the picture is finished.
  const gl = renderer.getContext();
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  slowness = (performance.now() - start) / FRAME_MS;
  Object.assign(document.body.dataset, { picture: 'whole', faces: surface.faces });
}

function drawMoving() {
  const whole = surfaceWithin(Infinity);
  if (slowness <= 1) return draw(whole, sharpest());
  const affordable = whole.rectangles / slowness;
  // A machine that is slow even with few faces is slowed by the pixels.
  draw(surfaceWithin(Math.max(affordable, FEWEST_RECTANGLES)), sharpest() / (affordable < FEWEST_RECTANGLES ? 2 : 1));
}

function awaitRest() {
  clearTimeout(restTimer);
  if (isHeld || isQueued || document.body.dataset.picture === 'whole') return;
  restTimer = setTimeout(drawWhole, slowness === Infinity ? 0 : REST_MS);
}

// At most one picture a frame, and none while nothing changes.
function redraw() {
  document.body.dataset.picture = 'moving';
  clearTimeout(restTimer);
  if (isQueued) return;
  isQueued = true;
  requestAnimationFrame(() => {
    isQueued = false;
    drawMoving();
    awaitRest();
  });
}

function resize() {
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(1, camera.aspect / 1.2);
  // In a wide window the particle moves clear of the legend.
  camera.setViewOffset(innerWidth, innerHeight, camera.aspect > 1.3 ? -80 : 0, 0, innerWidth, innerHeight);
  redraw();
}

document.querySelector('aside').addEventListener('input', ({ target }) => {
  if (target.type === 'checkbox') showMaterial(target.value, target.checked);
  redraw();
});
controls.addEventListener('change', redraw);
for (const type of ['start', 'end']) {
  controls.addEventListener(type, () => {
    isHeld = type === 'start';
    awaitRest();
  });
}
addEventListener('resize', resize);
resize();
document.getElementById('hint').textContent = 'Drag to turn, scroll to zoom.';
`;
