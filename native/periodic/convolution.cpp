// Without its Bloch phase the lattice sum is periodic, so the moments lose that phase before the transforms
// and the fields regain it. The reflected sum depends on z + z′, so it meets the moments at the opposite k_z.

#include "periodic/convolution.h"

#include "runtime/control.h"

namespace wavescatter::periodic {
namespace {

// Lines along z are transformed this many at a time.
constexpr Index kLines = 8;
constexpr Index kPointsWorthAThread = 20'000;

class Convolution final : public Interaction {
 public:
  Convolution(const Lattice& lattice, const Repeat& repeat, const Grid& grid, const TableMakers& makers,
              const Executor& executor)
      : repeat_(repeat),
        grid_(grid),
        layers_(lattice.box()[2]),
        depth_(grid.lengths[2]),
        across_(grid, repeat.shift, std::min(lattice.box()[1], grid.lengths[1])),
        along_z_(depth_, 3 * kLines, 1, depth_),
        cells_(layers_),
        count_(lattice.count()),
        direct_(spectrum(makers.direct, true, executor)) {
    if (makers.reflected) reflected_ = spectrum(makers.reflected, false, executor);
    for (Index index = 0; index < count_; index++) {
      const auto [x, y, z] = lattice.sites()[index];
      const Index width = grid.lengths[0];
      const Index folds = y / grid.lengths[1];
      const Index column = (x - folds * static_cast<Index>(repeat.shift)) % width;
      cells_[z].push_back({index, y % grid.lengths[1] * width + (column + width) % width, phase_at(x, y)});
    }
  }

  std::unique_ptr<Operator> matrix(Radiation radiation, Parity parity) const override {
    require(radiation == Radiation::kOutgoing && parity == 0, "an array has no standing waves or mirrors");
    return std::make_unique<Product>(*this);
  }

 private:
  struct Cell {
    Index index;
    // In its plane of the grid.
    Index place;
    Complex phase;
  };

  class Product final : public OperatorFor<Product> {
   public:
    explicit Product(const Convolution& owner) : owner_(owner) {}
    bool is_symmetric() const override { return owner_.repeat_.bloch == std::array<double, 2>{}; }
    template <typename T>
    void multiply(Columns<T> in, Columns<T> out, Executor& executor) const {
      for (int j = 0; j < in.count; j++) owner_.convolve(in.slice(j, 1), out.slice(j, 1), executor);
    }

   private:
    const Convolution& owner_;
  };

  Complex phase_at(double x, double y) const { return phasor(repeat_.bloch[0] * x + repeat_.bloch[1] * y); }

  // By place in the plane and then by k_z. One that is `mirrored` in z keeps only the k_z from 0 up.
  Buffer<Tensor> spectrum(const std::function<void(Table&)>& make, bool mirrored,
                          const Executor& executor) const {
    Table table(repeat_, grid_.offsets(0), grid_.offsets(1), mirrored ? layers_ : 2 * layers_ - 1, executor);
    make(table);
    std::vector<Complex> factors;
    for (const double y : table.ys()) {
      for (const double x : table.xs())
        factors.push_back(phase_at(-x, -y) / static_cast<double>(grid_.plane() * depth_));
    }
    const PlaneTransform whole_plane(grid_, repeat_.shift, grid_.lengths[1]);
    const Transforms lines(depth_, kComponents, kComponents, 1);
    const Index kept = mirrored ? depth_ / 2 + 1 : depth_;
    Buffer<Tensor> values(grid_.plane() * kept, Content::kArbitrary);
    executor.parallel(grid_.plane() * depth_ / kPointsWorthAThread, [&](const Team& team) {
      team.deal(table.levels() * kComponents, [&](Index begin, Index end) {
        for (Index at = begin; at < end; at++) {
          Complex* plane = table.plane(at / kComponents, static_cast<int>(at % kComponents));
          for (Index i = 0; i < grid_.plane(); i++) plane[i] = times(plane[i], factors[i]);
          whole_plane.forward(plane);
        }
      });
      std::vector<Tensor> line;
      const auto [begin, end] = team.share(grid_.plane());
      for (Index place = begin; place < end; place++) {
        line.assign(depth_, Tensor{});
        for (Index z = 0; z < table.levels(); z++) {
          for (int c = 0; c < kComponents; c++) {
            line[z][c] = table.plane(z, c)[place];
            if (mirrored && z > 0) line[depth_ - z][c] = c == kXZ || c == kYZ ? -line[z][c] : line[z][c];
          }
        }
        lines.forward(line[0].data());
        std::copy_n(line.begin(), kept, &values[place * kept]);
      }
    });
    return values;
  }

