#pragma once

// The fields of a point dipole, for the time factor exp(-iωt). Lengths are in units of 1/k, H is multiplied
// by the host's impedance, and a moment is (p, m) or p alone.

#include "simd/point_algebra.h"

namespace wavescatter::WAVESCATTER_LEVEL {

// The ways from a source to a group of points, with the spherical Hankel or Bessel functions of their
// lengths.
class Link {
 public:
  WAVESCATTER_INLINE Link(const Points& points, const double* source, FieldPart part) {
    for (int a = 0; a < 3; ++a) unit_[a] = points[a] - source[a];
    const Reals square = unit_[0] * unit_[0] + unit_[1] * unit_[1] + unit_[2] * unit_[2];
    Reals distance{};
    double least = kSeriesBelow;
    for (int lane = 0; lane < kLanes<double>; ++lane) distance[lane] = std::sqrt(square[lane]);
    for (int lane = 0; lane < kLanes<double>; ++lane)
      least = std::min(least, static_cast<double>(distance[lane]));
    Reals inverse = 1 / distance;
    if (least < kSeriesBelow) drop_coincident(source, distance, inverse);
    for (Reals& component : unit_) component *= inverse;
    const Complexes wave = inverse * phasor(distance);
    h_[0] = {wave.im, -wave.re};
    h_[1] = inverse * h_[0] - wave;
    h_[2] = 3 * inverse * h_[1] - h_[0];
    h_[3] = 5 * inverse * h_[2] - h_[1];
    if (part == FieldPart::kRegular) {
      for (Complexes& h : h_) h.im = Reals{};
    }
    h1_over_distance_ = inverse * h_[1];
    h2_over_distance_ = inverse * h_[2];
    if (least < kSeriesBelow) use_regular_series(distance);
  }

  // A bit for each lane whose point lies on the source. Such a point feels the regular waves alone, which
  // are the dipole's radiation reaction.
  WAVESCATTER_INLINE unsigned coincident() const { return coincident_; }

  WAVESCATTER_INLINE const std::array<Complexes, 4>& hankels() const { return h_; }

  // Adds E, and H too if the field has six components.
  template <int kMomentWidth, int kFieldWidth>
  WAVESCATTER_INLINE void add_field(const Complexes* moment, Complexes* field) const {
    add_like(moment, field);
    if constexpr (kMomentWidth == 6) add_unlike(moment + 3, 1, field);
    if constexpr (kFieldWidth == 6) add_unlike(moment, -1, field + 3);
    if constexpr (kMomentWidth == 6 && kFieldWidth == 6) add_like(moment + 3, field + 3);
  }

  // Adds the derivatives of that field, ordered [axis][component].
  template <int kMomentWidth, int kFieldWidth>
  WAVESCATTER_INLINE void add_gradient(const Complexes* moment, Complexes* gradient) const {
    add_like_gradient(moment, gradient, kFieldWidth);
    if constexpr (kMomentWidth == 6) add_unlike_gradient(moment + 3, 1, gradient, kFieldWidth);
    if constexpr (kFieldWidth == 6) add_unlike_gradient(moment, -1, gradient + 3, kFieldWidth);
    if constexpr (kMomentWidth == 6 && kFieldWidth == 6) add_like_gradient(moment + 3, gradient + 3, 6);
  }

 private:
  static constexpr double kSeriesBelow = 0.25;

  // Positions that differ only by rounding are the same position.
  WAVESCATTER_INLINE void drop_coincident(const double* source, Reals& distance, Reals& inverse) {
    const double rounding = 1e-14 * (std::abs(source[0]) + std::abs(source[1]) + std::abs(source[2])) + 1e-30;
    for (int lane = 0; lane < kLanes<double>; ++lane) {
      if (distance[lane] > rounding) continue;
      distance[lane] = 0;
      inverse[lane] = 0;
      coincident_ |= 1U << lane;
    }
  }

  // Close to the source the upward recurrence leaves nothing of the Bessel functions.
  WAVESCATTER_INLINE void use_regular_series(const Reals& distance) {
    using Series = EvenSeries<7>;
    constexpr std::array<Series, 4> kSeries{Series(1), Series(3), Series(5), Series(7)};
    const Reals square = distance * distance;
    const auto close = distance < kSeriesBelow;
    h1_over_distance_.re = close ? kSeries[1](square) * (1.0 / 3) : h1_over_distance_.re;
    h2_over_distance_.re = close ? kSeries[2](square) * distance * (1.0 / 15) : h2_over_distance_.re;
    h_[0].re = close ? kSeries[0](square) : h_[0].re;
    h_[1].re = close ? h1_over_distance_.re * distance : h_[1].re;
    h_[2].re = close ? h2_over_distance_.re * distance : h_[2].re;
    h_[3].re = close ? kSeries[3](square) * square * distance * (1.0 / 105) : h_[3].re;
  }

  // E of an electric moment, which is also H of a magnetic one.
  WAVESCATTER_INLINE void add_like(const Complexes* moment, Complexes* field) const {
    const Complexes along = times_i(h_[2]) * dot(unit_, moment);
    const Complexes parallel = (1.0 / 3) * times_i(2.0 * h_[0] - h_[2]);
    for (int c = 0; c < 3; ++c) field[c] += parallel * moment[c] + unit_[c] * along;
  }

  // E of a magnetic moment for sign 1, or H of an electric moment for sign -1.
  WAVESCATTER_INLINE void add_unlike(const Complexes* moment, double sign, Complexes* field) const {
    const auto turned = cross(unit_, moment);
    for (int c = 0; c < 3; ++c) field[c] += sign * h_[1] * turned[c];
  }

  WAVESCATTER_INLINE void add_like_gradient(const Complexes* moment, Complexes* gradient, int stride) const {
    const Complexes projection = dot(unit_, moment);
    const Complexes shear = times_i(h2_over_distance_);
    const Complexes parallel = (1.0 / 3) * times_i(h_[3] - 2.0 * (h_[1] + h2_over_distance_));
    const Complexes along = times_i(h_[3]) * projection;
    std::array<Complexes, 3> radial;
    for (int c = 0; c < 3; ++c) radial[c] = parallel * moment[c] - unit_[c] * along;
    for (int a = 0; a < 3; ++a) {
      const Complexes sheared = shear * moment[a];
      for (int c = 0; c < 3; ++c) gradient[a * stride + c] += unit_[a] * radial[c] + unit_[c] * sheared;
      gradient[a * stride + a] += shear * projection;
    }
  }

  WAVESCATTER_INLINE void add_unlike_gradient(const Complexes* moment, double sign, Complexes* gradient,
                                              int stride) const {
    const auto turned = cross(unit_, moment);
    for (int c = 0; c < 3; ++c) {
      const Complexes radial = sign * h_[2] * turned[c];
      for (int a = 0; a < 3; ++a) gradient[a * stride + c] -= unit_[a] * radial;
      const Complexes curl = sign * h1_over_distance_ * moment[c];
      const int next = (c + 1) % 3;
      const int last = (c + 2) % 3;
      gradient[last * stride + next] += curl;
      gradient[next * stride + last] -= curl;
    }
  }

  Points unit_;
  std::array<Complexes, 4> h_;
  Complexes h1_over_distance_;
  Complexes h2_over_distance_;
  unsigned coincident_ = 0;
};

}  // namespace wavescatter::WAVESCATTER_LEVEL
