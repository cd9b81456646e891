#include <filesystem>
#include <fstream>
#include <sstream>

#include "support/fuzz_targets.h"
#include "support/pddl.h"

namespace loosen::testing {

TEST_CASE("the fuzzers' seeds and findings are accepted or refused, as their names say") {
  std::size_t cases = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(LOOSEN_SOURCE "/tests/fuzz/cases")) {
    if (!entry.is_regular_file()) continue;
    std::ostringstream bytes;
    bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    const std::string refusal = feed(entry.path().parent_path().filename().string(), bytes.str());
    INFO(entry.path().string(), ": ", refusal);
    CHECK(refusal.empty() != entry.path().filename().string().starts_with("bad-"));
    ++cases;
  }
  CHECK(cases > 10);
}

}  // namespace loosen::testing
