#include "scattering/excitation.h"

#include "runtime/tuning.h"

namespace wavescatter {
namespace {

class PlaneWaves final : public Excitation {
 public:
  explicit PlaneWaves(std::vector<PlaneWave> waves) : waves_(std::move(waves)) {}

  int count() const override { return static_cast<int>(waves_.size()); }

  bool excites(const Lattice& lattice, int field, Parity parity) const override {
    // What the cosine of a right angle leaves.
    constexpr double kRounding = 1e-15;
    const auto& [k, amplitude] = waves_[field];
    for (int c = 0; c < 3; c++) {
      bool vanishes = std::abs(amplitude[c]) < kRounding;
      for (int axis = 0; axis < 3; axis++) {
        const bool is_odd = lattice.mirrors()[axis] && mirror_sign(parity, axis, c) < 0;
        vanishes = vanishes || (is_odd && std::abs(k[axis]) < kRounding * std::hypot(k[0], k[1], k[2]));
      }
      if (!vanishes) return true;
    }
    return false;
  }

  void sample(const Lattice& lattice, int field, Parity parity, Columns<double> column,
              const Executor& executor) const override {
    const PlaneWave& wave = waves_[field];
    // [component][axis]: the phase factor, or its even or odd part.
    std::array<std::array<std::vector<Complex>, 3>, 3> factors;
    for (int axis = 0; axis < 3; axis++) {
      for (Index i = 0; i < lattice.box()[axis]; i++) {
        const Complex phase =
            phasor(wave.wave_vector[axis] * (static_cast<double>(i) - lattice.centre(axis)));
        for (int c = 0; c < 3; c++) {
          const Complex part = mirror_sign(parity, axis, c) > 0 ? phase.real() : Complex(0, phase.imag());
          factors[c][axis].push_back((lattice.mirrors()[axis] ? part : phase) *
                                     (axis == 0 ? wave.field[c] : 1));
        }
      }
    }
    executor.parallel(lattice.rows() / tuning::kValuesWorthAThread, [&](const Team& team) {
      const auto [begin, end] = team.share(lattice.count());
      for (int c = 0; c < 3; c++) {
        for (Index i = begin; i < end; i++) {
          const Site& site = lattice.sites()[i];
          const Complex value =
              times(times(factors[c][0][site[0]], factors[c][1][site[1]]), factors[c][2][site[2]]);
          column.re(0)[c * lattice.count() + i] = value.real();
          column.im(0)[c * lattice.count() + i] = value.imag();
        }
      }
    });
    lattice.weigh_by_images(column);
  }

 private:
  std::vector<PlaneWave> waves_;
};

class SampledFields final : public Excitation {
 public:
  SampledFields(std::vector<Complex> values, Index rows) : values_(std::move(values)), rows_(rows) {
    require(!values_.empty() && values_.size() % rows == 0,
            "fields must be whole columns of three components per site");
  }

  int count() const override { return static_cast<int>(values_.size() / rows_); }
  bool excites(const Lattice& /*any*/, int /*field*/, Parity /*any*/) const override { return true; }
  void sample(const Lattice& lattice, int field, Parity /*none*/, Columns<double> column,
              const Executor& /*executor*/) const override {
    lattice.import_column(&values_[field * rows_], column);
  }

 private:
  std::vector<Complex> values_;
  Index rows_;
};

}  // namespace

std::shared_ptr<const Excitation> plane_waves(std::vector<PlaneWave> waves) {
  return std::make_shared<PlaneWaves>(std::move(waves));
}

std::shared_ptr<const Excitation> sampled_fields(std::vector<Complex> values, Index rows) {
  return std::make_shared<SampledFields>(std::move(values), rows);
}

}  // namespace wavescatter
