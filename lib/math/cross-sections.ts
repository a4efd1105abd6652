/** Cross sections in the square of the length unit, and the asymmetry parameter. */
export interface CrossSections {
  readonly cExt: number;
  readonly cAbs: number;
  readonly cSca: number;
  /** Where several waves contribute, weighted by their `cSca`. */
  readonly g: number;
}

/** Cross sections, and the same divided by πr² of the equal-volume sphere. */
export interface Efficiencies extends CrossSections {
  readonly qExt: number;
  readonly qAbs: number;
  readonly qSca: number;
}
