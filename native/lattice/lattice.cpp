#include "lattice/lattice.h"

#include <numeric>

#include "runtime/control.h"

namespace wavescatter {

Lattice::Lattice(const std::vector<int32_t>& coordinates, const std::vector<uint16_t>& materials, Box box)
    : box_(box) {
  // BLAS counts rows in 32 bits.
  constexpr size_t kMostRows = 2'000'000'000;
  const size_t count = coordinates.size() / 3;
  require(count > 0 && coordinates.size() == 3 * count && 3 * count <= kMostRows,
          "sites must hold x, y and z of at least one cell");
  const bool per_axis = materials.size() == 3 * count;
  require(per_axis || materials.size() == count, "materials must hold one or three entries per site");
  for (size_t i = 0; i < coordinates.size(); i++) {
    require(coordinates[i] >= 0 && coordinates[i] < box[i % 3], "a site lies outside the lattice's box");
  }

  original_.resize(count);
  std::iota(original_.begin(), original_.end(), 0);
  for (int axis = 2; axis >= 0; axis--) {
    counting_sort(original_, box[axis], [&](size_t site) { return coordinates[3 * site + axis]; });
  }

  sites_.resize(count);
  row_kinds_.resize(3 * count);
  std::vector<bool> used(3 * (size_t{1} + *std::max_element(materials.begin(), materials.end())));
  for (size_t i = 0; i < count; i++) {
    const size_t from = original_[i];
    for (int axis = 0; axis < 3; axis++) {
      sites_[i][axis] = coordinates[3 * from + axis];
      const int32_t kind = 3 * materials[per_axis ? 3 * from + axis : from] + axis;
      row_kinds_[axis * count + i] = kind;
      used[kind] = true;
    }
    require(i == 0 || sites_[i] != sites_[i - 1], "a site of the lattice is repeated");
  }
  for (size_t kind = 0; kind < used.size(); kind++) {
    if (used[kind]) kinds_in_use_.push_back(static_cast<int32_t>(kind));
  }
}

void Lattice::import_column(const std::complex<double>* values, Columns<double> column) const {
  for (Index row = 0; row < rows(); row++) {
    const std::complex<double> value = values[Index{3} * original_[row % count()] + row / count()];
    column.re(0)[row] = value.real();
    column.im(0)[row] = value.imag();
  }
}

void Lattice::export_column(Columns<double> column, std::complex<double>* values) const {
  for (Index row = 0; row < rows(); row++) {
    values[Index{3} * original_[row % count()] + row / count()] = {column.re(0)[row], column.im(0)[row]};
  }
}

}  // namespace wavescatter
