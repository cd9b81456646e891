#include <cstdint>

#include "support/fuzz_targets.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer names it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  loosen::testing::feed(LOOSEN_READER, std::string(data, data + size));
  return 0;
}
