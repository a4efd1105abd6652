// A dipole's field is a sum of s and p waves of lateral wavenumber s. Each leaves the plane with kz = w or
// −v, times its Fresnel factor, and the sum over their azimuth gives Bessel functions. In the axes ρ, ψ, z of
// the offset the entries are Eρρ, Eρz, Eψψ, Ezρ, Ezz, Hρψ, Hψρ, Hψz and Hzψ.

#include "green/substrate_tensor.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dense/matrix.h"
#include "green/sommerfeld_path.h"

namespace wavescatter {
namespace {

constexpr int kNodes = 10;
constexpr size_t kEntries = 9;
// The most phase across a cube.
constexpr double kRadians = 5;
constexpr double kDecayed = 24;
constexpr size_t kMostPatches = 1500;

using Entries = std::array<Complex, kEntries>;

// Far out the integrand only oscillates, so it can be faded out smoothly beyond the singular points that
// matter at this distance. That spares most of the tail where the heights are small.
class Fade {
 public:
  Fade(Permittivity permittivity, double distance) : width_(distance > 0 ? 9 / distance : HUGE_VAL) {
    for (const Complex s : singular_points(permittivity)) {
      if (s.imag() * distance < kDecayed) middle_ = std::max(middle_, s.real() + kReach * width_);
    }
  }

  double end() const { return middle_ + kReach * width_; }
  double at(Complex s) const { return std::isinf(width_) ? 1 : std::erfc((s.real() - middle_) / width_) / 2; }

 private:
  static constexpr double kReach = 4;
  double width_;
  double middle_ = 0;
};

struct Wave {
  Complex s;
  Complex w;
  Complex kz;
  // The factors of an s wave's E, and of a p wave's E and H.
  Complex ts;
  Complex tp;
  Complex hp;

  Wave(Permittivity permittivity, Side side, Complex lateral)
      : s(lateral), w(std::sqrt(1.0 - s * s)), kz(w), ts(-1), tp(1), hp(1) {
    if (!permittivity) return;
    const auto [v, rs, rp] = fresnel(*permittivity, s, w);
    if (side == Side::kBelow) kz = -v;
    ts = side == Side::kAbove ? rs : 1.0 + rs;
    tp = side == Side::kAbove ? rp : 2.0 * w / (*permittivity * w + v);
    hp = side == Side::kAbove ? rp : *permittivity * tp;
  }

  Entries at(double distance) const {
    const auto j = bessels(distance * s);
    const Complex minus = (j[0] - j[2]) / 2.0;
    const Complex plus = (j[0] + j[2]) / 2.0;
    const Complex odd = times_i(s * j[1]);
    const Complex both = tp * kz * w;
    return {ts * plus - both * minus,
            -tp * kz * odd,
            ts * minus - both * plus,
            tp * w * odd,
            tp * s * s * j[0],
            hp * w * plus - ts * kz * minus,
            ts * kz * plus - hp * w * minus,
            -hp * odd,
            ts * odd};
  }
};

// Σ shares[i]·blocks[i], for blocks that lie one after another.
void contract(const Complex* blocks, const Lagrange& axis, double place, std::vector<Complex>& sum) {
  std::array<double, kNodes> shares{};
  axis.shares(place, shares.data());
  std::fill(sum.begin(), sum.end(), 0);
  for (int i = 0; i < axis.size(); i++) {
    for (size_t at = 0; at < sum.size(); at++) sum[at] += shares[i] * blocks[i * sum.size() + at];
  }
}

void add_dipole(const Entries& t, double cos, double sin, const Complex* moment, Complex* field) {
  const Complex along = cos * moment[0] + sin * moment[1];
  const Complex around = cos * moment[1] - sin * moment[0];
  const auto add = [&](Complex* to, Complex rho, Complex psi, Complex z) {
    to[0] += cos * rho - sin * psi;
    to[1] += sin * rho + cos * psi;
    to[2] += z;
  };
  add(field, times(t[0], along) + times(t[1], moment[2]), times(t[2], around),
      times(t[3], along) + times(t[4], moment[2]));
  add(field + 3, times(t[5], around), times(t[6], along) + times(t[7], moment[2]), times(t[8], around));
}

}  // namespace

// The entries as functions of the distance alone, for one height of the points and one of the sources.
class SubstrateTensor::Slices {
 public:
  Slices(const SubstrateTensor& tensor, double point_height) : tensor_(tensor), point_(point_height) {}

