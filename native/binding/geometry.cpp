#include "binding/blocking.h"
#include "binding/exports.h"
#include "binding/requests.h"
#include "geometry/cutter.h"
#include "geometry/mesh_tracer.h"

namespace wavescatter::binding {
namespace {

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

Placement read_placement(const Arguments& arguments) {
  constexpr double kMostAlongAnAxis = 32'768;
  Placement placement{read_box(arguments, kMostAlongAnAxis),
                      arguments.number("margin"),
                      arguments.flag("hasSharpEdges"),
                      {},
                      {}};
  Arguments::check(placement.margin > 0, "margin", "above 0");
  if (arguments.has("centre")) {
    const std::vector<double> centre = arguments.finite_reals("centre");
    Arguments::check(centre.size() == 3, "centre", "a point");
    placement.centre = {centre[0], centre[1], centre[2]};
  }
  const std::vector<double> grains = arguments.finite_reals("grains");
  for (size_t at = 0; at + 4 <= grains.size(); at += 4)
    placement.grains.push_back({{grains[at], grains[at + 1], grains[at + 2]}, grains[at + 3]});
  return placement;
}

// Its vertices are turned into cells of the given `side` from the given `corner`.
Mesh read_mesh(const Arguments& arguments, int labels) {
  Mesh mesh{arguments.finite_reals("vertices"), arguments.integers("corners"), arguments.labels("owners"),
            arguments.labels("labels")};
  const std::vector<double> corner = arguments.finite_reals("corner");
  const double side = arguments.number("side");
  Arguments::check(corner.size() == 3 && side > 0, "corner and side", "a point and a length");
  for (const uint16_t label : mesh.labels) Arguments::check(label <= labels, "a label", "in its range");
  for (size_t at = 0; at < mesh.vertices.size(); at++)
    mesh.vertices[at] = (mesh.vertices[at] - corner[at % 3]) / side;
  return mesh;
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

Napi::Value cut_cells(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const Placement placement = read_placement(arguments);
  const int labels = arguments.integer("labelCount", 1, UINT16_MAX);
  std::optional<Mesh> mesh;
  if (arguments.has("mesh")) mesh = read_mesh(arguments.part("mesh"), labels);
  const Napi::Value trace = arguments.get("trace");
  Arguments::check(mesh || trace.IsFunction(), "trace", "a function, unless there is a mesh");
  Napi::Object result = Napi::Object::New(info.Env());
  std::vector<double> whole_cells;
  run_blocking(
      arguments.integer("threads", 1, most_threads()), [&](Executor& executor, const auto& on_script_thread) {
        const std::unique_ptr<Tracer> tracer =
            mesh ? mesh_tracer(std::move(*mesh), placement.margin, executor)
                 : std::make_unique<ScriptTracer>(trace.As<Napi::Function>(), labels, on_script_thread);
        const CutCells cells(placement, *tracer, executor);
        CellArrays arrays{};
        on_script_thread([&] { arrays = add_arrays(result, cells.counts()); });
        cells.write(arrays, executor);
        whole_cells = cells.whole_cells(labels);
      });
  result["wholeCells"] = to_array(info.Env(), whole_cells);
  return result;
}

}  // namespace

void export_geometry(Napi::Object exports) { export_function(exports, "cutCells", cut_cells); }

}  // namespace wavescatter::binding
