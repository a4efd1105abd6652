// Sources and points each form a tree of boxes. Two boxes that are well apart meet through their grids, which
// needs nothing of a kernel but its values.

#include "dipoles/tree_sum.h"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "dipoles/cluster_tree.h"
#include "green/substrate_tensor.h"
#include "simd/kernels.h"

namespace wavescatter::dipoles {
namespace {

constexpr size_t kWidth = 6;
constexpr int kSourceOrder = 6;
constexpr int kPointOrder = 8;
constexpr int kRoughOrder = 5;
// A grid serves from this distance, in widths of its box.
constexpr double kSeparation = 0.75;
// Up to so many pairs, interpolation would save under a tenth of a second.
constexpr double kDirectPairs = 3e7;
constexpr double kTabulatedPairs = 3e6;
// A wave that has decayed by this exponent is dropped.
constexpr double kDecayed = 30;

// Puts a field into zeros at some of the points of a cluster.
using Evaluate = std::function<void(size_t cluster, PointSpan points, Complex* field)>;

std::vector<Complex> evaluate_on(ClusterTree& tree, const std::vector<size_t>& chosen,
                                 const Evaluate& evaluate, Control& control) {
  constexpr size_t kPointsPerTask = 256;
  std::vector<std::pair<size_t, size_t>> tasks;
  for (const size_t index : chosen) {
    Cluster& cluster = tree.clusters()[index];
    cluster.values.resize(cluster.points.size() / 3 * kWidth);
    for (size_t first = 0; 3 * first < cluster.points.size(); first += kPointsPerTask)
      tasks.emplace_back(index, first);
  }
  std::atomic<size_t> finished{0};
  Executor(control).for_each_task(
      static_cast<Index>(tasks.size()), control.threads(), [&](Index task, Executor& /*worker*/) {
        control.throw_if_cancelled();
        const auto [index, first] = tasks[task];
        Cluster& cluster = tree.clusters()[index];
        const auto count = static_cast<Index>(std::min(kPointsPerTask, cluster.points.size() / 3 - first));
        evaluate(index, {&cluster.points[3 * first], count}, &cluster.values[first * kWidth]);
        control.set_progress(static_cast<double>(++finished) / static_cast<double>(tasks.size()));
      });
  return tree.scatter(kWidth);
}

// For each cluster of points, the clusters of sources that act on it as a whole.
class Meetings {
 public:
  Meetings(const std::vector<Cluster>& sources, const std::vector<Cluster>& points)
      : sources_(sources), points_(points), lists_(points.size()) {
    meet(0, 0);
  }

  std::vector<size_t> reached() const {
    std::vector<size_t> indices;
    for (size_t at = 0; at < lists_.size(); at++) {
      if (!lists_[at].empty()) indices.push_back(at);
    }
    return indices;
  }

  Sources acting_on(size_t index) const {
    Sources all{{}, {}, 3};
    for (const size_t source : lists_[index]) {
      const Cluster& cluster = sources_[source];
      all.positions.insert(all.positions.end(), cluster.points.begin(), cluster.points.end());
      all.moments.insert(all.moments.end(), cluster.values.begin(), cluster.values.end());
    }
    return all;
  }

 private:
  void meet(size_t source, size_t point) {
    const Cluster& from = sources_[source];
    const Cluster& to = points_[point];
    const double distance = distance_between(from, to);
    const auto serves = [&](const Cluster& cluster) {
      return !cluster.points.empty() && kSeparation * cluster.width <= distance;
    };
    if (serves(from) && serves(to)) {
      lists_[point].push_back(source);
    } else if (serves(to) || (!serves(from) && from.width > to.width)) {
      for (const size_t child : from.children) meet(child, point);
    } else {
      for (const size_t child : to.children) meet(source, child);
    }
  }

