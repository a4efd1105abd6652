#pragma once

#include "binding/arguments.h"
#include "scattering/target.h"

namespace wavescatter::binding {

using SharedTarget = std::shared_ptr<const Target>;

// The JavaScript face of a target; see NativeTarget in lib/kernels/lattice.ts.
Napi::Value target_handle(Napi::Env env, SharedTarget target);

}  // namespace wavescatter::binding
