// How the items of a job, be they points or pieces, are dealt out to shards. Everything is counted from 0.

import { type Ledger, stretchesOf } from '../dda/ledger';

export interface Sharding {
  readonly shardCount: number;
  /** The shards with work left, in ascending order. */
  readonly shards: readonly number[];
}

/**
 * At most `most` shards for a job of so many items. Where there is room for several on each, they divide its blocks,
 * which `fieldsOf` tells; no shard is listed that would find nothing to do.
 */
export function shardingFor(
  items: number,
  missing: readonly number[],
  most: number,
  fieldsOf: (item: number) => number,
): Sharding {
  const room = Math.floor(most / items);
  const shares = missing.map((item) => (room < 2 ? 1 : Math.min(room, stretchesOf(fieldsOf(item)).length)));
  const shardCount = Math.min(most, items * shares.reduce((a, b) => Math.max(a, b), 1));
  const shards = missing.flatMap((item, i) =>
    Array.from({ length: shares[i] }, (_, share) => (item + share * items) % shardCount),
  );
  return { shardCount, shards: [...new Set(shards)].sort((a, b) => a - b) };
}

/** The items of one shard, and its share of their blocks if other shards have the same item. */
export function shareOf(
  index: number,
  count: number,
  items: number,
): { isOwn: (item: number) => boolean; blocks: Ledger['shard'] } {
  const sharers = Math.ceil((count - (index % items)) / items);
  return {
    isOwn: (item) => item % count === index % items,
    blocks: sharers > 1 ? { index: Math.floor(index / items), count: sharers } : undefined,
  };
}
