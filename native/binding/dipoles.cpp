#include <utility>

#include "binding/arguments.h"
#include "binding/dense.h"
#include "binding/exports.h"
#include "binding/requests.h"
#include "dipoles/beam.h"
#include "dipoles/lattice_forces.h"
#include "dipoles/sums.h"

namespace wavescatter::binding {
namespace {

Sources read_sources(const Arguments& arguments) {
  return {arguments.reals("positions"), arguments.complexes("moments"), arguments.integer("width", 3, 6)};
}

Finish finish_with_samples(dipoles::Samples samples) {
  return [samples = std::move(samples)](Napi::Env env) {
    Napi::Object result = Napi::Object::New(env);
    result["field"] = to_array(env, samples.field);
    result["gradient"] = to_array(env, samples.gradient);
    if (samples.contact) {
      Napi::Object contact = Napi::Object::New(env);
      contact["point"] = static_cast<double>(samples.contact->first);
      contact["source"] = static_cast<double>(samples.contact->second);
      result["contact"] = contact;
    }
    return result;
  };
}

Napi::Value factorise_dipoles(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  return start_job(info.Env(), arguments.threads(),
                   [positions = arguments.reals("positions"), tensors = arguments.complexes("tensors"),
                    width = arguments.integer("width", 3, 6)](Control& control) {
                     auto matrix = dipoles::assemble(positions, tensors, width, control);
                     return share_factors(
                         std::make_shared<dense::Lu>(std::move(matrix), dense::Scaling::kAsGiven, control));
                   });
}

Napi::Value dipole_fields(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const FieldRequest request{arguments.integer("fieldWidth", 3, 6),
                             arguments.flag("regular") ? FieldPart::kRegular : FieldPart::kOutgoing,
                             arguments.flag("gradient"), arguments.flag("separate")};
  return start_job(
      info.Env(), arguments.threads(),
      [sources = read_sources(arguments), points = arguments.reals("points"), request](Control& control) {
        return finish_with_samples(dipoles::sum_fields(sources, points, request, control));
      });
}

Napi::Value far_amplitudes(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  return start_job(
      info.Env(), arguments.threads(),
      [sources = read_sources(arguments), directions = arguments.reals("directions")](Control& control) {
        return finish_with(dipoles::far_amplitudes(sources, directions, control));
      });
}

Napi::Value beam_field(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  dipoles::Spectrum spectrum{arguments.reals("angles"), arguments.complexes("harmonics"),
                             arguments.integer("order", 0)};
  return start_job(info.Env(), arguments.threads(),
                   [spectrum = std::move(spectrum), points = arguments.reals("points")](Control& control) {
                     return finish_with_samples(dipoles::sum_spectrum(spectrum, points, control));
                   });
}

Napi::Value lattice_overlaps(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  return start_job(
      info.Env(), arguments.threads(),
      [make = read_lattice(arguments), moments = arguments.complexes("moments"), kd = arguments.number("kd"),
       angular = read_angular(arguments.part("outgoing"))](Control& control) {
        Executor executor(control);
        const Lattice lattice = make(executor);
        require(static_cast<Index>(moments.size()) == lattice.rows(), "each site must have one moment");
        const Block<double> column(lattice.pitch(), 1);
        lattice.import_column(moments.data(), column);
        return finish_with(
            FarField(lattice, {kd, kd, kd}, angular, executor).project(column, 0, executor).values);
      });
}

Napi::Value lattice_forces(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  return start_job(info.Env(), arguments.threads(),
                   [make = read_lattice(arguments), moments = arguments.complexes("moments"),
                    kd = arguments.number("kd")](Control& control) {
                     Executor executor(control);
                     return finish_with(dipoles::mutual_forces(make(executor), kd, moments, executor));
                   });
}

}  // namespace

void export_dipoles(Napi::Object exports) {
  export_function(exports, "factoriseDipoles", factorise_dipoles);
  export_function(exports, "dipoleFields", dipole_fields);
  export_function(exports, "dipoleFarAmplitudes", far_amplitudes);
  export_function(exports, "beamField", beam_field);
  export_function(exports, "latticeOverlaps", lattice_overlaps);
  export_function(exports, "latticeForces", lattice_forces);
}

}  // namespace wavescatter::binding
