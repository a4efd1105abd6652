#include "periodic/profiles.h"

#include <algorithm>

#include "periodic/special.h"

namespace wavescatter::periodic {
namespace {

// An order on the rim of the filter has a weight that rounding would decide.
constexpr double kLeastBand = 1e-6;

// (k² + ∇∇)·exp(iq·r)·u(z) + contact·I
Tensor plane_tensor(Order q, double kd, Complex u, Complex slope, Complex curvature, double contact) {
  const Complex diagonal = kd * kd * u + contact;
  return {diagonal - q.x * q.x * u, -q.x * q.y * u,       times_i(q.x * slope),
          diagonal - q.y * q.y * u, times_i(q.y * slope), diagonal + curvature};
}

// The same for u(ρ), with `slope` = u′/ρ and `bend` = (u″ − u′/ρ)/ρ².
Tensor chain_tensor(double q, double y, double z, double kd, Complex u, Complex slope, Complex bend,
                    double contact) {
  Tensor tensor = radial_tensor(kd * kd * u + contact + slope, bend, 0, y, z);
  tensor[kXX] = (kd * kd - q * q) * u + contact;
  tensor[kXY] = times_i(q * y * slope);
  tensor[kXZ] = times_i(q * z * slope);
  return tensor;
}

// J₁(x)/x
double bessel_ratio(double x) { return x == 0 ? 0.5 : j1(x) / x; }

}  // namespace

Tensor ewald_order(Order q, double z, double kd, double eta, Gradient* gradient) {
  const Complex gamma = decay_of(q.square(), kd);
  const double exponent = (gamma * gamma).real() / (4 * eta * eta) + z * z * eta * eta;
  const double gaussian = exponent < kEwaldReach * kEwaldReach ? std::exp(-exponent) : 0;
  const auto tail = [&](Complex t) { return gaussian > 0 ? gaussian * scaled_erfc(t) : 0.0; };
  const Complex above = tail(gamma / (2 * eta) + z * eta);
  const Complex t = gamma / (2 * eta) - z * eta;
  const Complex below = t.real() >= 0 ? tail(t) : 2.0 * std::exp(-gamma * z) - tail(-t);
  const Complex u = kPi * (above + below) / gamma;
  const Complex curvature = gamma * gamma * u - 4 * std::sqrt(kPi) * eta * gaussian;
  if (gradient != nullptr) *gradient = {times_i(q.x * u), times_i(q.y * u), kPi * (above - below)};
  return plane_tensor(q, kd, u, kPi * (above - below), curvature, 0);
}

Tensor filtered_order(Order q, double z, double kd) {
  if (kPi * kPi - q.square() < kLeastBand * kLeastBand) return {};
  const double band = std::sqrt(kPi * kPi - q.square());
  const Complex gamma = decay_of(q.square(), kd);
  if (z == 0) {
    const Complex u = (2 * kPi - 4.0 * std::atan(gamma / band)) / gamma;
    return plane_tensor(q, kd, u, 0, gamma * gamma * u - 4 * band, 4 * band / 3);
  }
  const Complex phase = phasor(band * z);
  const Complex plus = times(phase, scaled_e1(z * (gamma - kI * band)));
  const Complex minus = times(phase, scaled_e1(z * (-gamma - kI * band)));
  const Complex wave = 2 * kPi * std::exp(-gamma * z);
  const Complex u = wave / gamma - 2 * ((minus - plus) / gamma).imag();
  const double contact = 4 * phase.imag() / (3 * z);
  return plane_tensor(q, kd, u, 2 * (minus + plus).imag() - wave, gamma * gamma * u - 3 * contact, contact);
}

// The integral of −4π·ttᵀ/|t|² over q_z, by residues. It falls by (1 − T)/(1 + T) a layer, T = |(t_x, t_y)|.
Tensor static_order(Order q, double z) {
  constexpr double kOnEdge = 1e10;
  const double tx = std::tan(q.x / 2);
  const double ty = std::tan(q.y / 2);
  const double t = std::hypot(tx, ty);
  // At a corner of the zone t has no direction, so the mean over all directions is taken.
  if (std::min(std::abs(tx), std::abs(ty)) > kOnEdge)
    return z == 0 ? Tensor{-2 * kPi, 0, 0, -2 * kPi, 0, 0} : Tensor{};
  const double fall =
      -4 * kPi * (z == 0 ? 1 / (1 + t) : std::pow((1 - t) / (1 + t), z - 1) / (1 + t) / (1 + t));
  const double even = t > 0 ? fall / t : 0;
  const Complex odd(0, z == 0 ? 0 : fall);
  return {tx * tx * even, tx * ty * even, tx * odd, ty * ty * even, ty * odd, z == 0 ? fall : -t * fall};
}

Tensor ewald_chain_order(double q, double y, double z, double kd, double eta, Gradient* gradient) {
  const Complex gamma = decay_of(q * q, kd);
  const double rho = std::hypot(y, z);
  const auto finish = [&](Complex u, Complex slope, Complex bend) {
    if (gradient != nullptr) *gradient = {times_i(q * u), y * slope, z * slope};
    return chain_tensor(q, y, z, kd, u, slope, bend, 0);
  };
  if (gamma.real() * rho > kMostExponent) return finish(0, 0, 0);
  if (rho * eta > kChainSplit) {
    const auto [zeroth, first] = modified_bessels(gamma * rho);
    const Complex slope = -2.0 * gamma * first / rho;
    const Complex bend = 2.0 * (gamma * gamma * zeroth - slope) / (rho * rho);
    return finish(2.0 * zeroth, slope, bend);
  }
  const double t = (gamma * gamma).real() / (4 * eta * eta);
  if (t > kEwaldReach * kEwaldReach) return finish(0, 0, 0);
  constexpr int kTerms = 36;
  const double fall = std::exp(-t);
  std::array<Complex, kTerms + 2> integrals{fall * scaled_e1({t, -0.0})};
  for (int j = 1; j < kTerms + 2; j++) integrals[j] = (fall - t * integrals[j - 1]) / static_cast<double>(j);
  // u and its first two derivatives by −ρ²η².
  std::array<Complex, 3> sums{};
  double power = 1;
  for (int j = 0; j < kTerms; j++) {
    for (int n = 0; n < 3; n++) sums[n] += power * integrals[j + n];
    power *= -rho * rho * eta * eta / (j + 1);
  }
  return finish(sums[0], -2 * eta * eta * sums[1], 4 * std::pow(eta, 4) * sums[2]);
}

// u = 2∫J₀(Kρ)·K dK/(K² + γ²) up to the filter's rim. The pole of an open order is subtracted.
Tensor filtered_chain_order(double q, double y, double z, double kd) {
  if (kPi * kPi - q * q < kLeastBand * kLeastBand) return {};
  const double band = std::sqrt(kPi * kPi - q * q);
  const Complex gamma = decay_of(q * q, kd);
  const double square = (gamma * gamma).real();
  const double rho = std::hypot(y, z);
  const double pole = -gamma.imag();
  std::vector<Node> nodes;
  add_graded_nodes(nodes, 0, pole, band, rho);
  add_graded_nodes(nodes, pole, band, pole > 0 ? band : gamma.real(), rho);
  const double at_pole = pole > 0 ? j0(pole * rho) : 0;
  const double slope_at_pole = pole * pole * bessel_ratio(pole * rho);
  const Complex logarithm = std::log(band * band + square) - 2.0 * std::log(gamma);
  Complex u = at_pole * logarithm;
  Complex slope = -slope_at_pole * logarithm;
  for (const auto& [k, weight] : nodes) {
    const double factor = 2 * weight * k / (k * k + square);
    u += factor * (j0(k * rho) - at_pole);
    slope -= factor * (k * k * bessel_ratio(k * rho) - slope_at_pole);
  }
  const double contact = 2 * band * band * bessel_ratio(band * rho) / 3;
  const Complex bend = rho > 0 ? (square * u - 3 * contact - 2.0 * slope) / (rho * rho) : 0.0;
  return chain_tensor(q, y, z, kd, u, slope, bend, contact);
}

Tensor point_tensor(double x, double y, double z, double kd) {
  const double square = x * x + y * y + z * z;
  const double phase = kd * std::sqrt(square);
  const Complex wave = phasor(phase) / (square * std::sqrt(square));
  return radial_tensor(times(wave, {phase * phase - 1, phase}),
                       times(wave, {3 - phase * phase, -3 * phase}) / square, x, y, z);
}

Tensor ewald_image(double x, double y, double z, double kd, double eta, Gradient* gradient) {
  const double h = kd / (2 * eta);
  const double s = std::sqrt(x * x + y * y + z * z);
  const double gaussian = std::exp(h * h - s * s * eta * eta);
  const Complex w = gaussian * scaled_erfc({s * eta, h});
  const double b = 2 * eta / std::sqrt(kPi) * gaussian;
  if (s == 0) {
    if (gradient != nullptr) *gradient = {};
    // erfc(ih) = 1 − i·erfi(h)
    const Complex own = 2.0 / 3 * (kd * kd * kd * Complex(-w.imag(), -1) + (eta * eta - kd * kd) * b);
    return radial_tensor(own, 0, 0, 0, 0);
  }
  const double v = w.real() / s;
  const double slope = (-kd * w.imag() - b - v) / s;
  const double curvature = -kd * kd * v + 2 * eta * eta * b - 2 * slope / s;
  if (gradient != nullptr) *gradient = {x * slope / s, y * slope / s, z * slope / s};
  return radial_tensor(kd * kd * v + slope / s, (curvature - slope / s) / (s * s), x, y, z);
}

double alias_window(double q) {
  const double t = std::clamp((kWindowReach - std::abs(q)) / (2 * (kWindowReach - kPi)), 0.0, 1.0);
  return t * t * t * (10 - 15 * t + 6 * t * t);
}

Tensor reflected_order(Order q, double path, double kd, const Substrate& substrate) {
  const Complex gamma = decay_of(q.square(), kd);
  Complex rs = -1;
  Complex rp = 1;
  if (const auto& epsilon = substrate.permittivity) {
    const Complex square = gamma * gamma + (1.0 - *epsilon) * (kd * kd);
    const Complex below = std::sqrt(Complex(square.real(), -std::abs(square.imag())));
    rs = (gamma - below) / (gamma + below);
    rp = (*epsilon * gamma - below) / (*epsilon * gamma + below);
  }
  const double length = std::sqrt(q.square());
  const Order unit = length > 0 ? Order{q.x / length, q.y / length} : Order{1, 0};
  const Complex wave = 2 * kPi * std::exp(-gamma * path) / gamma;
  const Complex s = wave * rs * (kd * kd);
  const Complex p = wave * rp;
  Tensor tensor = radial_tensor(s, p * gamma * gamma - s, unit.x, unit.y, 0);
  tensor[kXZ] = -kI * gamma * q.x * p;
  tensor[kYZ] = -kI * gamma * q.y * p;
  tensor[kZZ] = q.square() * p;
  return tensor;
}

}  // namespace wavescatter::periodic
