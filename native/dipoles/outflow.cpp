#include "dipoles/outflow.h"

#include <array>
#include <atomic>
#include <new>

#include "dipoles/parallel.h"

namespace wavescatter::dipoles {
namespace {

using Point = std::array<double, 3>;
using Field = std::array<Complex, 3>;

// Σ p exp(-i n·r), and the same weighted by x, y and z.
struct PhasedSums {
  Field plain{};
  std::array<Field, 3> weighted{};
};

void add_scaled(Field& sum, Complex factor, const Complex* term) {
  for (int c = 0; c < 3; ++c) sum[c] += times(factor, term[c]);
}

Complex overlap(const Field& a, const Field& b) {
  return times(std::conj(a[0]), b[0]) + times(std::conj(a[1]), b[1]) + times(std::conj(a[2]), b[2]);
}

// The dipoles summed along z, with the phases that all directions of one circle share.
class Projection {
 public:
  Projection(const LatticeSources& sources, const std::array<size_t, 3>& box, double cosine)
      : box_(box), spacing_(sources.spacing), columns_(box[0] * box[1]) {
    const std::vector<Complex> along_z = phases(2, cosine);
    for (size_t i = 0; i < sources.sites.size(); i += 3) {
      const int32_t* site = &sources.sites[i];
      Column& column = columns_[site[0] * box[1] + site[1]];
      add_scaled(column.plain, along_z[site[2]], &sources.moments[i]);
      add_scaled(column.by_z, along_z[site[2]] * coordinate(2, site[2]), &sources.moments[i]);
    }
  }

  PhasedSums towards(const Point& n) const {
    const std::vector<Complex> along_x = phases(0, n[0]);
    const std::vector<Complex> along_y = phases(1, n[1]);
    PhasedSums sums;
    for (size_t x = 0; x < box_[0]; ++x) {
      PhasedSums row;
      for (size_t y = 0; y < box_[1]; ++y) {
        const Column& column = columns_[x * box_[1] + y];
        add_scaled(row.plain, along_y[y], column.plain.data());
        add_scaled(row.weighted[1], along_y[y] * coordinate(1, y), column.plain.data());
        add_scaled(row.weighted[2], along_y[y], column.by_z.data());
      }
      add_scaled(sums.plain, along_x[x], row.plain.data());
      add_scaled(sums.weighted[0], along_x[x] * coordinate(0, x), row.plain.data());
      for (int a = 1; a < 3; ++a) add_scaled(sums.weighted[a], along_x[x], row.weighted[a].data());
    }
    return sums;
  }

 private:
  struct Column {
    Field plain{};
    Field by_z{};
  };

  double coordinate(int axis, size_t index) const {
    return (static_cast<double>(index) - static_cast<double>(box_[axis] - 1) / 2) * spacing_;
  }

  std::vector<Complex> phases(int axis, double component) const {
    std::vector<Complex> values(box_[axis]);
    for (size_t i = 0; i < values.size(); ++i) values[i] = phasor(-component * coordinate(axis, i));
    return values;
  }

  std::array<size_t, 3> box_;
  double spacing_;
  std::vector<Column> columns_;
};

// J commutes with taking the transverse part, so it may act on the plain sum V: J V = Σ [r×n + i e×] p
// exp(-i n·r), an orbital and a spin term.
void add_outflow(const Point& n, const PhasedSums& sums, double weight, double* outflow) {
  const Complex along = n[0] * sums.plain[0] + n[1] * sums.plain[1] + n[2] * sums.plain[2];
  Field far;
  for (int c = 0; c < 3; ++c) far[c] = sums.plain[c] - n[c] * along;
  const double power = overlap(far, far).real();
  outflow[0] += weight * power;
  for (int a = 0; a < 3; ++a) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    const Complex orbital = n[c] * overlap(far, sums.weighted[b]) - n[b] * overlap(far, sums.weighted[c]);
    const Complex spin = times_i(sums.plain[b] * std::conj(far[c]) - sums.plain[c] * std::conj(far[b]));
    outflow[1 + a] += weight * power * n[a];
    outflow[4 + a] += weight * (orbital + spin).real();
  }
}

}  // namespace

std::vector<double> lattice_outflow(const LatticeSources& sources, const std::vector<double>& cosines,
                                    int azimuths, Control& control) {
  const auto box = sources.checked_box();
  std::vector<double> outflow(7 * cosines.size());
  std::atomic<bool> out_of_memory{false};
  const size_t cost = sources.sites.size() + box[0] * box[1] * azimuths;
  for_each_index(cosines.size(), cost, control, [&](size_t circle) {
    try {
      const Projection projection(sources, box, cosines[circle]);
      const double sine = std::sqrt(1 - cosines[circle] * cosines[circle]);
      for (int step = 0; step < azimuths && !control.cancelled(); ++step) {
        const Complex transverse = sine * phasor(2 * M_PI * step / azimuths);
        const Point n{transverse.real(), transverse.imag(), cosines[circle]};
        add_outflow(n, projection.towards(n), 1.0 / azimuths, &outflow[7 * circle]);
      }
    } catch (const std::bad_alloc&) {
      out_of_memory = true;
    }
  });
  if (out_of_memory) throw std::bad_alloc();
  return outflow;
}

}  // namespace wavescatter::dipoles
