#pragma once

#include <memory>
#include <vector>

namespace wavescatter {

template <typename T>
struct WithoutFilling : std::allocator<T> {
  template <typename Other>
  struct rebind {                         // NOLINT(readability-identifier-naming): the standard names it.
    using other = WithoutFilling<Other>;  // NOLINT(readability-identifier-naming)
  };

  // Only construction from nothing is ours; the library does the rest itself.
  template <typename Value>
  void construct(Value* /*place*/) {}
};

// A vector of numbers that `resize` leaves untouched, so that many threads can be the first to write them.
template <typename T>
using Unfilled = std::vector<T, WithoutFilling<T>>;

}  // namespace wavescatter
