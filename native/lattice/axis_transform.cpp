#include "lattice/axis_transform.h"

#include <algorithm>
#include <cmath>

#include "runtime/tuning.h"
#include "simd/kernels.h"

namespace wavescatter {

RealMatrix waves_of(const LinePlan& plan, Index offsets, bool sines, bool both_signs) {
  // Every phase is a whole number of quarter steps.
  const Index period = 4 * Index{plan.length};
  std::vector<double> circle(period);
  for (Index step = 0; step < period; step++) {
    const double phase = 2 * kPi * static_cast<double>(step) / static_cast<double>(period);
    circle[step] = sines ? std::sin(phase) : std::cos(phase);
  }
  RealMatrix waves(plan.length, static_cast<int>(offsets));
  for (int at = 0; at < plan.length; at++) {
    Index step = 0;
    for (int offset = 0; offset < waves.columns; offset++) {
      waves(at, offset) = (both_signs && offset > 0 ? 2 : 1) * circle[step];
      step += 4 * Index{plan.frequencies[at]} + 1;
      if (step >= period) step -= period;
    }
  }
  return waves;
}

template <typename T>
AxisTransform<T>::AxisTransform(const LinePlan& plan, PlaneLines lines, int threads)
    : plan_(plan), lines_(lines) {
  if (plan.length > tuning::kLongestAxisByMatrix) {
    own_pitch_ = round_up(plan.length * lines.count, 16);
    own_lines_ = Buffer<double>(own_pitch_ * threads, Content::kArbitrary);
    set_.emplace(plan.length, static_cast<int>(lines.count), lines.odd ? FFTW_RODFT01 : FFTW_REDFT01,
                 own_lines_.data());
    return;
  }
  const RealMatrix waves = waves_of(plan, lines.offsets, lines.odd, true);
  const Index padded = round_up(plan.length, kernels<T>().lanes);
  waves_ = Buffer<T>(padded * lines.offsets);
  for (int offset = 0; offset < waves.columns; offset++) {
    for (int at = 0; at < waves.rows; at++)
      waves_[lines.side_by_side ? offset + at * lines.offsets : at + offset * padded] =
          static_cast<T>(waves(at, offset));
  }
}

template <typename T>
void AxisTransform<T>::apply(int rank, const T* in, T* out, Index pitch) const {
  if (set_) return by_fftw(*set_, own_lines_.data() + rank * own_pitch_, in, out, pitch);
  by_matrix(in, out, pitch);
}

template <typename T>
void AxisTransform<T>::by_matrix(const T* in, T* out, Index pitch) const {
  const auto count = static_cast<int>(lines_.count);
  const auto offsets = static_cast<int>(lines_.offsets);
  if (lines_.side_by_side)
    return kernels<T>().small_product({in, count, count, offsets}, waves_.data(), plan_.length, out, pitch);
  const Index padded = waves_.size() / offsets;
  kernels<T>().small_product({waves_.data(), padded, static_cast<int>(padded), offsets}, in, count, out,
                             pitch);
}

// FFTW's frequencies are π(k + ½)/length, and its odd lines leave out the zero at the origin.
template <typename T>
void AxisTransform<T>::by_fftw(const LineSet& set, double* own, const T* in, T* out, Index pitch) const {
  const auto [count, offsets, odd, side_by_side] = lines_;
  const Index length = plan_.length;
  const Index first = odd ? 1 : 0;
  for (Index line = 0; line < count; line++) {
    double* values = own + line * length;
    for (Index offset = first; offset < offsets; offset++)
      values[offset - first] = in[side_by_side ? line + offset * count : offset + line * offsets];
    std::fill(values + offsets - first, values + length, 0);
  }
  set.run(own);
  for (Index at = 0; at < length; at++) {
    const Index frequency = plan_.frequencies[at];
    // Frequencies above π are the negatives of ones that were computed.
    const bool reflected = 2 * frequency >= length;
    const double* values = own + (reflected ? 2 * (length - frequency) - 1 : 2 * frequency);
    const double sign = odd && reflected ? -1 : 1;
    for (Index line = 0; line < count; line++)
      out[side_by_side ? line + at * pitch : at + line * pitch] =
          static_cast<T>(sign * values[line * length]);
  }
}

template class AxisTransform<float>;
template class AxisTransform<double>;

}  // namespace wavescatter
