#include "geometry/mesh_tracer.h"

#include <algorithm>
#include <cmath>

#include "geometry/bins.h"

namespace wavescatter {
namespace {

// Along a ray, and along its u and v.
using Point = std::array<double, 3>;
using Triangle = std::array<Point, 3>;

// Both triangles at a side must get the very same number for it, however products are fused. So it is
// computed in one place, and from the lower end.
__attribute__((noinline)) double cross_from_below(const Point& low, const Point& high) {
  return low[1] * high[2] - low[2] * high[1];
}

double cross(const Point& a, const Point& b) {
  return a[2] <= b[2] ? cross_from_below(a, b) : -cross_from_below(b, a);
}

// What a side adds to the winding of its triangle around the ray. The triangle across the side gets exactly
// the opposite, so no ray slips between the two or meets both.
int turn(double product, const Point& a, const Point& b) {
  if (a[2] <= 0) return b[2] > 0 && product > 0 ? 1 : 0;
  return b[2] <= 0 && product < 0 ? -1 : 0;
}

bool passes_near(double product, const Point& a, const Point& b, double margin) {
  const double square = (b[1] - a[1]) * (b[1] - a[1]) + (b[2] - a[2]) * (b[2] - a[2]);
  return product * product < margin * margin * square &&
         a[1] * b[1] + a[2] * b[2] < margin * std::sqrt(square);
}

Point normal_of(const Triangle& triangle) {
  const auto& [a, b, c] = triangle;
  Point normal;
  for (int axis = 0; axis < 3; axis++) {
    const int p = (axis + 1) % 3;
    const int q = (axis + 2) % 3;
    normal[axis] = (b[p] - a[p]) * (c[q] - a[q]) - (b[q] - a[q]) * (c[p] - a[p]);
  }
  const double size = std::sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
  return size > 0 ? Point{normal[0] / size, normal[1] / size, normal[2] / size} : Point{1, 0, 0};
}

struct Hit {
  double position;
  int winding;
  Point normal;
};

// One line, while its surfaces are painted on it.
struct Sketch {
  std::vector<Crossing> crossings;
  // Of the surface that is next to be painted, in order.
  std::vector<Hit> hits;
  bool grazes = false;

  void meet(const Triangle& triangle, double margin) {
    int winding = 0;
    double weighted = 0;
    double weights = 0;
    for (int corner = 0; corner < 3; corner++) {
      const Point& a = triangle[(corner + 1) % 3];
      const Point& b = triangle[(corner + 2) % 3];
      const double product = cross(a, b);
      grazes = grazes || passes_near(product, a, b, margin);
      winding += turn(product, a, b);
      weighted += std::abs(product) * triangle[corner][0];
      weights += std::abs(product);
    }
    if (winding == 0) return;
    const Hit hit{weighted / weights, winding, normal_of(triangle)};
    const auto is_before = [](const Hit& a, const Hit& b) { return a.position < b.position; };
    hits.insert(std::upper_bound(hits.begin(), hits.end(), hit, is_before), hit);
  }

  void paint_hits(int label) {
    int winding = 0;
    const Hit* entry = nullptr;
    for (const Hit& hit : hits) {
      if (winding == 0) entry = &hit;
      winding += hit.winding;
      if (winding == 0) paint(*entry, hit, label);
    }
    hits.clear();
  }

  void paint(const Hit& from, const Hit& to, int label) {
    constexpr double kSeam = 1e-9;
    auto last = crossings.end();
    while (last != crossings.begin() && last[-1].position > to.position) --last;
    auto first = last;
    while (first != crossings.begin() && first[-1].position >= from.position) --first;
    // Where two surfaces cross on the line, the normal depends on the side.
    for (auto at = first == crossings.begin() ? first : first - 1; at != crossings.end() && at <= last;
         ++at) {
      for (const Hit* end : {&from, &to}) {
        const Point& n = end->normal;
        const double cosine = n[0] * at->normal[0] + n[1] * at->normal[1] + n[2] * at->normal[2];
        const bool coincides = std::abs(at->position - end->position) < kSeam * (to.position - from.position);
        grazes = grazes || (coincides && std::abs(cosine) < 1 - kSeam);
      }
    }
    const int beyond = last == crossings.begin() ? 0 : last[-1].label;
    crossings.insert(crossings.erase(first, last),
                     {{from.position, label, from.normal}, {to.position, beyond, to.normal}});
  }

