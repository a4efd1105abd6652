#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>

namespace wavescatter {

using Index = std::ptrdiff_t;

constexpr Index ceil_div(Index value, Index step) { return (value + step - 1) / step; }
constexpr Index round_up(Index value, Index step) { return ceil_div(value, step) * step; }

// Zeroed storage, aligned for the widest vectors.
template <typename T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(Index size) : size_(size) {
    const size_t bytes = static_cast<size_t>(size) * sizeof(T);
    const bool large = bytes >= kHugePage;
    const size_t alignment = large ? kHugePage : kCacheLine;
    size_t total = bytes + alignment;
    // Large buffers bypass malloc, whose arenas would keep them from the system after a solve.
    void* start = large ? mmap(nullptr, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0)
                        : std::calloc(total, 1);
    if (start == nullptr || start == MAP_FAILED) throw std::bad_alloc();
    storage_ = Storage(start, Release{large ? total : 0});
    data_ = static_cast<T*>(std::align(alignment, bytes, start, total));
#ifdef MADV_HUGEPAGE
    if (large) madvise(data_, bytes, MADV_HUGEPAGE);
#endif
  }

  T* data() const { return data_; }
  Index size() const { return size_; }
  T& operator[](Index i) const { return data_[i]; }

 private:
  static constexpr size_t kCacheLine = 64;
  static constexpr size_t kHugePage = size_t{2} << 20;

  struct Release {
    size_t mapped_bytes;
    void operator()(void* start) const {
      if (mapped_bytes > 0) {
        munmap(start, mapped_bytes);
      } else {
        std::free(start);
      }
    }
  };
  using Storage = std::unique_ptr<void, Release>;

  Storage storage_{nullptr, Release{0}};
  T* data_ = nullptr;
  Index size_ = 0;
};

}  // namespace wavescatter
