import type { Particle } from './particle';

/**
 * A newly made particle, with doubts about the file that it or its parts came from. They are passed on with every
 * result.
 */
export function withDoubts<Shape extends Particle>(shape: Shape, added: readonly string[] = []): Shape {
  if (added.length === 0) return shape;
  const doubts = [...new Set([...added, ...(shape.doubts ?? [])])];
  const warned =
    (sizeAt: Particle['size']): Particle['size'] =>
    (...request) => {
      const size = sizeAt(...request);
      return { ...size, warnings: [...new Set([...doubts, ...(size.warnings ?? [])])] };
    };
  // Smooth cells are sized by the outline, which is not yet shared.
  const { outline } = shape;
  if (outline) outline.size = warned(outline.size.bind(outline));
  return { ...shape, doubts, size: warned(shape.size.bind(shape)) };
}