  // Leaves out idle crossings, and the short pieces that rounding makes at tangents and contacts.
  void finish(Lines& lines, double margin) {
    int before = 0;
    for (size_t at = 0; at < crossings.size(); at++) {
      const double start = crossings[at].position;
      while (at + 1 < crossings.size() && crossings[at + 1].position - crossings[at].position < margin) at++;
      if (crossings[at].label == before) continue;
      before = crossings[at].label;
      lines.crossings.push_back({(start + crossings[at].position) / 2, before, crossings[at].normal});
    }
    lines.close(std::exchange(grazes, false));
    crossings.clear();
  }
};

class MeshTracer final : public Tracer {
 public:
  MeshTracer(Mesh mesh, double margin, const Executor& executor) : mesh_(std::move(mesh)), margin_(margin) {
    executor.for_each(3, 3, [&](Index axis) { bins_[axis] = Bins(shadows_along(static_cast<int>(axis))); });
  }

  Lines trace(const std::vector<Ray>& rays) const override {
    Lines lines;
    Sketch sketch;
    for (const Ray& ray : rays) {
      uint16_t owner = 0;
      bins_[ray.axis].for_those_at(ray.u, ray.v, [&](Index triangle) {
        if (mesh_.owners[triangle] != owner) sketch.paint_hits(mesh_.labels[owner]);
        owner = mesh_.owners[triangle];
        sketch.meet(seen_from(ray, triangle), margin_);
      });
      sketch.paint_hits(mesh_.labels[owner]);
      sketch.finish(lines, margin_);
    }
    return lines;
  }

 private:
  Triangle seen_from(const Ray& ray, Index triangle) const {
    Triangle points;
    for (int corner = 0; corner < 3; corner++) {
      const double* vertex = &mesh_.vertices[Index{3} * mesh_.corners[3 * triangle + corner]];
      points[corner] = {vertex[ray.axis], vertex[(ray.axis + 1) % 3] - ray.u,
                        vertex[(ray.axis + 2) % 3] - ray.v};
    }
    return points;
  }

  Buffer<Rectangle> shadows_along(int axis) const {
    Buffer<Rectangle> shadows(static_cast<Index>(mesh_.owners.size()), Content::kArbitrary);
    for (Index triangle = 0; triangle < shadows.size(); triangle++) {
      const auto [a, b, c] = seen_from({axis, 0, 0}, triangle);
      for (int across = 1; across < 3; across++) {
        shadows[triangle].low[across - 1] = std::min({a[across], b[across], c[across]}) - margin_;
        shadows[triangle].high[across - 1] = std::max({a[across], b[across], c[across]}) + margin_;
      }
    }
    return shadows;
  }

  Mesh mesh_;
  double margin_;
  std::array<Bins, 3> bins_;
};

class CellTracer final : public Tracer {
 public:
  CellTracer(const Tracer& tracer, const Point& corner, double side)
      : tracer_(tracer), corner_(corner), side_(side) {}

  Lines trace(const std::vector<Ray>& rays) const override {
    std::vector<Ray> moved;
    moved.reserve(rays.size());
    for (const auto& [axis, u, v] : rays)
      moved.push_back({axis, corner_[(axis + 1) % 3] + u * side_, corner_[(axis + 2) % 3] + v * side_});
    Lines lines = tracer_.trace(moved);
    for (size_t ray = 0; ray < rays.size(); ray++) {
      for (Index at = lines.starts[ray]; at < lines.starts[ray + 1]; at++)
        lines.crossings[at].position = (lines.crossings[at].position - corner_[rays[ray].axis]) / side_;
    }
    return lines;
  }

 private:
  const Tracer& tracer_;
  Point corner_;
  double side_;
};

}  // namespace

std::unique_ptr<Tracer> in_cells(const Tracer& tracer, const Point& corner, double side) {
  return std::make_unique<CellTracer>(tracer, corner, side);
}

std::unique_ptr<Tracer> mesh_tracer(Mesh mesh, double margin, const Executor& executor) {
  const auto is_vertex = [&](int32_t corner) {
    return corner >= 0 && static_cast<size_t>(corner) < mesh.vertices.size() / 3;
  };
  require(!mesh.owners.empty() && mesh.corners.size() == 3 * mesh.owners.size() &&
              std::all_of(mesh.corners.begin(), mesh.corners.end(), is_vertex) &&
              std::is_sorted(mesh.owners.begin(), mesh.owners.end()) &&
              mesh.owners.back() < mesh.labels.size(),
          "each triangle must have three vertices, and a surface with a label");
  return std::make_unique<MeshTracer>(std::move(mesh), margin, executor);
}

}  // namespace wavescatter
