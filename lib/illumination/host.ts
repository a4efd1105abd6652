import { positive } from '../checks';

/** The light and the lossless medium around the dipoles. */
export interface HostOptions {
  /** In vacuum. If it is left out, lengths are in units of 1/k. */
  readonly wavelength?: number;
  /** Real refractive index of the host. Default 1. */
  readonly medium?: number;
}

export const HOST_OPTIONS = ['wavelength', 'medium'] as const;

export const mediumOf = ({ medium = 1 }: HostOptions): number => positive('medium', medium);

export function wavenumberOf(host: HostOptions): number {
  const medium = mediumOf(host);
  if (host.wavelength === undefined) return 1;
  return positive('2π·medium/wavelength', (2 * Math.PI * medium) / positive('wavelength', host.wavelength));
}
