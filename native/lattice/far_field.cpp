#include "lattice/far_field.h"

#include <cmath>

#include "dense/blas.h"
#include "lattice/green.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

constexpr Complex kI(0, 1);

// −i^−l, the factor of a mode's pattern (u θ̂ + i v φ̂) exp(imφ).
Complex pattern_phase(int l) {
  constexpr Complex kPhases[] = {{-1, 0}, {0, 1}, {1, 0}, {0, -1}};
  return kPhases[l % 4];
}

FarFieldTables make_tables(const Lattice& lattice, double kd, const AngularTables& angular, int azimuths) {
  const int lanes = kernels<double>().lanes;
  const Index rings = angular.order + 1;
  FarFieldTables tables{lattice, lanes, rings, ceil_div(rings, lanes), ceil_div(azimuths, lanes), {}, {},
                        {},      {},    {}};
  const std::vector<Site>& sites = lattice.sites();
  for (Index i = 0; i < lattice.count(); i++) {
    const bool new_plane = i == 0 || sites[i][0] != sites[i - 1][0];
    if (new_plane) tables.plane_starts.push_back(static_cast<Index>(tables.line_starts.size()));
    if (new_plane || sites[i][1] != sites[i - 1][1]) tables.line_starts.push_back(i);
  }
  tables.plane_starts.push_back(static_cast<Index>(tables.line_starts.size()));
  tables.line_starts.push_back(lattice.count());

  const Box& box = lattice.box();
  const Index packs = rings * tables.azimuth_packs;
  tables.z_phases = Buffer<double>(tables.ring_packs * box[2] * 2 * lanes);
  tables.y_phases = Buffer<double>(packs * box[1] * 2 * lanes);
  tables.x_phases = Buffer<double>(packs * box[0] * 2 * lanes);
  const auto fill = [&](double* target, Index pack_stride, int axis, double direction) {
    const Complex step = std::polar(1.0, -kd * direction);
    Complex phase = std::polar(1.0, kd * direction * lattice.centre(axis));
    for (Index i = 0; i < box[axis]; i++, phase *= step, target += pack_stride * 2 * lanes) {
      target[0] = phase.real();
      target[lanes] = phase.imag();
    }
  };
  for (Index ring = 0; ring < rings; ring++) {
    const double cosine = angular.cosines[ring];
    const double sine = std::sqrt(1 - cosine * cosine);
    fill(&tables.z_phases[ring / lanes * box[2] * 2 * lanes + ring % lanes], 1, 2, cosine);
    for (int azimuth = 0; azimuth < azimuths; azimuth++) {
      const double angle = 2 * kPi * azimuth / azimuths;
      const Index pack = ring * tables.azimuth_packs + azimuth / lanes;
      fill(&tables.y_phases[pack * box[1] * 2 * lanes + azimuth % lanes], 1, 1, sine * std::sin(angle));
      fill(&tables.x_phases[pack * 2 * lanes + azimuth % lanes], packs, 0, sine * std::cos(angle));
    }
  }
  return tables;
}

}  // namespace

struct FarField::Workspace {
  Buffer<double> amplitudes;
  Buffer<double> scratch;
  // A column for the θ and one for the φ component on each ring, by azimuth and by m.
  Matrix samples;
  Matrix spectra;

  explicit Workspace(const FarField& owner)
      : amplitudes(owner.tables_.amplitude_size()),
        scratch(owner.tables_.scratch_size()),
        samples(owner.azimuths_, 2 * (owner.angular_.order + 1)),
        spectra(owner.harmonics_.columns, samples.columns) {}
};

FarField::FarField(const Lattice& lattice, double kd, const AngularTables& angular)
    : angular_(angular),
      azimuths_(2 * angular.order + 2),
      harmonics_(azimuths_, 2 * angular.order + 1),
      tables_(make_tables(lattice, kd, angular, azimuths_)) {
  for (int m = -angular.order; m <= angular.order; m++) {
    for (int azimuth = 0; azimuth < azimuths_; azimuth++) {
      harmonics_(azimuth, m + angular.order) =
          std::polar(1.0, 2 * kPi * (m * azimuth % azimuths_) / azimuths_);
    }
  }
}

Index FarField::amplitude_at(int ring, int azimuth) const {
  const int lanes = tables_.lanes;
  return (ring * tables_.azimuth_packs + azimuth / lanes) * 6 * lanes + azimuth % lanes;
}

// Calls visit(electric mode, row of its m, phase, τ, π), with the ring's quadrature weight and 1/4π in the
// phase.
template <typename Visit>
void FarField::for_modes(int ring, const Visit& visit) const {
  const double* functions = angular_.functions.data() + static_cast<size_t>(ring) * modes();
  for (int l = 1, mode = 0; l <= angular_.order; l++) {
    const Complex phase = pattern_phase(l) * (angular_.weights[ring] / (2 * azimuths_));
    for (int m = -l; m <= l; m++, mode += 2) {
      visit(mode, m + angular_.order, phase, functions[mode], functions[mode + 1]);
    }
  }
}