  void set_source_height(double height) {
    height_ = point_ + height;
    source_ = tensor_.side_ == Side::kAbove ? height_ : height;
    used_ = 0;
  }

  Entries at(double distance) {
    const Line& line = line_at(distance);
    std::array<double, kNodes> shares{};
    tensor_.axes_[0].shares((distance - line.start) * line.inverse_side, shares.data());
    Entries sum{};
    for (int i = 0; i < kNodes; i++) {
      for (size_t at = 0; at < kEntries; at++) sum[at] += shares[i] * line.entries[i * kEntries + at];
    }
    return sum;
  }

 private:
  struct Line {
    double start = 0;
    double end = 0;
    double inverse_side = 0;
    std::vector<Complex> entries = std::vector<Complex>(kNodes * kEntries);
  };

  const Line& line_at(double distance) {
    for (size_t at = used_; at-- > 0;) {
      if (distance >= lines_[at].start && distance <= lines_[at].end) return lines_[at];
    }
    // A side of at most half the larger of these keeps the cube a side away from the singular place.
    const int64_t level = std::max(0, 1 - std::ilogb(std::max(distance, height_) / tensor_.sides_at(0)[0]));
    const auto sides = tensor_.sides_at(level);
    const std::array<double, 3> scaled{distance / sides[0], source_ / sides[1],
                                       tensor_.side_ == Side::kAbove ? 0 : point_ / sides[2]};
    Place place{level};
    for (int axis = 0; axis < 3; axis++) place[axis + 1] = static_cast<int64_t>(scaled[axis]);
    const auto within = [&](int axis) { return scaled[axis] - static_cast<double>(place[axis + 1]); };
    std::vector<Complex>& sheet = sheets_[place];
    if (sheet.empty()) {
      sheet.resize(kEntries * kNodes * kNodes);
      contract(tensor_.patch_at(place)->entries.data(), tensor_.axes_[2], within(2), sheet);
    }
    if (used_ == lines_.size()) lines_.emplace_back();
    Line& line = lines_[used_++];
    line.start = static_cast<double>(place[1]) * sides[0];
    line.end = line.start + sides[0];
    line.inverse_side = 1 / sides[0];
    contract(sheet.data(), tensor_.axes_[1], within(1), line.entries);
    return line;
  }

