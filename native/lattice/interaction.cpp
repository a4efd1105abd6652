#include "lattice/interaction.h"

#include <numeric>
#include <tuple>

#include "dense/block_algebra.h"
#include "green/radial.h"
#include "lattice/reflected_spectrum.h"
#include "lattice/tensor_spectrum.h"
#include "lattice/two_level.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

// Squared distances must be exact in single precision.
constexpr double kMostDenseSquare = 1 << 24;

Index pack_bytes() { return 2 * Index{sizeof(float)} * kernels<float>().lanes; }

template <typename T>
using PerAxis = std::array<std::vector<T>, 3>;

class FftInteraction {
 public:
  FftInteraction(const Lattice& lattice, const GreenKernel& green, Held held, const Executor& executor,
                 const ReflectedKernel* reflected = nullptr)
      : layout_(lattice,
                choose_fft_shape(lattice.box(),
                                 static_cast<double>(lattice.count() * image_count(lattice.mirrors())),
                                 lattice.mirrors(), kernels<float>().lanes, reflected != nullptr),
                kernels<double>().lanes, executor),
        tensor_(tensor_spectrum(layout_, green, held, executor)) {
    if (reflected != nullptr)
      reflected_ = reflected_spectrum(layout_, *reflected, held == Held::kSingle, executor);
    for (int axis = 0; axis < 3; axis++) {
      const std::vector<double>& values = layout_.axes[axis].twiddles;
      std::get<PerAxis<float>>(twiddles_)[axis].assign(values.begin(), values.end());
      std::get<PerAxis<double>>(twiddles_)[axis] = values;
    }
  }

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, bool real_part, Parity parity, Executor& executor) const {
    if (std::is_same_v<T, double> && tensor_.full.size() == 0) {
      const Block<float> values = copy_of<float>(in, executor);
      multiply<float>(values, values, real_part, parity, executor);
      return assign<T, float>(out, values, executor);
    }
    require(!real_part || reflected_.single.size() == 0, "a substrate has no standing waves");
    require(!real_part || tensor_.rough.size() == 0, "a rough tensor has no standing waves");
    const auto& twiddles = std::get<PerAxis<T>>(twiddles_);
    const FftOperands<T> operands{layout_,
                                  {twiddles[0].data(), twiddles[1].data(), twiddles[2].data()},
                                  values_of<T>(tensor_),
                                  values_of<T>(reflected_),
                                  tensor_.rough.data(),
                                  real_part,
                                  parity};
    const auto run = [&](int column, char* scratch, const Team& team) {
      kernels<T>().fft_product(operands, in.slice(column, 1), out.slice(column, 1), scratch, team,
                               executor.control());
    };
    const int threads = executor.threads();
    const FftScratch sizes = layout_.scratch(kernels<T>().lanes);
    const Index private_bytes = sizes.packs(1) * pack_bytes();
    int separate = 0;
    if (sizes.touched_by_one_thread() * pack_bytes() <= tuning::kMostPrivateScratchBytes) {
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
    const int size = static_cast<int>(
        std::clamp<Index>(sizes.pencils * sizes.pencil / tuning::kPacksWorthAThread, 1, threads));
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
  static const T* values_of(const TensorSpectrum& spectrum) {
    if constexpr (std::is_same_v<T, float>) {
      return spectrum.single.data();
    } else {
      return spectrum.full.data();
    }
  }

  FftLayout layout_;
  TensorSpectrum tensor_;
  // Empty without a substrate.
  TensorSpectrum reflected_;
  std::tuple<PerAxis<float>, PerAxis<double>> twiddles_;
};

template <typename T>
struct PairTables {
  Index padded;
  Buffer<T> positions;
  std::vector<T> green;

  PairTables(const Lattice& lattice, const Unfilled<RadialEntry>& entries)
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
  DenseInteraction(const Lattice& lattice, const Unfilled<RadialEntry>& green)
      : count_(lattice.count()),
        tables_(PairTables<float>(lattice, green), PairTables<double>(lattice, green)) {
    require(static_cast<double>(green.size()) <= kMostDenseSquare,
            "the box is too wide for the dense product");
  }

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, bool real_part, Parity /*none*/, Executor& executor) const {
    const auto& tables = std::get<PairTables<T>>(tables_);
    const T* x = tables.positions.data();
    const PairOperands<T> operands{
        count_, {x, x + tables.padded, x + 2 * tables.padded}, tables.green.data(), real_part};
    if (in.data == out.data) {
      const Index size = 2 * in.pitch * in.count;
      in.data = reinterpret_cast<T*>(executor.scratch(size * Index{sizeof(T)}));
      std::copy_n(out.data, size, in.data);
    }
    executor.parallel(count_ / tuning::kPairSitesWorthAThread, [&](const Team& team) {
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
  Part(const Product& product, bool real_part, Parity parity)
      : product_(product), real_part_(real_part), parity_(parity) {}

  bool is_symmetric() const override { return true; }

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, Executor& executor) const {
    product_.multiply(in, out, real_part_, parity_, executor);
  }

 private:
  const Product& product_;
  bool real_part_;
  Parity parity_;
};

template <typename Product>
class InteractionOf final : public Interaction {
 public:
  template <typename... Arguments>
  explicit InteractionOf(const Arguments&... arguments) : product_(arguments...) {}

  std::unique_ptr<Operator> matrix(Radiation radiation, Parity parity) const override {
    return std::make_unique<Part<Product>>(product_, radiation == Radiation::kStanding, parity);
  }

 private:
  Product product_;
};

ProductCost dense_cost(const ProductSize& size) {
  const double per_pair =
      tuning::kPairVectorCycles / kernels<float>().lanes + tuning::kPairLookUpCycles / size.columns;
  const double table_bytes = RadialKernel::entry_count(size.box) * sizeof(RadialEntry);
  return {ProductForm::kDense, size.count * size.count * per_pair, 2.5 * table_bytes, 0, 0};
}

ProductCost fft_cost(const ProductSize& size) {
  const int lanes = kernels<float>().lanes;
  const FftShape shape = choose_fft_shape(size.box, size.count, size.mirrors, lanes);
  const auto length = [&](int axis) { return static_cast<double>(shape.lengths[axis].length); };
  const auto held = [&](int axis) { return size.mirrors[shape.lattice_axes[axis]] ? 0.5 : 1.0; };
  const auto x = static_cast<double>(round_up(shape.lengths[0].length, lanes));
  const double plane = length(1) * length(2);
  const double number_bytes = sizeof(float) + (size.single_only ? 0 : sizeof(double));
  const double building = RadialKernel::entry_count(size.box) * sizeof(RadialEntry) +
                          x * plane * sizeof(double) * std::gcd(size.threads, kTensorParts);
  const double slabs = 6 * x * std::min(plane, size.count) * sizeof(Complex) / image_count(size.mirrors);
  const double pencils = 6 * plane * held(1) * static_cast<double>(pack_bytes());
  // Threads that take a column each have slabs of their own; those that share one have at most their own
  // pencils.
  const bool private_slabs = slabs + pencils <= 2 * tuning::kMostPrivateScratchBytes;
  const double sharing = slabs + pencils * std::min<double>(size.threads, 4 * x * held(0) / lanes);
  const double apart = private_slabs ? std::min(size.threads, size.columns) * (slabs + pencils) : 0;
  return {ProductForm::kFft, shape.cycles, x * plane * kTensorParts * number_bytes, building,
          std::max(sharing, apart)};
}

}  // namespace

ProductCost cheapest_product(const ProductSize& size, bool radial_kernel) {
  const ProductCost fft = fft_cost(size);
  const bool may_be_dense = radial_kernel && RadialKernel::entry_count(size.box) <= kMostDenseSquare;
  // With mirrors the FFT takes a product for each parity.
  const double whole = fft.cycles * image_count(size.mirrors);
  // This test also ends the descent to ever coarser lattices.
  const bool is_sparse =
      whole > tuning::kTileVectorCycles / kernels<float>().lanes * size.count + tuning::kTwoLevelCycles;
  const auto other = may_be_dense ? dense_cost(size) : is_sparse ? two_level_cost(size) : std::nullopt;
  return other && other->cycles < whole ? *other : fft;
}

std::unique_ptr<Interaction> make_interaction(ProductForm form, const Lattice& lattice,
                                              const GreenKernel& green, Held held, const Executor& executor) {
  if (form == ProductForm::kFft)
    return std::make_unique<InteractionOf<FftInteraction>>(lattice, green, held, executor);
  require(form == ProductForm::kDense && green.radial_entries() != nullptr && !lattice.is_folded(),
          "the dense product needs a radial kernel and a lattice without mirrors");
  return std::make_unique<InteractionOf<DenseInteraction>>(lattice, *green.radial_entries());
}

std::unique_ptr<Interaction> make_reflecting_interaction(const Lattice& lattice, const GreenKernel& green,
                                                         const ReflectedKernel& reflected, bool single_only,
                                                         const Executor& executor) {
  require(!lattice.is_folded(), "a substrate needs a lattice without mirrors");
  return std::make_unique<InteractionOf<FftInteraction>>(lattice, green, held_if(single_only), executor,
                                                         &reflected);
}

}  // namespace wavescatter
