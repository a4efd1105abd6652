#include "lattice/tensor_spectrum.h"

#include <fftw3.h>

#include <memory>
#include <mutex>

#include "runtime/fftw_planner.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

constexpr int kComponentAxes[6][2] = {{0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 2}};

// The cosine or sine transform, at frequencies π(k + ½)/length, of `count` contiguous lines in place.
class LineSet {
 public:
  LineSet(int length, int count, bool odd, double* example) {
    const fftw_r2r_kind kind = odd ? FFTW_RODFT01 : FFTW_REDFT01;
    const std::scoped_lock lock(planner_mutex());
    plan_ = fftw_plan_many_r2r(1, &length, count, example, nullptr, 1, length, example, nullptr, 1, length,
                               &kind, FFTW_ESTIMATE);
    if (plan_ == nullptr) throw std::runtime_error("FFTW could not plan a transform");
  }
  ~LineSet() {
    const std::scoped_lock lock(planner_mutex());
    fftw_destroy_plan(plan_);
  }
  LineSet(const LineSet&) = delete;
  LineSet& operator=(const LineSet&) = delete;

  void run() const { fftw_execute(plan_); }

 private:
  fftw_plan plan_;
};

// One axis of one component: even, or odd and so zero at the origin.
class AxisTransform {
 public:
  AxisTransform(const LinePlan& plan, bool odd, int lines)
      : length_(plan.length),
        odd_(odd),
        values_(Index{length_} * lines),
        set_(length_, lines, odd, values_.data()) {
    for (const int frequency : plan.frequencies) {
      // Frequencies above π are the negatives of ones that were computed.
      const bool reflected = 2 * frequency >= length_;
      sources_.push_back(reflected ? 2 * (length_ - frequency) - 1 : 2 * frequency);
      signs_.push_back(odd && reflected ? -1 : 1);
    }
  }

  // Sets a line from value(offset), for offsets below `cells`.
  template <typename Value>
  void fill(Index line, Index cells, const Value& value) {
    double* values = values_.data() + line * length_;
    const Index first = odd_ ? 1 : 0;
    for (Index offset = first; offset < cells; offset++) values[offset - first] = value(offset);
    std::fill(values + cells - first, values + length_, 0);
  }

  void run() const { set_.run(); }

  // The result at a position of the product's scrambled order.
  double at(Index line, Index position) const {
    return signs_[position] * values_[line * length_ + sources_[position]];
  }

 private:
  int length_;
  bool odd_;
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

void transform_part(int part, const FftLayout& layout, const Box& cells, const std::vector<GreenEntry>& green,
                    TensorSpectrum& spectrum, Executor& executor) {
  const int a = kComponentAxes[part / 2][0];
  const int b = kComponentAxes[part / 2][1];
  const auto odd = [&](int axis) { return (a == axis) != (b == axis); };
  const Index mx = layout.axes[0].length;
  const Index my = layout.axes[1].length;
  const Index mz = layout.axes[2].length;
  // Each of the two odd axes of an off-diagonal component contributes a factor −i.
  const double scale = (a == b ? 1 : -1) / (8 * static_cast<double>(mx * my * mz));
  const auto component = [&](const Box& offset) {
    const GreenEntry& entry = green[offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]];
    const Complex value =
        entry.radial * static_cast<double>(offset[a] * offset[b]) + (a == b ? entry.isotropic : 0);
    return scale * (part % 2 == 0 ? value.real() : value.imag());
  };

  // [y frequency][z][x frequency]
  auto* planes = reinterpret_cast<double*>(executor.scratch(my * cells[2] * mx * Index{sizeof(double)}));
  AxisTransform along_x(layout.axes[0], odd(0), static_cast<int>(cells[1]));
  AxisTransform along_y(layout.axes[1], odd(1), static_cast<int>(mx));
  AxisTransform along_z(layout.axes[2], odd(2), static_cast<int>(mx));
  for (Index z = 0; z < cells[2]; z++) {
    executor.control().throw_if_cancelled();
    for (Index y = 0; y < cells[1]; y++)
      along_x.fill(y, cells[0], [&](Index x) { return component({x, y, z}); });
    along_x.run();
    for (Index kx = 0; kx < mx; kx++) along_y.fill(kx, cells[1], [&](Index y) { return along_x.at(y, kx); });
    along_y.run();
    for (Index ky = 0; ky < my; ky++) {
      for (Index kx = 0; kx < mx; kx++) planes[(ky * cells[2] + z) * mx + kx] = along_y.at(kx, ky);
    }
  }
  std::vector<double> line(mx);
  for (Index ky = 0; ky < my; ky++) {
    executor.control().throw_if_cancelled();
    const double* plane = planes + ky * cells[2] * mx;
    for (Index kx = 0; kx < mx; kx++) along_z.fill(kx, cells[2], [&](Index z) { return plane[z * mx + kx]; });
    along_z.run();
    for (Index kz = 0; kz < mz; kz++) {
      for (Index kx = 0; kx < mx; kx++) line[kx] = along_z.at(kx, kz);
      store_line(spectrum.single, layout, part, ky * mz + kz, line.data());
      if (spectrum.full.size() > 0) store_line(spectrum.full, layout, part, ky * mz + kz, line.data());
    }
  }
}

template <typename T>
Buffer<T> allocate(const FftLayout& layout) {
  return Buffer<T>(round_up(layout.axes[0].length, kernels<T>().lanes) * layout.axes[1].length *
                   layout.axes[2].length * kTensorParts);
}

}  // namespace

TensorSpectrum tensor_spectrum(const FftLayout& layout, const Box& box, const std::vector<GreenEntry>& green,
                               bool single_only, const Executor& executor) {
  const Box cells{box[layout.lattice_axes[0]], box[layout.lattice_axes[1]], box[layout.lattice_axes[2]]};
  TensorSpectrum spectrum{allocate<float>(layout), single_only ? Buffer<double>() : allocate<double>(layout)};
  Executor(executor.control(), executor.threads())
      .for_each_task(kTensorParts, kTensorParts, [&](Index part, Executor& worker) {
        transform_part(static_cast<int>(part), layout, cells, green, spectrum, worker);
      });
  return spectrum;
}

}  // namespace wavescatter
