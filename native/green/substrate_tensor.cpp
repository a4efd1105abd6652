// A dipole's field is a sum of s and p waves of lateral wavenumber s. Each leaves the plane with kz = w or
// −v, times its Fresnel factor, and the sum over their azimuth gives Bessel functions.

#include "green/substrate_tensor.h"

#include <algorithm>
#include <cmath>

#include "dense/matrix.h"
#include "green/sommerfeld_path.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

constexpr int kNodes = kTensorNodes;
constexpr size_t kEntries = kTensorEntries;
// Of points that share their lines, in the largest sides of a cube.
constexpr double kMostSpread = 16;
// The most phase across a cube.
constexpr double kRadians = 5;
constexpr double kDecayed = 22;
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
    const auto mixed = [&](Complex of_plus, Complex of_minus) {
      return times(of_plus, plus) - times(of_minus, minus);
    };
    const Complex both = tp * kz * w;
    return {mixed(ts, both),        -tp * kz * odd,         -mixed(both, ts), tp * w * odd, tp * s * s * j[0],
            mixed(hp * w, ts * kz), mixed(ts * kz, hp * w), -hp * odd,        ts * odd};
  }
};

// Σ shares[i]·blocks[i], for blocks that lie one after another.
void contract(const Complex* blocks, const Lagrange& axis, double place, Complex* sum, size_t length) {
  if (axis.size() == 1) {
    std::copy_n(blocks, length, sum);
    return;
  }
  std::array<double, kNodes> shares{};
  axis.shares(place, shares.data());
  for (size_t at = 0; at < length; at++) {
    Complex total = 0;
    for (int i = 0; i < kNodes; i++) total += shares[i] * blocks[i * length + at];
    sum[at] = total;
  }
}

// Dipoles of one height, as a TabulatedTask takes them.
struct Layer {
  double height;
  Index count;
  std::vector<double> rows;
};

std::vector<Layer> layers_of(const Sources& sources) {
  std::map<double, std::vector<size_t>> members;
  for (size_t at = 0; at < sources.positions.size(); at += 3)
    members[std::abs(sources.positions[at + 2])].push_back(at);
  const size_t lanes = kernels<double>().lanes;
  std::vector<Layer> layers;
  for (const auto& [height, own] : members) {
    const size_t count = (own.size() + lanes - 1) / lanes * lanes;
    std::vector<double> rows(8 * count);
    for (size_t i = 0; i < count; i++) {
      // Spare lanes repeat the last place, with no moment.
      const size_t at = own[std::min(i, own.size() - 1)];
      rows[i] = sources.positions[at];
      rows[count + i] = sources.positions[at + 1];
      for (size_t axis = 0; axis < 3 && i < own.size(); axis++) {
        rows[(2 + 2 * axis) * count + i] = sources.moments[at + axis].real();
        rows[(3 + 2 * axis) * count + i] = sources.moments[at + axis].imag();
      }
    }
    layers.push_back({height, static_cast<Index>(count), std::move(rows)});
  }
  return layers;
}

// The least and the most lateral distance between the box of some points and the dipoles of a layer.
std::array<double, 2> distances_between(PointSpan points, const Layer& layer) {
  std::array<double, 2> low{HUGE_VAL, HUGE_VAL};
  std::array<double, 2> high{-HUGE_VAL, -HUGE_VAL};
  for (Index at = 0; at < 2 * points.count; at++) {
    low[at % 2] = std::min(low[at % 2], points.coordinates[3 * (at / 2) + at % 2]);
    high[at % 2] = std::max(high[at % 2], points.coordinates[3 * (at / 2) + at % 2]);
  }
  std::array<double, 2> squares{HUGE_VAL, 0};
  for (Index at = 0; at < layer.count; at++) {
    std::array<double, 2> own{};
    for (int axis = 0; axis < 2; axis++) {
      const double value = layer.rows[axis * layer.count + at];
      own[0] += std::pow(std::max({0.0, low[axis] - value, value - high[axis]}), 2);
      own[1] += std::pow(std::max(value - low[axis], high[axis] - value), 2);
    }
    squares = {std::min(squares[0], own[0]), std::max(squares[1], own[1])};
  }
  return {std::sqrt(squares[0]) * (1 - 1e-12), std::sqrt(squares[1]) * (1 + 1e-12)};
}

}  // namespace

// The entries as functions of the distance alone, for one height of the points.
class SubstrateTensor::Slices {
 public:
  Slices(const SubstrateTensor& tensor, double point_height) : tensor_(tensor), point_(point_height) {}

  void list(double source_height, std::array<double, 2> distances, std::vector<TensorLine>& lines) {
    const bool is_above = tensor_.side_ == Side::kAbove;
    const double height = point_ + source_height;
    lines.clear();
    for (double distance = distances[0]; distance <= distances[1];) {
      // A side of at most half the larger of these keeps the cube a side away from the singular place.
      const int64_t level = std::max(0, 1 - std::ilogb(std::max(distance, height) / tensor_.sides_at(0)[0]));
      const auto sides = tensor_.sides_at(level);
      const std::array<double, 3> scaled{distance / sides[0], (is_above ? height : source_height) / sides[1],
                                         is_above ? 0 : point_ / sides[2]};
      Place place{level};
      for (int axis = 0; axis < 3; axis++) place[axis + 1] = static_cast<int64_t>(scaled[axis]);
      const auto within = [&](int axis) { return scaled[axis] - static_cast<double>(place[axis + 1]); };
      TensorLine& line = lines.emplace_back();
      line.start = static_cast<double>(place[1]) * sides[0];
      line.end = static_cast<double>(place[1] + 1) * sides[0];
      std::vector<Complex>& sheet = sheets_[place];
      if (sheet.empty()) {
        sheet.resize(kNodes * line.entries.size());
        contract(tensor_.patch_at(place)->entries.data(), tensor_.axes_[2], within(2), sheet.data(),
                 sheet.size());
      }
      contract(sheet.data(), tensor_.axes_[1], within(1), line.entries.data(), line.entries.size());
      distance = line.end;
    }
  }

 private:
  const SubstrateTensor& tensor_;
  double point_;
  std::map<Place, std::vector<Complex>> sheets_;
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
  // Few digits keep the multiples of a side exact, so that lines meet without a gap.
  const double side =
      std::ldexp(static_cast<double>(static_cast<float>(kRadians / lateral_rate_)), -static_cast<int>(level));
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
  const std::vector<Layer> layers = layers_of(sources);
  const std::vector<double> weights = axes_[0].weights();
  const auto coordinate = [&](Index point, int axis) { return points.coordinates[3 * point + axis]; };
  std::vector<TensorLine> lines;
  for (Index first = 0, last = 0; first < points.count; first = last) {
    // Points far apart would need the whole stretch between them.
    const auto is_neighbour = [&](Index point) {
      const double offset = std::hypot(coordinate(point, 0) - coordinate(first, 0),
                                       coordinate(point, 1) - coordinate(first, 1));
      return coordinate(point, 2) == coordinate(first, 2) && offset < kMostSpread * sides_at(0)[0];
    };
    while (last < points.count && is_neighbour(last)) last++;
    const PointSpan own{points.coordinates + 3 * first, last - first};
    Slices slices(*this, std::abs(coordinate(first, 2)));
    for (const Layer& layer : layers) {
      slices.list(layer.height, distances_between(own, layer), lines);
      kernel_set().dipoles.add_tabulated({axes_[0].nodes().data(), weights.data(), lines.data(),
                                          static_cast<Index>(lines.size()), layer.rows.data(), layer.count,
                                          own, field + 6 * first});
    }
  }
}

}  // namespace wavescatter
