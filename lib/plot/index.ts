export { viewParticle } from './viewer';
export type { ViewOptions } from './viewer';
