#include "scattering/composition.h"

#include <algorithm>

namespace wavescatter {
namespace {

// An axis like the host has no inverse, so it gets a faint response beside the others.
std::optional<std::array<Complex, 3>> inverses(const std::vector<Complex>& polarizabilities,
                                               const std::array<Constituent, 3>& axes) {
  constexpr double kFaintSquare = 1e-16;
  double largest = 0;
  for (const Constituent axis : axes) largest = std::max(largest, std::norm(polarizabilities[axis]));
  if (largest == 0) return std::nullopt;
  std::array<Complex, 3> values;
  for (int c = 0; c < 3; c++) {
    const Complex alpha = polarizabilities[axes[c]];
    values[c] =
        reciprocal(std::norm(alpha) > kFaintSquare * largest ? alpha : std::sqrt(kFaintSquare * largest));
  }
  return values;
}

}  // namespace

std::optional<Complex> Composition::uniform_shift(const Cells& cells) const {
  // The square of a larger shift would overflow in single precision.
  constexpr double kLeastPolarizability = 1e-12;
  const std::vector<Constituent>& used = cells.constituents_in_use();
  const Complex first = polarizabilities[used[0]];
  const bool alike = std::all_of(used.begin(), used.end(),
                                 [&](Constituent each) { return polarizabilities[each] == first; });
  if (!alike || std::abs(first) < kLeastPolarizability) return std::nullopt;
  return 1.0 / first;
}

bool Composition::is_isotropic(const Cells& cells) const {
  const std::vector<Constituent>& used = cells.constituents_in_use();
  return cells.has_one_material_per_cell() && std::all_of(used.begin(), used.end(), [&](Constituent each) {
           return polarizabilities[each] == polarizabilities[each - each % 3];
         });
}

bool Composition::is_lossless(const Cells& cells) const {
  const std::vector<Constituent>& used = cells.constituents_in_use();
  return std::all_of(used.begin(), used.end(), [&](Constituent each) { return loss_weights[each][0] == 0; });
}

std::optional<double> Composition::loss_ratio(const Cells& cells) const {
  std::optional<double> ratio;
  for (const Constituent each : cells.constituents_in_use()) {
    const auto [first, second] = loss_weights[each];
    if (first == 0 && second == 0) continue;
    if (first == 0 || second / first != ratio.value_or(second / first)) return std::nullopt;
    ratio = second / first;
  }
  return ratio.value_or(0);
}

Composition Composition::without_radiation() const {
  Composition standing{polarizabilities, loss_weights, std::nullopt};
  for (size_t each = 0; each < polarizabilities.size(); each++) {
    if (polarizabilities[each] == 0.0) continue;
    const Complex inverse((1.0 / polarizabilities[each]).real(), -loss_weights[each][0]);
    standing.polarizabilities[each] = 1.0 / (inverse == 0.0 ? 1e-16 : inverse);
  }
  return standing;
}

// A cut cell is a laminate. Each part feels its own depolarising field across the surface, which gives the
// mean response A = Σf·(1/α + 4πN)⁻¹ to the field in the host, and 1/A − 4πN as the inverse response to the
// mean field.
std::optional<Symmetric> Composition::inverse_polarizability(const Cells& cells, Index site) const {
  if (!cells.is_cut(site)) {
    const auto values = inverses(polarizabilities, {cells.constituent(site, 0), cells.constituent(site, 1),
                                                    cells.constituent(site, 2)});
    return values ? std::optional(along_axes(*values, cells.axes(site))) : std::nullopt;
  }
  const Symmetric depolarisation = 4 * kPi * cells.normal(site);
  Symmetric mean;
  bool responds = false;
  cells.for_parts(site, [&](double share, const std::array<Constituent, 3>& axes) {
    const auto values = inverses(polarizabilities, axes);
    if (!values) return;
    mean = mean + share * inverse(Symmetric{{(*values)[0], (*values)[1], (*values)[2]}} + depolarisation);
    responds = true;
  });
  return responds ? std::optional(inverse(mean) + -1.0 * depolarisation) : std::nullopt;
}

}  // namespace wavescatter