void FarField::analyse(Workspace& work, Complex* coefficients) const {
  const Index lanes = tables_.lanes;
  for (int ring = 0; ring <= angular_.order; ring++) {
    const double cosine = angular_.cosines[ring];
    const double sine = std::sqrt(1 - cosine * cosine);
    for (int azimuth = 0; azimuth < azimuths_; azimuth++) {
      const double* at = &work.amplitudes[amplitude_at(ring, azimuth)];
      const auto component = [&](int c) { return Complex(at[2 * lanes * c], at[2 * lanes * c + lanes]); };
      const Complex turn = harmonics_(azimuth, angular_.order + 1);
      const Complex outward = turn.real() * component(0) + turn.imag() * component(1);
      work.samples(azimuth, 2 * ring) = cosine * outward - sine * component(2);
      work.samples(azimuth, 2 * ring + 1) = -kI * (turn.real() * component(1) - turn.imag() * component(0));
    }
  }
  blas::gemm<Complex>('C', 'N', work.spectra.rows, work.spectra.columns, azimuths_, harmonics_.column(0),
                      azimuths_, work.samples.column(0), azimuths_, 0, work.spectra.column(0),
                      work.spectra.rows);
  for (int ring = 0; ring <= angular_.order; ring++) {
    const Complex* theta = work.spectra.column(2 * ring);
    const Complex* phi = work.spectra.column(2 * ring + 1);
    for_modes(ring, [&](int mode, int row, Complex phase, double tau, double pi) {
      coefficients[mode] += std::conj(phase) * (tau * theta[row] + pi * phi[row]);
      coefficients[mode + 1] += std::conj(phase) * (pi * theta[row] + tau * phi[row]);
    });
  }
}

void FarField::synthesise(const Complex* coefficients, Workspace& work) const {
  const Index lanes = tables_.lanes;
  std::fill(work.spectra.values.begin(), work.spectra.values.end(), 0);
  for (int ring = 0; ring <= angular_.order; ring++) {
    Complex* theta = work.spectra.column(2 * ring);
    Complex* phi = work.spectra.column(2 * ring + 1);
    for_modes(ring, [&](int mode, int row, Complex phase, double tau, double pi) {
      theta[row] += phase * (tau * coefficients[mode] + pi * coefficients[mode + 1]);
      phi[row] += phase * (pi * coefficients[mode] + tau * coefficients[mode + 1]);
    });
  }
  blas::gemm<Complex>('N', 'N', azimuths_, work.samples.columns, work.spectra.rows, harmonics_.column(0),
                      azimuths_, work.spectra.column(0), work.spectra.rows, 0, work.samples.column(0),
                      azimuths_);
  for (int ring = 0; ring <= angular_.order; ring++) {
    const double cosine = angular_.cosines[ring];
    const double sine = std::sqrt(1 - cosine * cosine);
    for (int azimuth = 0; azimuth < azimuths_; azimuth++) {
      const Complex turn = harmonics_(azimuth, angular_.order + 1);
      const Complex theta = work.samples(azimuth, 2 * ring);
      const Complex phi = kI * work.samples(azimuth, 2 * ring + 1);
      double* at = &work.amplitudes[amplitude_at(ring, azimuth)];
      for (const Complex value : {cosine * turn.real() * theta - turn.imag() * phi,
                                  cosine * turn.imag() * theta + turn.real() * phi, -sine * theta}) {
        at[0] = value.real();
        at[lanes] = value.imag();
        at += 2 * lanes;
      }
    }
  }
}

Matrix FarField::project(Columns<double> moments, Executor& executor) const {
  Matrix coefficients(modes(), moments.count);
  const Index planes = static_cast<Index>(tables_.plane_starts.size()) - 1;
  executor.for_each_task(moments.count, executor.threads(), [&](Index task, Executor& worker) {
    const int column = static_cast<int>(task);
    Workspace work(*this);
    for (Index plane = 0; plane < planes; plane++) {
      worker.control().throw_if_cancelled();
      kernel_set().radiate_plane(tables_, plane, moments.slice(column, 1), work.amplitudes.data(),
                                 work.scratch.data());
    }
    analyse(work, coefficients.column(column));
  });
  return coefficients;
}

void FarField::expand(const Matrix& coefficients, Columns<double> field, Executor& executor) const {
  const Index planes = static_cast<Index>(tables_.plane_starts.size()) - 1;
  executor.for_each_task(field.count, executor.threads(), [&](Index task, Executor& worker) {
    const int column = static_cast<int>(task);
    Workspace work(*this);
    synthesise(coefficients.column(column), work);
    for (Index plane = 0; plane < planes; plane++) {
      worker.control().throw_if_cancelled();
      kernel_set().illuminate_plane(tables_, plane, work.amplitudes.data(), field.slice(column, 1),
                                    work.scratch.data());
    }
  });
}

}  // namespace wavescatter
