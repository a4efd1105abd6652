#pragma once

#include <napi.h>

namespace wavescatter::binding {

void export_dense(Napi::Object exports);
void export_dipoles(Napi::Object exports);
void export_environment(Napi::Object exports);
void export_geometry(Napi::Object exports);
void export_lattice(Napi::Object exports);
void export_periodic(Napi::Object exports);

}  // namespace wavescatter::binding
