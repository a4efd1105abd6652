#include "layout/lattice.h"

#include <algorithm>
#include <atomic>

#include "runtime/control.h"

namespace wavescatter {

Lattice::Lattice(Coordinates given, Box box, Mirrors mirrors, const Executor& executor)
    : box_(box), mirrors_(mirrors), given_count_(static_cast<Index>(given.size / 3)) {
  // BLAS counts rows in 32 bits.
  constexpr size_t kMostRows = 2'000'000'000;
  require(given.size % 3 == 0 && given.size <= kMostRows, "sites must hold x, y and z");
  const int32_t* coordinates = given.values;
  std::atomic<bool> strays{false};
  original_ = entries_where(given_count_, executor, [&](Index site) {
    bool held = true;
    for (int axis = 0; axis < 3; axis++) {
      const Index place = coordinates[3 * site + axis];
      if (place < 0 || place >= box[axis]) strays = true;
      held = held && !(mirrors[axis] && 2 * place >= box[axis]);
    }
    return held;
  });
  require(!strays, "a site lies outside the lattice's box");
  require(original_.size() > 0, "sites must hold x, y and z of at least one cell");
  for (int axis = 2; axis >= 0; axis--)
    counting_sort(original_, box[axis], executor, [&](Index site) { return coordinates[3 * site + axis]; });
  const auto sorted_site = [&](Index i) {
    const int32_t* site = &coordinates[3 * original(i)];
    return Site{site[0], site[1], site[2]};
  };
  sites_ = Buffer<Site>(original_.size(), Content::kArbitrary);
  std::atomic<bool> repeats{false};
  executor.for_sites(count(), [&](Index begin, Index end) {
    for (Index i = begin; i < end; i++) {
      sites_[i] = sorted_site(i);
      if (i > 0 && sites_[i] == sorted_site(i - 1)) repeats = true;
    }
  });
  require(!repeats, "a site of the lattice is repeated");
}

std::vector<Parity> Lattice::parities() const {
  const Parity possible = (mirrors_[0] ? 1 : 0) | (mirrors_[1] ? 2 : 0) | (mirrors_[2] ? 4 : 0);
  std::vector<Parity> all;
  for (Parity parity = 0; parity < 8; parity++) {
    if ((parity & ~possible) == 0) all.push_back(parity);
  }
  return all;
}

void Lattice::weigh_by_images(Columns<double> columns) const {
  if (!is_folded()) return;
  for (Index site = 0; site < count(); site++) {
    const double weight = std::sqrt(images(site));
    for (int part = 0; part < 2 * columns.count; part++) {
      for (int c = 0; c < 3; c++) columns.data[part * columns.pitch + c * count() + site] *= weight;
    }
  }
}

void Lattice::import_column(const Complex* values, Columns<double> column) const {
  require(!is_folded(), "fields on a lattice with mirrors cannot be given");
  for (int c = 0; c < 3; c++) {
    for (Index site = 0; site < count(); site++) {
      const Complex value = values[3 * original(site) + c];
      column.re(0)[c * count() + site] = value.real();
      column.im(0)[c * count() + site] = value.imag();
    }
  }
}

void Lattice::export_column(Columns<double> column, Complex* values) const {
  require(!is_folded(), "moments on a lattice with mirrors cannot be returned");
  for (int c = 0; c < 3; c++) {
    for (Index site = 0; site < count(); site++) {
      values[3 * original(site) + c] = {column.re(0)[c * count() + site], column.im(0)[c * count() + site]};
    }
  }
}

}  // namespace wavescatter
