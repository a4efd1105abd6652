#include "periodic/table.h"

#include <algorithm>

namespace wavescatter::periodic {

Table::Table(const Repeat& repeat, std::vector<double> xs, std::vector<double> ys, Index levels,
             const Executor& executor)
    : repeat_(repeat),
      xs_(std::move(xs)),
      ys_(std::move(ys)),
      levels_(levels),
      executor_(executor),
      values_(levels * kComponents * width() * height()) {}

void Table::for_each_level(const std::function<void(Index)>& body) const {
  executor_.parallel(levels_, [&](const Team& team) {
    for (Index level = team.rank; level < levels_ && !executor_.control().cancelled(); level += team.size)
      body(level);
  });
}

void Table::add_offsets(const OffsetTerm& term) {
  for_each_level([&](Index level) {
    for (Index at = 0; at < width() * height(); at++) {
      const Tensor tensor = term(xs_[at % width()], ys_[at / width()], static_cast<double>(level));
      for (int c = 0; c < kComponents; c++) plane(level, c)[at] += tensor[c];
    }
  });
}

void Table::add_rows(Index level, double reach,
                     const std::function<void(double, double, std::vector<Tensor>&)>& fill) {
  const double step = repeat_.step_x();
  std::vector<Tensor> row;
  std::vector<Complex> phases(width());
  for_steps_within(repeat_.bloch[0], step, reach, [&](double m) {
    if (executor_.control().cancelled()) return;
    const double qx = repeat_.bloch[0] + m * step;
    row.assign(height(), Tensor{});
    fill(m, qx, row);
    for (Index i = 0; i < width(); i++) phases[i] = phasor(qx * xs_[i]) / repeat_.area();
    for (int c = 0; c < kComponents; c++) {
      for (Index j = 0; j < height(); j++) {
        Complex* line = plane(level, c) + j * width();
        const Complex value = row[j][c];
        for (Index i = 0; i < width(); i++) line[i] += times(value, phases[i]);
      }
    }
  });
}

void Table::add_orders(const std::function<double(double)>& reach_of, const OrderTerm& term) {
  const double step = repeat_.step_y();
  // The phases of one order follow from those of the last.
  std::vector<Complex> advance(height());
  for (Index j = 0; j < height(); j++) advance[j] = phasor(step * ys_[j]);
  for_each_level([&](Index level) {
    const double reach = reach_of(static_cast<double>(level));
    std::vector<Complex> phases;
    add_rows(level, reach, [&](double m, double qx, std::vector<Tensor>& row) {
      const double start = repeat_.row_start(m);
      phases.clear();
      for_steps_within(start, step, reach, [&](double n) {
        const double qy = start + n * step;
        for (auto j = static_cast<Index>(phases.size()); j < height(); j++)
          phases.push_back(phasor(qy * ys_[j]));
        const Tensor tensor = term({qx, qy}, static_cast<double>(level));
        const bool counts = tensor != Tensor{};
        for (Index j = 0; j < height(); j++) {
          if (counts) accumulate(row[j], phases[j], tensor);
          phases[j] = times(phases[j], advance[j]);
        }
      });
    });
  });
}

void Table::add_chain_orders(double reach, const ChainTerm& term) {
  for_each_level([&](Index level) {
    add_rows(level, reach, [&](double /*m*/, double qx, std::vector<Tensor>& row) {
      for (Index j = 0; j < height(); j++) {
        const Index twin = std::find(ys_.begin(), ys_.begin() + j, -ys_[j]) - ys_.begin();
        row[j] = twin < j ? row[twin] : term(qx, std::abs(ys_[j]), static_cast<double>(level));
        if (twin == j && ys_[j] >= 0) continue;
        for (const int odd : {kXY, kYZ}) row[j][odd] = -row[j][odd];
      }
    });
  });
}

void Table::add_chain_integrals(double reach, const std::vector<Node>& nodes, const OrderTerm& term) {
  std::vector<Complex> phases;
  for (const auto& [qy, weight] : nodes) {
    for (const double y : ys_) phases.push_back(weight / kPi * phasor(qy * y));
  }
  for_each_level([&](Index level) {
    add_rows(level, reach, [&](double /*m*/, double qx, std::vector<Tensor>& row) {
      const Complex* phase = phases.data();
      for (const Node& node : nodes) {
        const Tensor tensor = term({qx, node.place}, static_cast<double>(level));
        for (Tensor& sum : row) {
          for (const int even : {kXX, kXZ, kYY, kZZ}) sum[even] += phase->real() * tensor[even];
          for (const int odd : {kXY, kYZ}) sum[odd] += phase->imag() * times_i(tensor[odd]);
          phase++;
        }
      }
    });
  });
}

}  // namespace wavescatter::periodic
