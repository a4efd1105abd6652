#include "dipoles/sums.h"

#include <algorithm>
#include <mutex>
#include <string>

#include "dipoles/green.h"
#include "dipoles/parallel.h"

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

size_t count_groups(size_t points) { return (points + kLanes - 1) / kLanes; }

// Writes the first `used` lanes, one after another.
template <size_t kCount>
WAVESCATTER_LANEWISE void store(const std::array<Complexes, kCount>& values, size_t used, Complex* to) {
  for (size_t lane = 0; lane < used; ++lane) {
    for (const Complexes& value : values) *to++ = value.lane(lane);
  }
}

// Fills the columns of one dipole.
template <int kWidth>
void assemble_columns(const std::vector<double>& positions, const Complex* tensor, size_t source,
                      dense::SquareMatrix& matrix, FirstPair& coincident) {
  std::array<std::array<Complex, kWidth>, kWidth> negated_columns;
  for (int row = 0; row < kWidth; ++row) {
    for (int column = 0; column < kWidth; ++column) negated_columns[column][row] = -*tensor++;
  }
  run_lanewise([&]() __attribute__((always_inline)) {
    for (size_t first = 0; 3 * first < positions.size(); first += kLanes) {
      const PointGroup targets(positions, first);
      const Link link(targets.points, &positions[3 * source], Waves::kOutgoing);
      for (size_t lane = 0; link.coincident() != 0 && lane < targets.used; ++lane) {
        if ((link.coincident() >> lane & 1) != 0 && first + lane != source)
          coincident.report(source, first + lane);
      }
      for (int column = 0; column < kWidth; ++column) {
        std::array<Complexes, kWidth> entries{};
        link.add_field<kWidth, kWidth>(in_every_lane<kWidth>(negated_columns[column].data()).data(),
                                       entries.data());
        store(entries, targets.used, matrix.at(kWidth * first, kWidth * source + column));
      }
    }
  });
  for (int column = 0; column < kWidth; ++column) {
    Complex* own = matrix.at(kWidth * source, kWidth * source + column);
    for (int row = 0; row < kWidth; ++row) own[row] = row == column ? 1 : 0;
  }
}

// A range of sources, a group of points, and where their sum goes in the samples.
struct SumTask {
  size_t first_source;
  size_t source_count;
  size_t first_point;
  size_t first_sample;
};

template <int kMomentWidth, int kFieldWidth>
void sum_group(const Sources& sources, const std::vector<double>& points, const FieldRequest& request,
               const SumTask& task, Samples& samples, FirstPair& contact) {
  run_lanewise([&]() __attribute__((always_inline)) {
    const PointGroup group(points, task.first_point);
    std::array<Complexes, kFieldWidth> field{};
    std::array<Complexes, 3 * kFieldWidth> gradient{};
    for (size_t source = task.first_source; source < task.first_source + task.source_count; ++source) {
      const Link link(group.points, &sources.positions[3 * source], request.waves);
      if (link.coincident() != 0) contact.report(group.first + __builtin_ctz(link.coincident()), source);
      const auto moment = in_every_lane<kMomentWidth>(&sources.moments[kMomentWidth * source]);
      link.add_field<kMomentWidth, kFieldWidth>(moment.data(), field.data());
      if (request.gradient) link.add_gradient<kMomentWidth, kFieldWidth>(moment.data(), gradient.data());
    }
    store(field, group.used, &samples.field[task.first_sample * kFieldWidth]);
    if (request.gradient) store(gradient, group.used, &samples.gradient[task.first_sample * 3 * kFieldWidth]);
  });
}

template <int kWidth>
void radiate_group(const Sources& sources, const std::vector<double>& directions, size_t first,
                   Complex* amplitudes) {
  run_lanewise([&]() __attribute__((always_inline)) {
    const PointGroup group(directions, first);
    const Points& n = group.points;
    std::array<Complexes, 6> sum{};
    for (size_t source = 0; 3 * source < sources.positions.size(); ++source) {
      const double* r = &sources.positions[3 * source];
      const Complexes phase = phasor(-(n[0] * r[0] + n[1] * r[1] + n[2] * r[2]));
      const auto moment = in_every_lane<kWidth>(&sources.moments[kWidth * source]);
      for (int c = 0; c < kWidth; ++c) sum[c] += phase * moment[c];
    }
    const Complexes along = dot(n, sum.data());
    auto far = cross(n, &sum[3]);
    for (int c = 0; c < 3; ++c) far[c] = sum[c] - n[c] * along - far[c];
    store(far, group.used, amplitudes + 3 * first);
  });
}

}  // namespace

dense::SquareMatrix assemble(const std::vector<double>& positions, const std::vector<Complex>& tensors,
                             int width, Control& control) {
  check_width(width);
  const size_t count = count_points(positions);
  require(tensors.size() == count * width * width, "each dipole must have one polarizability tensor");
  dense::SquareMatrix matrix(static_cast<int>(std::min<size_t>(count * width, INT32_MAX)));
  const auto fill = width == 3 ? assemble_columns<3> : assemble_columns<6>;
  FirstPair coincident;
  const auto fill_dipole = [&](size_t source) {
    fill(positions, &tensors[source * width * width], source, matrix, coincident);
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
  const auto sum = sources.width == 3 ? (request.width == 3 ? sum_group<3, 3> : sum_group<3, 6>)
                                      : (request.width == 3 ? sum_group<6, 3> : sum_group<6, 6>);
  Samples samples;
  samples.field.resize(sums * point_count * request.width);
  if (request.gradient) samples.gradient.resize(3 * samples.field.size());
  FirstPair contact;
  const size_t groups = count_groups(point_count);
  for_each_index(sums * groups, sources_per_sum, control, [&](size_t index) {
    const size_t source = index / groups;
    const size_t point = index % groups * kLanes;
    sum(sources, points, request, {source, sources_per_sum, point, source * point_count + point}, samples,
        contact);
  });
  samples.contact = contact.get();
  return samples;
}

std::vector<Complex> far_amplitudes(const Sources& sources, const std::vector<double>& directions,
                                    Control& control) {
  const size_t source_count = count_sources(sources);
  const auto radiate = sources.width == 3 ? radiate_group<3> : radiate_group<6>;
  std::vector<Complex> amplitudes(directions.size());
  for_each_index(count_groups(count_points(directions)), source_count, control,
                 [&](size_t group) { radiate(sources, directions, group * kLanes, amplitudes.data()); });
  return amplitudes;
}

}  // namespace wavescatter::dipoles
