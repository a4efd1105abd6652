// Published forms of the index against the vacuum wavelength in µm.
import { type Complex, add, complex, conj, div, polar, scale, sqrt } from '../math/complex';
import { dispersionFormula } from './formulas';

export type Model = (wavelength: number) => Complex;

/** A photon's energy in eV, and a wave's frequency in GHz, times the wavelength in µm. */
export const [EV_MICRONS, GHZ_MICRONS] = [1.239841984, 299792.458];
export const KELVIN = 273.15;

const sum = (constant: number, terms: Complex[]): Complex => terms.reduce(add, complex(constant));
const polynomial = (coefficients: number[], x: number): number =>
  coefficients.reduceRight((value, coefficient) => value * x + coefficient, 0);

/** strength/(resonance² − ω² − iωΓ); without a resonance, Drude's term. */
const oscillator = (ω: number, strength: number, damping: number, resonance = 0): Complex =>
  div(complex(strength), complex(resonance ** 2 - ω ** 2, -ω * damping));

/** A formula of refractiveindex.info, which has no absorption. */
export function transparent(number: number, coefficients: number[]): Model {
  const n = dispersionFormula(number, coefficients);
  return (wavelength) => complex(n?.(wavelength) ?? NaN);
}

/** Rows of f, Γ and the resonance, with the plasma energy, in eV. */
export const lorentzDrude =
  (plasma: number, rows: number[][]): Model =>
  (wavelength) => {
    const terms = rows.map(([f, Γ, ω0]) => oscillator(EV_MICRONS / wavelength, f * plasma ** 2, Γ, ω0));
    return sqrt(sum(1, terms));
  };

/** Drude's term and rows of A, φ, Ω and Γ for critical points, with frequencies in 10¹⁵ rad/s. */
export const criticalPoints =
  (background: number, plasma: number, damping: number, rows: number[][]): Model =>
  (wavelength) => {
    const ω = (2e-6 * Math.PI * GHZ_MICRONS) / wavelength;
    const terms = rows.flatMap(([A, φ, Ω, Γ]) => [
      div(polar(A * Ω, φ), complex(Ω - ω, -Γ)),
      div(polar(A * Ω, -φ), complex(Ω + ω, Γ)),
    ]);
    return sqrt(sum(background, [oscillator(ω, plasma ** 2, damping), ...terms]));
  };

/** ε = 1 − Σ c/(iω + a) + c̄/(iω + ā), with rows of the parts of a and of c, in eV. */
export const poleResidue =
  (rows: number[][]): Model =>
  (wavelength) => {
    const term = (a: Complex, c: Complex): Complex =>
      div(scale(c, -1), add(a, complex(0, EV_MICRONS / wavelength)));
    const terms = rows.flatMap(([aRe, aIm, cRe, cIm]) => {
      const [a, c] = [complex(aRe, aIm), complex(cRe, cIm)];
      return [term(a, c), term(conj(a), conj(c))];
    });
    return sqrt(sum(1, terms));
  };

export const flameSoot: Model = (wavelength) =>
  complex(
    polynomial([1.811, 0.1263, 0.027, 0.0417], Math.log(wavelength)),
    polynomial([0.5821, 0.1213, 0.2309, -0.01], Math.log(wavelength)),
  );

/** The IAPWS formula, at the density in g/cm³ that Kell's equation gives for one atmosphere. */
export function visibleWater(celsius: number): Model {
  const kell = [999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9, -280.54253e-12];
  const density = polynomial(kell, celsius) / (1000 + 16.87985 * celsius);
  const heat = 1 + celsius / KELVIN;
  return (wavelength) => {
    const square = (wavelength / 0.589) ** 2;
    const refraction =
      density *
      (polynomial([0.244257733, 9.74634476e-3, -1.66626219e-2], density) +
        heat * (2.68678472e-4 * square - 3.73234996e-3) +
        1.5892057e-3 / square +
        2.45934259e-3 / (square - 0.229202 ** 2) +
        0.90070492 / (square - 5.432937 ** 2));
    return complex(Math.sqrt((1 + 2 * refraction) / (1 - refraction)));
  };
}

/** Rows of a step in the permittivity and its relaxation frequency in GHz. */
const debye =
  (still: number, rows: number[][]): Model =>
  (wavelength) => {
    const terms = rows.map(([step, frequency]) =>
      add(complex(-step), div(complex(step), complex(1, -GHZ_MICRONS / wavelength / frequency))),
    );
    return sqrt(sum(still, terms));
  };

export function microwaveWater(celsius: number): Model {
  const θ = 1 - 300 / (celsius + KELVIN);
  const still = 77.66 - 103.3 * θ;
  const [between, first] = [0.0671 * still, polynomial([20.2, 146.4, 316], θ)];
  return debye(still, [
    [still - between, first],
    [between - (3.52 + 7.52 * θ), 39.8 * first],
  ]);
}

export function supercooledWater(celsius: number): Model {
  const rows = [
    [81.11, 4.434e-3, 1.302e-13, 662.7],
    [2.025, 1.073e-2, 1.012e-14, 608.9],
  ].map(([a, b, c, d]) => [
    a * Math.exp(-b * celsius),
    1e-9 / (2 * Math.PI * c * Math.exp(d / (celsius + 134.2))),
  ]);
  return debye(polynomial([87.9144, -0.404399, 9.58726e-4, -1.32802e-6], celsius), rows);
}

export function microwaveIce(celsius: number): Model {
  const kelvin = celsius + KELVIN;
  const θ = 300 / kelvin - 1;
  const relaxation = (0.00504 + 0.0062 * θ) * Math.exp(-22.1 * θ);
  const lattice =
    0.0207 / kelvin / (2 * Math.sinh(335 / 2 / kelvin)) ** 2 + Math.exp(0.0372 * celsius - 9.963);
  return (wavelength) => {
    const frequency = GHZ_MICRONS / wavelength;
    const loss = relaxation / frequency + (lattice + 1.16e-11 * frequency ** 2) * frequency;
    return sqrt(complex(3.1884 + 9.1e-4 * celsius, loss));
  };
}
