#include "runtime/buffer.h"

#include <sys/mman.h>

#include <array>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <new>

namespace wavescatter {
namespace {

constexpr size_t kCacheLine = 64;
constexpr size_t kSmallestMapped = size_t{128} << 10;
constexpr size_t kHugePage = size_t{2} << 20;
// Beyond this a product takes so long that fresh pages hardly matter, and memory does.
constexpr size_t kLargestReused = size_t{160} << 20;

constexpr size_t kMostIdle = size_t{96} << 20;
constexpr size_t kLargestBesideSpares = size_t{16} << 20;

struct Mapping {
  void* start;
  size_t bytes;
};

template <size_t kCount>
struct Spares {
  int scopes;
  std::array<Mapping, kCount> mappings;

  void clear() {
    for (Mapping& mapping : mappings) {
      if (mapping.bytes > 0) munmap(mapping.start, mapping.bytes);
      mapping = {};
    }
  }

  // The smallest that fits. If none does, spares that would add much to the peak are given back.
  Mapping take(size_t bytes) {
    Mapping* best = nullptr;
    for (Mapping& mapping : mappings) {
      const bool fits = mapping.bytes >= bytes && mapping.bytes <= 4 * bytes;
      if (fits && (best == nullptr || mapping.bytes < best->bytes)) best = &mapping;
    }
    if (best == nullptr) {
      size_t held = 0;
      for (const Mapping& mapping : mappings) held += mapping.bytes;
      if (bytes + held > kMostIdle || bytes > kLargestBesideSpares) clear();
      return {};
    }
    const Mapping taken = *best;
    *best = {};
    return taken;
  }

  bool keep(Mapping freed) {
    if (scopes == 0 || freed.bytes > kLargestReused) return false;
    for (Mapping& mapping : mappings) {
      if (mapping.bytes > 0) continue;
      mapping = freed;
      return true;
    }
    return false;
  }
};

thread_local Spares<16> spares{};

// Buffers too small for huge pages take a fault for every 4 kB, and a job of many small solves would spend
// more on those than on its sums. So all threads and jobs share a few of them, 32 MB at the most.
class SmallSpares {
 public:
  Mapping take(size_t bytes) {
    const std::scoped_lock lock(mutex_);
    const Mapping taken = spares_.take(bytes);
    held_ -= taken.bytes;
    return taken;
  }

  bool keep(Mapping freed) {
    constexpr size_t kMostHeld = size_t{32} << 20;
    const std::scoped_lock lock(mutex_);
    // A full store holds sizes that nobody asks for any more.
    if (held_ + freed.bytes > kMostHeld || !spares_.keep(freed)) {
      spares_.clear();
      held_ = 0;
      return false;
    }
    held_ += freed.bytes;
    return true;
  }

 private:
  std::mutex mutex_;
  Spares<64> spares_{1, {}};
  size_t held_ = 0;
};

// Never destroyed, as a job may still be running when the process ends.
SmallSpares& small_spares() {
  static auto* const all = new SmallSpares;
  return *all;
}

constexpr bool is_small(size_t mapped_bytes) { return mapped_bytes <= kHugePage + kCacheLine; }

Memory aligned(void* start, size_t total, size_t bytes, size_t alignment, size_t mapped_bytes) {
  Memory memory{{start, ReleaseMemory{mapped_bytes}}};
  memory.data = std::align(alignment, bytes, start, total);
  return memory;
}

}  // namespace

void ReleaseMemory::operator()(void* start) const {
  if (mapped_bytes == 0) {
    std::free(start);
  } else if (!(is_small(mapped_bytes) ? small_spares().keep({start, mapped_bytes})
                                      : spares.keep({start, mapped_bytes}))) {
    munmap(start, mapped_bytes);
  }
}

Memory allocate_memory(size_t bytes, Content content) {
  if (bytes < kSmallestMapped) {
    void* start = std::calloc(bytes + kCacheLine, 1);
    if (start == nullptr) throw std::bad_alloc();
    return aligned(start, bytes + kCacheLine, bytes, kCacheLine, 0);
  }
  // Large buffers bypass malloc, whose arenas would keep them from the system after a solve.
  const size_t alignment = bytes >= kHugePage ? kHugePage : kCacheLine;
  const size_t total = bytes + alignment;
  if (const Mapping spare = is_small(total) ? small_spares().take(total) : spares.take(total);
      spare.bytes > 0) {
    Memory memory = aligned(spare.start, spare.bytes, bytes, alignment, spare.bytes);
    if (content == Content::kZero) std::memset(memory.data, 0, bytes);
    return memory;
  }
  void* start = mmap(nullptr, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  Memory memory = aligned(start, total, bytes, alignment, total);
#ifdef MADV_HUGEPAGE
  if (alignment == kHugePage) madvise(memory.data, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

BufferReuse::BufferReuse() { spares.scopes++; }

void BufferReuse::release_spares() { spares.clear(); }

BufferReuse::~BufferReuse() {
  if (--spares.scopes == 0) spares.clear();
}

}  // namespace wavescatter
