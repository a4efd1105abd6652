#pragma once

#include <memory>

#include "geometry/tracer.h"
#include "runtime/executor.h"

namespace wavescatter {

// Closed surfaces, each painted over those before it.
struct Mesh {
  // x, y and z of each vertex.
  std::vector<double> vertices;
  // Three vertices for each triangle.
  std::vector<int32_t> corners;
  // The surface of each triangle, ascending.
  std::vector<uint16_t> owners;
  // Of what each surface winds around.
  std::vector<uint16_t> labels;
};

// Its lengths are in the mesh's own unit, in which those below `margin` are rounding.
std::unique_ptr<Tracer> mesh_tracer(Mesh mesh, double margin, const Executor& executor);

// The same lines in cells of a side, from a corner. `tracer` must outlive the result.
std::unique_ptr<Tracer> in_cells(const Tracer& tracer, const std::array<double, 3>& corner, double side);

}  // namespace wavescatter
