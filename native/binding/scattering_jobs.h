#pragma once

#include <memory>

#include "binding/arguments.h"
#include "scattering/target.h"

namespace wavescatter::binding {

using SharedTarget = std::shared_ptr<const Target>;

// lib/kernels/lattice.ts describes the arguments and the answers.
Napi::Value start_plane_waves(const SharedTarget& target, const Arguments& arguments, Napi::Env env);
Napi::Value start_modes(const SharedTarget& target, const Arguments& arguments, Napi::Env env);

}  // namespace wavescatter::binding
