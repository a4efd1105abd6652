#include "lattice/far_field.h"

#include <cmath>
#include <mutex>

#include "dense/blas.h"
#include "dense/block_algebra.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

// −i^−l, the factor of a mode's pattern (u θ̂ + i v φ̂) exp(imφ).
Complex pattern_phase(int l) {
  constexpr Complex kPhases[] = {{-1, 0}, {0, 1}, {1, 0}, {0, -1}};
  return kPhases[l % 4];
}

FarFieldTables make_tables(const Lattice& lattice, const std::array<double, 3>& kd,
                           const AngularRule& angular, int azimuths, const Executor& executor) {
  const int lanes = kernels<double>().lanes;
  const Index rings = angular.order + 1;
  FarFieldTables tables{lattice, lanes, rings, ceil_div(rings, lanes), ceil_div(azimuths, lanes), {}, {},
                        {},      {},    {}};
  const Buffer<Site>& sites = lattice.sites();
  const auto starts_plane = [&](Index i) { return i == 0 || sites[i][0] != sites[i - 1][0]; };
  const Order firsts = entries_where(
      lattice.count(), executor, [&](Index i) { return starts_plane(i) || sites[i][1] != sites[i - 1][1]; });
  for (Index line = 0; line < firsts.size(); line++) {
    if (starts_plane(firsts[line])) tables.plane_starts.push_back(line);
    tables.line_starts.push_back(firsts[line]);
  }
  tables.plane_starts.push_back(static_cast<Index>(tables.line_starts.size()));
  tables.line_starts.push_back(lattice.count());

  const Box& box = lattice.box();
  const Index packs = rings * tables.azimuth_packs;
  tables.z_phases = Buffer<double>(tables.ring_packs * box[2] * 2 * lanes);
  tables.y_phases = Buffer<double>(packs * box[1] * 2 * lanes);
  tables.x_phases = Buffer<double>(packs * box[0] * 2 * lanes);
  const auto fill = [&](double* target, Index pack_stride, int axis, double direction) {
    const Complex step = std::polar(1.0, -kd[axis] * direction);
    Complex phase = std::polar(1.0, kd[axis] * direction * lattice.centre(axis));
    for (Index i = 0; i < box[axis]; i++, phase *= step, target += pack_stride * 2 * lanes) {
      target[0] = phase.real();
      target[lanes] = phase.imag();
    }
  };
  const auto fill_ring = [&](Index ring) {
    const double cosine = angular.cosines[ring];
    const double sine = std::sqrt(1 - cosine * cosine);
    fill(&tables.z_phases[ring / lanes * box[2] * 2 * lanes + ring % lanes], 1, 2, cosine);
    for (int azimuth = 0; azimuth < azimuths; azimuth++) {
      const double angle = 2 * kPi * azimuth / azimuths;
      const Index pack = ring * tables.azimuth_packs + azimuth / lanes;
      fill(&tables.y_phases[pack * box[1] * 2 * lanes + azimuth % lanes], 1, 1, sine * std::sin(angle));
      fill(&tables.x_phases[pack * 2 * lanes + azimuth % lanes], packs, 0, sine * std::cos(angle));
    }
  };
  executor.parallel(executor.threads_for(rings * azimuths * (box[0] + box[1])), [&](const Team& team) {
    const auto [begin, end] = team.share(rings);
    for (Index ring = begin; ring < end; ring++) fill_ring(ring);
  });
  return tables;
}

void keep_parity(std::vector<Complex>& coefficients, Mirrors mirrors, Parity parity) {
  for (int axis = 0; axis < 3; axis++) {
    if (!mirrors[axis]) continue;
    const std::vector<Complex> given = coefficients;
    const double wanted = (parity >> axis & 1) != 0 ? -1 : 1;
    for (int l = 1, mode = 0; mode < static_cast<int>(given.size()); l++) {
      for (int m = -l; m <= l; m++) {
        for (const bool magnetic : {false, true}) {
          const Complex image =
              mode_mirror_sign(axis, l, m, magnetic) * 1.0 * given[axis == 2 ? mode : mode - 4 * m];
          coefficients[mode] = (given[mode] + wanted * image) / 2.0;
          mode++;
        }
      }
    }
  }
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

FarField::FarField(const Lattice& lattice, const std::array<double, 3>& kd, const AngularRule& angular,
                   const Executor& executor)
    : angular_(angular),
      functions_(angular_functions(angular, executor)),
      azimuths_(2 * angular.order + 2),
      harmonics_(azimuths_, 2 * angular.order + 1),
      tables_(make_tables(lattice, kd, angular, azimuths_, executor)) {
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
  const double* functions = functions_.data() + static_cast<size_t>(ring) * modes();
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

// With fewer columns than threads, each column's planes are dealt to several tasks.
void FarField::for_plane_shares(int columns, Executor& executor, const PlaneTask& task) const {
  const Index planes = static_cast<Index>(tables_.plane_starts.size()) - 1;
  const Index worth = std::min(planes, tables_.lattice.count() / tuning::kValuesWorthAThread);
  const Index shares = std::max<Index>(1, std::min<Index>(executor.threads() / columns, worth));
  executor.for_each_task(columns * shares, executor.threads(), [&](Index at, Executor& worker) {
    Workspace work(*this);
    task(static_cast<int>(at / shares), work, [&](const std::function<void(Index)>& visit) {
      for (Index plane = at % shares; plane < planes; plane += shares) {
        worker.control().throw_if_cancelled();
        visit(plane);
      }
    });
  });
}

Matrix FarField::project(Columns<double> moments, Parity parity, Executor& executor) const {
  const Lattice& lattice = tables_.lattice;
  const Block<double> weighted = lattice.is_folded() ? copy_of<double>(moments, executor) : Block<double>();
  lattice.weigh_by_images(weighted);
  const Columns<double> sources = lattice.is_folded() ? weighted.slice(0, moments.count) : moments;
  Matrix coefficients(modes(), moments.count);
  std::mutex mutex;
  for_plane_shares(moments.count, executor, [&](int column, Workspace& work, const PlaneLoop& for_planes) {
    for_planes([&](Index plane) {
      kernel_set().radiate_plane(tables_, plane, sources.slice(column, 1), work.amplitudes.data(),
                                 work.scratch.data());
    });
    std::vector<Complex> part(modes());
    analyse(work, part.data());
    keep_parity(part, lattice.mirrors(), parity);
    const std::scoped_lock lock(mutex);
    for (int mode = 0; mode < modes(); mode++) coefficients(mode, column) += part[mode];
  });
  return coefficients;
}

void FarField::expand(const Matrix& coefficients, Columns<double> field, Executor& executor) const {
  for_plane_shares(field.count, executor, [&](int column, Workspace& work, const PlaneLoop& for_planes) {
    synthesise(coefficients.column(column), work);
    for_planes([&](Index plane) {
      kernel_set().illuminate_plane(tables_, plane, work.amplitudes.data(), field.slice(column, 1),
                                    work.scratch.data());
    });
  });
  tables_.lattice.weigh_by_images(field);
}

}  // namespace wavescatter
