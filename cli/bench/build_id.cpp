#include "cli/bench/build_id.h"

#include <fstream>
#include <vector>

#include <boost/container_hash/hash.hpp>
#include <fmt/format.h>

#include "cli/bench/process.h"
#include "core/version.h"

namespace loosen::cli::bench {
namespace {

/// The standard hash will do: a program only has to agree with itself.
std::string name_build() {
  constexpr std::streamsize chunk_bytes = 1 << 16;
  std::ifstream program(running_image, std::ios::binary);
  if (!program) return std::string(version());
  std::vector<char> chunk(chunk_bytes);
  std::size_t hash = 0;
  while (program.read(chunk.data(), chunk_bytes).gcount() > 0) {
    const std::string_view bytes(chunk.data(), program.gcount());
    boost::hash_combine(hash, std::hash<std::string_view>{}(bytes));
  }
  return fmt::format("{}-{:016x}", version(), hash);
}

}  // namespace

const std::string& this_build() {
  static const std::string name = name_build();
  return name;
}

}  // namespace loosen::cli::bench
