#include "cli/heap.h"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace loosen::cli {

void tune_heap_for_one_pass() {
#ifdef __GLIBC__
  // Blocks of this size go back to the system when they are freed. Left alone, glibc raises the
  // size to 32 MiB, and the holes then add a tenth to the memory of a large plan.
  constexpr int large_block_bytes = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, large_block_bytes);
  mallopt(M_TOP_PAD, large_block_bytes);
#endif
}

}  // namespace loosen::cli
