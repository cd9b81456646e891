#pragma once

namespace loosen::cli {

/// Sets up the heap for a command that passes over a plan once. A search, which frees and takes the
/// same large blocks again and again, does better with the defaults. Does nothing without glibc.
void tune_heap_for_one_pass();

}  // namespace loosen::cli
