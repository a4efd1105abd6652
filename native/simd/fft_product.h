#pragma once

// The convolution that FftLayout describes.

#include "simd/line_transform.h"

namespace wavescatter::WAVESCATTER_LEVEL {

template <typename T>
class FftProduct {
 public:
  FftProduct(const FftOperands<T>& operands, char* scratch, const Team& team)
      : layout_(operands.layout),
        sizes_(layout_.scratch(kSize)),
        x_{layout_.axes[0], operands.twiddles[0]},
        y_{layout_.axes[1], operands.twiddles[1]},
        z_{layout_.axes[2], operands.twiddles[2]},
        tensor_(reinterpret_cast<const Pack<T>*>(operands.tensor)),
        reflected_(reinterpret_cast<const Pack<T>*>(operands.reflected)),
        rough_(operands.rough),
        real_part_(operands.real_part),
        parity_(operands.parity),
        team_(team),
        slabs_(reinterpret_cast<Pack<T>*>(scratch)),
        pencils_(slabs_ + sizes_.pencils_start(team.rank % sizes_.pencil_sets(team.size))),
        own_(slabs_ + sizes_.pencils_start(sizes_.pencil_sets(team.size)) + team.rank * sizes_.per_thread) {}

  void apply(Columns<T> in, Columns<T> out, const Control& control) const {
    // A cancelled product skips its work but not its stages, which every thread must reach.
    const auto share = [&](const Team& team, Index count, const auto& step) {
      team.deal(count, [&](Index begin, Index end) {
        for (Index i = begin; i < end && !control.cancelled(); i++) step(i);
      });
    };
    const auto convolve_slab = [&](const Team& team, Index task) {
      const int half = static_cast<int>(task % halves(0));
      const Index index = task / halves(0);
      Pack<T>* slab = slab_at(half, index);
      const Index planes = is_mirror(2) ? (layout_.cells[2] + 1) / 2 : z_.plan.length;
      share(team, planes, [&](Index z) { forward_y(slab, z); });
      share(team, y_.plan.length, [&](Index ky) {
        is_mirror(2) ? convolve_folded_z(index, half, ky) : convolve_z(index, half, ky);
      });
      share(team, planes, [&](Index z) { inverse_y(slab, z); });
    };
    const Index groups = ceil_div(layout_.line_count(), kSize);
    share(team_, groups, [&](Index group) { forward_x(group, in); });
    if (sizes_.pencil_sets(team_.size) > 1) {
      share(team_, sizes_.slab_halves, [&](Index task) { convolve_slab(Team{0, 1}, task); });
    } else {
      for (Index task = 0; task < sizes_.slab_halves; task++) convolve_slab(team_, task);
    }
    share(team_, groups, [&](Index group) { inverse_x(group, out); });
  }

 private:
  static constexpr int kSize = kLanes<T>;

  Pack<T>* slab_at(int half, Index index) const { return slabs_ + (halves(0) * index + half) * sizes_.slab; }
  Pack<T>* pencil_at(int half, Index ky) const { return pencils_ + (halves(1) * ky + half) * sizes_.pencil; }
  int halves(int axis) const { return layout_.halves[axis]; }
  bool is_mirror(int axis) const { return halves(axis) == 1; }

  // Completes a line from its lower half or, as the transpose of that, adds the upper half to the lower.
  template <bool kUnfolds>
  void reflect(int axis, int component, Line<T> line) const {
    if (!is_mirror(axis)) return;
    const Index cells = layout_.cells[axis];
    const auto sign =
        static_cast<T>(mirror_sign(parity_, layout_.lattice_axes[axis], layout_.lattice_axes[component]));
    Pack<T>* lower = line.start;
    Pack<T>* upper = line.start + (cells - 1) * line.stride;
    for (; lower < upper; lower += line.stride, upper -= line.stride) {
      if constexpr (kUnfolds) {
        *upper = {sign * lower->re, sign * lower->im};
      } else {
        *lower = {lower->re + sign * upper->re, lower->im + sign * upper->im};
      }
    }
    const T on_mirror = (1 + sign) * static_cast<T>(M_SQRT1_2);
    if (lower == upper) *lower = {on_mirror * lower->re, on_mirror * lower->im};
  }

  static void clear(Pack<T>* packs, Index count) {
    for (Index i = 0; i < count; i++) packs[i] = Pack<T>{};
  }

