#include "lattice/interaction.h"

#include <tuple>

#include "dense/block_algebra.h"
#include "lattice/tensor_spectrum.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

// Up to this much scratch, threads take a column each, which needs no barriers.
constexpr Index kMostPrivateScratch = Index{64} << 20;

// Squared distances must be exact in single precision.
constexpr double kMostDenseSquare = 1 << 24;

Index pack_bytes() { return 2 * Index{sizeof(float)} * kernels<float>().lanes; }

template <typename T>
using PerAxis = std::array<std::vector<T>, 3>;

class FftInteraction {
 public:
  FftInteraction(const Lattice& lattice, const std::vector<GreenEntry>& green, bool single_only,
                 const Executor& executor)
      : layout_(lattice,
                choose_fft_shape(lattice.box(), static_cast<double>(lattice.count()), kernels<float>().lanes),
                kernels<double>().lanes),
        tensor_(tensor_spectrum(layout_, lattice.box(), green, single_only, executor)) {
    for (int axis = 0; axis < 3; axis++) {
      const std::vector<double>& values = layout_.axes[axis].twiddles;
      std::get<PerAxis<float>>(twiddles_)[axis].assign(values.begin(), values.end());
      std::get<PerAxis<double>>(twiddles_)[axis] = values;
    }
  }

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, bool real_part, Executor& executor) const {
    if (std::is_same_v<T, double> && tensor_.full.size() == 0) {
      const Block<float> values = copy_of<float>(in, executor);
      multiply<float>(values, values, real_part, executor);
      return assign<T, float>(out, values, executor);
    }
    const auto& twiddles = std::get<PerAxis<T>>(twiddles_);
    const FftOperands<T> operands{
        layout_, {twiddles[0].data(), twiddles[1].data(), twiddles[2].data()}, tensor<T>(), real_part};
    const auto run = [&](int column, char* scratch, const Team& team) {
      kernels<T>().fft_product(operands, in.slice(column, 1), out.slice(column, 1), scratch, team,
                               executor.control());
    };
    const int threads = executor.threads();
    const FftScratch sizes = layout_.scratch(kernels<T>().lanes);
    const Index private_bytes = sizes.packs(1) * pack_bytes();
    int separate = 0;
    if (sizes.touched_by_one_thread() * pack_bytes() <= kMostPrivateScratch) {
      const int left_over = in.count % threads;
      separate = 2 * left_over > threads ? in.count : in.count - left_over;
    }
    if (separate > 0) {
      char* scratch = executor.scratch(std::min(threads, separate) * private_bytes);
      executor.parallel(separate, [&](const Team& team) {
        for (int column = team.rank; column < separate; column += team.size) {
          run(column, scratch + team.rank * private_bytes, Team{0, 1});
        }
      });
    }
    if (separate == in.count) return;
    constexpr Index kPacksWorthAThread = 1000;
    const int size =
        static_cast<int>(std::clamp<Index>(sizes.pencils * sizes.pencil / kPacksWorthAThread, 1, threads));
    // The runtime may grant a smaller team, which may need more.
    Index packs = 0;
    for (int granted = 1; granted <= size; granted++) packs = std::max(packs, sizes.packs(granted));
    char* scratch = executor.scratch(packs * pack_bytes());
    executor.parallel(size, [&](const Team& team) {
      for (int column = separate; column < in.count; column++) run(column, scratch, team);
    });
  }

 private:
  template <typename T>
  const T* tensor() const {
    if constexpr (std::is_same_v<T, float>) {
      return tensor_.single.data();
    } else {
      return tensor_.full.data();
    }
  }

  FftLayout layout_;
  TensorSpectrum tensor_;
  std::tuple<PerAxis<float>, PerAxis<double>> twiddles_;
};

template <typename T>
struct PairTables {
  Index padded;
  Buffer<T> positions;
  std::vector<T> green;

  PairTables(const Lattice& lattice, const std::vector<GreenEntry>& entries)
      : padded(round_up(lattice.count(), kRowGroup)), positions(3 * padded) {
    for (Index i = 0; i < positions.size(); i++) {
      positions[i] = static_cast<T>(lattice.sites()[std::min(i % padded, lattice.count() - 1)][i / padded]);
    }
    const auto* numbers = reinterpret_cast<const double*>(entries.data());
    green.assign(numbers, numbers + 4 * entries.size());
  }
};

