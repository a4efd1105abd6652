#include "runtime/buffer.h"

#include <sys/mman.h>

#include <array>
#include <cstdlib>
#include <cstring>
#include <new>

namespace wavescatter {
namespace {

constexpr size_t kCacheLine = 64;
constexpr size_t kHugePage = size_t{2} << 20;
// Beyond this a product takes so long that fresh pages hardly matter, and memory does.
constexpr size_t kLargestReused = size_t{160} << 20;

struct Mapping {
  void* start;
  size_t bytes;
};

struct Spares {
  int scopes;
  std::array<Mapping, 8> mappings;

  void clear() {
    for (Mapping& mapping : mappings) {
      if (mapping.bytes > 0) munmap(mapping.start, mapping.bytes);
      mapping = {};
    }
  }

  // The smallest that is large enough. If none is, all go, so that spares do not add to the peak.
  Mapping take(size_t bytes) {
    Mapping* best = nullptr;
    for (Mapping& mapping : mappings) {
      if (mapping.bytes >= bytes && (best == nullptr || mapping.bytes < best->bytes)) best = &mapping;
    }
    if (best == nullptr) {
      clear();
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

thread_local Spares spares{};

Memory aligned(void* start, size_t total, size_t bytes, size_t alignment, size_t mapped_bytes) {
  Memory memory{{start, ReleaseMemory{mapped_bytes}}};
  memory.data = std::align(alignment, bytes, start, total);
  return memory;
}

}  // namespace

void ReleaseMemory::operator()(void* start) const {
  if (mapped_bytes == 0) {
    std::free(start);
  } else if (!spares.keep({start, mapped_bytes})) {
    munmap(start, mapped_bytes);
  }
}

Memory allocate_memory(size_t bytes, Content content) {
  if (bytes < kHugePage / 2) {
    void* start = std::calloc(bytes + kCacheLine, 1);
    if (start == nullptr) throw std::bad_alloc();
    return aligned(start, bytes + kCacheLine, bytes, kCacheLine, 0);
  }
  // Large buffers bypass malloc, whose arenas would keep them from the system after a solve.
  const size_t pages = round_up(static_cast<Index>(bytes), kHugePage);
  const size_t total = pages + kHugePage;
  if (const Mapping spare = spares.take(total); spare.bytes > 0) {
    Memory memory = aligned(spare.start, spare.bytes, pages, kHugePage, spare.bytes);
    if (content == Content::kZero) std::memset(memory.data, 0, bytes);
    return memory;
  }
  void* start = mmap(nullptr, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  Memory memory = aligned(start, total, pages, kHugePage, total);
#ifdef MADV_HUGEPAGE
  madvise(memory.data, pages, MADV_HUGEPAGE);
#endif
  return memory;
}

BufferReuse::BufferReuse() { spares.scopes++; }

BufferReuse::~BufferReuse() {
  if (--spares.scopes == 0) spares.clear();
}

}  // namespace wavescatter
