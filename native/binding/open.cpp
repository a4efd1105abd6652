// See lib/kernels/open.ts.

#include "binding/open.h"

#include "binding/requests.h"
#include "dipoles/tree_sum.h"
#include "lattice/wave_sums.h"

namespace wavescatter::binding {
namespace {

Permittivity read_permittivity(const Arguments& arguments) {
  if (!arguments.has("permittivity")) return std::nullopt;
  const Arguments value = arguments.part("permittivity");
  return Complex(value.number("re"), value.number("im"));
}

std::array<double, 3> read_triple(const Arguments& arguments, const char* name) {
  const Arguments values = arguments.part(name);
  return {values.number("0"), values.number("1"), values.number("2")};
}

Napi::Value reflection_table(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  Work work = [permittivity = read_permittivity(arguments), k = arguments.number("k"),
               distances = arguments.finite_reals("distances"),
               heights = arguments.finite_reals("heights")](Control& control) {
    return finish_with(sommerfeld_table(permittivity, k, distances, heights, Executor(control)));
  };
  return start_job(info.Env(), arguments.threads(), std::move(work));
}

LatticeWaves read_waves(const Arguments& arguments) {
  constexpr double kMostCells = 32'768;
  LatticeWaves waves{{}, read_box(arguments, kMostCells), read_triple(arguments, "origin"), {}};
  const std::vector<int32_t> sites = arguments.integers("sites");
  waves.sites.resize(sites.size() / 3);
  for (size_t at = 0; at < 3 * waves.sites.size(); at++) {
    Arguments::check(sites[at] >= 0 && sites[at] < waves.box[at % 3], "sites", "within the box");
    waves.sites[at / 3][at % 3] = sites[at];
  }
  const std::vector<double> parts = arguments.finite_reals("vectors");
  for (size_t at = 0; at + 4 <= parts.size(); at += 4)
    waves.vectors.push_back({parts[at], parts[at + 1], {parts[at + 2], parts[at + 3]}});
  return waves;
}

Napi::Value wave_sums(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const bool over_sites = arguments.choice<bool>("over", {{"sites", true}, {"waves", false}});
  LatticeWaves waves = read_waves(arguments);
  std::vector<Complex> values = arguments.complexes("values");
  Arguments::check(values.size() == 3 * (over_sites ? waves.sites.size() : waves.vectors.size()), "values",
                   "three for each term");
  Work work = [over_sites, waves = std::move(waves), values = std::move(values)](Control& control) {
    return finish_with((over_sites ? sum_over_sites : sum_over_waves)(waves, values, Executor(control)));
  };
  return start_job(info.Env(), arguments.threads(), std::move(work));
}

Napi::Value many_dipole_fields(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const bool by_substrate = arguments.has("substrate");
  const auto detail = by_substrate && arguments.part("substrate").flag("isRough") ? dipoles::Detail::kRough
                                                                                  : dipoles::Detail::kFine;
  Work work = [by_substrate, detail,
               permittivity = by_substrate ? read_permittivity(arguments.part("substrate")) : std::nullopt,
               sources = Sources{arguments.finite_reals("positions"), arguments.complexes("moments"), 3},
               points = arguments.finite_reals("points")](Control& control) {
    return finish_with(by_substrate ? dipoles::substrate_field(permittivity, sources, points, detail, control)
                                    : dipoles::direct_field(sources, points, control));
  };
  return start_job(info.Env(), arguments.threads(), std::move(work));
}

Napi::Value plane_wave_field(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const std::vector<Complex> parts = arguments.finite_complexes("waves");
  std::vector<dipoles::PlaneWave> waves;
  for (size_t at = 0; at + 8 <= parts.size(); at += 8) {
    waves.push_back({parts[at].real(), parts[at].imag(), parts[at + 1], {}});
    std::copy_n(&parts[at + 2], 6, waves.back().field.begin());
  }
  Work work = [waves = std::move(waves), points = arguments.finite_reals("points")](Control& control) {
    return finish_with(dipoles::plane_wave_field(waves, points, control));
  };
  return start_job(info.Env(), arguments.threads(), std::move(work));
}

}  // namespace

std::optional<Substrate> read_lone_substrate(const Arguments& arguments) {
  if (!arguments.has("substrate")) return std::nullopt;
  const Arguments part = arguments.part("substrate");
  Arguments::check(part.number("gap") >= 0, "gap", "at least 0");
  return Substrate{read_permittivity(part), part.number("gap"),
                   part.flag("mirrorsKernel") ? read_kernel(arguments).make : nullptr};
}

std::optional<CellSides> read_sides(const Arguments& arguments) {
  if (!arguments.has("sides")) return std::nullopt;
  const CellSides sides = read_triple(arguments, "sides");
  Arguments::check(std::min({sides[0], sides[1], sides[2]}) > 0 && arguments.text("green") == "integrated",
                   "sides", "above 0, and those of the integrated tensor");
  return sides;
}

void export_open(Napi::Object exports) {
  export_function(exports, "reflectionTable", reflection_table);
  export_function(exports, "waveSums", wave_sums);
  export_function(exports, "manyDipoleFields", many_dipole_fields);
  export_function(exports, "planeWaveField", plane_wave_field);
}

}  // namespace wavescatter::binding
