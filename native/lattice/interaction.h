#pragma once

#include <memory>

#include "krylov/operator.h"
#include "lattice/green.h"

namespace wavescatter {

enum class ProductKind : uint8_t { kFft, kDense };

// What a product costs, known from the size of a lattice alone.
struct ProductPlan {
  ProductKind kind;
  double cycles;        // per column in single precision, roughly
  double shared_bytes;  // tables, and what it takes to build them
  double worker_bytes;  // scratch for each line of work
};

ProductPlan plan_product(ProductKind kind, const Box& box, double count, int threads);

// The quicker product for batches of `columns`.
ProductPlan plan_product(const Box& box, double count, int columns, int threads);

// The field at each site from the moments at all others.
struct Interaction {
  // G
  std::unique_ptr<Operator> outgoing;
  // Re G, which acts on the real and imaginary parts of a column separately.
  std::unique_ptr<Operator> standing;
};

// With `single_only` it saves memory, and even double columns are multiplied in single precision.
Interaction make_interaction(ProductKind kind, const Lattice& lattice, GreenWave wave, bool single_only,
                             const Executor& executor);

}  // namespace wavescatter
