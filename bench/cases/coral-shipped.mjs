import { coralRows } from '../support/coral.mjs';

export const name = 'coral-shipped';

// CORAL stops on the change between iterations and not on a residual, which is lenient at this high index.
export const run = () => coralRows({}, 1e-3, 150);
