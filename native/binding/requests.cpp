#include "binding/requests.h"

#include <utility>

#include "green/integrated.h"
#include "green/radial.h"
#include "green/smooth.h"

namespace wavescatter::binding {
namespace {

Schedule read_schedule(const Arguments& arguments) {
  constexpr int kWidestBlock = 256;
  constexpr int kWidestWindow = 4096;
  std::vector<Attempt> attempts;
  for (const Arguments& attempt : arguments.list("attempts")) {
    const auto iteration = attempt.choice<Iteration>("iteration", {{"cocg", Iteration::kCocg},
                                                                   {"bicgstab", Iteration::kBicgstab},
                                                                   {"cgnr", Iteration::kNormalEquations}});
    attempts.push_back(
        {attempt.text("name"), iteration, read_precision(attempt), attempt.flag("preconditioned")});
  }
  return {{attempts, arguments.integer("maxIterations", 1), arguments.integer("window", 0, kWidestWindow),
           arguments.number("singleGain")},
          arguments.integer("blockSize", 1, kWidestBlock),
          arguments.integer("workers", 1)};
}

double read_tolerance(const Arguments& arguments) {
  const double tolerance = arguments.number("tolerance");
  Arguments::check(tolerance >= 1e-20, "tolerance", "at least 1e-20");
  return tolerance;
}

Composition read_composition(const Arguments& arguments, const Target& target) {
  const size_t least = target.cells().constituents_in_use().back() + 1;
  Composition composition{arguments.finite_complexes("polarizabilities"), {}, std::nullopt};
  const size_t size = composition.polarizabilities.size();
  const std::vector<double> loss = arguments.finite_reals("lossWeights");
  const std::vector<double> field_loss = arguments.finite_reals("fieldLossWeights");
  Arguments::check(size >= least && loss.size() == size && field_loss.size() == size, "a composition",
                   "given for every constituent");
  for (size_t i = 0; i < size; i++) composition.loss_weights.push_back({loss[i], field_loss[i]});
  if (!arguments.has("bulk")) return composition;
  const Arguments bulk = arguments.part("bulk");
  BulkInverse inverse{read_kernel(bulk).make,
                      {bulk.number("kd"), bulk.number("decay")},
                      read_product(bulk),
                      bulk.finite_complexes("local"),
                      bulk.finite_complexes("outer")};
  Arguments::check(inverse.local.size() == size && inverse.outer.size() == size, "bulk",
                   "given for every constituent");
  composition.bulk = std::move(inverse);
  return composition;
}

std::vector<Composition> read_compositions(const Arguments& arguments, const Target& target) {
  std::vector<Composition> compositions;
  for (const Arguments& each : arguments.list("compositions"))
    compositions.push_back(read_composition(each, target));
  return compositions;
}

std::shared_ptr<const Excitation> read_light(const Arguments& light, const Target& target) {
  if (light.has("samples")) return sampled_fields(light.finite_complexes("samples"), target.lattice().rows());
  const std::vector<double> directions = light.finite_reals("directions");
  const std::vector<Complex> fields = light.finite_complexes("fields");
  Arguments::check(!fields.empty() && fields.size() % 3 == 0 && directions.size() == fields.size(),
                   "plane waves", "given by three components of direction and of field");
  std::vector<PlaneWave> waves(fields.size() / 3);
  for (size_t i = 0; i < fields.size(); i++) {
    waves[i / 3].wave_vector[i % 3] = target.phases()[i % 3] * directions[i];
    waves[i / 3].field[i % 3] = fields[i];
  }
  const auto is_dark = [](const PlaneWave& wave) { return wave.field == std::array<Complex, 3>{}; };
  Arguments::check(std::none_of(waves.begin(), waves.end(), is_dark), "fields", "not zero");
  return plane_waves(std::move(waves));
}

}  // namespace

Box read_box(const Arguments& arguments, double most) {
  const std::vector<double> cells = arguments.reals("box");
  const auto valid = [most](double count) {
    return count >= 1 && count <= most && count == std::floor(count);
  };
  Arguments::check(cells.size() == 3 && std::all_of(cells.begin(), cells.end(), valid), "box",
                   "three cell counts within the limit");
  return {static_cast<Index>(cells[0]), static_cast<Index>(cells[1]), static_cast<Index>(cells[2])};
}

Mirrors read_mirrors(const Arguments& arguments) {
  if (!arguments.has("mirrors")) return {};
  const Arguments axes = arguments.part("mirrors");
  return {axes.flag("0"), axes.flag("1"), axes.flag("2")};
}

ProductForm read_product(const Arguments& arguments) {
  return arguments.choice<ProductForm>(
      "product",
      {{"fft", ProductForm::kFft}, {"dense", ProductForm::kDense}, {"two-level", ProductForm::kTwoLevel}});
}

Precision read_precision(const Arguments& arguments) {
  return arguments.choice<Precision>(
      "precision",
      {{"single", Precision::kSingle}, {"relaxed", Precision::kRelaxed}, {"double", Precision::kDouble}});
}

NamedKernel read_kernel(const Arguments& arguments) {
  return arguments.choice<NamedKernel>("green", {{"point", {point_kernel, true}},
                                                 {"filtered", {filtered_kernel, true}},
                                                 {"integrated", {integrated_kernel, false}},
                                                 {"smooth", {smooth_kernel, false}}});
}

AngularRule read_angular(const Arguments& rule) {
  constexpr int kHighestOrder = 2000;
  AngularRule angular{rule.integer("order", 1, kHighestOrder), rule.finite_reals("cosines"),
                      rule.finite_reals("weights")};
  const size_t rings = angular.order + 1;
  Arguments::check(angular.cosines.size() == rings && angular.weights.size() == rings, "the angular rule",
                   "of the size that the order implies");
  Arguments::check(
      std::all_of(angular.cosines.begin(), angular.cosines.end(), [](double c) { return c * c < 1; }),
      "cosines", "between -1 and 1");
  return angular;
}

std::function<Lattice(const Executor&)> read_lattice(const Arguments& arguments) {
  constexpr double kMostCells = 32'768;
  // The copy of the sites is given up as soon as the lattice is made.
  return [sites = arguments.many_integers("sites"), box = read_box(arguments, kMostCells),
          mirrors = read_mirrors(arguments)](const Executor& executor) mutable {
    const Unfilled<int32_t> own = std::move(sites);
    return Lattice({own.data(), own.size()}, box, mirrors, executor);
  };
}

CellContents read_contents(const Arguments& arguments) {
  CellContents contents{arguments.many_labels("materials"), {}, {}};
  if (arguments.has("axes")) contents.axes = arguments.finite_reals("axes");
  if (!arguments.has("cuts")) return contents;
  const Arguments cuts = arguments.part("cuts");
  contents.cuts = {cuts.integers("cells"),           cuts.many_finite_reals("normals"),
                   cuts.integers("starts"),          cuts.many_labels("materials"),
                   cuts.many_finite_reals("shares"), cuts.many_finite_reals("leans")};
  return contents;
}

WaveJob read_wave_job(const Arguments& arguments, const Target& target) {
  WaveJob job{read_light(arguments.part("light"), target),
              {},
              {std::nullopt, arguments.flag("keepMoments")},
              read_tolerance(arguments),
              read_schedule(arguments)};
  if (arguments.has("outgoing")) job.observed.outgoing = read_angular(arguments.part("outgoing"));
  for (const Arguments& group : arguments.list("groups")) {
    job.compositions.push_back(read_compositions(group, target));
    Arguments::check(job.compositions.back().size() == job.compositions[0].size() &&
                         job.compositions.back()[0].polarizabilities.size() ==
                             job.compositions[0][0].polarizabilities.size(),
                     "groups", "of one shape");
  }
  Arguments::check(job.light->count() % job.compositions.size() == 0, "groups", "equal shares of the fields");
  return job;
}

ModeJob read_mode_job(const Arguments& arguments, const Target& target) {
  ModeJob job{read_compositions(arguments, target),
              read_angular(arguments.part("outgoing")),
              read_tolerance(arguments),
              read_schedule(arguments),
              arguments.choice<Radiation>(
                  "radiation", {{"standing", Radiation::kStanding}, {"outgoing", Radiation::kOutgoing}}),
              arguments.flag("withForms"),
              arguments.flag("keepMoments")};
  Arguments::check(job.radiation == Radiation::kStanding || !job.with_forms, "withForms",
                   "asked of standing waves");
  return job;
}

}  // namespace wavescatter::binding
