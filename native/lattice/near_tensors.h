#pragma once

#include "green/kernel.h"
#include "layout/tiles.h"

namespace wavescatter {

// The offsets of the tiles whose cells act on a tile's directly. With each they hold its negative.
const std::vector<Site>& near_offsets();

// [stencil entry][cell]: how a tile's cells are interpolated from its nodes.
Buffer<float> stencil_weights();

// [near offset][source cell][xx, xy, xz, yy, yz, zz][cell]: the real part of the kernel on cells, less what
// the kernel on nodes gives for the same pair.
Buffer<float> near_tensors(const GreenKernel& on_cells, const Box& box, const GreenKernel& on_nodes);

// The offsets at which `on_nodes` is asked for that.
Box near_node_box();

}  // namespace wavescatter