  // Calls visit(row, value) for each site of a group of lines, with its real x component in this thread's
  // lines.
  template <typename Visit>
  WAVESCATTER_INLINE void for_sites(Index group, const Visit& visit) const {
    const LineSite* site = layout_.sites.data() + layout_.line_starts[group * kSize];
    const LineSite* end =
        layout_.sites.data() + layout_.line_starts[std::min((group + 1) * kSize, layout_.line_count())];
    T* values = reinterpret_cast<T*>(own_);
    for (; site < end; site++) visit(site->row, values + Index{site->x} * 6 * kSize + site->line % kSize);
  }

  std::array<T*, 6> parts_of(Columns<T> column) const {
    std::array<T*, 6> parts;
    for (int part = 0; part < 6; part++)
      parts[part] = column.data + part % 2 * column.pitch + layout_.first_row(part / 2);
    return parts;
  }

  void forward_x(Index group, Columns<T> in) const {
    const Index length = x_.plan.length;
    Pack<T>* spectrum = own_ + 3 * length;
    clear(own_, 3 * length);
    clear(spectrum + length, sizes_.slabs * kSize - length);
    for_sites(group, [parts = parts_of(in)](Index row, T* value) {
      WAVESCATTER_UNROLL
      for (int part = 0; part < 6; part++) value[part * kSize] = parts[part][row];
    });
    for (int c = 0; c < 3; c++) {
      reflect<true>(0, c, {own_ + c, 3});
      for (int half = 0; half < halves(0); half++) {
        x_.forward(half, {own_ + c, 3}, spectrum, {spectrum, 1});
        for (Index index = 0; index < sizes_.slabs; index++) {
          Pack<T>* target = slab_at(half, index) + 3 * kSize * group + c;
          transpose<T>(&spectrum[index * kSize].re, 2, &target->re, 6);
          transpose<T>(&spectrum[index * kSize].im, 2, &target->im, 6);
        }
      }
    }
  }

  void inverse_x(Index group, Columns<T> out) const {
    Pack<T>* spectrum = own_ + 3 * x_.plan.length;
    for (int c = 0; c < 3; c++) {
      for (int half = 0; half < halves(0); half++) {
        for (Index index = 0; index < sizes_.slabs; index++) {
          const Pack<T>* source = slab_at(half, index) + 3 * kSize * group + c;
          transpose<T>(&source->re, 6, &spectrum[index * kSize].re, 2);
          transpose<T>(&source->im, 6, &spectrum[index * kSize].im, 2);
        }
        x_.inverse(half, {spectrum, 1}, spectrum, {own_ + c, 3});
      }
      reflect<false>(0, c, {own_ + c, 3});
    }
    for_sites(group, [parts = parts_of(out)](Index row, const T* value) {
      WAVESCATTER_UNROLL
      for (int part = 0; part < 6; part++) parts[part][row] = value[part * kSize];
    });
  }

  void forward_y(const Pack<T>* slab, Index z) const {
    const int length = y_.plan.length;
    const Index begin = layout_.plane_starts[z];
    const Index end = layout_.plane_starts[z + 1];
    if (begin == end) {
      for (Index pencil = 0; pencil < sizes_.pencils; pencil++)
        clear(pencils_ + pencil * sizes_.pencil + 3 * z, 3);
      return;
    }
    clear(own_, length);
    for (int c = 0; c < 3; c++) {
      for (Index line = begin; line < end; line++) own_[layout_.line_y[line]] = slab[3 * line + c];
      reflect<true>(1, c, {own_, 1});
      for (int half = 0; half < halves(1); half++) {
        y_.forward(half, {own_, 1}, own_ + length, across_pencils(half, z, c));
      }
    }
  }

  void inverse_y(Pack<T>* slab, Index z) const {
    const Index begin = layout_.plane_starts[z];
    const Index end = layout_.plane_starts[z + 1];
    for (int c = 0; c < 3 && begin < end; c++) {
      for (int half = 0; half < halves(1); half++) {
        y_.inverse(half, across_pencils(half, z, c), own_ + y_.plan.length, {own_, 1});
      }
      reflect<false>(1, c, {own_, 1});
      for (Index line = begin; line < end; line++) slab[3 * line + c] = own_[layout_.line_y[line]];
    }
  }