  // Turns the spectrum of the moments above one place into that of the field. `line` has x, y and z in turn.
  void respond(Index place, Complex* line) const {
    const auto read = [&](Index k) { return Vector{line[k], line[depth_ + k], line[2 * depth_ + k]}; };
    const Index kept = depth_ / 2 + 1;
    for (Index up = 0; up < kept; up++) {
      const Index down = up == 0 ? 0 : depth_ - up;
      const std::array moments{read(up), read(down)};
      for (int way = 0; way < (up == down ? 1 : 2); way++) {
        const Index k = way == 0 ? up : down;
        const double sign = way == 0 ? 1 : -1;
        Vector field = product(direct_[place * kept + up], moments[way], sign, sign);
        if (reflected_.size() > 0) {
          const Vector returned = product(reflected_[place * depth_ + k], moments[1 - way], 1, -1);
          for (int c = 0; c < 3; c++) field[c] += returned[c];
        }
        for (int c = 0; c < 3; c++) line[c * depth_ + k] = field[c];
      }
    }
  }

  void respond_in_lines(Index first, Complex* planes, Index pitch, Complex* lines) const {
    const Index count = std::min(kLines, grid_.plane() - first);
    const auto for_each_value = [&](const auto& visit) {
      for (Index z = 0; z < layers_; z++) {
        for (int c = 0; c < 3; c++) {
          Complex* run = planes + (3 * z + c) * pitch + first;
          for (Index i = 0; i < count; i++) visit(run[i], lines[(3 * i + c) * depth_ + z]);
        }
      }
    };
    std::fill_n(lines, 3 * kLines * depth_, 0);
    for_each_value([](Complex in_plane, Complex& in_line) { in_line = in_plane; });
    along_z_.forward(lines);
    for (Index i = 0; i < count; i++) respond(first + i, lines + 3 * i * depth_);
    along_z_.backward(lines);
    for_each_value([](Complex& in_plane, Complex in_line) { in_plane = in_line; });
  }

  // `out` may be `in`.
  template <typename T>
  void convolve(Columns<T> in, Columns<T> out, Executor& executor) const {
    // An odd number of runs keeps the planes from competing for the same cache sets.
    const Index pitch = (ceil_div(grid_.plane(), kLines) | 1) * kLines;
    const Index line_room = 3 * kLines * depth_;
    auto* planes = reinterpret_cast<Complex*>(
        executor.scratch((3 * layers_ * pitch + executor.threads() * line_room) * Index{sizeof(Complex)}));
    executor.parallel(grid_.plane() * depth_ / kPointsWorthAThread, [&](const Team& team) {
      const auto for_each_plane = [&](const auto& visit) {
        team.deal(3 * layers_, [&](Index begin, Index end) {
          for (Index at = begin; at < end; at++) visit(planes + at * pitch, cells_[at / 3], at % 3 * count_);
        });
      };
      for_each_plane([&](Complex* plane, const std::vector<Cell>& cells, Index row) {
        std::fill_n(plane, grid_.plane(), 0);
        for (const auto& [index, place, phase] : cells)
          plane[place] += times({in.re(0)[row + index], in.im(0)[row + index]}, std::conj(phase));
        across_.forward(plane);
      });
      team.deal(ceil_div(grid_.plane(), kLines), [&](Index begin, Index end) {
        for (Index run = begin; run < end; run++)
          respond_in_lines(run * kLines, planes, pitch, planes + 3 * layers_ * pitch + team.rank * line_room);
      });
      for_each_plane([&](Complex* plane, const std::vector<Cell>& cells, Index row) {
        across_.backward(plane);
        for (const auto& [index, place, phase] : cells) {
          const Complex field = times(plane[place], phase);
          out.re(0)[row + index] = static_cast<T>(field.real());
          out.im(0)[row + index] = static_cast<T>(field.imag());
        }
      });
    });
  }

  Repeat repeat_;
  Grid grid_;
  Index layers_;
  Index depth_;
  PlaneTransform across_;
  Transforms along_z_;
  // By layer.
  std::vector<std::vector<Cell>> cells_;
  Index count_;
  Buffer<Tensor> direct_;
  Buffer<Tensor> reflected_;
};

}  // namespace

std::unique_ptr<Interaction> make_periodic_interaction(const Lattice& lattice, const Repeat& repeat,
                                                       const Grid& grid, const TableMakers& makers,
                                                       const Executor& executor) {
  return std::make_unique<Convolution>(lattice, repeat, grid, makers, executor);
}

ProductCost periodic_product_cost(const Box& box, const Grid& grid, bool has_substrate) {
  constexpr double kCyclesPerPoint = 150;
  const double plane = static_cast<double>(grid.lengths[0]) * static_cast<double>(grid.lengths[1]);
  const double half = plane * static_cast<double>(grid.lengths[2] + 2) / 2;
  const double occupied = plane * static_cast<double>(box[2]);
  return {ProductForm::kFft, 2 * half * kCyclesPerPoint, (has_substrate ? 3 : 1) * half * sizeof(Tensor),
          (has_substrate ? 2 : 1) * occupied * sizeof(Tensor), 3 * occupied * sizeof(Complex)};
}

}  // namespace wavescatter::periodic
