// The materials known by name. Stored sweeps depend on these numbers, so they must not change.
import * as models from './models';

/** A formula, and the wavelengths in µm at which it is used. */
export interface Band {
  readonly range: readonly [from: number, to: number];
  readonly model: models.Model;
  readonly source: string;
  /** A warning, where the formula is known to be poor. */
  readonly doubt?: (wavelength: number) => string | undefined;
}

export interface Substance {
  /** The main name first. All are in lower case. */
  readonly names: readonly string[];
  /** The temperatures that may be given, in °C. */
  readonly celsius?: readonly [from: number, to: number];
  /** In ascending order. */
  bands(celsius?: number): Band[];
}

const fixed = (names: string, ...bands: Band[]): Substance => ({
  names: names.split(' '),
  bands: () => bands,
});
const gigahertz = (from: number, to: number): Band['range'] => [
  models.GHZ_MICRONS / to,
  models.GHZ_MICRONS / from,
];

export const SUBSTANCES: readonly Substance[] = [
  fixed('gold au', {
    range: [0.1879, 1.937],
    model: models.criticalPoints(1.1431, 13.202, 0.10805, [
      [0.26698, -1.2371, 3.8711, 0.44642],
      [3.0834, -1.0968, 4.1684, 2.3555],
    ]),
    source: 'Vial and Laroche 2008, fitted to Johnson and Christy 1972',
  }),
  fixed('silver ag', {
    range: [0.1879, 1.937],
    model: models.poleResidue([
      [-1.453544, -3.91552, 4.542022, 1.882486],
      [-0.2988751, -3.979163, 0.592503, -0.3764161],
      [-0.2896593, -0.9879795, -0.4110054, -0.467139],
      [-0.05966377, -0.794793, 0.02400238, -0.0693992],
      [-0.004529924, -0.06675742, 1.451163, 609.499],
    ]),
    source: "Tidy3D's fit to Johnson and Christy 1972",
  }),
  fixed('aluminium aluminum al', {
    range: [0.1, 200],
    model: models.lorentzDrude(14.98, [
      [0.523, 0.047, 0],
      [0.227, 0.333, 0.162],
      [0.05, 0.312, 1.544],
      [0.166, 1.351, 1.808],
      [0.03, 3.382, 3.473],
    ]),
    source: 'Rakić et al. 1998',
  }),
  fixed(
    'silicon si',
    {
      range: [0.25, 1.2],
      model: models.poleResidue([
        [-0.8047363, -5.298856, -0.3025293, 6.100049],
        [-0.1155315, -3.358265, 1.974134, 2.177847],
        [-0.4207665, -3.646549, 2.601034, 5.482004],
        [-0.02748845, -4.206211, 0.155165, 0.004829155],
        [-0.2688322, -4.261145, -2.436558, 8.636022],
      ]),
      source: "Tidy3D's fit to Green 2008",
      doubt: (wavelength) =>
        wavelength > 0.8
          ? 'From 0.8 to 1.2 µm the formula for silicon overstates k, by up to 0.003. For absorption there, use a table.'
          : undefined,
    },
    {
      range: [1.2, 14],
      model: models.poleResidue([[0, 4.108263, 0, -21.88838]]),
      source: "Tidy3D's fit to Li's table, without absorption",
    },
  ),
  fixed('silica sio2', {
    range: [0.21, 3.71],
    model: models.transparent(1, [0, 0.6961663, 0.0684043, 0.4079426, 0.1162414, 0.8974794, 9.896161]),
    source: 'Malitson 1965, without absorption',
  }),
  fixed('polystyrene', {
    range: [0.4, 1.6],
    model: models.transparent(2, [0, 1.4435, 0.020216]),
    source: "Polyanskiy's fit to Sultanova et al. 2009, without absorption",
  }),
  {
    names: ['water', 'h2o'],
    celsius: [-40, 60],
    bands: (celsius = 20) => [
      {
        range: [0.2, 1.1],
        model: models.visibleWater(celsius),
        source: 'IAPWS 1997, without absorption',
        doubt: () => (celsius < -12 ? 'The visible index of water is extrapolated below -12 °C.' : undefined),
      },
      celsius < 0
        ? {
            range: gigahertz(0.5, 500),
            model: models.supercooledWater(celsius),
            source: 'Turner et al. 2016',
          }
        : { range: gigahertz(0.1, 1000), model: models.microwaveWater(celsius), source: 'Liebe et al. 1991' },
    ],
  },
  {
    names: ['ice'],
    celsius: [-250, 0],
    bands: (celsius) => [
      {
        range: [0.35, 0.9],
        model: models.transparent(2, [0, 0.701777, 0.008844, 1.091144, 79.695]),
        source: "ice_halo_sim's Sellmeier fit, without absorption",
        doubt: () =>
          celsius !== undefined && celsius < -40
            ? 'The visible index of ice is that near its melting point, whatever the temperature.'
            : undefined,
      },
      {
        range: gigahertz(0.1, 1000),
        model: models.microwaveIce(celsius ?? -10),
        source: 'Mätzler 2006',
        doubt: () =>
          celsius === undefined
            ? 'The absorption of ice depends on its temperature, and -10 °C is assumed. Give it as in ice:-20C.'
            : undefined,
      },
    ],
  },
  fixed('soot', { range: [0.4, 30], model: models.flameSoot, source: 'Chang and Charalampopoulos 1990' }),
];
