#pragma once

// Sorts and selections of a lattice's sites, on all threads.

#include <cstdint>
#include <utility>
#include <vector>

#include "runtime/executor.h"

namespace wavescatter {

using Order = Buffer<int32_t>;

// The entries 0..count for which key(entry) is not negative, in the order of that key, which is below
// `range`. Equal keys keep their order. The result holds value(entry).
template <typename Key, typename Value>
Order sorted_by(Index count, Index range, const Executor& executor, const Key& key, const Value& value) {
  const Index parts = executor.threads_for(count);
  // A row for each part, long enough to keep the parts in cache lines of their own.
  const Index pitch = round_up(range, 16) + 16;
  std::vector<int32_t> places(parts * pitch);
  const auto for_entries = [&](const auto& visit) {
    executor.parallel(parts, [&](const Team& team) {
      for (Index part = team.rank; part < parts; part += team.size) {
        for (Index entry = count * part / parts, end = count * (part + 1) / parts; entry < end; entry++) {
          if (const Index own = key(entry); own >= 0) visit(entry, places[part * pitch + own]);
        }
      }
    });
  };
  for_entries([](Index /*entry*/, int32_t& place) { place++; });
  int32_t total = 0;
  for (Index own = 0; own < range; own++) {
    for (Index part = 0; part < parts; part++) total += std::exchange(places[part * pitch + own], total);
  }
  Order sorted(total, Content::kArbitrary);
  for_entries([&](Index entry, int32_t& place) { sorted[place++] = static_cast<int32_t>(value(entry)); });
  return sorted;
}

// Reorders `order` by key(entry), a number below `range`, keeping equal keys in their order.
template <typename Key>
void counting_sort(Order& order, Index range, const Executor& executor, const Key& key) {
  order = sorted_by(
      order.size(), range, executor, [&](Index at) { return key(order[at]); },
      [&](Index at) { return order[at]; });
}

// Those of 0..count that pass the test.
template <typename Test>
Order entries_where(Index count, const Executor& executor, const Test& passes) {
  return sorted_by(
      count, 1, executor, [&](Index entry) { return passes(entry) ? 0 : -1; },
      [](Index entry) { return entry; });
}

}  // namespace wavescatter