  void convolve_z(Index slab, int x_half, Index ky) const {
    const Index length = z_.plan.length;
    const Index first = (slab * y_.plan.length + ky) * length * 6;
    for (int y_half = 0; y_half < halves(1); y_half++) {
      Pack<T>* pencil = pencil_at(y_half, ky);
      for (int line = 0; line < 6; line++) {
        Pack<T>* spectrum = own_ + line * length;
        z_.forward(line / 3, {pencil + line % 3, 3}, spectrum, {spectrum, 1});
      }
      multiply_halves<true>(first, x_half, y_half);
      for (int line = 0; line < 6; line++) {
        Pack<T>* spectrum = own_ + line * length;
        z_.inverse(line / 3, {spectrum, 1}, spectrum, {pencil + line % 3, 3});
      }
    }
  }

  void convolve_folded_z(Index slab, int x_half, Index ky) const {
    const Index length = z_.plan.length;
    const Index cells = layout_.cells[2];
    const Index first = (slab * y_.plan.length + ky) * length * 6;
    for (int y_half = 0; y_half < halves(1); y_half++) {
      Pack<T>* pencil = pencil_at(y_half, ky);
      clear(pencil + 3 * cells, 3 * (length - cells));
      for (int c = 0; c < 3; c++) {
        reflect<true>(2, c, {pencil + c, 3});
        z_.forward(0, {pencil + c, 3}, own_ + c * length, {own_ + c * length, 1});
      }
      multiply_halves<false>(first, x_half, y_half);
      for (int c = 0; c < 3; c++) {
        z_.inverse(0, {own_ + c * length, 1}, own_ + c * length, {pencil + c, 3});
        reflect<false>(2, c, {pencil + c, 3});
      }
    }
  }

  template <bool kBothHalves>
  void multiply_halves(Index first, int x_half, int y_half) const {
    if (x_half == 0) {
      y_half == 0 ? multiply<1, 1, kBothHalves>(first) : multiply<1, -1, kBothHalves>(first);
    } else {
      y_half == 0 ? multiply<-1, -1, kBothHalves>(first) : multiply<-1, 1, kBothHalves>(first);
    }
  }

  // kX, kY and kZ are the signs of the frequencies. Each second half exchanges the parts once more, so it has
  // the opposite sign to the axis before it, and the parts end up exchanged where kZ is negative.
  template <int kX, int kY, bool kBothHalves>
  void multiply(Index first) const {
    if constexpr (std::is_same_v<T, float>) {
      if (rough_ != nullptr) return multiply_roughly<kX, kY, kBothHalves>(first);
    }
    const Pack<T>* tensor = tensor_ + first;
    if constexpr (kBothHalves) {
      if (reflected_ != nullptr) return multiply_reflecting<kX, kY>(tensor);
    }
    real_part_ ? multiply_lines<kX, kY, kBothHalves, true>(tensor)
               : multiply_lines<kX, kY, kBothHalves, false>(tensor);
  }

  template <int kX, int kY, bool kBothHalves, bool kReal>
  void multiply_lines(const Pack<T>* tensor) const {
    const Index length = z_.plan.length;
    Pack<T>* spectrum = own_;
    for (Index k = 0; k < length; k++, tensor += 6) {
      Pack<T> g[6];
      WAVESCATTER_UNROLL
      for (int i = 0; i < 6; i++) g[i] = kReal ? tensor[i] : in_registers(tensor[i]);
      multiply_point<kX, kY, kY, kReal>(g, spectrum + k, length);
      if constexpr (kBothHalves) multiply_point<kX, kY, -kY, kReal>(g, spectrum + 3 * length + k, length);
    }
  }

  template <int kX, int kY, bool kBothHalves>
  void multiply_roughly(Index first) const {
    const Index length = z_.plan.length;
    const auto* words = reinterpret_cast<const Vector<uint32_t>*>(rough_) + first;
    Pack<T>* spectrum = own_;
    for (Index k = 0; k < length; k++, words += 6) {
      Pack<T> g[6];
      WAVESCATTER_UNROLL
      for (int i = 0; i < 6; i++) {
        const Vector<uint32_t> halves[2] = {words[i] & 0xffff0000U, words[i] << 16};
        std::memcpy(&g[i], halves, sizeof halves);
      }
      multiply_point<kX, kY, kY, false>(g, spectrum + k, length);
      if constexpr (kBothHalves) multiply_point<kX, kY, -kY, false>(g, spectrum + 3 * length + k, length);
    }
  }

