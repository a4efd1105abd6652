#pragma once

#include <array>
#include <vector>

#include "layout/lagrange.h"

namespace wavescatter::dipoles {

// How finely a smooth field must be sampled.
struct Sampling {
  // Nodes along an axis of a box that is small beside the waves. With 0, nothing is interpolated.
  int order;
  // The highest wavenumber along each axis.
  std::array<double, 3> rates;
};

// Points in a box. A grid of nodes stands in for them, if it has fewer.
struct Cluster {
  // Among the tree's members.
  size_t begin;
  size_t end;
  std::array<double, 3> low;
  std::array<double, 3> high;
  // The longest side along which the grid interpolates.
  double width;
  bool has_grid;
  std::array<Lagrange, 3> axes;
  // None or two. They come later in the tree.
  std::vector<size_t> children;
  // x, y, z of the grid's nodes, or of a leaf's members, with x fastest and z slowest. Others have none.
  std::vector<double> points;
  // Complex numbers for each of those, or none yet.
  std::vector<Complex> values;
};

// Halves boxes until a grid would save nothing. The first cluster is the root.
class ClusterTree {
 public:
  ClusterTree(const std::vector<double>& points, const Sampling& sampling);

  std::vector<Cluster>& clusters() { return clusters_; }

  // Gives each cluster sources that act from afar as those of its members do.
  void gather(const std::vector<Complex>& values, size_t width);

  // The sum at each of the original points of the fields of all clusters that hold it.
  std::vector<Complex> scatter(size_t width);

 private:
  size_t build(size_t begin, size_t end);
  Cluster cluster_of(size_t begin, size_t end) const;
  void list_points(Cluster& cluster);

  const std::vector<double>& points_;
  Sampling sampling_;
  std::vector<size_t> members_;
  std::vector<Cluster> clusters_;
};

double distance_between(const Cluster& a, const Cluster& b);

}  // namespace wavescatter::dipoles
