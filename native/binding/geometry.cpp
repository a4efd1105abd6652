#include "binding/blocking.h"
#include "binding/exports.h"
#include "binding/handle.h"
#include "binding/requests.h"
#include "geometry/cutter.h"
#include "geometry/mesh_tracer.h"
#include "geometry/painted_cells.h"
#include "geometry/site_survey.h"
#include "simd/kernels.h"

namespace wavescatter::binding {
namespace {

constexpr double kMostAlongAnAxis = 32'768;

// For each line: whether it grazes, its count of crossings, and five numbers for each of those.
Lines read_lines(const std::vector<double>& numbers, size_t count, int labels) {
  constexpr size_t kPerCrossing = 5;
  Lines lines;
  size_t at = 0;
  for (size_t line = 0; line < count; line++) {
    const bool is_whole = at + 2 <= numbers.size() && numbers[at + 1] >= 0 &&
                          numbers[at + 1] * kPerCrossing <= static_cast<double>(numbers.size() - at - 2);
    Arguments::check(is_whole, "lines", "as many as the rays");
    const bool grazes = numbers[at] != 0;
    const size_t end = at + 2 + static_cast<size_t>(numbers[at + 1]) * kPerCrossing;
    for (at += 2; at < end; at += kPerCrossing) {
      const double* crossing = &numbers[at];
      Arguments::check(crossing[1] >= 0 && crossing[1] <= labels, "a label", "in its range");
      lines.crossings.push_back(
          {crossing[0], static_cast<int>(crossing[1]), {crossing[2], crossing[3], crossing[4]}});
    }
    lines.close(grazes);
  }
  return lines;
}

// A body that only JavaScript can trace.
class ScriptTracer final : public Tracer {
 public:
  ScriptTracer(Napi::Function trace, int labels, const OnScriptThread& on_script_thread)
      : trace_(trace), labels_(labels), on_script_thread_(on_script_thread) {}

  Lines trace(const std::vector<Ray>& rays) const override {
    std::vector<double> numbers;
    for (const Ray& ray : rays) numbers.insert(numbers.end(), {static_cast<double>(ray.axis), ray.u, ray.v});
    on_script_thread_([&] {
      const Napi::HandleScope scope(trace_.Env());
      numbers = Arguments(trace_.Call({to_array(trace_.Env(), numbers)})).finite_reals("lines");
    });
    return read_lines(numbers, rays.size(), labels_);
  }