  template <int kX, int kY, int kZ, bool kReal>
  static WAVESCATTER_INLINE void multiply_point(const Pack<T>* g, Pack<T>* point, Index stride) {
    const Pack<T> x = exchanged_if<(kZ < 0)>(in_registers(point[0]));
    const Pack<T> y = exchanged_if<(kZ < 0)>(in_registers(point[stride]));
    const Pack<T> z = exchanged_if<(kZ < 0)>(in_registers(point[2 * stride]));
    point[0] = exchanged_if<(kZ < 0)>(row<kX * kY, kX * kZ, kReal>(x, g[0], y, g[1], z, g[2]));
    point[stride] = exchanged_if<(kZ < 0)>(row<kX * kY, kY * kZ, kReal>(y, g[3], x, g[1], z, g[4]));
    point[2 * stride] = exchanged_if<(kZ < 0)>(row<kX * kZ, kY * kZ, kReal>(z, g[5], x, g[2], y, g[4]));
  }

  // The reflection depends on the sum of two layers, so it takes each z frequency from its negative, which is
  // at the same place in the other half.
  template <int kX, int kY>
  void multiply_reflecting(const Pack<T>* tensor) const {
    const Index length = z_.plan.length;
    const Pack<T>* reflected = reflected_ + 2 * (tensor - tensor_);
    Pack<T>* up = own_ + (kY > 0 ? 0 : 3 * length);
    Pack<T>* down = own_ + (kY > 0 ? 3 * length : 0);
    for (Index k = 0; k < length; k++, tensor += 6, reflected += 12, up++, down++) {
      Pack<T> rising[3];
      Pack<T> falling[3];
      WAVESCATTER_UNROLL
      for (int c = 0; c < 3; c++) {
        rising[c] = in_registers(up[c * length]);
        falling[c] = exchanged_if<true>(in_registers(down[c * length]));
      }
      reflect_point<kX, kY, 1>(tensor, rising, reflected, falling, up, length);
      reflect_point<kX, kY, -1>(tensor, falling, reflected + 6, rising, down, length);
    }
  }

  // point = g·p + r·q
  template <int kX, int kY, int kZ>
  static WAVESCATTER_INLINE void reflect_point(const Pack<T>* g, const Pack<T>* p, const Pack<T>* r,
                                               const Pack<T>* q, Pack<T>* point, Index stride) {
    point[0] = exchanged_if<(kZ < 0)>(row<kX * kY, kX * kZ, false>(p[0], g[0], p[1], g[1], p[2], g[2]) +
                                      row<kX * kY, kX, false>(q[0], r[0], q[1], r[1], q[2], r[2]));
    point[stride] = exchanged_if<(kZ < 0)>(row<kX * kY, kY * kZ, false>(p[1], g[3], p[0], g[1], p[2], g[4]) +
                                           row<kX * kY, kY, false>(q[1], r[3], q[0], r[1], q[2], r[4]));
    point[2 * stride] =
        exchanged_if<(kZ < 0)>(row<kX * kZ, kY * kZ, false>(p[2], g[5], p[0], g[2], p[1], g[4]) +
                               row<-kX, -kY, false>(q[2], r[5], q[0], r[2], q[1], r[4]));
  }

  // a·p ± b·q ± c·r
  template <int kSecond, int kThird, bool kReal>
  static WAVESCATTER_INLINE Pack<T> row(const Pack<T>& a, const Pack<T>& p, const Pack<T>& b,
                                        const Pack<T>& q, const Pack<T>& c, const Pack<T>& r) {
    if constexpr (kReal) {
      const Vector<T> second = kSecond > 0 ? q.re : -q.re;
      const Vector<T> third = kThird > 0 ? r.re : -r.re;
      return {a.re * p.re + b.re * second + c.re * third, a.im * p.re + b.im * second + c.im * third};
    }
    return plus_product<kThird>(plus_product<kSecond>(times(a, p.re, p.im), b, q.re, q.im), c, r.re, r.im);
  }

  Line<T> across_pencils(int half, Index z, int component) const {
    return {pencil_at(half, 0) + 3 * z + component, halves(1) * sizes_.pencil};
  }

  const FftLayout& layout_;
  FftScratch sizes_;
  LineTransform<T> x_;
  LineTransform<T> y_;
  LineTransform<T> z_;
  const Pack<T>* tensor_;
  const Pack<T>* reflected_;
  const uint16_t* rough_;
  bool real_part_;
  Parity parity_;
  const Team& team_;
  Pack<T>* slabs_;    // [slab][x half][line][component]
  Pack<T>* pencils_;  // [y frequency][y half][z][component], of the slab in hand
  Pack<T>* own_;      // this thread's lines
};

template <typename T>
void fft_product(const FftOperands<T>& operands, Columns<T> in, Columns<T> out, char* scratch,
                 const Team& team, const Control& control) {
  FftProduct<T>(operands, scratch, team).apply(in, out, control);
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
