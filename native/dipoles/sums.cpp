#include "dipoles/sums.h"

#include <algorithm>
#include <mutex>
#include <string>

#include "runtime/parallel.h"
#include "simd/kernels.h"

namespace wavescatter::dipoles {
namespace {

// Keeps the first of the pairs that threads report, so that the error does not depend on their timing.
class FirstPair {
 public:
  void report(size_t first, size_t second) {
    const std::scoped_lock lock(mutex_);
    if (!pair_ || std::pair(first, second) < *pair_) pair_ = {first, second};
  }
  const std::optional<std::pair<size_t, size_t>>& get() const { return pair_; }

 private:
  std::mutex mutex_;
  std::optional<std::pair<size_t, size_t>> pair_;
};

size_t count_points(const std::vector<double>& points) {
  require(points.size() % 3 == 0, "points must have three coordinates each");
  return points.size() / 3;
}

void check_width(int width) { require(width == 3 || width == 6, "width must be 3 or 6"); }

size_t count_sources(const Sources& sources) {
  check_width(sources.width);
  const size_t count = count_points(sources.positions);
  require(sources.moments.size() == count * sources.width, "each source must have one moment");
  return count;
}

size_t lanes() { return kernels<double>().lanes; }

size_t count_groups(size_t points) { return (points + lanes() - 1) / lanes(); }

PointSpan group_at(const std::vector<double>& points, size_t first) {
  return {&points[3 * first], static_cast<Index>(std::min(lanes(), points.size() / 3 - first))};
}

}  // namespace

dense::SquareMatrix assemble(const std::vector<double>& positions, const std::vector<Complex>& tensors,
                             int width, Control& control) {
  check_width(width);
  const size_t count = count_points(positions);
  require(tensors.size() == count * width * width, "each dipole must have one polarizability tensor");
  dense::SquareMatrix matrix(static_cast<int>(std::min<size_t>(count * width, INT32_MAX)));
  FirstPair coincident;
  const auto fill_dipole = [&](size_t source) {
    const Index other = kernel_set().dipoles.assemble_columns({{positions.data(), static_cast<Index>(count)},
                                                               width,
                                                               static_cast<Index>(source),
                                                               &tensors[source * width * width],
                                                               matrix.at(0, width * source)});
    if (other >= 0) coincident.report(source, other);
  };
  // Beside the factorisation that follows, this counts as no progress.
  for_each_index(count, count * width, control, fill_dipole, /*reports=*/false);
  if (const auto& pair = coincident.get()) {
    throw std::invalid_argument("Dipoles " + std::to_string(pair->first) + " and " +
                                std::to_string(pair->second) +
                                " (counted from 0) are at the same position. Move one, or merge them.");
  }
  return matrix;
}

Samples sum_fields(const Sources& sources, const std::vector<double>& points, const FieldRequest& request,
                   Control& control) {
  check_width(request.width);
  const size_t source_count = count_sources(sources);
  const size_t point_count = count_points(points);
  const size_t sums = request.separate ? source_count : 1;
  const size_t sources_per_sum = request.separate ? 1 : source_count;
  Samples samples;
  samples.field.resize(sums * point_count * request.width);
  if (request.gradient) samples.gradient.resize(3 * samples.field.size());
  FirstPair contact;
  const size_t groups = count_groups(point_count);
  for_each_index(sums * groups, sources_per_sum, control, [&](size_t index) {
    const size_t source = index / groups;
    const size_t point = index % groups * lanes();
    const size_t sample = (source * point_count + point) * request.width;
    const Contact found = kernel_set().dipoles.sum_fields(
        sources, request,
        {static_cast<Index>(source), static_cast<Index>(sources_per_sum), group_at(points, point),
         &samples.field[sample], request.gradient ? &samples.gradient[3 * sample] : nullptr});
    if (found.point >= 0) contact.report(point + found.point, found.source);
  });
  samples.contact = contact.get();
  return samples;
}

std::vector<Complex> far_amplitudes(const Sources& sources, const std::vector<double>& directions,
                                    Control& control) {
  const size_t source_count = count_sources(sources);
  std::vector<Complex> amplitudes(directions.size());
  for_each_index(count_groups(count_points(directions)), source_count, control, [&](size_t group) {
    kernel_set().dipoles.far_amplitudes(sources, group_at(directions, group * lanes()),
                                        &amplitudes[3 * group * lanes()]);
  });
  return amplitudes;
}

}  // namespace wavescatter::dipoles
