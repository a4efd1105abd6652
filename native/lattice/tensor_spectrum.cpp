#include "lattice/tensor_spectrum.h"

#include <exception>
#include <numeric>

#include "runtime/line_set.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

constexpr int kComponentAxes[6][2] = {{0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 2}};

// One axis of one component, at the frequencies π(k + ½)/length: even, or odd and so zero at the origin.
// Each thread of a team, known by its rank, has lines of its own.
class AxisTransform {
 public:
  AxisTransform(const LinePlan& plan, bool odd, int lines, int threads)
      : length_(plan.length),
        odd_(odd),
        pitch_(round_up(Index{length_} * lines, 16)),
        values_(pitch_ * threads, Content::kArbitrary),
        set_(length_, lines, odd ? FFTW_RODFT01 : FFTW_REDFT01, values_.data()) {
    for (const int frequency : plan.frequencies) {
      // Frequencies above π are the negatives of ones that were computed.
      const bool reflected = 2 * frequency >= length_;
      sources_.push_back(reflected ? 2 * (length_ - frequency) - 1 : 2 * frequency);
      signs_.push_back(odd && reflected ? -1 : 1);
    }
  }

  // Sets a line from value(offset), for offsets below `cells`.
  template <typename Value>
  void fill(int rank, Index line, Index cells, const Value& value) {
    double* values = values_.data() + rank * pitch_ + line * length_;
    const Index first = odd_ ? 1 : 0;
    for (Index offset = first; offset < cells; offset++) values[offset - first] = value(offset);
    std::fill(values + cells - first, values + length_, 0);
  }

  void run(int rank) const { set_.run(values_.data() + rank * pitch_); }

  // The result at a position of the product's scrambled order.
  double at(int rank, Index line, Index position) const {
    return signs_[position] * values_[rank * pitch_ + line * length_ + sources_[position]];
  }

 private:
  int length_;
  bool odd_;
  Index pitch_;
  Buffer<double> values_;
  LineSet set_;
  std::vector<int> sources_;
  std::vector<double> signs_;
};

template <typename T>
void store_line(const Buffer<T>& tensor, const FftLayout& layout, int part, Index point,
                const double* values) {
  const Index lanes = kernels<T>().lanes;
  const Index length = layout.axes[0].length;
  const Index slab_size = Index{layout.axes[1].length} * layout.axes[2].length * kTensorParts * lanes;
  T* target = tensor.data() + (point * kTensorParts + part) * lanes;
  for (Index first = 0; first < length; first += lanes, target += slab_size) {
    std::copy_n(values + first, std::min(lanes, length - first), target);
  }
}

void store_rough_line(const Buffer<uint16_t>& tensor, const FftLayout& layout, int part, Index point,
                      const double* values) {
  const Index lanes = kernels<float>().lanes;
  const Index slab_size = Index{layout.axes[1].length} * layout.axes[2].length * kTensorParts * lanes;
  // Every supported processor is little-endian, so the upper half of a word comes second.
  uint16_t* target = tensor.data() + (point * kTensorParts + part - part % 2) * lanes + 1 - part % 2;
  for (Index at = 0; at < layout.axes[0].length; at += lanes, target += slab_size) {
    for (Index lane = 0; lane < std::min(lanes, layout.axes[0].length - at); lane++) {
      const auto value = static_cast<float>(values[at + lane]);
      uint32_t bits = 0;
      std::memcpy(&bits, &value, sizeof bits);
      target[2 * lane] = static_cast<uint16_t>((bits + 0x8000) >> 16);
    }
  }
}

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
  const Index row_pitch = round_up(std::max(cells[0] * cells[1], mx), 16);
  const Buffer<double> rows(row_pitch * threads, Content::kArbitrary);

  // [y frequency][z][x frequency]
  auto* planes = reinterpret_cast<double*>(executor.scratch(my * cells[2] * mx * Index{sizeof(double)}));
  AxisTransform along_x(layout.axes[0], odd(0), static_cast<int>(cells[1]), threads);
  AxisTransform along_y(layout.axes[1], odd(1), static_cast<int>(mx), threads);
  AxisTransform along_z(layout.axes[2], odd(2), static_cast<int>(mx), threads);
  const auto transform_plane = [&](int rank, Index z) {
    double* offsets = &rows[rank * row_pitch];
    green.fill({axes[a], axes[b], part % 2 == 1, axes, {cells[0], cells[1]}, z}, offsets);
    for (Index y = 0; y < cells[1]; y++)
      along_x.fill(rank, y, cells[0], [&](Index x) { return scale * offsets[y * cells[0] + x]; });
    along_x.run(rank);
    for (Index kx = 0; kx < mx; kx++)
      along_y.fill(rank, kx, cells[1], [&](Index y) { return along_x.at(rank, y, kx); });
    along_y.run(rank);
    for (Index ky = 0; ky < my; ky++) {
      for (Index kx = 0; kx < mx; kx++) planes[(ky * cells[2] + z) * mx + kx] = along_y.at(rank, kx, ky);
    }
  };
  const auto transform_across = [&](int rank, Index ky) {
    double* line = &rows[rank * row_pitch];
    const double* plane = planes + ky * cells[2] * mx;
    for (Index kx = 0; kx < mx; kx++)
      along_z.fill(rank, kx, cells[2], [&](Index z) { return plane[z * mx + kx]; });
    along_z.run(rank);
    for (Index kz = 0; kz < mz; kz++) {
      for (Index kx = 0; kx < mx; kx++) line[kx] = along_z.at(rank, kx, kz);
      if (spectrum.rough.size() > 0) store_rough_line(spectrum.rough, layout, part, ky * mz + kz, line);
      if (spectrum.single.size() > 0) store_line(spectrum.single, layout, part, ky * mz + kz, line);
      if (spectrum.full.size() > 0) store_line(spectrum.full, layout, part, ky * mz + kz, line);
    }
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
  // As many parts at once as divide both the parts and the threads evenly.
  Executor(executor.control(), executor.threads())
      .for_each_task(kTensorParts, std::gcd(kTensorParts, executor.threads()),
                     [&](Index part, Executor& worker) {
                       transform_part(static_cast<int>(part), layout, green, spectrum, worker);
                     });
  return spectrum;
}

}  // namespace wavescatter
