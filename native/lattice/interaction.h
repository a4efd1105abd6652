#pragma once

#include <memory>
#include <optional>

#include "green/kernel.h"
#include "green/reflected.h"
#include "krylov/operator.h"
#include "lattice/tensor_spectrum.h"

namespace wavescatter {

// Outgoing waves meet G itself. Standing ones meet Re G, which acts on the real and imaginary parts of a
// column separately.
enum class Radiation : uint8_t { kOutgoing, kStanding };

// The field at each site from the moments at all sites.
class Interaction {
 public:
  virtual ~Interaction() = default;
  // For vectors of one parity. It refers to this object, and costs nothing to make.
  virtual std::unique_ptr<Operator> matrix(Radiation radiation, Parity parity) const = 0;
};

enum class ProductForm : uint8_t { kFft, kDense, kTwoLevel };

// The exact products. Unless both precisions are held, even double columns are multiplied in single
// precision.
std::unique_ptr<Interaction> make_interaction(ProductForm form, const Lattice& lattice,
                                              const GreenKernel& green, Held held, const Executor& executor);

// The FFT product above a substrate. It has neither mirrors nor standing waves.
std::unique_ptr<Interaction> make_reflecting_interaction(const Lattice& lattice, const GreenKernel& green,
                                                         const ReflectedKernel& reflected, bool single_only,
                                                         const Executor& executor);

// What is known of a product before its lattice is drawn.
struct ProductSize {
  Box box;
  // Of the whole lattice.
  double count;
  Mirrors mirrors;
  // Multiplied at once, and by how many threads.
  int columns;
  int threads;
  bool single_only;
  // Above 0 if the two-level product may be used.
  double two_level_kd = 0;
};

struct ProductCost {
  ProductForm form;
  double cycles;          // per column of one parity in single precision, roughly
  double table_bytes;     // held while it lives
  double building_bytes;  // held besides while the tables are made
  double scratch_bytes;   // for one line of work
};

ProductCost cheapest_product(const ProductSize& size, bool radial_kernel);

}  // namespace wavescatter
