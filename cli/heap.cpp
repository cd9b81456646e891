#include "cli/heap.h"

#include <cstddef>
#include <cstdlib>
#include <memory>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace loosen::cli {

void tune_heap_for_one_pass() {
#ifdef __GLIBC__
  // Blocks of this size go back to the system when they are freed. Left alone, glibc raises the
  // size to 32 MiB, and the holes then add a tenth to the memory of a large plan.
  constexpr int large_block_bytes = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, large_block_bytes);
  mallopt(M_TOP_PAD, large_block_bytes);
#ifdef MADV_POPULATE_WRITE
  // Nearly every run needs this much, and one call costs less than a fault for each page.
  constexpr std::size_t usual_bytes = std::size_t{192} << 10U;
  void* block = std::malloc(usual_bytes);
  void* pages = block;
  std::size_t bytes = usual_bytes;
  if (block != nullptr && std::align(getpagesize(), 1, pages, bytes) != nullptr)
    madvise(pages, bytes, MADV_POPULATE_WRITE);
  std::free(block);
#endif
#endif
}

}  // namespace loosen::cli
