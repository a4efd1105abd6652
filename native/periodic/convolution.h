#pragma once

#include "lattice/interaction.h"
#include "periodic/grid.h"
#include "periodic/table.h"

namespace wavescatter::periodic {

// Each adds its part of the lattice sum to an empty table. `reflected` is empty without a substrate.
struct TableMakers {
  std::function<void(Table&)> direct;
  std::function<void(Table&)> reflected;
};

// The field at each site from all sites and all their images, by FFT in double precision.
std::unique_ptr<Interaction> make_periodic_interaction(const Lattice& lattice, const Repeat& repeat,
                                                       const Grid& grid, const TableMakers& makers,
                                                       const Executor& executor);

ProductCost periodic_product_cost(const Box& box, const Grid& grid, bool has_substrate);

}  // namespace wavescatter::periodic