  const SubstrateTensor& tensor_;
  double point_;
  double source_ = 0;
  double height_ = 0;
  std::map<Place, std::vector<Complex>> sheets_;
  std::vector<Line> lines_;
  size_t used_ = 0;
};

SubstrateTensor::SubstrateTensor(Permittivity permittivity, Side side, const Control& control)
    : permittivity_(permittivity), side_(side), control_(control) {
  require(permittivity != Complex(-1), "a substrate of permittivity -1 reflects without limit");
  // A wave that dies faster is resolved for as long as it lasts.
  for (const Complex s : singular_points(permittivity)) {
    if (2 * s.imag() < s.real()) lateral_rate_ = std::max(lateral_rate_, s.real());
  }
  vertical_rate_ = side == Side::kBelow && permittivity
                       ? std::max(lateral_rate_, std::sqrt(std::abs(*permittivity)))
                       : lateral_rate_;
  axes_.fill(Lagrange::chebyshev(0, 1, kNodes));
  if (side == Side::kAbove) axes_[2] = Lagrange({0});
}

std::array<double, 3> SubstrateTensor::sides_at(int64_t level) const {
  const double side = std::ldexp(kRadians / lateral_rate_, -static_cast<int>(level));
  return {side, side, std::min(side, kRadians / vertical_rate_)};
}

std::shared_ptr<const SubstrateTensor::Patch> SubstrateTensor::patch_at(const Place& place) const {
  std::shared_ptr<Patch> patch;
  {
    const std::scoped_lock lock(mutex_);
    if (patches_.size() > kMostPatches) patches_.clear();
    std::shared_ptr<Patch>& kept = patches_[place];
    if (!kept) kept = std::make_shared<Patch>();
    patch = kept;
  }
  const std::scoped_lock lock(patch->mutex);
  if (patch->entries.empty()) patch->entries = integrals_on(place);
  return patch;
}

std::vector<Complex> SubstrateTensor::integrals_on(const Place& place) const {
  constexpr size_t kNodesAtOnce = 256;
  const auto sides = sides_at(place[0]);
  const auto length = [&](int axis, double share) {
    return (static_cast<double>(place[axis + 1]) + share) * sides[axis];
  };
  const Fade fade(permittivity_, length(0, 0));
  const bool is_below = side_ == Side::kBelow;
  const std::vector<PathNode> path = sommerfeld_path(
      permittivity_, {length(0, 1), length(1, 0), length(1, 1) + (is_below ? length(2, 1) : 0),
                      is_below ? std::optional(length(2, 0)) : std::nullopt, kDecayed, fade.end()});
  Matrix sums(kNodes * kEntries, kNodes * axes_[2].size());
  for (size_t first = 0; first < path.size(); first += kNodesAtOnce) {
    control_.throw_if_cancelled();
    const int count = static_cast<int>(std::min(kNodesAtOnce, path.size() - first));
    Matrix lateral(sums.rows, count);
    Matrix vertical(count, sums.columns);
    for (int node = 0; node < count; node++) {
      const auto [s, weight] = path[first + node];
      const Wave wave(permittivity_, side_, s);
      const Complex common = times_i(weight * s / wave.w) * fade.at(s);
      std::array<Complex, kNodes> down{};
      for (int i = 0; i < kNodes; i++) {
        const double share = axes_[0].nodes()[i];
        std::copy_n(wave.at(length(0, share)).data(), kEntries, lateral.column(node) + i * kEntries);
        down[i] = common * std::exp(times_i(wave.w * length(1, share)));
      }
      for (int j = 0; j < axes_[2].size(); j++) {
        const Complex onward = std::exp(times_i(-wave.kz * length(2, axes_[2].nodes()[j])));
        for (int i = 0; i < kNodes; i++) vertical(node, j * kNodes + i) = times(down[i], onward);
      }
    }
    sums = std::move(sums) + lateral * vertical;
  }
  return std::move(sums.values);
}

void SubstrateTensor::add_field(const Sources& sources, PointSpan points, Complex* field) const {
  const auto height = [&](size_t source) { return std::abs(sources.positions[3 * source + 2]); };
  std::vector<size_t> order(sources.positions.size() / 3);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return height(a) < height(b); });
  for (Index first = 0, last = 0; first < points.count; first = last) {
    const double z = points.coordinates[3 * first + 2];
    while (last < points.count && points.coordinates[3 * last + 2] == z) last++;
    Slices slices(*this, std::abs(z));
    for (size_t at = 0; at < order.size(); at++) {
      const size_t source = order[at];
      if (at == 0 || height(source) != height(order[at - 1])) slices.set_source_height(height(source));
      for (Index point = first; point < last; point++) {
        const double x = points.coordinates[3 * point] - sources.positions[3 * source];
        const double y = points.coordinates[3 * point + 1] - sources.positions[3 * source + 1];
        const double distance = std::sqrt(x * x + y * y);
        const double inverse = distance > 0 ? 1 / distance : 0;
        add_dipole(slices.at(distance), distance > 0 ? x * inverse : 1, y * inverse,
                   &sources.moments[3 * source], field + 6 * point);
      }
    }
  }
}

}  // namespace wavescatter
