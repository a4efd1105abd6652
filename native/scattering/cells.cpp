#include "scattering/cells.h"

#include <algorithm>

#include "runtime/control.h"

namespace wavescatter {
namespace {

void check(const Cuts& cuts, Index caller_count) {
  const size_t count = cuts.cells.size();
  const size_t parts = cuts.shares.size();
  require(cuts.normals.size() == 6 * count && cuts.starts.size() == count + 1 &&
              cuts.materials.size() == 3 * parts && cuts.leans.size() == 3 * parts &&
              cuts.starts.front() == 0 && cuts.starts.back() == static_cast<int32_t>(parts),
          "the arrays of cut cells must agree in length");
  for (size_t i = 0; i < count; i++) {
    require(cuts.cells[i] >= 0 && cuts.cells[i] < caller_count && cuts.starts[i] < cuts.starts[i + 1],
            "each cut must be a cell of the lattice with at least one part");
  }
  require(std::all_of(cuts.shares.begin(), cuts.shares.end(), [](double f) { return f > 0 && f < 2; }),
          "shares must be above 0, and about 1 at the most");
}

// On the lattice the field's jump across a plane surface has the direction n·L, component by component, with
// L the material's share of the edges. No symmetric response can follow the part of that along the surface,
// and what is left over excites a metal's false resonances. Tilting the normal against that part about halves
// them. The two factors were fitted to gold and silver spheres and rods. Thin shells lose by it, so it is for
// one material only.
void tilt_normal(double* normal, double share, const double* lean) {
  constexpr double kTilt = 0.9;
  constexpr double kTiltOfFullCells = 0.1;
  const double tilt = kTilt + kTiltOfFullCells * share / std::max(1 - share, 1e-4);
  for (int row = 0; row < 3; row++) {
    for (int column = row; column < 3; column++)
      normal[Symmetric::at(row, column)] *= (1 - tilt * lean[row]) * (1 - tilt * lean[column]);
  }
  const double trace = normal[0] + normal[1] + normal[2];
  for (int entry = 0; entry < 6 && trace > 0; entry++) normal[entry] /= trace;
}

}  // namespace

Cells::Cells(const Lattice& lattice, CellContents contents) : cuts_(std::move(contents.cuts)) {
  const Index caller_count = lattice.given_count();
  const auto given = static_cast<Index>(contents.materials.size());
  const bool per_axis = given == 3 * caller_count;
  require(per_axis || given == caller_count, "materials must hold one or three entries per site");
  require(contents.axes.empty() ||
              (static_cast<Index>(contents.axes.size()) == 9 * caller_count && cuts_.cells.empty()),
          "axes must hold nine numbers per site, on a lattice without cut cells");
  std::vector<int32_t> cut_by_original;
  if (!cuts_.cells.empty()) {
    check(cuts_, caller_count);
    cut_by_original.assign(caller_count, -1);
    for (size_t i = 0; i < cuts_.cells.size(); i++) cut_by_original[cuts_.cells[i]] = static_cast<int32_t>(i);
    cut_of_.resize(lattice.count());
  }

  std::vector<uint8_t> used(3 * (size_t{1} + UINT16_MAX));
  materials_.resize(lattice.rows());
  for (Index site = 0; site < lattice.count(); site++) {
    const Index from = lattice.original(site);
    for (int axis = 0; axis < 3; axis++) {
      materials_[3 * site + axis] = contents.materials[per_axis ? 3 * from + axis : from];
      used[constituent(site, axis)] = 1;
      one_material_per_cell_ = one_material_per_cell_ && materials_[3 * site + axis] == materials_[3 * site];
    }
    if (!contents.axes.empty())
      axes_.insert(axes_.end(), &contents.axes[9 * from], &contents.axes[9 * from + 8] + 1);
    if (has_cuts()) cut_of_[site] = cut_by_original[from];
    if (is_cut(site)) {
      for_parts(site, [&](double, const std::array<Constituent, 3>& part) {
        for (const Constituent each : part) used[each] = 1;
      });
    }
    volume_ += lattice.images(site) * share(site);
  }
  for (auto at = used.begin(); (at = std::find(at, used.end(), 1)) != used.end(); ++at)
    in_use_.push_back(static_cast<Constituent>(at - used.begin()));
  for (Index site = 0; site < lattice.count() && in_use_.size() == 3; site++) {
    if (!is_cut(site)) continue;
    const size_t part = cuts_.starts[cut_of_[site]];
    tilt_normal(&cuts_.normals[size_t{6} * cut_of_[site]], cuts_.shares[part], &cuts_.leans[3 * part]);
  }
  cuts_.leans = {};
}

double Cells::share(Index site) const {
  if (!is_cut(site)) return 1;
  double sum = 0;
  for_parts(site, [&](double part, const auto&) { sum += part; });
  return sum;
}

Symmetric Cells::normal(Index site) const {
  Symmetric tensor;
  std::copy_n(&cuts_.normals[size_t{6} * cut_of_[site]], 6, tensor.entries.begin());
  return tensor;
}

}  // namespace wavescatter
