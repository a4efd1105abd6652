#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "runtime/scalars.h"

namespace wavescatter {

// Interpolation by the polynomial through given nodes.
class Lagrange {
 public:
  Lagrange() = default;

  // The nodes ascend.
  explicit Lagrange(std::vector<double> nodes) : nodes_(std::move(nodes)), weights_(nodes_.size(), 1) {
    // Differences in this unit keep the products near 1 at any order.
    if (size() > 1) scale_ = 4 / (nodes_.back() - nodes_.front());
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j < size(); j++) weights_[i] /= i == j ? 1 : (nodes_[i] - nodes_[j]) * scale_;
    }
  }

  static Lagrange chebyshev(double low, double high, int count) {
    std::vector<double> nodes(count);
    for (int i = 0; i < count; i++)
      nodes[i] = low + (high - low) * (1 - std::cos(kPi * (i + 0.5) / count)) / 2;
    return Lagrange(std::move(nodes));
  }

  int size() const { return static_cast<int>(nodes_.size()); }
  const std::vector<double>& nodes() const { return nodes_; }

  // For each node, the inverse product of its differences from the others.
  std::vector<double> weights() const {
    std::vector<double> plain = weights_;
    for (double& weight : plain) weight *= std::pow(scale_, size() - 1);
    return plain;
  }

  // The share of each node in the value at `place`.
  void shares(double place, double* values) const {
    double product = 1;
    for (int i = 0; i < size(); i++) {
      values[i] = weights_[i] * product;
      product *= (place - nodes_[i]) * scale_;
    }
    product = 1;
    for (int i = size() - 1; i >= 0; i--) {
      values[i] *= product;
      product *= (place - nodes_[i]) * scale_;
    }
  }

 private:
  std::vector<double> nodes_;
  std::vector<double> weights_;
  double scale_ = 1;
};

}  // namespace wavescatter
