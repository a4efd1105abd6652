// The sum of two layers has no parity and twice the range of an offset, so these transforms are matrix
// products. They give the frequencies in the product's own order at once.

#include "lattice/reflected_spectrum.h"

#include "dense/blas.h"
#include "dense/matrix.h"
#include "lattice/axis_transform.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

constexpr int kComponents = 6;

// One real part, transformed along x and y: a column for each sum of layers.
RealMatrix transform_layers(const FftLayout& layout, const ReflectedKernel& kernel, KernelPlane plane,
                            const std::array<RealMatrix, 2>& waves, const Control& control) {
  const auto& [x, y] = waves;
  RealMatrix layers(x.rows * y.rows, static_cast<int>(2 * layout.cells[2] - 1));
  RealMatrix offsets(x.columns, y.columns);
  RealMatrix half(x.rows, y.columns);
  for (int sum = 0; sum < layers.columns; sum++) {
    control.throw_if_cancelled();
    plane.level = sum;
    kernel.fill(plane, offsets.column(0));
    blas::gemm<double>('N', 'N', x.rows, y.columns, x.columns, x.column(0), x.rows, offsets.column(0),
                       x.columns, 0, half.column(0), x.rows);
    blas::gemm<double>('N', 'T', x.rows, y.rows, y.columns, half.column(0), x.rows, y.column(0), y.rows, 0,
                       layers.column(sum), x.rows);
  }
  return layers;
}

template <typename T>
Index table_size(const FftLayout& layout) {
  return round_up(layout.axes[0].length, kernels<T>().lanes) * layout.axes[1].length * layout.axes[2].length *
         2 * kTensorParts;
}

// `entry` counts the complex entries of one slab.
template <typename T>
void store(const Buffer<T>& table, const FftLayout& layout, Index entry, const std::vector<Complex>& line) {
  if (table.size() == 0) return;
  const Index lanes = kernels<T>().lanes;
  const Index length = layout.axes[0].length;
  T* target = table.data() + 2 * entry * lanes;
  for (Index first = 0; first < length; first += lanes, target += table.size() / ceil_div(length, lanes)) {
    for (Index lane = 0; lane < std::min(lanes, length - first); lane++) {
      target[lane] = static_cast<T>(line[first + lane].real());
      target[lanes + lane] = static_cast<T>(line[first + lane].imag());
    }
  }
}

void transform_component(int component, const FftLayout& layout, const ReflectedKernel& kernel,
                         const TensorSpectrum& spectrum, const Control& control) {
  const int a = component < 3 ? 0 : 1 + component / 5;
  const int b = component < 3 ? component : std::min(component - 2, 2);
  const int mx = layout.axes[0].length;
  const int my = layout.axes[1].length;
  const int mz = layout.axes[2].length;
  Complex scale = 1 / (8.0 * mx * my * mz);
  std::array<RealMatrix, 2> across;
  for (int axis = 0; axis < 2; axis++) {
    const bool odd = (a == axis) != (b == axis);
    across[axis] = waves_of(layout.axes[axis], layout.cells[axis], odd, true);
    if (odd) scale = -times_i(scale);
  }
  const auto& axes = layout.lattice_axes;
  std::array<RealMatrix, 2> layers;
  std::array<RealMatrix, 2> along;
  for (int part = 0; part < 2; part++) {
    const KernelPlane plane{axes[a], axes[b], part == 1, axes, {layout.cells[0], layout.cells[1]}, 0};
    layers[part] = transform_layers(layout, kernel, plane, across, control);
    along[part] = waves_of(layout.axes[2], layers[part].columns, part == 1, false);
  }
  // The real and imaginary parts against cosines, and then against sines.
  std::vector<RealMatrix> sums(4, RealMatrix(mx, mz));
  std::vector<Complex> line(mx);
  for (Index ky = 0; ky < my; ky++) {
    control.throw_if_cancelled();
    for (int i = 0; i < 4; i++) {
      blas::gemm<double>('N', 'T', mx, mz, along[0].columns, layers[i % 2].column(0) + ky * mx, mx * my,
                         along[i / 2].column(0), mz, 0, sums[i].column(0), mx);
    }
    for (int at = 0; at < 2 * mz; at++) {
      const int kz = at / 2;
      const double sign = at % 2 == 0 ? 1 : -1;
      for (int kx = 0; kx < mx; kx++) {
        line[kx] = scale * Complex(sums[0](kx, kz) + sign * sums[3](kx, kz),
                                   sums[1](kx, kz) - sign * sums[2](kx, kz));
      }
      const Index entry = (ky * 2 * mz + at) * kComponents + component;
      store(spectrum.single, layout, entry, line);
      store(spectrum.full, layout, entry, line);
    }
  }
}

}  // namespace

TensorSpectrum reflected_spectrum(const FftLayout& layout, const ReflectedKernel& kernel, bool single_only,
                                  const Executor& executor) {
  TensorSpectrum spectrum{Buffer<float>(table_size<float>(layout)),
                          single_only ? Buffer<double>() : Buffer<double>(table_size<double>(layout)),
                          {}};
  Executor(executor.control(), executor.threads())
      .for_each_task(kComponents, kComponents, [&](Index component, Executor& worker) {
        transform_component(static_cast<int>(component), layout, kernel, spectrum, worker.control());
      });
  return spectrum;
}

}  // namespace wavescatter