class DenseInteraction {
 public:
  DenseInteraction(const Lattice& lattice, const std::vector<GreenEntry>& green)
      : count_(lattice.count()),
        tables_(PairTables<float>(lattice, green), PairTables<double>(lattice, green)) {
    require(static_cast<double>(green.size()) <= kMostDenseSquare,
            "the box is too wide for the dense product");
  }

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, bool real_part, Executor& executor) const {
    const auto& tables = std::get<PairTables<T>>(tables_);
    const T* x = tables.positions.data();
    const PairOperands<T> operands{
        count_, {x, x + tables.padded, x + 2 * tables.padded}, tables.green.data(), real_part};
    if (in.data == out.data) {
      const Index size = 2 * in.pitch * in.count;
      in.data = reinterpret_cast<T*>(executor.scratch(size * Index{sizeof(T)}));
      std::copy_n(out.data, size, in.data);
    }
    constexpr Index kSitesWorthAThread = 48;
    executor.parallel(count_ / kSitesWorthAThread, [&](const Team& team) {
      kernels<T>().pair_product(operands, in, out, team, executor.control());
    });
  }

 private:
  Index count_;
  std::tuple<PairTables<float>, PairTables<double>> tables_;
};

template <typename Product>
class Part : public OperatorFor<Part<Product>> {
 public:
  Part(std::shared_ptr<const Product> product, bool real_part)
      : product_(std::move(product)), real_part_(real_part) {}

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, Executor& executor) const {
    product_->multiply(in, out, real_part_, executor);
  }

 private:
  std::shared_ptr<const Product> product_;
  bool real_part_;
};

template <typename Product>
Interaction parts_of(const std::shared_ptr<Product>& product) {
  return {std::make_unique<Part<Product>>(product, false), std::make_unique<Part<Product>>(product, true)};
}

double green_entries(const Box& box) {
  double entries = 1;
  for (const Index cells : box) entries += static_cast<double>(cells - 1) * static_cast<double>(cells - 1);
  return entries;
}

}  // namespace

ProductPlan plan_product(ProductKind kind, const Box& box, double count, int threads) {
  const int lanes = kernels<float>().lanes;
  const double green_bytes = green_entries(box) * sizeof(GreenEntry);
  if (kind == ProductKind::kDense) {
    constexpr double kCyclesPerVector = 16;
    return {kind, count * count * kCyclesPerVector / lanes, 2.5 * green_bytes, 0};
  }
  const FftShape shape = choose_fft_shape(box, count, lanes);
  const auto x = static_cast<double>(round_up(shape.lengths[0].length, lanes));
  const double plane =
      static_cast<double>(shape.lengths[1].length) * static_cast<double>(shape.lengths[2].length);
  const double tensor = x * plane * kTensorParts * (sizeof(float) + sizeof(double));
  const double building = x * plane * sizeof(double) * std::min(threads, kTensorParts);
  const double lines = std::min(plane, count);
  const double scratch = 6 * (x * lines * sizeof(Complex) + plane * static_cast<double>(pack_bytes()) *
                                                                std::min<double>(threads, 4 * x / lanes));
  const double copies = scratch <= 2 * kMostPrivateScratch ? threads : 1;
  return {kind, shape.cycles, green_bytes + tensor + building, copies * scratch};
}

ProductPlan plan_product(const Box& box, double count, int columns, int threads) {
  constexpr double kLookUpCycles = 3;
  const ProductPlan fft = plan_product(ProductKind::kFft, box, count, threads);
  ProductPlan dense = plan_product(ProductKind::kDense, box, count, threads);
  dense.cycles += count * count * kLookUpCycles / columns;
  return dense.cycles < fft.cycles && green_entries(box) <= kMostDenseSquare ? dense : fft;
}

Interaction make_interaction(ProductKind kind, const Lattice& lattice, GreenWave wave, bool single_only,
                             const Executor& executor) {
  const std::vector<GreenEntry> green = green_table(lattice.box(), wave, executor);
  if (kind == ProductKind::kDense) return parts_of(std::make_shared<DenseInteraction>(lattice, green));
  return parts_of(std::make_shared<FftInteraction>(lattice, green, single_only, executor));
}

}  // namespace wavescatter
