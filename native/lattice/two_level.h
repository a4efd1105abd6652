#pragma once

#include "lattice/interaction.h"

namespace wavescatter {

// The product for a lattice that fills little of its box, at a cost that follows the number of sites. Near
// cells act through `green`. The rest act as point dipoles, through a lattice that is twice as coarse and may
// be treated in the same way. It is symmetric, works in single precision, and is exact only for near cells.
std::unique_ptr<Interaction> make_two_level_interaction(const Lattice& lattice, const GreenKernel& green,
                                                        double kd, const Executor& executor);

// Nothing if the coarse lattice would not resolve the wave.
std::optional<ProductCost> two_level_cost(const ProductSize& size);

}  // namespace wavescatter
