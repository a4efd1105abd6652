#pragma once

// The field of a cell and all its images, for each kind of Green tensor.

#include "green/kernel.h"
#include "periodic/table.h"

namespace wavescatter::periodic {

struct LatticeSum {
  // A level of the table is an offset in z.
  void (*add_direct)(Table& table, double kd);
  // A level is the sum of the layers of the two cells. Only arrays have a substrate.
  void (*add_reflected)(Table& table, double kd, const Substrate& substrate);
};

extern const LatticeSum kPointSum;
extern const LatticeSum kFilteredSum;
extern const LatticeSum kSmoothSum;

// The particle's own cells act by `own`, and its images as point dipoles. Unlike the sums over the orders of
// the lattice's zone, this takes no longer for a long period. `box` holds the offsets of `own`.
void add_own_and_distant(Table& table, double kd, const GreenKernel& own, const Box& box);

// Ewald's parameter. A large one leaves few images to each offset, and both sums lose digits below kd/4.
double ewald_parameter(const Repeat& repeat, double kd);
// The largest |q| that counts with that parameter.
double ewald_order_reach(const Repeat& repeat, double kd, double eta);

}  // namespace wavescatter::periodic
