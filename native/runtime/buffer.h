#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

namespace wavescatter {

using Index = std::ptrdiff_t;

constexpr Index ceil_div(Index value, Index step) { return (value + step - 1) / step; }
constexpr Index round_up(Index value, Index step) { return ceil_div(value, step) * step; }

// Memory that is never touched costs nothing, so a buffer that may stay partly unused is better left as it
// is.
enum class Content : uint8_t { kZero, kArbitrary };

struct ReleaseMemory {
  size_t mapped_bytes;
  void operator()(void* start) const;
};

struct Memory {
  std::unique_ptr<void, ReleaseMemory> owner{nullptr, ReleaseMemory{0}};
  // Aligned for the widest vectors.
  void* data = nullptr;
};

Memory allocate_memory(size_t bytes, Content content);

// For memory from elsewhere that is about to be filled. Small pages would cost more in faults than the copy.
void prefer_huge_pages(void* start, size_t bytes);

// While one lives, its thread reuses the large buffers that it frees: fresh pages from the system cost
// several times more than clearing old ones.
class BufferReuse {
 public:
  BufferReuse();
  ~BufferReuse();
  static void release_spares();
  BufferReuse(const BufferReuse&) = delete;
  BufferReuse& operator=(const BufferReuse&) = delete;
};

template <typename T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(Index size, Content content = Content::kZero)
      : memory_(allocate_memory(static_cast<size_t>(size) * sizeof(T), content)), size_(size) {}

  T* data() const { return static_cast<T*>(memory_.data); }
  Index size() const { return size_; }
  T& operator[](Index i) const { return data()[i]; }

 private:
  Memory memory_;
  Index size_ = 0;
};

}  // namespace wavescatter
