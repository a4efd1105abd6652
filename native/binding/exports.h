#pragma once

#include <napi.h>

namespace wavescatter::binding {

void export_lattice(Napi::Object exports);

}  // namespace wavescatter::binding
