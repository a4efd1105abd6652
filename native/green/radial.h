#pragma once

#include <functional>

#include "green/kernel.h"

namespace wavescatter {

// The spherical Hankel functions h₀ to h₃ of kd·R.
using Hankels = std::array<Complex, 4>;

// A tensor a·I + b·RRᵀ whose two factors depend on the distance alone.
class RadialKernel final : public GreenKernel {
 public:
  // `entry` is asked for each distance in the box but 0.
  RadialKernel(const Box& box, GreenWave wave, const Executor& executor,
               const std::function<RadialEntry(double distance, const Hankels&)>& entry, Complex own = 0);

  // The squared distances in a box.
  static double entry_count(const Box& box);

  Complex at(int row, int column, const Box& offset) const override;
  void fill(const KernelPlane& plane, double* values) const override;
  const Unfilled<RadialEntry>* radial_entries() const override { return &entries_; }

 private:
  Unfilled<RadialEntry> entries_;
};

RadialEntry point_entry(double distance, double kd, const Hankels& h);

// What turns that into the filtered tensor of Piller and Martin, which lacks the spatial frequencies that the
// lattice cannot hold. It needs kd < π.
RadialEntry filter_entry(double distance, double kd);

std::unique_ptr<GreenKernel> point_kernel(const Box& box, GreenWave wave, const Executor& executor);
std::unique_ptr<GreenKernel> filtered_kernel(const Box& box, GreenWave wave, const Executor& executor);

inline RadialEntry operator+(const RadialEntry& a, const RadialEntry& b) {
  return {a.isotropic + b.isotropic, a.radial + b.radial};
}

}  // namespace wavescatter
