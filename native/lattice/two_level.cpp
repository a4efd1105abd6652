#include "lattice/two_level.h"

#include "green/radial.h"
#include "lattice/near_tensors.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

// Up to this phase between nodes, interpolation changes the radiated power by less than 1e-3.
constexpr double kMostNodePhase = 0.5;

// The field at a node of a unit moment at another, in the units of the first lattice. The imaginary part is
// smooth, so it needs no correction for near cells.
RadialKernel node_kernel(const Box& box, double node_phase, double scale, const Executor& executor) {
  return {box,
          {node_phase, 0},
          executor,
          [&](double distance, const Hankels& h) {
            const RadialEntry entry = point_entry(distance, node_phase, h);
            return RadialEntry{scale * entry.isotropic, scale * entry.radial};
          },
          {0, scale * 2 / 3 * node_phase * node_phase * node_phase}};
}

ProductSize nodes_of(ProductSize size, double count) {
  size.box = node_box_of(size.box);
  size.count = tuning::kNodeCrowding * count;
  size.mirrors = {};
  size.single_only = true;
  size.two_level_kd *= 2;
  return size;
}

class TwoLevel final : public Interaction {
 public:
  // `scale` is the volume of a cell of the first lattice over that of one here.
  TwoLevel(const Lattice& lattice, const GreenKernel& green, double kd, double scale,
           const Executor& executor)
      : count_(lattice.count()), tiles_(lattice, near_offsets()), weights_(stencil_weights()) {
    const Lattice nodes({tiles_.node_sites.data(), tiles_.node_sites.size()}, tiles_.node_box, {}, executor);
    Box covered = near_node_box();
    for (int axis = 0; axis < 3; axis++) covered[axis] = std::max(covered[axis], nodes.box()[axis]);
    const RadialKernel on_nodes = node_kernel(covered, 2 * kd, scale / 8, executor);
    near_ = near_tensors(green, lattice.box(), on_nodes);
    node_pitch_ = nodes.pitch();
    const ProductSize size{lattice.box(), 0, {}, kernel_set().tiles.most_columns, 1, true, kd};
    const ProductForm form = cheapest_product(nodes_of(size, static_cast<double>(nodes.count())), false).form;
    far_ = form == ProductForm::kTwoLevel
               ? std::make_unique<TwoLevel>(nodes, on_nodes, 2 * kd, scale / 8, executor)
               : make_interaction(form, nodes, on_nodes, Held::kSingle, executor);
  }

  std::unique_ptr<Operator> matrix(Radiation radiation, Parity /*none*/) const override {
    return std::make_unique<Product>(*this, far_->matrix(radiation, 0));
  }

 private:
  class Product final : public OperatorFor<Product> {
   public:
    Product(const TwoLevel& levels, std::unique_ptr<Operator> far) : levels_(levels), far_(std::move(far)) {}

    bool is_symmetric() const override { return true; }

    template <typename T>
    void multiply(Columns<T> in, Columns<T> out, Executor& executor) const {
      for (int first = 0, width = kernel_set().tiles.most_columns; first < in.count; first += width) {
        while (first + width > in.count) width /= 2;
        levels_.multiply(in.slice(first, width), out.slice(first, width), *far_, executor);
      }
    }

   private:
    const TwoLevel& levels_;
    std::unique_ptr<Operator> far_;
  };

  // Calls visit(value, place in the tiles) for all values of the columns.
  template <typename T, typename Visit>
  void for_values(Columns<T> columns, const Team& team, const Visit& visit) const {
    const auto [begin, end] = team.share(count_, kRowGroup);
    const Index parts = Index{6} * columns.count;
    for (Index site = begin; site < end; site++) {
      const Index slot = tiles_.slots[site];
      const Index place = (slot - slot % kTileCells) * parts + slot % kTileCells;
      for (int j = 0; j < columns.count; j++) {
        for (int part = 0; part < 6; part++)
          visit(columns.re(j)[part % 2 * columns.pitch + part / 2 * count_ + site],
                place + (6 * j + part) * kTileCells);
      }
    }
  }

  template <typename T>
  void multiply(Columns<T> in, Columns<T> out, const Operator& far, Executor& executor) const {
    const TileKernels& sums = kernel_set().tiles;
    const TileOperands operands{tiles_, weights_.data(), near_.data()};
    const Buffer<float> moments(tiles_.count() * kTileCells * 6 * in.count);
    const Buffer<float> fields(moments.size(), Content::kArbitrary);
    const Block<float> nodes(node_pitch_, in.count, Content::kArbitrary);
    clear_padding<float>(nodes);
    const auto on_team = [&](const std::function<void(const Team&)>& body) {
      executor.parallel(tiles_.count() / tuning::kTilesWorthAThread, body);
    };
    on_team([&](const Team& team) {
      for_values(in, team, [&](T value, Index place) { moments[place] = static_cast<float>(value); });
    });
    on_team([&](const Team& team) {
      const auto [begin, end] = team.share(tiles_.node_count(), kRowGroup);
      sums.gather_nodes(operands, moments.data(), nodes, begin, end);
    });
    far.apply(nodes, nodes, executor);
    on_team([&](const Team& team) {
      team.deal(tiles_.count(), [&](Index begin, Index end) {
        if (!executor.control().cancelled())
          sums.tile_fields(operands, moments.data(), nodes, fields.data(), begin, end);
      });
    });
    on_team([&](const Team& team) {
      for_values(out, team, [&](T& value, Index place) { value = fields[place]; });
    });
  }

  Index count_;
  Tiles tiles_;
  Buffer<float> weights_;
  Buffer<float> near_;
  Index node_pitch_ = 0;
  std::unique_ptr<Interaction> far_;
};

}  // namespace

std::unique_ptr<Interaction> make_two_level_interaction(const Lattice& lattice, const GreenKernel& green,
                                                        double kd, const Executor& executor) {
  require(!lattice.is_folded(), "the two-level product needs a lattice without mirrors");
  return std::make_unique<TwoLevel>(lattice, green, kd, 1, executor);
}

std::optional<ProductCost> two_level_cost(const ProductSize& size) {
  if (!(size.two_level_kd > 0) || 2 * size.two_level_kd > kMostNodePhase) return std::nullopt;
  const ProductCost far = cheapest_product(nodes_of(size, tuning::kNodesPerSite * size.count), false);
  const double cycles =
      tuning::kTileVectorCycles / kernels<float>().lanes * size.count + tuning::kTwoLevelCycles;
  // Bytes for each site: of the tiles' lists, and of two copies in tiles and one on nodes of each column.
  constexpr double kTableBytes = 200;
  constexpr double kColumnBytes = 130;
  const double columns = std::min(size.columns, kernel_set().tiles.most_columns);
  const double near_bytes =
      static_cast<double>(near_offsets().size()) * kTileCells * 6 * kTileCells * sizeof(float);
  return ProductCost{ProductForm::kTwoLevel, far.cycles + cycles,
                     far.table_bytes + near_bytes + kTableBytes * size.count, far.building_bytes,
                     far.scratch_bytes + kColumnBytes * columns * size.count};
}

}  // namespace wavescatter
