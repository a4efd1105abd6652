export type { Complex, ComplexInput } from '../complex';
export { besselJ, hankelH1, sphericalBesselJ, sphericalHankelH1 } from './bessel';
export { gaunt } from './gaunt';
export {
  harmonicAt,
  harmonicIndex,
  legendre,
  sphericalHarmonics,
  sphericalHarmonicsDTheta,
} from './harmonics';
