#include "dipoles/cluster_tree.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace wavescatter::dipoles {
namespace {

// A wave needs this many more nodes for each radian across a box.
constexpr double kNodesPerRadian = 0.6;
// It first uses up these, which a box has for the singularities nearby.
constexpr double kSpareNodes = 2;
constexpr double kHighestOrder = 64;

void add_scaled(Complex* sum, const Complex* term, double factor, size_t count) {
  for (size_t i = 0; i < count; i++) sum[i] += factor * term[i];
}

// Goes between a grid and points in its box, one axis at a time. Neighbouring points that have the same z,
// or the same y and z, share the work along those axes.
class Transfer {
 public:
  Transfer(Cluster& grid, size_t width) : grid_(grid), width_(width) {
    for (int axis = 0; axis < 3; axis++) {
      slices_[axis].resize(axis == 0 ? width : slices_[axis - 1].size() * grid.axes[axis - 1].size());
      shares_.resize(std::max<size_t>(shares_.size(), grid.axes[axis].size()));
    }
  }

  void interpolate_to(Cluster& part) {
    for (size_t at = 0; 3 * at < part.points.size(); at++) {
      const double* point = &part.points[3 * at];
      for (int axis = at == 0 ? 2 : slowest_change(point, point - 3); axis >= 0; axis--) {
        std::vector<Complex>& slice = slices_[axis];
        std::fill(slice.begin(), slice.end(), 0);
        grid_.axes[axis].shares(point[axis], shares_.data());
        for (int i = 0; i < grid_.axes[axis].size(); i++)
          add_scaled(slice.data(), above(axis) + i * slice.size(), shares_[i], slice.size());
      }
      add_scaled(&part.values[at * width_], slices_[0].data(), 1, width_);
    }
  }

  // The transpose.
  void spread_from(const Cluster& part) {
    for (size_t at = 0; 3 * at < part.points.size(); at++) {
      const double* point = &part.points[3 * at];
      add_scaled(slices_[0].data(), &part.values[at * width_], 1, width_);
      const int finished = 3 * (at + 1) == part.points.size() ? 2 : slowest_change(point, point + 3);
      for (int axis = 0; axis <= finished; axis++) {
        std::vector<Complex>& slice = slices_[axis];
        grid_.axes[axis].shares(point[axis], shares_.data());
        for (int i = 0; i < grid_.axes[axis].size(); i++)
          add_scaled(above(axis) + i * slice.size(), slice.data(), shares_[i], slice.size());
        std::fill(slice.begin(), slice.end(), 0);
      }
    }
  }

 private:
  static int slowest_change(const double* a, const double* b) {
    return a[2] != b[2] ? 2 : (a[1] != b[1] ? 1 : 0);
  }

  Complex* above(int axis) { return axis == 2 ? grid_.values.data() : slices_[axis + 1].data(); }

  Cluster& grid_;
  size_t width_;
  // The values at a point, on a line of nodes and on a plane of them.
  std::array<std::vector<Complex>, 3> slices_;
  std::vector<double> shares_;
};

// The nearest descendants that have points.
template <typename Visit>
void for_parts(std::vector<Cluster>& clusters, const Cluster& whole, const Visit& visit) {
  for (const size_t child : whole.children) {
    if (clusters[child].points.empty()) {
      for_parts(clusters, clusters[child], visit);
    } else {
      visit(clusters[child]);
    }
  }
}

}  // namespace

ClusterTree::ClusterTree(const std::vector<double>& points, const Sampling& sampling)
    : points_(points), sampling_(sampling), members_(points.size() / 3) {
  std::iota(members_.begin(), members_.end(), 0);
  build(0, members_.size());
  for (Cluster& cluster : clusters_) list_points(cluster);
}

Cluster ClusterTree::cluster_of(size_t begin, size_t end) const {
  Cluster cluster{};
  cluster.begin = begin;
  cluster.end = end;
  double nodes = 1;
  for (int axis = 0; axis < 3; axis++) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (size_t at = begin; at < end; at++) {
      low = std::min(low, points_[3 * members_[at] + axis]);
      high = std::max(high, points_[3 * members_[at] + axis]);
    }
    cluster.low[axis] = low;
    cluster.high[axis] = high;
    // Points in a few layers have those as their nodes, with no error.
    std::vector<double> layers{low};
    const auto is_layered = [&] { return static_cast<int>(layers.size()) <= sampling_.order; };
    for (size_t at = begin; at < end && high > low && is_layered(); at++) {
      const double value = points_[3 * members_[at] + axis];
      if (std::find(layers.begin(), layers.end(), value) == layers.end()) layers.push_back(value);
    }
    const double order =
        sampling_.order +
        std::max(0.0, std::ceil(kNodesPerRadian * sampling_.rates[axis] * (high - low) - kSpareNodes));
    if (is_layered()) {
      std::sort(layers.begin(), layers.end());
      cluster.axes[axis] = Lagrange(layers);
    } else {
      cluster.width = std::max(cluster.width, high - low);
      // Nodes that rounding could merge would give no polynomial.
      const bool is_resolved = high - low > 1e-9 * std::max(std::abs(low), std::abs(high));
      if (sampling_.order > 0 && order <= kHighestOrder && is_resolved)
        cluster.axes[axis] = Lagrange::chebyshev(low, high, static_cast<int>(order));
    }
    nodes *= cluster.axes[axis].size();
  }
  cluster.has_grid = nodes > 0 && nodes < static_cast<double>(end - begin);
  return cluster;
}

