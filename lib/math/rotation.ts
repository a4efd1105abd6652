import type { Vector3 } from './vector';

/** Angles α, β, γ in degrees of the rotation Rz(α) Ry(β) Rz(γ) that turns the particle. */
export type EulerAngles = readonly [alpha: number, beta: number, gamma: number];

/** The laboratory axes seen from the particle. Light travels along z. */
export interface Frame {
  readonly x: Vector3;
  readonly y: Vector3;
  readonly z: Vector3;
}

export const radians = (angle: number): number => (angle * Math.PI) / 180;
export const degrees = (angle: number): number => (angle * 180) / Math.PI;

/** The rows of Rz(α) Ry(β) Rz(γ). */
export function laboratoryFrame(euler: EulerAngles): Frame {
  const [ca, cb, cg] = euler.map((angle) => Math.cos(radians(angle)));
  const [sa, sb, sg] = euler.map((angle) => Math.sin(radians(angle)));
  return {
    x: [ca * cb * cg - sa * sg, -ca * cb * sg - sa * cg, ca * sb],
    y: [sa * cb * cg + ca * sg, -sa * cb * sg + ca * cg, sa * sb],
    z: [-sb * cg, sb * sg, cb],
  };
}
