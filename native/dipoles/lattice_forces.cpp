#include "dipoles/lattice_forces.h"

#include <fftw3.h>

#include <memory>
#include <type_traits>

#include "dipoles/green.h"
#include "dipoles/parallel.h"
#include "lattice/line_plan.h"
#include "runtime/buffer.h"
#include "runtime/fftw_planner.h"

namespace wavescatter::dipoles {
namespace {

struct DestroyPlan {
  void operator()(fftw_plan plan) const {
    const std::scoped_lock lock(planner_mutex());
    fftw_destroy_plan(plan);
  }
};
using Plan = std::unique_ptr<std::remove_pointer_t<fftw_plan>, DestroyPlan>;
using Grid = Buffer<Complex>;

fftw_complex* raw(Complex* values) { return reinterpret_cast<fftw_complex*>(values); }

// Periodic grids, z fastest, long enough that no offset within the box wraps around.
class Convolution {
 public:
  Convolution(const LatticeSources& sources, Control& control) : sources_(sources), control_(control) {
    const auto box = sources.checked_box();
    for (int a = 0; a < 3; ++a) lengths_[a] = fast_lengths(2 * box[a] - 1).front().length;
    if (1.0 * lengths_[0] * lengths_[1] * lengths_[2] > INT32_MAX) throw std::bad_alloc();
    plane_ = lengths_[1] * lengths_[2];
    for (int z = 0; z < lengths_[2]; ++z) z_axis_.insert(z_axis_.end(), {0, 0, offset(2, z)});
    kernel_ = make_grid();
    // Planes and lines are transformed apart, which lets threads share the work and an abort be heard.
    plane_plan_ = plan(2, &lengths_[1], 1, 1);
    line_plan_ = plan(1, lengths_.data(), lengths_[2], plane_);
  }

  Grid make_grid() const { return Grid(Index{lengths_[0]} * plane_); }

  Index cell(size_t dipole) const {
    const int32_t* site = &sources_.sites[3 * dipole];
    return Index{site[0]} * plane_ + site[1] * lengths_[2] + site[2];
  }

  void transform(const Grid& grid) const {
    const auto run = [&](const Plan& plan, Index start) {
      fftw_execute_dft(plan.get(), raw(&grid[start]), raw(&grid[start]));
    };
    share(lengths_[0], [&](size_t x) { run(plane_plan_, x * plane_); });
    share(lengths_[1], [&](size_t y) { run(line_plan_, y * lengths_[2]); });
  }

  // Adds to `sum` the conjugate of the spectrum of ∂(axis) G(row, column) convolved with `spectrum`. The
  // conjugate lets the forward transform serve as the inverse.
  void accumulate(int axis, int row, int column, const Grid& spectrum, const Grid& sum) const {
    share(lengths_[0], [&](size_t x) { fill_kernel(x, 3 * axis + row, column); });
    transform(kernel_);
    share(lengths_[0], [&](size_t x) {
      for (size_t i = x * plane_; i < (x + 1) * plane_; ++i)
        sum[i] += std::conj(times(kernel_[i], spectrum[i]));
    });
  }

 private:
  Plan plan(int rank, const int* lengths, int count, int stride) const {
    const std::scoped_lock lock(planner_mutex());
    fftw_plan made =
        fftw_plan_many_dft(rank, lengths, count, raw(kernel_.data()), nullptr, stride, 1, raw(kernel_.data()),
                           nullptr, stride, 1, FFTW_FORWARD, FFTW_ESTIMATE | FFTW_UNALIGNED);
    if (made == nullptr) throw std::runtime_error("FFTW could not plan a transform");
    return Plan(made);
  }

  template <typename Body>
  void share(int count, const Body& body) const {
    for_each_index(count, kernel_.size() / count, control_, body, /*reports=*/false);
  }

  double offset(int axis, int index) const {
    return sources_.spacing * (2 * index < lengths_[axis] ? index : index - lengths_[axis]);
  }

  void fill_kernel(int x, int entry, int column) const {
    std::array<Complex, 3> unit{};
    unit[column] = 1;
    run_lanewise([&]() __attribute__((always_inline)) {
      const auto moment = in_every_lane<3>(unit.data());
      for (int y = 0; y < lengths_[1]; ++y) {
        Complex* line = &kernel_[Index{x} * plane_ + y * lengths_[2]];
        const std::array<double, 3> source{-offset(0, x), -offset(1, y), 0};
        for (int z = 0; z < lengths_[2]; z += kLanes) {
          const PointGroup group(z_axis_, z);
          std::array<Complexes, 9> gradient{};
          Link(group.points, source.data(), Waves::kOutgoing)
              .add_gradient<3, 3>(moment.data(), gradient.data());
          for (size_t lane = 0; lane < group.used; ++lane) line[z + lane] = gradient[entry].lane(lane);
        }
      }
    });
  }

  const LatticeSources& sources_;
  Control& control_;
  std::array<int, 3> lengths_{};
  int plane_ = 0;
  std::vector<double> z_axis_;
  Grid kernel_;
  Plan plane_plan_;
  Plan line_plan_;
};

}  // namespace

std::vector<double> mutual_forces(const LatticeSources& sources, Control& control) {
  const Convolution convolution(sources, control);
  const size_t count = sources.sites.size() / 3;
  std::array<Grid, 3> spectra;
  for (int c = 0; c < 3; ++c) {
    spectra[c] = convolution.make_grid();
    for (size_t i = 0; i < count; ++i) spectra[c][convolution.cell(i)] = sources.moments[3 * i + c];
    convolution.transform(spectra[c]);
  }
  std::vector<double> forces(3 * count);
  for (int entry = 0; entry < 9; ++entry) {
    const int axis = entry / 3;
    const int row = entry % 3;
    const Grid slope = convolution.make_grid();
    for (int column = 0; column < 3; ++column)
      convolution.accumulate(axis, row, column, spectra[column], slope);
    convolution.transform(slope);
    const double scale = 0.5 / static_cast<double>(slope.size());
    for (size_t i = 0; i < count; ++i) {
      forces[3 * i + axis] += scale * times(sources.moments[3 * i + row], slope[convolution.cell(i)]).real();
    }
    control.set_progress((entry + 1) / 9.0);
  }
  return forces;
}

}  // namespace wavescatter::dipoles
