#pragma once

#include <memory>

#include "binding/job.h"
#include "dense/lu.h"

namespace wavescatter::binding {

// Hands factors to JavaScript as { size, condition, solve(arguments), release() }.
Finish share_factors(std::shared_ptr<const dense::Lu> factors);

}  // namespace wavescatter::binding
