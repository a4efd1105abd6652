/**
 * The module that runs in the viewer's page. It reads the lattice from the element #particle, as runs of
 * (label, length) over the box with x fastest, and draws only the faces that can be seen.
 */
export const VIEWER_SCRIPT = `
import * as THREE from 'three';
import { OrbitControls } from 'three/controls';

const { box, runs, colours } = JSON.parse(document.getElementById('particle').textContent);
const strides = [1, box[0], box[0] * box[1]];
const labels = new Uint16Array(strides[2] * box[2]);
for (let run = 0, at = 0; run < runs.length; run += 2) labels.fill(runs[run], at, (at += runs[run + 1]));
const shown = new Uint8Array(colours.length + 1).fill(1, 1);
const tints = colours.map((colour) => new THREE.Color(colour));
const cut = document.getElementById('cut');

function visibleFaces() {
  const from = [Number(cut.value), 0, 0];
  const faces = [];
  for (let k = 0, at = 0; k < box[2]; k++) {
    for (let j = 0; j < box[1]; j++) {
      for (let i = 0; i < box[0]; i++, at++) {
        if (!shown[labels[at]] || i < from[0]) continue;
        for (let axis = 0; axis < 3; axis++) {
          const place = axis === 0 ? i : axis === 1 ? j : k;
          if (place === from[axis] || !shown[labels[at - strides[axis]]]) faces.push(at, axis, 0);
          if (place === box[axis] - 1 || !shown[labels[at + strides[axis]]]) faces.push(at, axis, 1);
        }
      }
    }
  }
  return faces;
}

function surface() {
  const faces = visibleFaces();
  const count = faces.length / 3;
  const [position, normal, color] = [0, 1, 2].map(() => new Float32Array(12 * count));
  const uv = new Float32Array(8 * count);
  const index = new Uint32Array(6 * count);
  const windings = [[0, 2, 1, 1, 2, 3], [0, 1, 2, 1, 3, 2]];
  for (let face = 0; face < count; face++) {
    const at = faces[3 * face], axis = faces[3 * face + 1], side = faces[3 * face + 2];
    for (let corner = 0; corner < 4; corner++) {
      const vertex = 4 * face + corner, u = corner & 1, v = corner >> 1;
      for (let n = 0; n < 3; n++) {
        const step = n === axis ? side : n === (axis + 1) % 3 ? u : v;
        position[3 * vertex + n] = (Math.floor(at / strides[n]) % box[n]) + step - box[n] / 2;
      }
      normal[3 * vertex + axis] = 2 * side - 1;
      tints[labels[at] - 1].toArray(color, 3 * vertex);
      uv[2 * vertex] = u;
      uv[2 * vertex + 1] = v;
    }
    for (let n = 0; n < 6; n++) index[6 * face + n] = 4 * face + windings[side][n];
  }
  const geometry = new THREE.BufferGeometry().setIndex(new THREE.BufferAttribute(index, 1));
  for (const [name, values] of Object.entries({ position, normal, color, uv })) {
    geometry.setAttribute(name, new THREE.BufferAttribute(values, values === uv ? 2 : 3));
  }
  document.body.dataset.faces = count;
  return geometry;
}

function texture(width, height, draw) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  draw(canvas.getContext('2d'));
  return Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace });
}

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

const cell = texture(32, 32, (pen) => {
  pen.fillStyle = '#d4d4d4';
  pen.fillRect(0, 0, 32, 32);
  pen.fillStyle = '#ffffff';
  pen.fillRect(2, 2, 28, 28);
});
const particle = new THREE.Mesh(surface(), new THREE.MeshLambertMaterial({ vertexColors: true, map: cell }));
const camera = new THREE.PerspectiveCamera(30, 1, size / 10, size * 100);
camera.position.set(-0.75, 0.42, 0.5).setLength(4.9 * size);
const lamp = new THREE.DirectionalLight('#ffffff', 2.6);
lamp.position.set(3 * size, 6 * size, -0.5 * size);
scene.add(particle, camera.add(lamp), new THREE.AmbientLight('#ffffff', 1));

const renderer = new THREE.WebGLRenderer({ canvas: document.querySelector('canvas'), antialias: true });
const controls = new OrbitControls(camera, renderer.domElement);
Object.assign(controls, { minDistance: size / 2, maxDistance: 50 * size });
controls.listenToKeyEvents(renderer.domElement);

// At most one picture a frame, and none while nothing changes.
let isStale = false, isQueued = false;
function redraw() {
  if (isQueued) return;
  isQueued = true;
  requestAnimationFrame(() => {
    isQueued = false;
    if (isStale) {
      particle.geometry.dispose();
      particle.geometry = surface();
    }
    isStale = false;
    renderer.render(scene, camera);
    document.body.dataset.frames = Number(document.body.dataset.frames ?? 0) + 1;
  });
}

function resize() {
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(1, camera.aspect / 1.2);
  // In a wide window the particle moves clear of the legend.
  camera.setViewOffset(innerWidth, innerHeight, camera.aspect > 1.3 ? -80 : 0, 0, innerWidth, innerHeight);
  redraw();
}

document.querySelector('aside').addEventListener('input', ({ target }) => {
  if (target.type === 'checkbox') shown[target.value] = target.checked;
  isStale = true;
  redraw();
});
controls.addEventListener('change', redraw);
addEventListener('resize', resize);
resize();
document.getElementById('hint').textContent = 'Drag to turn, scroll to zoom.';
`;
