#pragma once

// Reads the parts of a request for a lattice; lib/kernels/lattice.ts declares them.

#include "binding/arguments.h"
#include "scattering/modes.h"
#include "scattering/waves.h"

namespace wavescatter::binding {

Box read_box(const Arguments& arguments, double most);
Mirrors read_mirrors(const Arguments& arguments);
ProductForm read_product(const Arguments& arguments);
Precision read_precision(const Arguments& arguments);
AngularRule read_angular(const Arguments& rule);

struct NamedKernel {
  KernelMaker make;
  // Whether it has the form that the dense product needs.
  bool is_radial;
};

NamedKernel read_kernel(const Arguments& arguments);

// Makes the lattice of a request later, off the JavaScript thread.
std::function<Lattice(const Executor&)> read_lattice(const Arguments& arguments);
CellContents read_contents(const Arguments& arguments);

WaveJob read_wave_job(const Arguments& arguments, const Target& target);
ModeJob read_mode_job(const Arguments& arguments, const Target& target);

}  // namespace wavescatter::binding
