/** Throws unless the answers agree, so that no time is reported for a wrong one. */
export function agree(what, ours, theirs, tolerance, scale = Math.abs(theirs)) {
  if (Math.abs(ours - theirs) <= tolerance * scale) return;
  throw new Error(`${what} is ${ours} here and ${theirs} there`);
}

export const median = (values) => Float64Array.from(values).sort()[values.length >> 1];

export const percent = (share) => `${Number((100 * share).toPrecision(2))}%`;

export const seconds = (run) => `${Number(run.seconds.toPrecision(3))} s`;

/** `theirs` is undefined where the peer is absent. */
export function ratioRow(peer, ours, theirs, target) {
  const row = { name: `against ${peer}`, target: target && `${target}×` };
  if (!theirs) return { ...row, measured: `${seconds(ours)}; the peer is absent` };
  const ratio = theirs.seconds / ours.seconds;
  const measured = `${Number(ratio.toPrecision(3))}× (${seconds(ours)} against ${seconds(theirs)})`;
  return { ...row, measured, met: target && ratio >= target };
}

export function memoryRow(name, { bytes }, megabytes) {
  return {
    name,
    measured: `${Math.round(bytes / 1e6)} MB`,
    target: `${megabytes} MB`,
    met: bytes <= megabytes * 1e6,
  };
}
