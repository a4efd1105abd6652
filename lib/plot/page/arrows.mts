import * as THREE from 'three';
import type { Triple } from './cells.mjs';
import { texture } from './texture.mjs';

const AXIS_COLOURS = ['#b2182b', '#1b7837', '#2166ac'];
const BEAM_COLOUR = '#b35806';

function arrow(colour: string, direction: THREE.Vector3, length: number, width: number): THREE.Group {
  const paint = new THREE.MeshBasicMaterial({ color: colour });
  const shaft = new THREE.CylinderGeometry(width, width, length).translate(0, length / 2, 0);
  const head = new THREE.ConeGeometry(3.5 * width, 10 * width).translate(0, length + 5 * width, 0);
  const group = new THREE.Group().add(new THREE.Mesh(shaft, paint), new THREE.Mesh(head, paint));
  group.quaternion.setFromUnitVectors(new THREE.Vector3(0, 1, 0), direction);
  return group;
}

function label(name: string, colour: string, size: number): THREE.Sprite {
  const map = texture(256, 96, (pen) => {
    Object.assign(pen, { font: '72px sans-serif', textAlign: 'center', fillStyle: colour });
    pen.fillText(name, 128, 68);
  });
  const sprite = new THREE.Sprite(new THREE.SpriteMaterial({ map }));
  sprite.scale.set(0.32 * size, 0.12 * size, 1);
  return sprite;
}

/** The labelled axes and the beam, around a box whose half diagonal is `size`. */
export function axesAndBeam(box: Triple, size: number): THREE.Object3D[] {
  const axes = AXIS_COLOURS.flatMap((colour, axis) => {
    const direction = new THREE.Vector3().setComponent(axis, 1);
    const length = box[axis] / 2 + 0.35 * size;
    const name = label('xyz'[axis], colour, size);
    name.position.addScaledVector(direction, length + 0.13 * size);
    return [arrow(colour, direction, length, 0.005 * size), name];
  });
  const beam = arrow(BEAM_COLOUR, new THREE.Vector3(0, 0, 1), 0.35 * size, 0.014 * size);
  const name = label('beam', BEAM_COLOUR, size);
  beam.position.z = -box[2] / 2 - 0.6 * size;
  name.position.set(0, -0.12 * size, beam.position.z);
  return [...axes, beam, name];
}
