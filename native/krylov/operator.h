#pragma once

#include "dense/block_algebra.h"
#include "runtime/executor.h"

namespace wavescatter {

// A matrix, known by its action in either precision. Several executors may use one at once.
class Operator {
 public:
  virtual ~Operator() = default;
  // Whether it equals its transpose. COCG, Lanczos and the normal equations rest on that.
  virtual bool is_symmetric() const = 0;
  virtual void apply(Columns<float> in, Columns<float> out, Executor& executor) const = 0;
  virtual void apply(Columns<double> in, Columns<double> out, Executor& executor) const = 0;
};

// A product in single precision, whatever the precision of the columns.
template <typename T>
void apply_in_single(const Operator& matrix, Columns<T> in, Columns<T> out, Executor& executor) {
  const Block<float> image(in.pitch, in.count, Content::kArbitrary);
  clear_padding<float>(image);
  matrix.apply(copy_of<float>(in, executor), image, executor);
  assign<T, float>(out, image, executor);
}

// Provides both precisions from one template, Derived::multiply.
template <typename Derived>
class OperatorFor : public Operator {
 public:
  void apply(Columns<float> in, Columns<float> out, Executor& executor) const final {
    static_cast<const Derived*>(this)->multiply(in, out, executor);
  }
  void apply(Columns<double> in, Columns<double> out, Executor& executor) const final {
    static_cast<const Derived*>(this)->multiply(in, out, executor);
  }
};

}  // namespace wavescatter