  const std::vector<Cluster>& sources_;
  const std::vector<Cluster>& points_;
  std::vector<std::vector<size_t>> lists_;
};

struct Kernel {
  std::function<void(const Sources&, PointSpan, Complex*)> sum;
  double exact_pairs;
  std::array<double, 3> source_rates;
  std::array<double, 3> point_rates;
  Detail detail = Detail::kFine;
};

std::vector<Complex> tree_sum(const Kernel& kernel, const Sources& sources, const std::vector<double>& points,
                              Control& control) {
  const size_t source_count = sources.positions.size() / 3;
  const size_t point_count = points.size() / 3;
  if (source_count == 0 || point_count == 0) return std::vector<Complex>(kWidth * point_count);
  const bool is_exact =
      static_cast<double>(source_count) * static_cast<double>(point_count) <= kernel.exact_pairs;
  const auto order = [&](int fine) {
    return is_exact ? 0 : (kernel.detail == Detail::kRough ? kRoughOrder : fine);
  };
  ClusterTree from(sources.positions, {order(kSourceOrder), kernel.source_rates});
  ClusterTree to(points, {order(kPointOrder), kernel.point_rates});
  from.gather(sources.moments, 3);
  const Meetings meetings(from.clusters(), to.clusters());
  const auto evaluate = [&](size_t cluster, PointSpan span, Complex* field) {
    kernel.sum(meetings.acting_on(cluster), span, field);
  };
  return evaluate_on(to, meetings.reached(), evaluate, control);
}

void check(const Sources& sources, const std::vector<double>& points) {
  require(sources.width == 3 && sources.moments.size() == sources.positions.size() &&
              sources.moments.size() % 3 == 0,
          "each source must have a position and an electric moment");
  require(points.size() % 3 == 0, "points must have three coordinates each");
}

// Puts into `field` what `sum` gives for the points whose z is wanted.
void sum_where(const std::vector<double>& points, const std::function<bool(double)>& is_wanted,
               const std::function<std::vector<Complex>(const std::vector<double>&)>& sum,
               std::vector<Complex>& field) {
  std::vector<size_t> indices;
  std::vector<double> chosen;
  for (size_t at = 0; 3 * at < points.size(); at++) {
    if (!is_wanted(points[3 * at + 2])) continue;
    indices.push_back(at);
    chosen.insert(chosen.end(), &points[3 * at], &points[3 * at] + 3);
  }
  if (indices.empty()) return;
  const std::vector<Complex> values = sum(chosen);
  for (size_t at = 0; at < indices.size(); at++)
    std::copy_n(&values[kWidth * at], kWidth, &field[kWidth * indices[at]]);
}

}  // namespace

std::vector<Complex> direct_field(const Sources& sources, const std::vector<double>& points,
                                  Control& control) {
  check(sources, points);
  const auto sum = [](const Sources& acting, PointSpan span, Complex* field) {
    const Index lanes = kernels<double>().lanes;
    for (Index first = 0; first < span.count; first += lanes) {
      kernel_set().dipoles.sum_fields(acting, {kWidth, FieldPart::kOutgoing, false, false},
                                      {0,
                                       static_cast<Index>(acting.positions.size() / 3),
                                       {span.coordinates + 3 * first, std::min(lanes, span.count - first)},
                                       field + kWidth * first,
                                       nullptr});
    }
  };
  return tree_sum({sum, kDirectPairs, {1, 1, 1}, {1, 1, 1}}, sources, points, control);
}

std::vector<Complex> substrate_field(Permittivity permittivity, const Sources& sources,
                                     const std::vector<double>& points, Detail detail, Control& control) {
  check(sources, points);
  // Seen from above, the reflection comes from the mirror image.
  Sources image = sources;
  for (size_t at = 2; at < image.positions.size(); at += 3) {
    require(image.positions[at] > 0, "the sources must lie above the substrate");
    image.positions[at] *= -1;
  }
  std::vector<Complex> field(2 * points.size());
  const auto add_side = [&](Side side, const std::function<bool(double)>& is_wanted) {
    const SubstrateTensor tensor(permittivity, side, control);
    const double along = tensor.lateral_rate();
    const Kernel kernel{
        [&](const Sources& acting, PointSpan span, Complex* sums) { tensor.add_field(acting, span, sums); },
        kTabulatedPairs,
        {along, along, along},
        {along, along, tensor.vertical_rate()},
        detail};
    const auto sum = [&](const std::vector<double>& own) {
      return tree_sum(kernel, side == Side::kAbove ? image : sources, own, control);
    };
    sum_where(points, is_wanted, sum, field);
  };
  add_side(Side::kAbove, [](double z) { return z >= 0; });
  if (permittivity) {
    const double decay = std::sqrt(*permittivity).imag();
    add_side(Side::kBelow, [&](double z) { return z < 0 && -z * decay < kDecayed; });
  }
  return field;
}

std::vector<Complex> plane_wave_field(const std::vector<PlaneWave>& waves, const std::vector<double>& points,
                                      Control& control) {
  require(points.size() % 3 == 0, "points must have three coordinates each");
  constexpr double kWavesWorthATree = 8;
  std::array<double, 3> rates{};
  std::array<double, 2> decays{HUGE_VAL, -HUGE_VAL};
  for (const PlaneWave& wave : waves) {
    rates = {std::max(rates[0], std::abs(wave.x)), std::max(rates[1], std::abs(wave.y)),
             std::max(rates[2], std::abs(wave.z))};
    decays = {std::min(decays[0], wave.z.imag()), std::max(decays[1], wave.z.imag())};
  }
  const auto evaluate = [&](size_t /*cluster*/, PointSpan span, Complex* field) {
    for (Index at = 0; at < span.count; at++) {
      const double* point = span.coordinates + 3 * at;
      for (const PlaneWave& wave : waves) {
        const Complex phase = std::exp(times_i(wave.x * point[0] + wave.y * point[1] + wave.z * point[2]));
        for (size_t c = 0; c < kWidth; c++) field[kWidth * at + c] += times(phase, wave.field[c]);
      }
    }
  };
  const auto sum = [&](const std::vector<double>& own) {
    const auto count = static_cast<double>(waves.size());
    const bool is_exact =
        count < kWavesWorthATree || count * static_cast<double>(own.size()) <= kTabulatedPairs;
    ClusterTree tree(own, {is_exact ? 0 : kPointOrder, rates});
    std::vector<size_t> outermost;
    for (std::vector<size_t> waiting{0}; !waiting.empty();) {
      const Cluster& cluster = tree.clusters()[waiting.back()];
      if (!cluster.points.empty()) outermost.push_back(waiting.back());
      waiting.pop_back();
      if (cluster.points.empty())
        waiting.insert(waiting.end(), cluster.children.begin(), cluster.children.end());
    }
    return evaluate_on(tree, outermost, evaluate, control);
  };
  std::vector<Complex> field(2 * points.size());
  if (!waves.empty())
    sum_where(
        points, [&](double z) { return std::min(z * decays[0], z * decays[1]) < kDecayed; }, sum, field);
  return field;
}

}  // namespace wavescatter::dipoles
