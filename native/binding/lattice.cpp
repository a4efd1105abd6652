#include <chrono>
#include <memory>
#include <utility>

#include "binding/arguments.h"
#include "binding/exports.h"
#include "binding/job.h"
#include "binding/scattering_jobs.h"
#include "dense/block_algebra.h"

namespace wavescatter::binding {
namespace {

Box read_box(const Arguments& arguments, double most) {
  const std::vector<double> cells = arguments.reals("box");
  const auto valid = [most](double count) {
    return count >= 1 && count <= most && count == std::floor(count);
  };
  Arguments::check(cells.size() == 3 && std::all_of(cells.begin(), cells.end(), valid), "box",
                   "three cell counts within the limit");
  return {static_cast<Index>(cells[0]), static_cast<Index>(cells[1]), static_cast<Index>(cells[2])};
}

ProductKind read_product(const Arguments& arguments) {
  const std::string name = arguments.text("product");
  Arguments::check(name == "fft" || name == "dense", "product", "fft or dense");
  return name == "fft" ? ProductKind::kFft : ProductKind::kDense;
}

Napi::Value describe_product(const Napi::CallbackInfo& info) {
  constexpr double kMostCells = 1e12;
  const Arguments arguments(info);
  const ProductPlan plan = plan_product(read_box(arguments, kMostCells), arguments.number("count"),
                                        arguments.integer("columns", 1), arguments.threads());
  Napi::Object result = Napi::Object::New(info.Env());
  result["product"] = plan.kind == ProductKind::kFft ? "fft" : "dense";
  result["cycles"] = plan.cycles;
  result["sharedBytes"] = plan.shared_bytes;
  result["workerBytes"] = plan.worker_bytes;
  return result;
}

template <typename T>
void interact(const Target& target, std::vector<Complex>& values, Executor& executor) {
  const Lattice& lattice = target.lattice;
  const Block<double> columns(lattice.pitch(),
                              static_cast<int>(static_cast<Index>(values.size()) / lattice.rows()));
  for (int j = 0; j < columns.count; j++)
    lattice.import_column(&values[j * lattice.rows()], columns.slice(j, 1));
  const Block<T> in = copy_of<T, double>(columns, executor);
  const Block<T> out(in.pitch, in.count);
  target.interaction.outgoing->apply(in, out, executor);
  assign<double, T>(columns, out, executor);
  for (int j = 0; j < columns.count; j++)
    lattice.export_column(columns.slice(j, 1), &values[j * lattice.rows()]);
}

Napi::Value start_interaction(const SharedTarget& target, const Arguments& arguments, Napi::Env env) {
  std::vector<Complex> values = arguments.complexes("moments");
  Arguments::check(!values.empty() && values.size() % target->lattice.rows() == 0, "moments",
                   "whole columns of three components per site");
  const auto run = arguments.flag("single") ? interact<float> : interact<double>;

  return start_job(env, arguments.threads(),
                   [=, values = std::move(values)](Control& control) mutable -> Finish {
                     Executor executor(control);
                     run(*target, values, executor);
                     return [values = std::move(values)](Napi::Env later) { return to_array(later, values); };
                   });
}

// The seconds of each of several products in single precision. The first also pays for fresh memory.
Napi::Value start_timing(const SharedTarget& target, const Arguments& arguments, Napi::Env env) {
  const int columns = arguments.integer("columns", 1, 256);
  const int repeats = arguments.integer("repeats", 1, 1 << 20);
  return start_job(env, arguments.threads(), [=](Control& control) -> Finish {
    Executor executor(control);
    const Block<float> in(target->lattice.pitch(), columns);
    const Block<float> out(in.pitch, columns);
    for (int j = 0; j < columns; j++) std::fill_n(in.re(j), target->lattice.rows(), 1);
    std::vector<double> seconds(repeats);
    for (double& taken : seconds) {
      const auto start = std::chrono::steady_clock::now();
      target->interaction.outgoing->apply(in, out, executor);
      taken = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
    return [seconds](Napi::Env later) { return to_array(later, seconds); };
  });
}

// Running jobs keep their own share of the target, so it may be released at any time.
Napi::Value make_handle(Napi::Env env, SharedTarget target) {
  const auto held = std::make_shared<SharedTarget>(std::move(target));
  Napi::Object handle = Napi::Object::New(env);
  const auto add = [&](const char* name, auto start) {
    export_function(handle, name, [held, start](const Napi::CallbackInfo& info) {
      const Arguments arguments(info);
      const SharedTarget share = *held;
      require(share != nullptr, "the lattice has been released");
      return start(share, arguments, info.Env());
    });
  };
  add("interact", start_interaction);
  add("timeProducts", start_timing);
  add("scatterWaves", start_plane_waves);
  add("scatterModes", start_modes);
  handle["release"] = Napi::Function::New(env, [held](const Napi::CallbackInfo&) { held->reset(); });
  return handle;
}

Napi::Value prepare_target(const Napi::CallbackInfo& info) {
  constexpr double kMostCells = 32'768;
  const Arguments arguments(info);
  const Box box = read_box(arguments, kMostCells);
  const double kd = arguments.number("kd");
  const bool filtered = arguments.flag("filtered");
  const ProductKind product = read_product(arguments);
  Work work = [=, sites = arguments.integers("sites"),
               materials = arguments.labels("materials")](Control& control) {
    auto target = std::make_shared<Target>(Target{Lattice(sites, materials, box), kd, product, {}});
    target->interaction =
        make_interaction(product, target->lattice, {kd, 0, filtered}, false, Executor(control));
    return
        [target = std::move(target)](Napi::Env env) mutable { return make_handle(env, std::move(target)); };
  };
  return start_job(info.Env(), arguments.threads(), std::move(work));
}

Matrix read_matrix(const Arguments& arguments, const char* name, int rows, int columns) {
  Matrix matrix;
  matrix.values = arguments.complexes(name);
  matrix.rows = rows;
  matrix.columns = columns;
  Arguments::check(matrix.values.size() == static_cast<size_t>(rows) * columns, name, "of the stated shape");
  return matrix;
}

Napi::Value multiply_matrices(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const int depth = arguments.integer("depth", 1);
  Work work =
      [left = read_matrix(arguments, "left", arguments.integer("rows", 1), depth),
       right = read_matrix(arguments, "right", depth, arguments.integer("columns", 1))](Control& control) {
        return [product = multiply(left, right, Executor(control))](Napi::Env env) {
          return to_array(env, product.values);
        };
      };
  return start_job(info.Env(), arguments.threads(), std::move(work));
}

}  // namespace

void export_lattice(Napi::Object exports) {
  export_function(exports, "describeProduct", describe_product);
  export_function(exports, "prepareTarget", prepare_target);
  export_function(exports, "multiplyMatrices", multiply_matrices);
}

}  // namespace wavescatter::binding
