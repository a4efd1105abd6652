#include "layout/fft_layout.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wavescatter {
namespace {

double product_cycles(const std::array<const Factorisation*, 3>& axes, double planes, double lines,
                      int lanes) {
  using namespace tuning;
  const auto slabs = static_cast<double>(2 * ceil_div(axes[0]->length, lanes));
  const auto y_length = static_cast<double>(axes[1]->length);
  const auto z_length = static_cast<double>(axes[2]->length);
  // Three components, there and back, in two halves.
  constexpr double kTransforms = 12;
  const double along_x =
      std::ceil(lines / lanes) * (kTransforms * axes[0]->cost + 6 * slabs * lanes * kTransposeCycles);
  const double along_y = planes * kTransforms * (axes[1]->cost + y_length * kCopyCycles);
  const double along_z = 2 * y_length * (kTransforms * axes[2]->cost + 2 * z_length * kTensorCycles);
  return along_x + slabs * (along_y + along_z);
}

}  // namespace

FftShape choose_fft_shape(const Box& box, double count, Mirrors mirrors, int lanes, bool keeps_z) {
  const auto images = static_cast<double>(image_count(mirrors));
  const std::array candidates{fast_lengths(box[0]), fast_lengths(box[1]), fast_lengths(box[2])};
  FftShape best{{}, {}, HUGE_VAL};
  std::array<int, 3> order{0, 1, 2};
  do {
    if (keeps_z && order[2] != 2) continue;
    const auto planes = static_cast<double>(box[order[2]]);
    const double lines = std::min(count, planes * static_cast<double>(box[order[1]]));
    // The costs of the axes hardly interact, so each is improved with the others held.
    std::array<const Factorisation*, 3> chosen{};
    for (int axis = 0; axis < 3; axis++) chosen[axis] = candidates[order[axis]].data();
    for (int axis = 2; axis >= 0; axis--) {
      for (const Factorisation& candidate : candidates[order[axis]]) {
        auto trial = chosen;
        trial[axis] = &candidate;
        if (product_cycles(trial, planes, lines, lanes) < product_cycles(chosen, planes, lines, lanes)) {
          chosen = trial;
        }
      }
    }
    const double per_site = order[2] == 2 ? tuning::kScatteredSiteCycles : tuning::kSiteCycles;
    const double cycles = (product_cycles(chosen, planes, lines, lanes) + per_site * count) / images;
    if (cycles < best.cycles) best = {order, {*chosen[0], *chosen[1], *chosen[2]}, cycles};
  } while (std::next_permutation(order.begin(), order.end()));
  return best;
}

FftScratch::FftScratch(const std::array<Index, 3>& lengths, const std::array<int, 3>& halves, Index lines,
                       int lanes)
    : slabs(ceil_div(lengths[0], lanes)),
      slab_halves(halves[0] * slabs),
      // Odd sizes keep strided access off a single cache set.
      slab(3 * round_up(lines, lanes) + 1),
      pencils(halves[1] * lengths[1]),
      pencil(3 * lengths[2] | 1),
      per_thread(std::max({4 * slabs * lanes, 2 * lengths[1], 6 * lengths[2]}) + 4) {}

FftLayout::FftLayout(const Lattice& lattice, const FftShape& shape, int lanes, const Executor& executor)
    : count(lattice.count()), lattice_axes(shape.lattice_axes) {
  for (int axis = 0; axis < 3; axis++) {
    axes[axis] = LinePlan(shape.lengths[axis].radix_choices);
    cells[axis] = lattice.box()[lattice_axes[axis]];
    halves[axis] = lattice.mirrors()[lattice_axes[axis]] ? 1 : 2;
  }
  const auto coordinate = [&](Index row, int axis) { return lattice.sites()[row][lattice_axes[axis]]; };
  Order order = sorted_by(
      count, axes[1].length, executor, [&](Index row) { return coordinate(row, 1); },
      [](Index row) { return row; });
  counting_sort(order, axes[2].length, executor, [&](Index row) { return coordinate(row, 2); });

  const Order firsts = entries_where(count, executor, [&](Index at) {
    return at == 0 || coordinate(order[at], 1) != coordinate(order[at - 1], 1) ||
           coordinate(order[at], 2) != coordinate(order[at - 1], 2);
  });
  plane_starts.assign(axes[2].length + 1, 0);
  for (Index line = 0; line < firsts.size(); line++) {
    line_starts.push_back(firsts[line]);
    line_y.push_back(coordinate(order[firsts[line]], 1));
    plane_starts[coordinate(order[firsts[line]], 2) + 1]++;
  }
  line_starts.push_back(static_cast<int32_t>(count));
  std::partial_sum(plane_starts.begin(), plane_starts.end(), plane_starts.begin());

  sites = Buffer<LineSite>(count, Content::kArbitrary);
  const auto start = [&](Index line) { return sites.data() + line_starts[std::min(line, line_count())]; };
  executor.parallel(executor.threads_for(count), [&](const Team& team) {
    const auto [begin, end] = team.share(line_count(), lanes);
    for (Index line = begin; line < end; line++) {
      for (Index at = line_starts[line]; at < line_starts[line + 1]; at++)
        sites[at] = {order[at], static_cast<uint16_t>(coordinate(order[at], 0)), static_cast<uint16_t>(line)};
    }
    // Each line is in the order of its rows already.
    for (Index width = 1; width < lanes; width *= 2) {
      for (Index line = begin; line < end; line += 2 * width) {
        std::inplace_merge(start(line), start(line + width), start(line + 2 * width),
                           [](const LineSite& a, const LineSite& b) { return a.row < b.row; });
      }
    }
  });
}

}  // namespace wavescatter
