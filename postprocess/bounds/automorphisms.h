#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace loosen::bounds {

/// Undirected, without loops or repeated edges.
struct ColouredGraph {
  /// By vertex.
  std::vector<std::uint32_t> colours;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
};

/// Calls `on_generator` with the image of each vertex, for generators of the automorphisms that
/// keep colours. `may_go_on` is asked at each node of the search. The work is nauty's.
void find_automorphisms(const ColouredGraph& graph,
                        const std::function<void(std::span<const int>)>& on_generator,
                        const std::function<bool()>& may_go_on);

}  // namespace loosen::bounds
