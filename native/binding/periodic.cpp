// See lib/kernels/periodic.ts.

#include "binding/exports.h"
#include "binding/requests.h"
#include "binding/solves.h"
#include "periodic/convolution.h"
#include "periodic/fields.h"
#include "periodic/sums.h"

namespace wavescatter::binding {
namespace {

using periodic::Grid;
using periodic::Table;

periodic::Repeat read_repeat(const Arguments& arguments) {
  const periodic::Repeat repeat{arguments.number("alongX"),
                                arguments.number("alongY"),
                                arguments.number("shift"),
                                {arguments.number("blochX"), arguments.number("blochY")}};
  Arguments::check(repeat.along_x > 0 && repeat.along_y >= 0, "the period", "above 0");
  return repeat;
}

std::optional<periodic::Substrate> read_substrate(const Arguments& arguments) {
  if (!arguments.has("substrate")) return std::nullopt;
  const Arguments part = arguments.part("substrate");
  periodic::Substrate substrate{std::nullopt, part.number("gap")};
  Arguments::check(substrate.gap >= 0 && arguments.number("alongY") > 0, "a substrate", "below an array");
  if (part.has("permittivity"))
    substrate.permittivity = {part.part("permittivity").number("re"), part.part("permittivity").number("im")};
  return substrate;
}

Napi::Value describe_periodic_product(const Napi::CallbackInfo& info) {
  constexpr double kMostCells = 1e9;
  const Arguments arguments(info);
  const Box box = read_box(arguments, kMostCells);
  const Grid grid(box, read_repeat(arguments), !arguments.flag("distant"));
  const ProductCost cost = periodic::periodic_product_cost(box, grid, arguments.has("substrate"));
  Napi::Object result = Napi::Object::New(info.Env());
  result["product"] = "fft";
  result["isUnpadded"] = grid.wraps[0] || grid.wraps[1];
  for (const auto& [name, value] : {std::pair{"cycles", cost.cycles},
                                    {"tableBytes", cost.table_bytes},
                                    {"buildingBytes", cost.building_bytes},
                                    {"scratchBytes", cost.scratch_bytes}})
    result[name] = value;
  return result;
}

Napi::Value prepare_periodic_target(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const double kd = arguments.number("kd");
  Arguments::check(kd > 0 && kd < kPi, "kd", "between 0 and pi");
  const auto sum = arguments.choice<periodic::LatticeSum>("green", {{"point", periodic::kPointSum},
                                                                    {"filtered", periodic::kFilteredSum},
                                                                    {"smooth", periodic::kSmoothSum}});
  Work work = [kd, sum, make_kernel = read_kernel(arguments).make, repeat = read_repeat(arguments),
               substrate = read_substrate(arguments), distant = arguments.flag("distant"),
               make_lattice = read_lattice(arguments),
               contents = read_contents(arguments)](Control& control) mutable {
    const Executor executor(control);
    Lattice lattice = make_lattice(executor);
    Cells cells(lattice, std::move(contents), executor);
    const auto kernel = make_kernel(distant ? lattice.box() : Box{1, 1, 1}, {kd, 0}, executor);
    periodic::TableMakers makers;
    makers.direct = [&](Table& table) {
      distant ? periodic::add_own_and_distant(table, kd, *kernel, lattice.box()) : sum.add_direct(table, kd);
    };
    if (substrate) makers.reflected = [&](Table& table) { sum.add_reflected(table, kd, *substrate); };
    const Grid grid(lattice.box(), repeat, !distant);
    auto interaction = periodic::make_periodic_interaction(lattice, repeat, grid, makers, executor);
    SharedTarget target = std::make_shared<const Target>(
        std::move(lattice), std::move(cells), kd, std::move(interaction), kernel->at(0, 0, {}), executor);
    return
        [target = std::move(target)](Napi::Env env) mutable { return target_handle(env, std::move(target)); };
  };
  return start_job(info.Env(), arguments.threads(), std::move(work));
}

Napi::Value periodic_fields(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  Work work = [repeat = read_repeat(arguments), kd = arguments.number("kd"),
               sites = arguments.integers("sites"), moments = arguments.finite_complexes("moments"),
               points = arguments.finite_reals("points")](Control& control) {
    return finish_with(periodic::scattered_fields(repeat, kd, sites, moments, points, Executor(control)));
  };
  return start_job(info.Env(), arguments.threads(), std::move(work));
}

}  // namespace

void export_periodic(Napi::Object exports) {
  export_function(exports, "describePeriodicProduct", describe_periodic_product);
  export_function(exports, "preparePeriodicTarget", prepare_periodic_target);
  export_function(exports, "periodicFields", periodic_fields);
}

}  // namespace wavescatter::binding
