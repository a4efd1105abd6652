#pragma once

#include "binding/arguments.h"
#include "green/reflected.h"

namespace wavescatter::binding {

// What a request to prepare a target may add: a substrate, and cells that are not cubes.
std::optional<Substrate> read_lone_substrate(const Arguments& arguments);
std::optional<CellSides> read_sides(const Arguments& arguments);

void export_open(Napi::Object exports);

}  // namespace wavescatter::binding
