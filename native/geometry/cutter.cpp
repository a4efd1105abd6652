#include "geometry/cutter.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace wavescatter {

// The cells of some successive rows along x.
struct CutCells::Band {
  struct Run {
    Site first;
    int32_t length;
    int label;
  };
  struct Cut {
    Index site;
    NormalTensor normal;
    Index parts_end;
  };
  struct Part {
    int label;
    double share;
    std::array<double, 3> leans;
  };

  std::vector<Run> runs;
  Index sites = 0;
  std::vector<Cut> cuts;
  std::vector<Part> parts;
  std::map<int, Index> whole_cells;
  // Of all the bands before it.
  CellCounts before;
};

namespace {

using Band = CutCells::Band;

constexpr double kLeastShare = 1e-4;
constexpr double kLeastWeightSampled = 1e-12;

// The numbers, with x fastest and ascending, of the cells that a grain reaches into.
std::vector<Index> grainy_cells(const Placement& placement) {
  const Box& box = placement.box;
  std::vector<Index> cells;
  for (const auto& [centre, radius] : placement.grains) {
    Box low;
    Box high;
    for (int axis = 0; axis < 3; axis++) {
      const auto within = [&](double place) {
        return static_cast<Index>(std::clamp(place, 0.0, static_cast<double>(box[axis])));
      };
      low[axis] = within(std::floor(centre[axis] - radius + placement.margin));
      high[axis] = within(std::ceil(centre[axis] + radius - placement.margin));
    }
    for (Index k = low[2]; k < high[2]; k++) {
      for (Index j = low[1]; j < high[1]; j++) {
        for (Index i = low[0]; i < high[0]; i++) cells.push_back((k * box[1] + j) * box[0] + i);
      }
    }
  }
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

// Where a cell's shares come from.
enum class Evidence : uint8_t { kNeighbours, kEdges, kFineLines, kFineLinesWithNormals };

// A cell that may be cut, or a run of whole ones.
struct Candidate {
  Evidence evidence;
  Box cell;
  int32_t length;
  int label;
  NormalTensor normal;
};

// Fills one band. Cells wait in a queue, so that their fine lines are traced many at a time.
class BandCutter {
 public:
  BandCutter(const Placement& placement, const Tracer& tracer, const Edges& edges, Band& band)
      : placement_(placement), tracer_(tracer), edges_(edges), band_(band) {}

  void add_row(Index row, const std::vector<Index>& grainy) {
    constexpr size_t kRaysAtOnce = 2048;
    const Box& box = placement_.box;
    Box cell{0, row % box[1], row / box[1]};
    const LineView line = edges_.line(0, cell, 0);
    const Crossing* next = line.first;
    auto next_grainy = std::lower_bound(grainy.begin(), grainy.end(), row * box[0]);
    for (int around = 0; cell[0] < box[0]; cell[0]++) {
      for (; next != line.last && next->position < static_cast<double>(cell[0]) + 0.5; next++)
        around = next->label;
      const bool is_grainy = next_grainy != grainy.end() && *next_grainy == row * box[0] + cell[0];
      if (is_grainy) ++next_grainy;
      if (is_grainy || edges_.is_cut(cell)) {
        queue_cut(cell, is_grainy);
        if (rays_.size() >= kRaysAtOnce) flush();
      } else if (around != 0) {
        queue_whole(cell, around);
      }
    }
  }

  void flush() {
    const Lines lines = rays_.empty() ? Lines{} : tracer_.trace(rays_);
    Index next_line = 0;
    for (Candidate& candidate : queue_) {
      if (candidate.evidence == Evidence::kNeighbours) {
        band_.whole_cells[candidate.label] += candidate.length;
      } else {
        tally_.clear();
        candidate.evidence == Evidence::kEdges ? tally_edges(candidate) : sample(candidate, lines, next_line);
        candidate.label = add_parts(candidate);
      }
      if (candidate.label == 0) continue;
      const auto [x, y, z] = candidate.cell;
      const Site first{static_cast<int32_t>(x), static_cast<int32_t>(y), static_cast<int32_t>(z)};
      band_.runs.push_back({first, candidate.length, candidate.label});
      band_.sites += candidate.length;
    }
    queue_.clear();
    rays_.clear();
  }

 private:
  void queue_whole(const Box& cell, int label) {
    if (!queue_.empty()) {
      Candidate& last = queue_.back();
      const bool adjoins =
          last.cell[0] + last.length == cell[0] && last.cell[1] == cell[1] && last.cell[2] == cell[2];
      if (adjoins && last.evidence == Evidence::kNeighbours && last.label == label) {
        last.length++;
        return;
      }
    }
    queue_.push_back({Evidence::kNeighbours, cell, 1, label, {}});
  }

  void queue_cut(const Box& cell, bool is_grainy) {
    NormalTensor normal;
    Evidence evidence = Evidence::kFineLinesWithNormals;
    if (is_grainy) {
      normal.entries = {1e-9, 0, 0, 1e-9, 0, 1e-9};
    } else {
      normal = placement_.centre ? radial_normal(cell, *placement_.centre) : normals_on_edges(edges_, cell);
      evidence = normal.settle(placement_.has_sharp_edges) ? Evidence::kEdges : Evidence::kFineLines;
    }
    queue_.push_back({evidence, cell, 1, 0, normal});
    for (int axis = 0; axis < 3 && evidence != Evidence::kEdges; axis++) {
      if (weight_of(queue_.back(), axis) >= kLeastWeightSampled) add_fine_rays(cell, axis, rays_);
    }
  }

  // On a sphere the normal at the cell's centre does a fifth better for metals; on an ellipsoid it does not.
  static NormalTensor radial_normal(const Box& cell, const std::array<double, 3>& centre) {
    const auto offset = [&](int axis) { return static_cast<double>(cell[axis]) + 0.5 - centre[axis]; };
    NormalTensor normal;
    normal.add(1, {offset(0), offset(1), offset(2)});
    return normal;
  }

  // How much the lines along an axis count towards a cell's shares.
  static double weight_of(const Candidate& candidate, int axis) {
    return candidate.evidence == Evidence::kFineLinesWithNormals ? 1.0 / 3 : candidate.normal.diagonal(axis);
  }

  void tally_edges(const Candidate& candidate) {
    for (int axis = 0; axis < 3; axis++) {
      on_edges_[axis].clear();
      for (int corner = 0; corner < 4; corner++)
        on_edges_[axis].add(edges_.line(axis, candidate.cell, corner), candidate.cell[axis], 0.25);
      for (const auto& [label, amount] : on_edges_[axis].entries())
        tally_.add(label, weight_of(candidate, axis) * amount);
    }
  }

  void sample(Candidate& candidate, const Lines& lines, Index& next_line) {
    const bool finds_normal = candidate.evidence == Evidence::kFineLinesWithNormals;
    for (int axis = 0; axis < 3; axis++) {
      const double weight = weight_of(candidate, axis);
      const double middle = static_cast<double>(candidate.cell[axis]) + 0.5;
      for (int fine = 0; fine < kFineLines && weight >= kLeastWeightSampled; fine++) {
        const LineView line = lines[next_line++];
        tally_.add(line, candidate.cell[axis], weight / kFineLines);
        for (const Crossing& crossing : finds_normal ? line : LineView{}) {
          if (std::abs(crossing.position - middle) < 0.5 - placement_.margin)
            candidate.normal.add(1, crossing, axis);
        }
      }
    }
    if (finds_normal) candidate.normal.settle(true);
  }

  // Returns the label of the cell's largest part, or 0 if it is empty after all.
  int add_parts(const Candidate& candidate) {
    Tally::Entry largest{0, 0};
    double host = 1;
    double total = 0;
    int kept = 0;
    for (const Tally::Entry& entry : tally_.entries()) {
      host -= entry.amount;
      if (entry.amount < kLeastShare) continue;
      total += entry.amount;
      kept++;
      if (entry.amount > largest.amount + 1e-9) largest = entry;
    }
    if (kept == 0) return 0;
    if (kept == 1 && host < kLeastShare) {
      band_.whole_cells[largest.label]++;
      return largest.label;
    }
    if (host >= kLeastShare) total += host;
    for (const auto& [label, amount] : tally_.entries()) {
      if (amount < kLeastShare) continue;
      Band::Part part{label, amount / total, {}};
      for (int axis = 0; axis < 3 && candidate.evidence == Evidence::kEdges; axis++)
        part.leans[axis] = on_edges_[axis].of(label) - amount;
      band_.parts.push_back(part);
    }
    band_.cuts.push_back({band_.sites, candidate.normal, static_cast<Index>(band_.parts.size())});
    return largest.label;
  }

  const Placement& placement_;
  const Tracer& tracer_;
  const Edges& edges_;
  Band& band_;
  std::vector<Candidate> queue_;
  std::vector<Ray> rays_;
  Tally tally_;
  std::array<Tally, 3> on_edges_;
};

void write_band(const Band& band, const CellArrays& arrays) {
  Index site = band.before.sites;
  for (const auto& [first, length, label] : band.runs) {
    for (int32_t step = 0; step < length; step++, site++) {
      std::copy(first.begin(), first.end(), arrays.sites + 3 * site);
      arrays.sites[3 * site] += step;
      arrays.labels[site] = static_cast<uint16_t>(label);
    }
  }
  Index at = band.before.cuts;
  for (const Band::Cut& cut : band.cuts) {
    arrays.cuts[at] = static_cast<int32_t>(band.before.sites + cut.site);
    std::copy(cut.normal.entries.begin(), cut.normal.entries.end(), arrays.normals + 6 * at);
    arrays.part_ends[at++] = static_cast<int32_t>(band.before.parts + cut.parts_end);
  }
  at = band.before.parts;
  for (const Band::Part& part : band.parts) {
    arrays.part_labels[at] = static_cast<uint16_t>(part.label);
    std::copy(part.leans.begin(), part.leans.end(), arrays.leans + 3 * at);
    arrays.shares[at++] = part.share;
  }
}

}  // namespace

CutCells::CutCells(const Placement& placement, const Tracer& tracer, const Executor& executor) {
  constexpr Index kCellsInABand = 4096;
  const Box& box = placement.box;
  const Edges edges(box, placement.margin, tracer, executor);
  const std::vector<Index> grainy = grainy_cells(placement);
  const Index rows = box[1] * box[2];
  const Index rows_each = ceil_div(kCellsInABand, box[0]);
  bands_.resize(ceil_div(rows, rows_each));
  executor.for_each(static_cast<Index>(bands_.size()), executor.threads_for(rows * box[0]), [&](Index at) {
    BandCutter cutter(placement, tracer, edges, bands_[at]);
    for (Index row = at * rows_each; row < std::min(rows, (at + 1) * rows_each); row++)
      cutter.add_row(row, grainy);
    cutter.flush();
  });
  for (Band& band : bands_) {
    band.before = counts_;
    counts_.sites += band.sites;
    counts_.cuts += static_cast<Index>(band.cuts.size());
    counts_.parts += static_cast<Index>(band.parts.size());
  }
  if (std::max(counts_.sites, counts_.parts) > INT32_MAX) throw std::length_error("too many cells");
}

CutCells::~CutCells() = default;

std::vector<double> CutCells::whole_cells(int labels) const {
  std::vector<double> counts(labels + 1);
  for (const Band& band : bands_) {
    for (const auto& [label, count] : band.whole_cells) counts.at(label) += static_cast<double>(count);
  }
  return counts;
}

void CutCells::write(const CellArrays& arrays, const Executor& executor) const {
  executor.for_each(static_cast<Index>(bands_.size()), executor.threads_for(counts_.sites),
                    [&](Index at) { write_band(bands_[at], arrays); });
}

}  // namespace wavescatter