size_t ClusterTree::build(size_t begin, size_t end) {
  const size_t own = clusters_.size();
  clusters_.push_back(cluster_of(begin, end));
  const std::array<double, 3> low = clusters_[own].low;
  const std::array<double, 3> high = clusters_[own].high;
  int longest = 0;
  for (int axis = 1; axis < 3; axis++)
    longest = high[axis] - low[axis] > high[longest] - low[longest] ? axis : longest;
  // A part could only have a smaller grid if this one has more nodes for the waves.
  size_t least_nodes = 1;
  for (const Lagrange& axis : clusters_[own].axes)
    least_nodes *= axis.size() == 0 ? sampling_.order : std::min(axis.size(), sampling_.order);
  if (sampling_.order == 0 || high[longest] == low[longest] || end - begin <= least_nodes) return own;
  const double middle = std::max((low[longest] + high[longest]) / 2, std::nextafter(low[longest], HUGE_VAL));
  const auto is_lower = [&](size_t member) { return points_[3 * member + longest] < middle; };
  const size_t cut = std::partition(&members_[begin], members_.data() + end, is_lower) - members_.data();
  const size_t lower = build(begin, cut);
  const size_t upper = build(cut, end);
  const auto has_grid = [](const Cluster& cluster) { return cluster.has_grid; };
  if (std::any_of(&clusters_[own], clusters_.data() + clusters_.size(), has_grid)) {
    clusters_[own].children = {lower, upper};
  } else {
    clusters_.resize(own + 1);
  }
  return own;
}

void ClusterTree::list_points(Cluster& cluster) {
  if (cluster.has_grid) {
    for (const double z : cluster.axes[2].nodes()) {
      for (const double y : cluster.axes[1].nodes()) {
        for (const double x : cluster.axes[0].nodes()) cluster.points.insert(cluster.points.end(), {x, y, z});
      }
    }
  }
  if (!cluster.children.empty()) return;
  // A leaf stands for itself, even if its members all lie in one place.
  cluster.has_grid = false;
  cluster.width = 0;
  cluster.points.clear();
  const auto key = [&](size_t member) {
    return std::tie(points_[3 * member + 2], points_[3 * member + 1], points_[3 * member]);
  };
  std::sort(members_.data() + cluster.begin, members_.data() + cluster.end,
            [&](size_t a, size_t b) { return key(a) < key(b); });
  for (size_t at = cluster.begin; at < cluster.end; at++)
    cluster.points.insert(cluster.points.end(), &points_[3 * members_[at]], &points_[3 * members_[at]] + 3);
}

void ClusterTree::gather(const std::vector<Complex>& values, size_t width) {
  for (auto cluster = clusters_.rbegin(); cluster != clusters_.rend(); ++cluster) {
    cluster->values.assign(cluster->points.size() / 3 * width, 0);
    if (cluster->has_grid) {
      Transfer transfer(*cluster, width);
      for_parts(clusters_, *cluster, [&](const Cluster& part) { transfer.spread_from(part); });
    }
    for (size_t at = cluster->begin; cluster->children.empty() && at < cluster->end; at++)
      std::copy_n(&values[members_[at] * width], width, &cluster->values[(at - cluster->begin) * width]);
  }
}

std::vector<Complex> ClusterTree::scatter(size_t width) {
  std::vector<Complex> sums(members_.size() * width);
  for (Cluster& cluster : clusters_) {
    if (cluster.values.empty()) continue;
    if (cluster.has_grid) {
      Transfer transfer(cluster, width);
      for_parts(clusters_, cluster, [&](Cluster& part) {
        part.values.resize(part.points.size() / 3 * width);
        transfer.interpolate_to(part);
      });
    }
    for (size_t at = cluster.begin; cluster.children.empty() && at < cluster.end; at++)
      std::copy_n(&cluster.values[(at - cluster.begin) * width], width, &sums[members_[at] * width]);
    cluster.values = std::vector<Complex>();
  }
  return sums;
}

double distance_between(const Cluster& a, const Cluster& b) {
  const auto gap = [&](int axis) {
    return std::max({0.0, a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]});
  };
  return std::hypot(gap(0), gap(1), gap(2));
}

}  // namespace wavescatter::dipoles
