#include "scattering/cells.h"

#include <algorithm>
#include <atomic>
#include <numeric>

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
    require(cuts.cells[i] > (i == 0 ? -1 : cuts.cells[i - 1]) && cuts.cells[i] < caller_count &&
                cuts.starts[i] < cuts.starts[i + 1],
            "each cut must be a cell of the lattice, in ascending order, with at least one part");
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

Cells::Cells(const Lattice& lattice, CellContents contents, const Executor& executor)
    : cuts_(std::move(contents.cuts)) {
  const Index caller_count = lattice.given_count();
  const auto given = static_cast<Index>(contents.materials.size());
  const bool per_axis = given == 3 * caller_count;
  require(per_axis || given == caller_count, "materials must hold one or three entries per site");
  require(contents.axes.empty() ||
              (static_cast<Index>(contents.axes.size()) == 9 * caller_count && cuts_.cells.empty()),
          "axes must hold nine numbers per site, on a lattice without cut cells");
  // One more than the number of its cut, or 0.
  const Buffer<int32_t> cut_by_original(cuts_.cells.empty() ? 0 : caller_count);
  if (!cuts_.cells.empty()) {
    check(cuts_, caller_count);
    executor.for_sites(static_cast<Index>(cuts_.cells.size()), [&](Index begin, Index end) {
      for (Index i = begin; i < end; i++) {
        cut_by_original[cuts_.cells[i]] = static_cast<int32_t>(i + 1);
        // From here on it is laid out as Symmetric.
        double* n = &cuts_.normals[6 * i];
        const std::array ordered{n[0], n[3], n[5], n[1], n[2], n[4]};
        std::copy(ordered.begin(), ordered.end(), n);
      }
    });
    cut_of_ = Buffer<int32_t>(lattice.count(), Content::kArbitrary);
  }

  std::vector<std::atomic<bool>> used(3 * (size_t{1} + UINT16_MAX));
  const auto raise = [](std::atomic<bool>& flag) {
    if (!flag.load(std::memory_order_relaxed)) flag = true;
  };
  std::atomic<bool> mixed{false};
  std::atomic<Index> whole_cells{0};
  materials_ = Buffer<uint16_t>(lattice.rows(), Content::kArbitrary);
  axes_.resize(contents.axes.empty() ? 0 : 9 * lattice.count());
  executor.for_sites(lattice.count(), [&](Index begin, Index end) {
    Index whole = 0;
    for (Index site = begin; site < end; site++) {
      const Index from = lattice.original(site);
      for (int axis = 0; axis < 3; axis++) {
        materials_[3 * site + axis] = contents.materials[per_axis ? 3 * from + axis : from];
        raise(used[constituent(site, axis)]);
        if (materials_[3 * site + axis] != materials_[3 * site]) raise(mixed);
      }
      if (has_turned_axes()) std::copy_n(&contents.axes[9 * from], 9, &axes_[9 * site]);
      if (has_cuts()) cut_of_[site] = cut_by_original[from] - 1;
      if (!is_cut(site)) whole += lattice.images(site);
    }
    whole_cells += whole;
  });
  one_material_per_cell_ = !mixed;
  const Order cut =
      entries_where(has_cuts() ? lattice.count() : 0, executor, [&](Index site) { return is_cut(site); });
  // Summed in fixed stretches, so that the volume does not depend on the threads.
  constexpr Index kStretch = 4096;
  std::vector<double> volumes(ceil_div(cut.size(), kStretch));
  executor.for_each(static_cast<Index>(volumes.size()), executor.threads(), [&](Index stretch) {
    double volume = 0;
    for (Index i = stretch * kStretch; i < std::min(cut.size(), (stretch + 1) * kStretch); i++) {
      for_parts(cut[i], [&](double part, const std::array<Constituent, 3>& constituents) {
        volume += lattice.images(cut[i]) * part;
        for (const Constituent each : constituents) raise(used[each]);
      });
    }
    volumes[stretch] = volume;
  });
  volume_ = std::accumulate(volumes.begin(), volumes.end(), static_cast<double>(whole_cells));
  for (size_t each = 0; each < used.size(); each++) {
    if (used[each].load(std::memory_order_relaxed)) in_use_.push_back(static_cast<Constituent>(each));
  }
  executor.for_sites(in_use_.size() == 3 ? cut.size() : 0, [&](Index begin, Index end) {
    for (Index i = begin; i < end; i++) {
      const size_t number = cut_of_[cut[i]];
      const size_t part = cuts_.starts[number];
      tilt_normal(&cuts_.normals[6 * number], cuts_.shares[part], &cuts_.leans[3 * part]);
    }
  });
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