 private:
  Napi::Function trace_;
  int labels_;
  const OnScriptThread& on_script_thread_;
};

int read_label_count(const Arguments& arguments) { return arguments.integer("labelCount", 1, UINT16_MAX); }

std::array<double, 3> read_triple(const Arguments& arguments, const char* name) {
  const std::vector<double> values = arguments.finite_reals(name);
  Arguments::check(values.size() == 3, name, "three numbers");
  return {values[0], values[1], values[2]};
}

Placement read_placement(const Arguments& arguments) {
  Placement placement{read_box(arguments, kMostAlongAnAxis),
                      arguments.number("margin"),
                      arguments.flag("hasSharpEdges"),
                      {},
                      {}};
  Arguments::check(placement.margin > 0, "margin", "above 0");
  if (arguments.has("centre")) placement.centre = read_triple(arguments, "centre");
  const std::vector<double> grains = arguments.finite_reals("grains");
  for (size_t at = 0; at + 4 <= grains.size(); at += 4)
    placement.grains.push_back({{grains[at], grains[at + 1], grains[at + 2]}, grains[at + 3]});
  return placement;
}

// No script can reach the array before the call returns, so other threads may fill it.
template <typename T>
T* add_array(Napi::Object result, const char* name, Index length) {
  auto array = Napi::TypedArrayOf<T>::New(result.Env(), length);
  prefer_huge_pages(array.Data(), array.ByteLength());
  result.DefineProperty(Napi::PropertyDescriptor::Value(name, array, napi_enumerable));
  return array.Data();
}

CellArrays add_arrays(Napi::Object result, const CellCounts& counts) {
  return {add_array<int32_t>(result, "sites", 3 * counts.sites),
          add_array<uint16_t>(result, "labels", counts.sites),
          add_array<int32_t>(result, "cuts", counts.cuts),
          add_array<double>(result, "normals", 6 * counts.cuts),
          add_array<int32_t>(result, "starts", counts.cuts + 1) + 1,
          add_array<uint16_t>(result, "partLabels", counts.parts),
          add_array<double>(result, "shares", counts.parts),
          add_array<double>(result, "leans", 3 * counts.parts)};
}

Napi::Value cut(const Arguments& arguments, Napi::Env env,
                const std::function<std::unique_ptr<Tracer>(const OnScriptThread&)>& make_tracer) {
  const Placement placement = read_placement(arguments);
  const int labels = read_label_count(arguments);
  Napi::Object result = Napi::Object::New(env);
  std::vector<double> whole_cells;
  run_blocking(arguments.threads(), [&](const Executor& executor, const OnScriptThread& on_script_thread) {
    const CutCells cells(placement, *make_tracer(on_script_thread), executor);
    CellArrays arrays{};
    on_script_thread([&] { arrays = add_arrays(result, cells.counts()); });
    cells.write(arrays, executor);
    whole_cells = cells.whole_cells(labels);
  });
  result["wholeCells"] = to_array(env, whole_cells);
  return result;
}

Napi::Value cut_by_lines(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const Napi::Value trace = arguments.get("trace");
  Arguments::check(trace.IsFunction(), "trace", "a function");
  const int labels = read_label_count(arguments);
  return cut(arguments, info.Env(), [&](const OnScriptThread& on_script_thread) {
    return std::make_unique<ScriptTracer>(trace.As<Napi::Function>(), labels, on_script_thread);
  });
}

Napi::Value cut_mesh(const std::shared_ptr<Tracer>& mesh, const Arguments& arguments, Napi::Env env) {
  const std::array<double, 3> corner = read_triple(arguments, "corner");
  const double side = arguments.number("side");
  Arguments::check(side > 0, "side", "above 0");
  return cut(arguments, env, [&](const OnScriptThread& /*none*/) { return in_cells(*mesh, corner, side); });
}

Napi::Value index_mesh(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  Mesh mesh{arguments.finite_reals("vertices"), arguments.integers("corners"), arguments.labels("owners"),
            arguments.labels("labels")};
  const double margin = arguments.number("margin");
  Arguments::check(margin > 0, "margin", "above 0");
  std::shared_ptr<Tracer> tracer;
  run_blocking(arguments.threads(), [&](const Executor& executor, const OnScriptThread& /*none*/) {
    tracer = mesh_tracer(std::move(mesh), margin, executor);
  });
  return Handle(info.Env(), std::move(tracer)).with("cut", cut_mesh).object();
}

Napi::Value list_painted(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const Box box = read_box(arguments, kMostAlongAnAxis);
  const auto [labels, size] = arguments.borrowed<uint16_t>("labels", napi_uint16_array);
  Arguments::check(size == box[0] * box[1] * box[2], "labels", "one for each cell of the box");
  const PaintedCells cells(labels, box);
  Napi::Object result = Napi::Object::New(info.Env());
  auto* sites = add_array<int32_t>(result, "sites", 3 * cells.count());
  cells.write(sites, add_array<uint16_t>(result, "materials", cells.count()));
  const Box tight = cells.tight_box();
  result["box"] = to_array(info.Env(), std::vector<double>(tight.begin(), tight.end()));
  return result;
}

Napi::Value survey(const Napi::CallbackInfo& info) {
  constexpr int kMostShells = 1024;
  const Arguments arguments(info);
  const Box box = read_box(arguments, kMostAlongAnAxis);
  const std::array<double, 3> sides = read_triple(arguments, "sides");
  const int shells = arguments.integer("shells", 1, kMostShells);
  const int threads = arguments.threads();
  const auto sites = arguments.borrowed<int32_t>("sites", napi_int32_array);
  SiteSurvey found;
  run_blocking(threads, [&](const Executor& executor, const OnScriptThread& /*none*/) {
    found = survey_sites(sites.first, sites.second / 3, box, sides, shells, executor);
  });
  Napi::Object result = Napi::Object::New(info.Env());
  result["sums"] = to_array(info.Env(), std::vector<double>(found.sums.begin(), found.sums.end()));
  result["shells"] = to_array(info.Env(), std::vector<double>(found.shells.begin(), found.shells.end()));
  return result;
}

Napi::Value sum_cosines(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const std::vector<double> waves = arguments.finite_reals("waves");
  const std::vector<double> points = arguments.finite_reals("points");
  std::vector<double> sums(points.size() / 3);
  kernel_set().cosine_sums(waves.data(), static_cast<Index>(waves.size() / 4),
                           {points.data(), static_cast<Index>(sums.size())}, sums.data());
  return to_array(info.Env(), sums);
}

}  // namespace

void export_geometry(Napi::Object exports) {
  export_function(exports, "cutByLines", cut_by_lines);
  export_function(exports, "indexMesh", index_mesh);
  export_function(exports, "listPainted", list_painted);
  export_function(exports, "surveySites", survey);
  export_function(exports, "sumCosines", sum_cosines);
}

}  // namespace wavescatter::binding
