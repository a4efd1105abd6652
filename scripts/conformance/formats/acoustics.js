const acoustics = require('wavescatter/acoustics');
const { assertKnownKeys, assertWithin, fromPair, lookUp, modulus, pairUp } = require('../compare');
const { SPOT_CHECKS } = require('../acoustics-spot-checks');

const toDegrees = (radians) => (radians * 180) / Math.PI;
const toMethod = (name) => lookUp('method', { DFT: 'dft', trapezoidal: 'trapezoidal' }, name);

function toFluid(input) {
  if (typeof input === 'string') return input;
  assertKnownKeys('a medium', input, ['rho', 'c']);
  return { density: input.rho, speed: fromPair(input.c) };
}

function toParticle({ kind, origin, radius, ...rest }) {
  const round = (size, medium) =>
    acoustics.particle(
      (origin.length === 2 ? acoustics.circle : acoustics.sphere)({ origin, radius: size }),
      toFluid(medium),
    );
  const resonator = (isotropic) =>
    acoustics.helmholtzResonator({
      origin,
      radius,
      aperture: rest.aperture,
      orientation: toDegrees(rest.orientation ?? 0),
      isotropic,
    });
  const kinds = {
    sphere: [['medium'], () => round(radius, rest.medium)],
    capsule: [
      ['medium', 'innerRadius', 'innerMedium'],
      () => acoustics.capsule(round(radius, rest.medium), round(rest.innerRadius, rest.innerMedium)),
    ],
    helmholtz: [['aperture', 'orientation'], () => resonator(false)],
    isotropicHelmholtz: [['aperture', 'orientation'], () => resonator(true)],
  };
  const [keys, make] = lookUp('kind of particle', kinds, kind);
  assertKnownKeys('a particle', rest, keys);
  return make();
}

function toSource(medium, { kind, amplitude, coefficients, ...rest }) {
  const kinds = {
    plane: acoustics.planeSource,
    point: acoustics.pointSource,
    regular: acoustics.regularSource,
  };
  const modes = coefficients && { coefficients: coefficients.map(fromPair) };
  return lookUp('kind of source', kinds, kind)({ medium, amplitude: fromPair(amplitude), ...modes, ...rest });
}

const hostOf = (input) => acoustics.medium({ dimension: input.dim, ...toFluid(input.medium) });

const sceneOf = (input) => ({
  source: acoustics.addSources(...input.incident.map((term) => toSource(hostOf(input), term))),
  particles: input.particles.map(toParticle),
});

function compare(what, got, want, tolerance) {
  assertKnownKeys('tolerance', tolerance, ['rtolEach', 'rtolOfMax']);
  const pairs = pairUp(what, got, want);
  const largest = pairs.reduce((most, pair) => Math.max(most, modulus(pair.want)), 0);
  for (const pair of pairs) {
    const bound =
      tolerance.rtolEach === undefined
        ? tolerance.rtolOfMax * largest
        : tolerance.rtolEach * modulus(pair.want);
    assertWithin(pair.what, pair.got, pair.want, bound);
  }
}

const SCENE_KEYS = ['dim', 'medium', 'particles', 'incident', 'basisOrder'];

