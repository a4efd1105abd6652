#include "binding/exports.h"
#include "binding/open.h"
#include "binding/requests.h"
#include "binding/solves.h"
#include "green/integrated.h"
#include "lattice/two_level.h"

namespace wavescatter::binding {
namespace {

Napi::Value describe_product(const Napi::CallbackInfo& info) {
  constexpr double kMostCells = 1e12;
  const Arguments arguments(info);
  const ProductCost cost =
      cheapest_product({read_box(arguments, kMostCells), arguments.number("count"), read_mirrors(arguments),
                        arguments.integer("columns", 1), arguments.threads(), arguments.flag("singleOnly"),
                        arguments.has("twoLevelKd") ? arguments.number("twoLevelKd") : 0},
                       read_kernel(arguments).is_radial);
  Napi::Object result = Napi::Object::New(info.Env());
  result["product"] = cost.form == ProductForm::kFft     ? "fft"
                      : cost.form == ProductForm::kDense ? "dense"
                                                         : "two-level";
  result["cycles"] = cost.cycles;
  result["tableBytes"] = cost.table_bytes;
  result["buildingBytes"] = cost.building_bytes;
  result["scratchBytes"] = cost.scratch_bytes;
  return result;
}

Napi::Value describe_solver(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const double rows = 3 * arguments.number("count");
  Napi::Object result = Napi::Object::New(info.Env());
  result["columnBytes"] = rows * BlockBytes::column(read_precision(arguments));
  result["shiftBytes"] = rows * BlockBytes::kShift;
  result["windowBytes"] = rows * BlockBytes::kWindow;
  result["momentBytes"] = rows * sizeof(Complex);
  result["sketchBytes"] = Sketch::bytes_per_column(rows);
  result["cellMatrixBytes"] = rows / 3 * CellMatrices::kBytesPerNumber;
  result["tightestForRotation"] = kTightestForRotation;
  return result;
}

// JavaScript collects its garbage, such as the text of a shape file, only under pressure. Telling it of the
// memory that a large job is about to take lets the job have that room.
void announce_memory(Napi::Env env, const Box& box) {
  constexpr int64_t kBytesPerCell = 100;
  const int64_t bytes = kBytesPerCell * std::min<int64_t>(box[0] * box[1] * box[2], 2'000'000);
  Napi::MemoryManagement::AdjustExternalMemory(env, bytes);
  Napi::MemoryManagement::AdjustExternalMemory(env, -bytes);
}

Napi::Value prepare_target(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  if (arguments.flag("mayHoldGarbage")) announce_memory(info.Env(), read_box(arguments, 1e6));
  const double kd = arguments.number("kd");
  const KernelMaker make_kernel = read_kernel(arguments).make;
  const ProductForm form = read_product(arguments);
  const bool single_only = arguments.flag("singleOnly");
  const std::optional<Substrate> substrate = read_lone_substrate(arguments);
  const std::optional<CellSides> sides = read_sides(arguments);
  Work work = [=, make_lattice = read_lattice(arguments),
               contents = read_contents(arguments)](Control& control) mutable {
    const Executor executor(control);
    Lattice lattice = make_lattice(executor);
    Cells cells(lattice, std::move(contents), executor);
    const auto kernel = sides ? cuboid_kernel(lattice.box(), *sides, kd, executor)
                              : make_kernel(lattice.box(), {kd, 0}, executor);
    std::unique_ptr<Interaction> interaction;
    if (substrate) {
      const ReflectedKernel reflected(lattice.box(), sides.value_or(CellSides{1, 1, 1}), kd, *substrate,
                                      executor);
      interaction = make_reflecting_interaction(lattice, *kernel, reflected, single_only, executor);
    } else if (form == ProductForm::kTwoLevel) {
      interaction = make_two_level_interaction(lattice, *kernel, kd, executor);
    } else {
      interaction = make_interaction(form, lattice, *kernel, held_if(single_only), executor);
    }
    return [target = std::make_shared<const Target>(
                std::move(lattice), std::move(cells), kd, std::move(interaction), kernel->at(0, 0, {}),
                executor, sides.value_or(CellSides{1, 1, 1}))](Napi::Env env) mutable {
      return target_handle(env, std::move(target));
    };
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
  export_function(exports, "describeSolver", describe_solver);
  export_function(exports, "prepareTarget", prepare_target);
  export_function(exports, "multiplyMatrices", multiply_matrices);
  export_open(exports);
}

}  // namespace wavescatter::binding
