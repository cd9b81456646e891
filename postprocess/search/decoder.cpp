#include "postprocess/search/decoder.h"

#include <utility>

namespace loosen::search {

Decoder::Decoder(const Task& task)
    : task_(task),
      initial_(task.initial.begin(), task.initial.end()),
      first_watcher_(task.literal_count(), none),
      next_watcher_(task.size()) {}

inline void Decoder::attempt(std::uint32_t position, StepId id) {
  const Step& step = task_.steps[id];
  std::uint8_t* const holds = holds_.data();
  for (const Literal literal : step.consumes) {
    if (holds[literal] != 0) continue;
    next_watcher_[position] = std::exchange(first_watcher_[literal], position);
    return;
  }
  sequence_.push_back(id);
  for (const Literal literal : step.threatens) holds[literal] = 0;
  for (const Literal literal : step.produces) {
    holds[literal] = 1;
    for (std::uint32_t& watcher = first_watcher_[literal]; watcher != none;
         watcher = next_watcher_[watcher]) {
      woken_.push_back(watcher);
      std::push_heap(woken_.begin(), woken_.end(), std::greater<>());
    }
  }
}

bool Decoder::decode(std::vector<StepId>& list) {
  holds_ = initial_;
  sequence_.clear();
  for (std::uint32_t position = 0; position < list.size(); ++position) {
    attempt(position, list[position]);
    while (!woken_.empty()) {
      std::pop_heap(woken_.begin(), woken_.end(), std::greater<>());
      const std::uint32_t first = woken_.back();
      woken_.pop_back();
      attempt(first, list[first]);
    }
  }
  if (sequence_.size() < list.size()) {
    std::fill(first_watcher_.begin(), first_watcher_.end(), none);
    return false;
  }
  if (!std::all_of(task_.goal.begin(), task_.goal.end(),
                   [&](Literal literal) { return holds_[literal] != 0; }))
    return false;
  list.swap(sequence_);
  return true;
}

}  // namespace loosen::search
