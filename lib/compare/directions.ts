import { integer } from '../checks';
import { FINEST_LEVEL } from '../formats/coral-parameters';
import { degrees, type EulerAngles } from '../math/rotation';
import { combine, dot, type Vector3 } from '../math/vector';

function direction(latitude: number, longitude: number): Vector3 {
  const across = Math.cos(latitude);
  return [Math.cos(longitude) * across, -Math.sin(longitude) * across, -Math.sin(latitude)];
}

/** The vertices of an icosahedron with `level` extra points on each edge, as unit vectors in CORAL's order. */
export function geodesicDirections(level: number): Vector3[] {
  const parts = integer('level', level, 0, FINEST_LEVEL) + 1;
  const [top, bottom] = [direction(Math.PI / 2, 0), direction(-Math.PI / 2, 0)];
  const upper = (j: number): Vector3 => direction(Math.atan(0.5), ((j % 5) * 2 * Math.PI) / 5);
  const lower = (j: number): Vector3 => direction(-Math.atan(0.5), (((j % 5) * 2 + 1) * Math.PI) / 5);
  const around = (make: (j: number) => Vector3[]): Vector3[] => [0, 1, 2, 3, 4].flatMap(make);
  const inner = (count: number): number[] => Array.from({ length: Math.max(0, count - 1) }, (_, i) => i + 1);
  const edge = (a: Vector3, b: Vector3): Vector3[] => inner(parts).map((i) => combine(parts - i, a, i, b));
  const face = (a: Vector3, b: Vector3, c: Vector3): Vector3[] =>
    inner(parts).flatMap((l) =>
      inner(parts - l).map((i) => combine(1, combine(parts - i - l, a, i, b), l, c)),
    );
  const points = [
    top,
    ...around((j) => [upper(j)]),
    ...around((j) => [lower(j)]),
    bottom,
    ...around((j) => edge(top, upper(j))),
    ...around((j) => edge(upper(j), upper(j + 1))),
    ...around((j) => [...edge(upper(j), lower(j)), ...edge(lower(j), upper(j + 1))]),
    ...around((j) => edge(lower(j), lower(j + 1))),
    ...around((j) => edge(bottom, lower(j))),
    ...around((j) => face(top, upper(j), upper(j + 1))),
    ...around((j) => face(upper(j), upper(j + 1), lower(j))),
    ...around((j) => face(lower(j), lower(j + 1), upper(j + 1))),
    ...around((j) => face(lower(j), lower(j + 1), bottom)),
  ];
  return points.map((point) => combine(1 / Math.sqrt(dot(point, point)), point, 0, point));
}

/** CORAL's θ and φ of a direction of travel, in degrees. φ is 0 at the poles and +180 on the seam. */
export function latitudeLongitude([x, y, z]: Vector3): [number, number] {
  const tidy = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);
  return [degrees(Math.atan2(tidy(-z), Math.hypot(x, y))), degrees(Math.atan2(tidy(-y), tidy(x)))];
}

/**
 * Orientations that light a particle from the 10·(level + 1)² + 2 vertices of a subdivided icosahedron, in
 * CORAL's order. Their x and y polarisations are CORAL's y and z.
 */
export function geodesicOrientations(level: number): EulerAngles[] {
  return geodesicDirections(level).map((travel) => {
    const [latitude, longitude] = latitudeLongitude(travel);
    return [90, 90 + latitude, 180 + longitude];
  });
}
