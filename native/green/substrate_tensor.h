#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>

#include "green/sommerfeld.h"
#include "layout/dipole_sums.h"
#include "layout/lagrange.h"

namespace wavescatter {

enum class Side : uint8_t { kAbove, kBelow };

// The E and H that a substrate in z < 0 reflects or lets through from electric dipoles, to about 1e-6.
// Lengths are in units of 1/k. The Sommerfeld integrals are taken on cubes in the lateral distance and the
// two heights, when first needed. A cube's side grows with its distance from the place where they are
// singular.
class SubstrateTensor {
 public:
  SubstrateTensor(Permittivity permittivity, Side side, const Control& control);

  // The highest wavenumbers of waves that travel far: along the plane, and across it on this side.
  double lateral_rate() const { return lateral_rate_; }
  double vertical_rate() const { return vertical_rate_; }

  // Only the moduli of the heights count. It is quickest where neighbours in each list have the same height.
  // Several threads may call it.
  void add_field(const Sources& sources, PointSpan points, Complex* field) const;

 private:
  // How often the largest side is halved, and the position along the distance and the two heights.
  using Place = std::array<int64_t, 4>;
  // The nine entries at each node, with the distance fastest and the point's height slowest.
  struct Patch {
    std::mutex mutex;
    std::vector<Complex> entries;
  };
  class Slices;

  std::array<double, 3> sides_at(int64_t level) const;
  std::shared_ptr<const Patch> patch_at(const Place& place) const;
  std::vector<Complex> integrals_on(const Place& place) const;

  Permittivity permittivity_;
  Side side_;
  const Control& control_;
  double lateral_rate_ = 1;
  double vertical_rate_ = 1;
  // On 0..1. The reflection depends only on the sum of the heights, so it has one node for the point's.
  std::array<Lagrange, 3> axes_;
  mutable std::mutex mutex_;
  mutable std::map<Place, std::shared_ptr<Patch>> patches_;
};

}  // namespace wavescatter
