#include "lattice/wave_sums.h"

#include "dense/matrix.h"

namespace wavescatter {
namespace {

// Consecutive waves with one z.
struct Ring {
  size_t first;
  int count;
};

std::vector<Ring> rings_of(const std::vector<WaveVector>& vectors) {
  constexpr int kLongest = 256;
  std::vector<Ring> rings;
  for (size_t at = 0; at < vectors.size(); at++) {
    if (at == 0 || vectors[at].z != vectors[at - 1].z || rings.back().count == kLongest)
      rings.push_back({at, 0});
    rings.back().count++;
  }
  return rings;
}

// By layer and wave: the phases along x and y, and those along z that all waves share.
std::array<Matrix, 3> phases_of(const LatticeWaves& waves, Ring ring) {
  std::array<Matrix, 3> phases;
  for (int axis = 0; axis < 3; axis++) {
    phases[axis] = Matrix(static_cast<int>(waves.box[axis]), axis == 2 ? 1 : ring.count);
    for (int wave = 0; wave < phases[axis].columns; wave++) {
      const WaveVector& vector = waves.vectors[ring.first + wave];
      const Complex rate = times_i(std::array<Complex, 3>{vector.x, vector.y, vector.z}[axis]);
      const Complex step = std::exp(rate);
      Complex phase = std::exp(-rate * waves.origin[axis]);
      for (int layer = 0; layer < phases[axis].rows; layer++, phase *= step)
        phases[axis](layer, wave) = phase;
    }
  }
  return phases;
}

// By y and component, and by x.
Matrix sum_along_z(const LatticeWaves& waves, const std::vector<Complex>& moments, const Matrix& phases) {
  Matrix columns(3 * static_cast<int>(waves.box[1]), static_cast<int>(waves.box[0]));
  const size_t count = waves.sites.size();
  for (size_t at = 0; at < count;) {
    // Sites that follow one another along z are summed in registers.
    const Site first = waves.sites[at];
    std::array<Complex, 3> by_real{};
    std::array<Complex, 3> by_imaginary{};
    for (; at < count && waves.sites[at][0] == first[0] && waves.sites[at][1] == first[1]; at++) {
      const Complex phase = phases(waves.sites[at][2], 0);
      for (int c = 0; c < 3; c++) {
        by_real[c] += phase.real() * moments[3 * at + c];
        by_imaginary[c] += phase.imag() * moments[3 * at + c];
      }
    }
    for (int c = 0; c < 3; c++) columns(3 * first[1] + c, first[0]) += by_real[c] + times_i(by_imaginary[c]);
  }
  return columns;
}

}  // namespace

std::vector<Complex> sum_over_sites(const LatticeWaves& waves, const std::vector<Complex>& moments,
                                    const Executor& executor) {
  const std::vector<Ring> rings = rings_of(waves.vectors);
  std::vector<Complex> sums(3 * waves.vectors.size());
  const auto sum_ring = [&](Index task, Executor& worker) {
    worker.control().throw_if_cancelled();
    const Ring ring = rings[task];
    const auto [x, y, z] = phases_of(waves, ring);
    const Matrix rows = sum_along_z(waves, moments, z) * x;
    for (int wave = 0; wave < ring.count; wave++) {
      for (int row = 0; row < rows.rows; row++)
        sums[3 * (ring.first + wave) + row % 3] += rows(row, wave) * y(row / 3, wave);
    }
  };
  constexpr size_t kSitesWorthAThread = 2000;
  Executor(executor.control(), executor.threads())
      .for_each_task(static_cast<Index>(rings.size()),
                     waves.sites.size() < kSitesWorthAThread ? 1 : executor.threads(), sum_ring);
  return sums;
}

std::vector<Complex> sum_over_waves(const LatticeWaves& waves, const std::vector<Complex>& amplitudes,
                                    const Executor& executor) {
  std::vector<Complex> field(3 * waves.sites.size());
  for (const Ring ring : rings_of(waves.vectors)) {
    executor.control().throw_if_cancelled();
    const auto [x, y, z] = phases_of(waves, ring);
    Matrix rows(3 * y.rows, ring.count);
    for (int wave = 0; wave < ring.count; wave++) {
      for (int row = 0; row < rows.rows; row++)
        rows(row, wave) = amplitudes[3 * (ring.first + wave) + row % 3] * y(row / 3, wave);
    }
    const Matrix columns = rows * transpose(x);
    for (size_t at = 0; at < waves.sites.size(); at++) {
      const Site& site = waves.sites[at];
      for (int c = 0; c < 3; c++) field[3 * at + c] += z(site[2], 0) * columns(3 * site[1] + c, site[0]);
    }
  }
  return field;
}

}  // namespace wavescatter
