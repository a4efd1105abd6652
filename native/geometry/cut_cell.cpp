#include "geometry/cut_cell.h"

#include <algorithm>

namespace wavescatter {
namespace {

// The line from its last crossing before a position.
LineView from_before(LineView line, double position) {
  const auto is_before = [&](const Crossing& crossing) { return crossing.position < position; };
  const Crossing* beyond = std::partition_point(line.first, line.last, is_before);
  return {beyond == line.first ? beyond : beyond - 1, line.last};
}

}  // namespace

void NormalTensor::add(double weight, const std::array<double, 3>& normal) {
  for (int row = 0, at = 0; row < 3; row++) {
    for (int column = row; column < 3; column++) entries[at++] += weight * normal[row] * normal[column];
  }
}

void NormalTensor::add(double weight, const Crossing& crossing, int axis) {
  const auto& normal = crossing.normal;
  add(weight, {normal[(3 - axis) % 3], normal[(4 - axis) % 3], normal[(5 - axis) % 3]});
}

bool NormalTensor::settle(bool heeds_edges) {
  // The squares of the entries sum to 1 for parallel normals, to over 0.85 on a sphere six cells across, and
  // to about 0.7 where faces meet at 120°.
  constexpr double kSmoothPurity = 0.8;
  constexpr int kSquarings = 5;
  const double trace = diagonal(0) + diagonal(1) + diagonal(2);
  for (double& entry : entries) entry /= trace;
  for (int squaring = 0; squaring < kSquarings; squaring++) {
    const auto [xx, xy, xz, yy, yz, zz] = entries;
    const double purity = xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz);
    if (heeds_edges && purity < kSmoothPurity) return false;
    if (purity > 1 - 1e-13) break;
    entries = {xx * xx + xy * xy + xz * xz, xx * xy + xy * yy + xz * yz, xx * xz + xy * yz + xz * zz,
               xy * xy + yy * yy + yz * yz, xy * xz + yy * yz + yz * zz, xz * xz + yz * yz + zz * zz};
    for (double& entry : entries) entry /= purity;
  }
  return true;
}

double Tally::of(int label) const {
  const auto found = std::find_if(entries_.begin(), entries_.end(),
                                  [&](const Entry& entry) { return entry.label == label; });
  return found == entries_.end() ? 0 : found->amount;
}

void Tally::add(int label, double amount) {
  if (label == 0 || !(amount > 0)) return;
  const auto place = std::find_if(entries_.begin(), entries_.end(),
                                  [&](const Entry& entry) { return entry.label >= label; });
  if (place != entries_.end() && place->label == label) {
    place->amount += amount;
  } else {
    entries_.insert(place, {label, amount});
  }
}

void Tally::add(LineView line, Index position, double weight) {
  const auto low = static_cast<double>(position);
  for (const Crossing* at = from_before(line, low).first; line.last - at > 1 && at->position < low + 1; at++)
    add(at->label, weight * (std::min(at[1].position, low + 1) - std::max(at->position, low)));
}

NormalTensor normals_on_edges(const Edges& edges, const Box& cell) {
  NormalTensor sum;
  for (int axis = 0; axis < 3; axis++) {
    const auto low = static_cast<double>(cell[axis]);
    for (int corner = 0; corner < 4; corner++) {
      for (const Crossing& crossing : from_before(edges.line(axis, cell, corner), low - 1)) {
        if (crossing.position > low + 2) break;
        if (const double weight = edges.weight(crossing, cell[axis]); weight > 0)
          sum.add(weight, crossing, axis);
      }
    }
  }
  return sum;
}

// A Hammersley set and its mirror images, so as symmetric as the cell.
void add_fine_rays(const Box& cell, int axis, std::vector<Ray>& rays) {
  constexpr std::array kPartners{0, 2, 1, 3};
  for (int line = 0; line < kFineLines; line++) {
    const int point = line / 4;
    const double u = 0.5 + (line % 2 == 1 ? 1 : -1) * (point + 0.5) / 8;
    const double v = 0.5 + (line / 2 % 2 == 1 ? 1 : -1) * (kPartners[point] + 0.5) / 8;
    rays.push_back(
        {axis, static_cast<double>(cell[(axis + 1) % 3]) + u, static_cast<double>(cell[(axis + 2) % 3]) + v});
  }
}

}  // namespace wavescatter