/** For each kind of case, the keys of its input, and how to compute each thing that it may expect. */
const KINDS = {
  tMatrix: {
    keys: ['dim', 'medium', 'particle', 'omega', 'basisOrder'],
    outputs(input) {
      const { dim, omega, basisOrder: order } = input;
      const matrix = () =>
        acoustics.tMatrix(toParticle(input.particle), { medium: hostOf(input), omega, order });
      const modeOf = (n) => (dim === 2 ? order + n : n * n + n);
      return {
        matrix: () => matrix().toArray(),
        diagonal: (t = matrix()) => Array.from({ length: order + 1 }, (_, n) => t.at(modeOf(n), modeOf(n))),
      };
    },
  },
  translation: {
    keys: ['dim', 'medium', 'omega', 'd', 'inOrder', 'outOrder'],
    outputs(input) {
      const options = {
        medium: hostOf(input),
        omega: input.omega,
        order: input.outOrder,
        columnOrder: input.inOrder,
      };
      const matrix = (kind) => () => acoustics.translationMatrix(kind, options, input.d).toArray();
      return { outgoing: matrix('outgoing'), regular: matrix('regular') };
    },
  },
  field: {
    keys: [...SCENE_KEYS, 'omega', 'points'],
    outputs({ omega, points, basisOrder: order, ...input }) {
      const scene = { ...sceneOf(input), order };
      return {
        field: async () => (await acoustics.simulate({ ...scene, omegas: omega, points })).field.column(0),
        scatteringMatrix: async () => (await acoustics.scatteringMatrix({ ...scene, omega })).toArray(),
        async basisCoefficients() {
          const { scattered } = await acoustics.basisCoefficients({ ...scene, omega });
          return scene.particles.map((_, j) => scattered.column(j));
        },
      };
    },
  },
  spectrum: {
    keys: [...SCENE_KEYS, 'point', 'omegas'],
    outputs: ({ point, omegas, basisOrder: order, ...input }) => ({
      field: async () =>
        (await acoustics.simulate({ ...sceneOf(input), order, omegas, points: [point] })).field.row(0),
    }),
  },
  timeResponse: {
    keys: [...SCENE_KEYS, 'points', 'omegaStep', 'firstIndex', 'lastIndex', 'gaussian', 'times', 'method'],
    outputs: ({
      points,
      omegaStep,
      firstIndex,
      lastIndex,
      gaussian,
      times,
      method,
      basisOrder: order,
      ...input
    }) => ({
      async timeField() {
        const omegas = Array.from(
          { length: lastIndex - firstIndex + 1 },
          (_, i) => omegaStep * (firstIndex + i),
        );
        const { tShift, ...rest } = gaussian;
        const impulse = acoustics.gaussianImpulse({ timeShift: tShift, ...rest });
        const result = await acoustics.simulate({ ...sceneOf(input), order, omegas, points });
        return acoustics.frequencyToTime(result, { impulse, times, method: toMethod(method) }).field;
      },
    }),
  },
  transform: {
    keys: ['omegas', 'spectrum', 'method'],
    outputs({ omegas, spectrum, method: name }) {
      const method = toMethod(name);
      const { times, signal } = acoustics.spectrumToSignal(omegas, spectrum.map(fromPair), { method });
      return {
        times: () => times,
        signal: () => signal,
        spectrumOfSignal: () => acoustics.signalToSpectrum(times, signal, { omegas, method }).spectrum,
      };
    },
  },
};

/** The order is left to the library, which must then meet the accuracy that it was asked for. */
async function checkConverged({ omega, points, ...input }, { field, rtolOfMax }) {
  const result = await acoustics.simulate({ ...sceneOf(input), omegas: omega, points, tolerance: rtolOfMax });
  compare('converged field', result.field.column(0), field, { rtolOfMax });
}

function checkHolders({ particles, points }, want) {
  const got = points.map((point) =>
    particles.map(toParticle).findIndex(({ shape }) => shape.contains(point)),
  );
  compare(
    'insideParticle',
    got,
    want.map((holder) => holder ?? -1),
    { rtolEach: 0 },
  );
}

async function check(item) {
  assertKnownKeys('the case', item, [
    'id',
    'kind',
    'source',
    'tolerance',
    'input',
    'expected',
    'converged',
    'insideParticle',
  ]);
  const { input, expected, tolerance, converged, insideParticle } = item;
  const kind = lookUp('kind of case', KINDS, item.kind);
  assertKnownKeys('input', input, kind.keys);
  const outputs = kind.outputs(input);
  if (Object.keys(expected).length === 0) throw new Error('the case expects nothing');
  for (const [key, want] of Object.entries(expected)) {
    compare(key, await lookUp('expected value', outputs, key)(), want, tolerance);
  }
  if (converged) await checkConverged(input, converged);
  if (insideParticle) checkHolders(input, insideParticle);
}

async function checkSpot({ what, value, atol }) {
  const spot = SPOT_CHECKS.find(({ about }) => about.test(what));
  if (!spot) throw new Error('unknown spot check');
  const numbers = spot.about
    .exec(what)
    .slice(1)
    .map((text) => JSON.parse(`[${text}]`));
  for (const pair of pairUp('value', await spot.compute(...numbers), value))
    assertWithin(pair.what, pair.got, pair.want, atol);
}

module.exports = {
  name: 'acoustics',
  // Point-dipole files have a kind "field" too; only their tolerances name a scale.
  recognises: (document) =>
    Boolean(
      document.spotChecks ??
      document.cases?.some?.((item) => Object.hasOwn(KINDS, item?.kind) && !item.tolerance?.scale),
    ),
  cases(document) {
    assertKnownKeys('the file', document, ['about', 'cases', 'spotChecks']);
    return [
      ...(document.cases ?? []).map((item) => ({ id: item.id, check: () => check(item) })),
      ...(document.spotChecks ?? []).map((item) => ({ id: item.what, check: () => checkSpot(item) })),
    ];
  },
};
