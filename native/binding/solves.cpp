#include "binding/solves.h"

#include <chrono>

#include "binding/handle.h"
#include "binding/requests.h"

namespace wavescatter::binding {
namespace {

Napi::Array to_list(Napi::Env env, const std::set<std::string>& names) {
  Napi::Array list = Napi::Array::New(env);
  for (const std::string& name : names) list[list.Length()] = name;
  return list;
}

void describe(const WaveAnswers& answers, Napi::Object result) {
  std::array<std::vector<double>, kLossMeasures> losses;
  for (const Losses& wave : answers.losses) {
    for (int measure = 0; measure < kLossMeasures; measure++) losses[measure].push_back(wave[measure]);
  }
  result["outgoing"] = to_array(result.Env(), answers.outgoing.values);
  result["losses"] = to_array(result.Env(), losses[0]);
  result["fieldLosses"] = to_array(result.Env(), losses[1]);
  result["residuals"] = to_array(result.Env(), answers.residuals);
  result["moments"] = to_array(result.Env(), answers.moments);
}

void describe(const ModeAnswers& answers, Napi::Object result) {
  result["tMatrix"] = to_array(result.Env(), answers.t_matrix.values);
  result["loss"] = answers.losses[0];
  result["fieldLoss"] = answers.losses[1];
  result["residual"] = answers.residual;
  result["resonance"] = answers.resonance;
  if (answers.forms.empty()) return;
  Napi::Object forms = Napi::Object::New(result.Env());
  forms["loss"] = to_array(result.Env(), answers.forms[0].values);
  forms["fieldLoss"] = to_array(result.Env(), answers.forms[1].values);
  forms["residualSquare"] = to_array(result.Env(), answers.forms[2].values);
  result["forms"] = forms;
}

template <typename Answers>
Finish finish_with_answers(std::vector<Answers> all) {
  return [all = std::move(all)](Napi::Env env) {
    Napi::Array list = Napi::Array::New(env);
    for (const Answers& answers : all) {
      Napi::Object result = Napi::Object::New(env);
      describe(answers, result);
      result["iterations"] = answers.effort.iterations;
      result["products"] = static_cast<double>(answers.effort.products);
      result["methods"] = to_list(env, answers.effort.methods);
      result["fallbacks"] = to_list(env, answers.effort.fallbacks);
      list[list.Length()] = result;
    }
    return list;
  };
}

template <typename Body>
Napi::Value start(Napi::Env env, const Arguments& arguments, Body body) {
  return start_job(env, arguments.threads(), [body = std::move(body)](Control& control) mutable -> Finish {
    Executor executor(control);
    return body(executor);
  });
}

Napi::Value start_waves(const SharedTarget& target, const Arguments& arguments, Napi::Env env) {
  return start(env, arguments, [target, job = read_wave_job(arguments, *target)](Executor& executor) {
    return finish_with_answers(scatter_waves(*target, job, executor));
  });
}

using SharedSolver = std::shared_ptr<ModeSolver>;

Napi::Value start_fields(const SharedSolver& solver, const Arguments& arguments, Napi::Env env) {
  return start(env, arguments,
               [solver, first = arguments.integer("first", 0), count = arguments.integer("count", 0),
                stores = arguments.flag("stores")](Executor& executor) {
                 return finish_with(solver->solve(first, count, stores, executor));
               });
}

Napi::Value restore_fields(const SharedSolver& solver, const Arguments& arguments, Napi::Env env) {
  return Napi::Boolean::New(env, solver->restore(arguments.integer("first", 0), arguments.integer("count", 1),
                                                 arguments.reals("stored")));
}

Napi::Value start_assembly(const SharedSolver& solver, const Arguments& arguments, Napi::Env env) {
  return start(env, arguments,
               [solver](Executor& executor) { return finish_with_answers(solver->finish(executor)); });
}

Napi::Value start_modes(const SharedTarget& target, const Arguments& arguments, Napi::Env env) {
  return start(env, arguments, [target, job = read_mode_job(arguments, *target)](Executor& executor) mutable {
    return
        [solver = std::make_shared<ModeSolver>(target, std::move(job), executor)](Napi::Env later) mutable {
          const int fields = solver->field_count();
          Napi::Object handle = Handle(later, std::move(solver))
                                    .with("solve", start_fields)
                                    .with("restore", restore_fields)
                                    .with("finish", start_assembly)
                                    .object();
          handle["fieldCount"] = fields;
          return handle;
        };
  });
}

template <typename T>
void interact(const Target& target, std::vector<Complex>& values, Executor& executor) {
  const Lattice& lattice = target.lattice();
  const Block<double> columns(lattice.pitch(),
                              static_cast<int>(static_cast<Index>(values.size()) / lattice.rows()));
  for (int j = 0; j < columns.count; j++)
    lattice.import_column(&values[j * lattice.rows()], columns.slice(j, 1));
  const Block<T> in = copy_of<T, double>(columns, executor);
  const Block<T> out(in.pitch, in.count);
  target.interaction().matrix(Radiation::kOutgoing, 0)->apply(in, out, executor);
  assign<double, T>(columns, out, executor);
  for (int j = 0; j < columns.count; j++)
    lattice.export_column(columns.slice(j, 1), &values[j * lattice.rows()]);
}

Napi::Value start_interaction(const SharedTarget& target, const Arguments& arguments, Napi::Env env) {
  std::vector<Complex> values = arguments.complexes("moments");
  Arguments::check(!values.empty() && values.size() % target->lattice().rows() == 0, "moments",
                   "whole columns of three components per site");
  const auto run = arguments.flag("single") ? interact<float> : interact<double>;
  return start(env, arguments, [=, values = std::move(values)](Executor& executor) mutable {
    run(*target, values, executor);
    return finish_with(std::move(values));
  });
}

// The seconds of each of several products in single precision. The first also pays for fresh memory.
Napi::Value start_timing(const SharedTarget& target, const Arguments& arguments, Napi::Env env) {
  const int columns = arguments.integer("columns", 1, 256);
  const int repeats = arguments.integer("repeats", 1, 1 << 20);
  return start(env, arguments, [=](Executor& executor) {
    const Block<float> in(target->lattice().pitch(), columns);
    const Block<float> out(in.pitch, columns);
    for (int j = 0; j < columns; j++) std::fill_n(in.re(j), target->lattice().rows(), 1);
    const auto matrix = target->interaction().matrix(Radiation::kOutgoing, 0);
    std::vector<double> seconds(repeats);
    for (double& taken : seconds) {
      const auto begin = std::chrono::steady_clock::now();
      matrix->apply(in, out, executor);
      taken = std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count();
    }
    return finish_with(std::move(seconds));
  });
}

}  // namespace

Napi::Value target_handle(Napi::Env env, SharedTarget target) {
  return Handle(env, std::move(target))
      .with("interact", start_interaction)
      .with("timeProducts", start_timing)
      .with("scatterWaves", start_waves)
      .with("beginModes", start_modes)
      .object();
}

}  // namespace wavescatter::binding
