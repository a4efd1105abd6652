#include "binding/scattering_jobs.h"

#include <utility>

#include "binding/job.h"
#include "scattering/modes.h"
#include "scattering/plane_waves.h"

namespace wavescatter::binding {
namespace {

std::vector<double> finite_reals(const Arguments& arguments, const char* name) {
  std::vector<double> values = arguments.reals(name);
  Arguments::check(std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); }), name,
                   "finite");
  return values;
}

AngularTables read_angular(const Arguments& arguments) {
  constexpr int kHighestOrder = 2000;
  AngularTables tables{arguments.integer("order", 1, kHighestOrder), finite_reals(arguments, "cosines"),
                       finite_reals(arguments, "weights"), finite_reals(arguments, "functions")};
  const size_t rings = tables.order + 1;
  Arguments::check(tables.cosines.size() == rings && tables.weights.size() == rings &&
                       tables.functions.size() == rings * tables.modes(),
                   "the angular tables", "of the sizes that the order implies");
  Arguments::check(
      std::all_of(tables.cosines.begin(), tables.cosines.end(), [](double c) { return c * c <= 1; }),
      "cosines", "from -1 to 1");
  return tables;
}

Schedule read_schedule(const Arguments& arguments) {
  constexpr int kWidestBlock = 256;
  constexpr int kWidestWindow = 4096;
  const auto method =
      static_cast<Method>(arguments.integer("method", 0, static_cast<int>(Method::kNormalEquations)));
  return {{method, arguments.integer("maxIterations", 1), arguments.integer("window", 0, kWidestWindow),
           arguments.number("singleGain")},
          arguments.integer("blockSize", 1, kWidestBlock),
          arguments.integer("workers", 1)};
}

double read_tolerance(const Arguments& arguments) {
  const double tolerance = arguments.number("tolerance");
  Arguments::check(tolerance >= 1e-20, "tolerance", "at least 1e-20");
  return tolerance;
}

Bulk read_bulk(const Arguments& arguments, size_t kinds) {
  const std::vector<double> numbers = finite_reals(arguments, "bulk");
  Arguments::check(numbers.size() == 3 + 4 * kinds, "bulk", "three numbers, and four for each kind");
  Bulk bulk{{numbers[0], numbers[1], numbers[2] != 0}, {}, {}, nullptr};
  for (size_t at = 3; at < numbers.size(); at += 4) {
    bulk.local.emplace_back(numbers[at], numbers[at + 1]);
    bulk.outer.emplace_back(numbers[at + 2], numbers[at + 3]);
  }
  return bulk;
}

std::vector<std::vector<Filling>> read_fillings(const Arguments& arguments, const Lattice& lattice) {
  constexpr size_t kNumbersPerKind = 2 + kLossMeasures;
  const std::vector<double> numbers = finite_reals(arguments, "fillings");
  const size_t kinds = arguments.integer("kinds", lattice.kinds_in_use().back() + 1, 1 << 18);
  const size_t per_run = arguments.integer("fillingCount", 1);
  const size_t run_size = per_run * kinds * kNumbersPerKind;
  Arguments::check(!numbers.empty() && numbers.size() % run_size == 0, "fillings", "of the stated shape");
  std::vector<std::vector<Filling>> runs(numbers.size() / run_size, std::vector<Filling>(per_run));
  const double* next = numbers.data();
  for (std::vector<Filling>& run : runs) {
    for (Filling& filling : run) {
      for (size_t kind = 0; kind < kinds; kind++, next += kNumbersPerKind) {
        filling.polarizabilities.emplace_back(next[0], next[1]);
        filling.loss_weights.push_back({next[2], next[3]});
      }
    }
  }
  if (arguments.has("bulk")) {
    Arguments::check(per_run == 1, "bulk", "given for one filling at a time");
    runs[0][0].bulk = read_bulk(arguments, kinds);
  }
  return runs;
}

std::vector<PlaneWave> read_waves(const Arguments& arguments) {
  constexpr size_t kNumbersPerWave = 9;
  const std::vector<double> numbers = finite_reals(arguments, "waves");
  Arguments::check(!numbers.empty() && numbers.size() % kNumbersPerWave == 0, "waves", "nine numbers each");
  std::vector<PlaneWave> waves;
  for (size_t i = 0; i < numbers.size(); i += kNumbersPerWave) {
    const double* v = &numbers[i];
    waves.push_back({{v[0], v[1], v[2]}, {Complex(v[3], v[4]), Complex(v[5], v[6]), Complex(v[7], v[8])}});
  }
  return waves;
}

void describe(const PlaneWaveAnswers& answers, Napi::Object result) {
  result["outgoing"] = to_array(result.Env(), answers.outgoing.values);
  result["losses"] = to_array(result.Env(), answers.losses);
  result["residuals"] = to_array(result.Env(), answers.residuals);
  result["moments"] = to_array(result.Env(), answers.moments);
}

void describe(const ModeAnswers& answers, Napi::Object result) {
  result["tMatrix"] = to_array(result.Env(), answers.t_matrix.values);
  result["losses"] = to_array(result.Env(), std::vector<Losses>{answers.losses});
  result["residual"] = answers.residual;
  result["resonance"] = answers.resonance;
  Napi::Array forms = Napi::Array::New(result.Env());
  for (const Matrix& form : answers.forms) forms[forms.Length()] = to_array(result.Env(), form.values);
  result["forms"] = forms;
}

template <typename Job, typename Answers>
Napi::Value start(Napi::Env env, int threads, const SharedTarget& target, Job job,
                  std::vector<Answers> (*scatter)(const Target&, const Job&, Executor&)) {
  return start_job(env, threads, [target, scatter, job = std::move(job)](Control& control) -> Finish {
    Executor executor(control);
    return [all = scatter(*target, job, executor)](Napi::Env later) {
      Napi::Array list = Napi::Array::New(later);
      for (const Answers& answers : all) {
        Napi::Object result = Napi::Object::New(later);
        describe(answers, result);
        result["iterations"] = answers.effort.iterations;
        result["products"] = static_cast<double>(answers.effort.products);
        list[list.Length()] = result;
      }
      return list;
    };
  });
}

}  // namespace

Napi::Value start_plane_waves(const SharedTarget& target, const Arguments& arguments, Napi::Env env) {
  PlaneWaveJob job{read_waves(arguments),    read_fillings(arguments, target->lattice),
                   read_angular(arguments),  read_tolerance(arguments),
                   read_schedule(arguments), arguments.flag("keepMoments")};
  const size_t runs = job.fillings.size();
  Arguments::check(runs == 1 || job.waves.size() == runs || job.waves.size() == 2 * runs, "fillings",
                   "given once, or for every one or two waves");
  return start(env, arguments.threads(), target, std::move(job), scatter_plane_waves);
}

Napi::Value start_modes(const SharedTarget& target, const Arguments& arguments, Napi::Env env) {
  ModeJob job{read_fillings(arguments, target->lattice).front(),
              read_angular(arguments),
              read_tolerance(arguments),
              read_schedule(arguments),
              arguments.flag("standing") ? Waves::kStanding : Waves::kOutgoing,
              arguments.flag("withForms"),
              arguments.flag("keepMoments")};
  Arguments::check(job.waves == Waves::kStanding || !job.with_forms, "withForms", "asked of standing waves");
  return start(env, arguments.threads(), target, std::move(job), scatter_modes);
}

}  // namespace wavescatter::binding
