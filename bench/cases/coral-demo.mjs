import { coralRows } from '../support/coral.mjs';

export const name = 'coral-demo';

const CHANGES = {
  aerosol_radius_min: 0.5,
  aerosol_radius_max: 0.5,
  wavelength_min: 1.5,
  wavelength_max: 1.5,
  orientational_average_resolution: 0,
};

export const run = () => coralRows(CHANGES, 1e-4, 15);
