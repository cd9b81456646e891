#include "postprocess/bounds/automorphisms.h"

#include <mutex>

#include <nausparse.h>

#include "core/lists.h"

namespace loosen::bounds {
namespace {

/// nauty's hooks take no data, and its request to stop is global. So one search runs at a time.
std::mutex nauty_mutex;
const std::function<void(std::span<const int>)>* generator_hook = nullptr;
const std::function<bool()>* node_hook = nullptr;

}  // namespace

void find_automorphisms(const ColouredGraph& graph,
                        const std::function<void(std::span<const int>)>& on_generator,
                        const std::function<bool()>& may_go_on) {
  const std::size_t size = graph.colours.size();
  if (graph.edges.empty()) return;
  Lists<int> neighbours(size, [&](const auto& emit) {
    for (const auto& [one, other] : graph.edges) {
      emit(one, static_cast<int>(other));
      emit(other, static_cast<int>(one));
    }
  });
  std::vector<std::size_t> starts;
  std::vector<int> degrees;
  std::vector<int> ends;
  for (std::size_t vertex = 0; vertex < size; ++vertex) {
    starts.push_back(ends.size());
    degrees.push_back(static_cast<int>(neighbours[vertex].size()));
    ends.insert(ends.end(), neighbours[vertex].begin(), neighbours[vertex].end());
  }
  sparsegraph sparse{.nde = ends.size(),
                     .v = starts.data(),
                     .nv = static_cast<int>(size),
                     .d = degrees.data(),
                     .e = ends.data(),
                     .vlen = size,
                     .dlen = size,
                     .elen = ends.size()};

  std::vector<int> by_colour = first_ids<int>(size);
  stable_sort_by(by_colour, [&](int vertex) { return graph.colours[vertex]; });
  // 0 marks the last vertex of a colour.
  std::vector<int> goes_on(size);
  for (std::size_t place = 0; place + 1 < size; ++place)
    goes_on[place] = graph.colours[by_colour[place]] == graph.colours[by_colour[place + 1]] ? 1 : 0;

  DEFAULTOPTIONS_SPARSEGRAPH(options);
  options.defaultptn = FALSE;
  options.userautomproc = [](int, int* images, int*, int, int, int count) {
    (*generator_hook)({images, static_cast<std::size_t>(count)});
  };
  options.usernodeproc = [](::graph*, int*, int*, int, int, int, int, int, int) {
    if (!(*node_hook)()) nauty_kill_request = 1;
  };
  std::vector<int> orbits(size);
  statsblk stats;
  const std::scoped_lock lock(nauty_mutex);
  generator_hook = &on_generator;
  node_hook = &may_go_on;
  sparsenauty(&sparse, by_colour.data(), goes_on.data(), orbits.data(), &options, &stats, nullptr);
  nauty_kill_request = 0;
  nausparse_freedyn();
  nauty_freedyn();
  nautil_freedyn();
}

}  // namespace loosen::bounds
