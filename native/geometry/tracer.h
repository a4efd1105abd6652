#pragma once

// A body is known by the lines through it. All lengths are in cells, from the lowest corner of their box.

#include <array>
#include <vector>

#include "runtime/buffer.h"

namespace wavescatter {

// The line along `axis` through u and v on the next two axes.
struct Ray {
  int axis;
  double u;
  double v;
};

struct Crossing {
  double position;
  // Of what lies beyond. Label 0 is empty space.
  int label;
  // Of unit length and either sign: along the ray, along u and along v.
  std::array<double, 3> normal;
};

// The crossings of one line, in order along it.
struct LineView {
  const Crossing* first = nullptr;
  const Crossing* last = nullptr;

  const Crossing* begin() const { return first; }
  const Crossing* end() const { return last; }
};

// What a list of rays has met.
struct Lines {
  std::vector<Crossing> crossings;
  std::vector<Index> starts{0};
  // Whether a line may run along a face or through an edge, so that its neighbours on either side differ.
  std::vector<bool> grazes;

  // Ends a line after the crossings that have been added.
  void close(bool is_grazing) {
    starts.push_back(static_cast<Index>(crossings.size()));
    grazes.push_back(is_grazing);
  }

  LineView operator[](Index line) const {
    return {crossings.data() + starts[line], crossings.data() + starts[line + 1]};
  }
};

class Tracer {
 public:
  virtual ~Tracer() = default;

  // Several threads may call it at once. No piece of a line is shorter than the margin of rounding.
  virtual Lines trace(const std::vector<Ray>& rays) const = 0;
};

}  // namespace wavescatter
