// The build puts Vega itself into this module's output, so it must import nothing else of ours.

/** @internal The SVG of a Vega-Lite specification. */
export async function svgOf(spec: object): Promise<string> {
  // One after the other: they share modules, which jest's loader cannot link twice at once.
  const vega = await import('vega');
  const { compile } = await import('vega-lite');
  const compiled = compile(spec as Parameters<typeof compile>[0], { logger: vega.logger(vega.Error) });
  const view = new vega.View(vega.parse(compiled.spec), { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

/** @internal A colour scheme, as a function from 0…1 to `rgb(…)`. */
export async function paletteOf(scheme: string): Promise<(share: number) => string> {
  return (await import('vega')).scheme(scheme) as (share: number) => string;
}
