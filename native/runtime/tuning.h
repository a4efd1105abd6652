#pragma once

// Every fitted constant of the kernels. They steer choices between ways that all give the right answer, so
// retuning one changes times only. Cycles were timed on an AMD EPYC with AVX-512, and only their ratios
// matter. `npm run bench -- cost-rules` shows what a cycle takes in each kind of product.

#include <array>

#include "runtime/buffer.h"

namespace wavescatter::tuning {

struct Radix {
  int size;
  // Cycles per pack for one pass.
  double cost;
};

// The butterflies that exist. Large ones spill registers, but save passes.
constexpr std::array<Radix, 13> kRadices{{{1, 2.5},
                                          {2, 3.0},
                                          {3, 3.2},
                                          {4, 3.2},
                                          {5, 3.7},
                                          {6, 3.7},
                                          {7, 4.4},
                                          {8, 3.9},
                                          {9, 5.2},
                                          {10, 4.6},
                                          {11, 6.2},
                                          {12, 4.9},
                                          {16, 6.2}}};

// Cycles to start a pass, which make short transforms prefer few passes.
constexpr double kPassCallCycles = 20;

// Cycles per pack in the FFT product: to multiply by the tensor, to transpose, and to copy a line.
constexpr double kTensorCycles = 20;
constexpr double kTransposeCycles = 8;
constexpr double kCopyCycles = 6;

// Cycles to read and write a site. Sites are stored with the lattice's z fastest; if that axis runs across
// the product's planes, each site that a group of lines reads is in a cache line of its own.
constexpr double kSiteCycles = 18;
constexpr double kScatteredSiteCycles = 40;

// Cycles of the dense product: for a vector of pairs and one column, and to look up one pair for all columns.
constexpr double kPairVectorCycles = 16;
constexpr double kPairLookUpCycles = 3;

// The two-level product, on fractal aggregates: cycles for a vector of sites and for a call, and its nodes.
constexpr double kTileVectorCycles = 6000;
constexpr double kTwoLevelCycles = 1e5;
constexpr double kNodesPerSite = 0.45;
// A node has more near neighbours than a site, and so costs as much as this many.
constexpr double kNodeCrowding = 1.8;

// Up to this much scratch, threads take a column each, which needs no barriers and stays in their own caches.
constexpr Index kMostPrivateScratchBytes = Index{64} << 20;

// Less work than this does not repay the waking of a thread, which takes some microseconds.
constexpr Index kPacksWorthAThread = 1000;
constexpr Index kPairSitesWorthAThread = 48;
constexpr Index kTilesWorthAThread = 100;
constexpr Index kValuesWorthAThread = 8192;
constexpr Index kGreenEntriesWorthAThread = 2000;

// Starting a thread takes about as long as waking an idle one this many times.
constexpr int kRegionsBeforeTeamShrinks = 256;

// Up to this length, a matrix product transforms an axis of the Green tensor sooner than FFTW does.
constexpr int kLongestAxisByMatrix = 200;

// Up to so many multiplications, a call to BLAS costs more than the product, and takes a lock besides.
constexpr size_t kLargestProductWithoutBlas = 64;

// Steps without halving the residual after which an iteration gives way. Metals show plateaus of some hundred
// steps; in single precision a plateau more often means lost orthogonality.
constexpr int kPatienceInSingle = 400;
constexpr int kPatienceInDouble = 3000;

// A relaxed iteration takes single-precision products for its last four digits.
constexpr double kRelaxedShortfall = 1e4;

// Scaled equations are iterated in the plain norm and judged in a weighted one; the two need not fall in
// step.
constexpr double kWeightedGoalMargin = 0.7;

// A shared Krylov space that misses its goal by more than this has failed, and has not just drifted.
constexpr double kMostSharedDrift = 10;

}  // namespace wavescatter::tuning
