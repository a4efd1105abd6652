#include "lattice/tensor_spectrum.h"

#include <cstring>
#include <exception>
#include <numeric>

#include "lattice/axis_transform.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

constexpr int kComponentAxes[6][2] = {{0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 2}};

// The lines along x for one y frequency of one part.
template <typename T>
struct SpectralPlane {
  const T* values;
  Index pitch;
  Index ky;
};

// Calls store(place in the tensor, values, count) for each vector of a plane, in the order of the places.
template <typename T, typename Store>
void for_each_vector(const FftLayout& layout, Index lanes, int part, SpectralPlane<T> plane,
                     const Store& store) {
  const Index mx = layout.axes[0].length;
  const Index mz = layout.axes[2].length;
  for (Index first = 0; first < mx; first += lanes) {
    const Index start = (first / lanes * layout.axes[1].length + plane.ky) * mz;
    for (Index kz = 0; kz < mz; kz++)
      store(((start + kz) * kTensorParts + part) * lanes, plane.values + kz * plane.pitch + first,
            std::min(lanes, mx - first));
  }
}

// Successive vectors of a part lie too far apart for the processor to foresee them.
template <typename Stored>
void prefetch_ahead(const Buffer<Stored>& tensor, Index at, Index lanes) {
  constexpr Index kVectorsAhead = 12;
  __builtin_prefetch(&tensor[std::min(at + kVectorsAhead * kTensorParts * lanes, tensor.size() - 1)], 1);
}

template <typename Stored, typename T>
void store_plane(const Buffer<Stored>& tensor, const FftLayout& layout, int part, SpectralPlane<T> plane) {
  const Index lanes = kernels<Stored>().lanes;
  for_each_vector(layout, lanes, part, plane, [&](Index at, const T* values, Index count) {
    prefetch_ahead(tensor, at, lanes);
    for (Index lane = 0; lane < count; lane++) tensor[at + lane] = static_cast<Stored>(values[lane]);
  });
}

template <typename T>
void store_rough_plane(const Buffer<uint16_t>& tensor, const FftLayout& layout, int part,
                       SpectralPlane<T> plane) {
  const Index lanes = kernels<float>().lanes;
  for_each_vector(layout, lanes, part - part % 2, plane, [&](Index at, const T* values, Index count) {
    prefetch_ahead(tensor, at, lanes);
    // Every supported processor is little-endian, so the upper half of a word comes second.
    uint16_t* target = &tensor[at + 1 - part % 2];
    for (Index lane = 0; lane < count; lane++) {
      const auto value = static_cast<float>(values[lane]);
      uint32_t bits = 0;
      std::memcpy(&bits, &value, sizeof bits);
      target[2 * lane] = static_cast<uint16_t>((bits + 0x8000) >> 16);
    }
  });
}

// Works in the highest precision that is held.
template <typename T>
void transform_part(int part, const FftLayout& layout, const GreenKernel& green, TensorSpectrum& spectrum,
                    Executor& executor) {
  const int a = kComponentAxes[part / 2][0];
  const int b = kComponentAxes[part / 2][1];
  const auto odd = [&](int axis) { return (a == axis) != (b == axis); };
  const Index mx = layout.axes[0].length;
  const Index my = layout.axes[1].length;
  const Index mz = layout.axes[2].length;
  // Each of the two odd axes of an off-diagonal component contributes a factor −i.
  const double scale = (a == b ? 1 : -1) / (8 * static_cast<double>(mx * my * mz));
  const Box& cells = layout.cells;
  const std::array<int, 3>& axes = layout.lattice_axes;
  const int threads = executor.threads_for(mx * my * mz);
  const Index padded = round_up(mx, kernels<T>().lanes);
  const Index plane_size = padded * std::max(my, mz);
  const Buffer<double> kernel_planes(cells[0] * cells[1] * threads, Content::kArbitrary);
  const Buffer<T> own_planes(2 * plane_size * threads);

  // [y frequency][z][x frequency]
  auto* planes = reinterpret_cast<T*>(executor.scratch(my * cells[2] * padded * Index{sizeof(T)}));
  const AxisTransform<T> along_x(layout.axes[0], {cells[1], cells[0], odd(0), false}, threads);
  const AxisTransform<T> along_y(layout.axes[1], {padded, cells[1], odd(1), true}, threads);
  const AxisTransform<T> along_z(layout.axes[2], {padded, cells[2], odd(2), true}, threads);
  const auto transform_plane = [&](int rank, Index z) {
    double* values = &kernel_planes[cells[0] * cells[1] * rank];
    T* scaled = &own_planes[2 * plane_size * rank];
    T* half = scaled + plane_size;
    green.fill({axes[a], axes[b], part % 2 == 1, axes, {cells[0], cells[1]}, z}, values);
    for (Index i = 0; i < cells[0] * cells[1]; i++) scaled[i] = static_cast<T>(scale * values[i]);
    along_x.apply(rank, scaled, half, padded);
    along_y.apply(rank, half, planes + z * padded, cells[2] * padded);
  };
  const auto transform_across = [&](int rank, Index ky) {
    T* lines = &own_planes[2 * plane_size * rank];
    along_z.apply(rank, planes + ky * cells[2] * padded, lines, padded);
    const SpectralPlane<T> plane{lines, padded, ky};
    if (spectrum.rough.size() > 0) store_rough_plane(spectrum.rough, layout, part, plane);
    if (spectrum.single.size() > 0) store_plane(spectrum.single, layout, part, plane);
    if (spectrum.full.size() > 0) store_plane(spectrum.full, layout, part, plane);
  };
  const auto share_out = [&](Index count, const auto& transform) {
    // A kernel may allocate as it fills, and nothing may be thrown out of a team.
    std::vector<std::exception_ptr> failures(threads);
    executor.parallel(threads, [&](const Team& team) {
      const auto [begin, end] = team.share(count);
      try {
        for (Index i = begin; i < end && !executor.control().cancelled(); i++) transform(team.rank, i);
      } catch (...) {
        failures[team.rank] = std::current_exception();
      }
    });
    for (const std::exception_ptr& failure : failures) {
      if (failure) std::rethrow_exception(failure);
    }
  };
  share_out(cells[2], transform_plane);
  share_out(my, transform_across);
}

template <typename T, typename Stored = T>
Buffer<Stored> allocate(const FftLayout& layout) {
  return Buffer<Stored>(round_up(layout.axes[0].length, kernels<T>().lanes) * layout.axes[1].length *
                        layout.axes[2].length * kTensorParts);
}

}  // namespace

TensorSpectrum tensor_spectrum(const FftLayout& layout, const GreenKernel& green, Held held,
                               const Executor& executor) {
  TensorSpectrum spectrum;
  if (held == Held::kRough) spectrum.rough = allocate<float, uint16_t>(layout);
  if (held != Held::kRough) spectrum.single = allocate<float>(layout);
  if (held == Held::kBoth) spectrum.full = allocate<double>(layout);
  const auto transform = held == Held::kBoth ? transform_part<double> : transform_part<float>;
  // As many parts at once as divide both the parts and the threads evenly.
  Executor(executor.control(), executor.threads())
      .for_each_task(kTensorParts, std::gcd(kTensorParts, executor.threads()),
                     [&](Index part, Executor& worker) {
                       transform(static_cast<int>(part), layout, green, spectrum, worker);
                     });
  return spectrum;
}

}  // namespace wavescatter
