#pragma once

#include <functional>

#include "scattering/response.h"

namespace wavescatter {

// How a job divides its incident fields.
struct Schedule {
  SolverSettings solver;
  int block_size;
  // Blocks that memory allows to be solved at once.
  int most_workers;
};

struct BlockTask {
  int family;
  // Counted within the family.
  int first;
  int count;
  Executor& executor;
  const std::function<void(double)>& progress;
};

// Divides families of incident fields, of the given sizes, into even blocks that start at multiples of
// `unit`, and runs them. Several blocks at once, on fewer threads each, need no barriers and are quicker than
// one after another on all threads.
void for_each_block(const std::vector<int>& sizes, int unit, const Schedule& schedule, Executor& executor,
                    const std::function<void(const BlockTask&)>& run);

// Incident fields of one parity.
struct FieldBlock {
  Columns<double> fields;
  Parity parity;
  // With standing waves the fields must be real.
  Radiation radiation;
  Goal goal;
};

// Receives the unknowns for one response, which it may change.
using Delivery = std::function<void(int response, const Solution&)>;

// Solves one block for each response. Those that differ only by a shift share a Krylov space.
void solve_block(const Target& target, const std::vector<Response>& responses, const FieldBlock& block,
                 SolverSettings settings, const BlockTask& task, const Delivery& deliver);

// What one worker holds, in bytes per row of the lattice: for each column of its block, for each shift of
// each column in single precision, and for each column of the Lanczos window.
struct BlockBytes {
  // The right-hand side, the solution and the residual in double precision, and the Krylov vectors.
  static constexpr double column(Precision precision) { return precision == Precision::kSingle ? 88 : 120; }
  static constexpr double kShift = 16;
  static constexpr double kWindow = 8;
};

}  // namespace wavescatter
