#include "pipeline/remembered_durations.h"

#include <memory>
#include <mutex>
#include <unordered_map>
#include <unordered_set>

#include "pipeline/options.h"

namespace loosen::pipeline {
namespace {

class DurationMemory {
 public:
  explicit DurationMemory(grounding::DurationFunction ask) : ask_(std::move(ask)) {}

  std::vector<std::optional<Time>> durations_of(const std::vector<std::string>& actions) {
    const std::lock_guard lock(mutex_);
    std::vector<std::string> unknown;
    std::unordered_set<std::string_view> seen;
    for (const std::string& action : actions) {
      if (!known_.contains(action) && seen.insert(action).second) unknown.push_back(action);
    }
    if (!unknown.empty()) learn(unknown);
    std::vector<std::optional<Time>> durations;
    for (const std::string& action : actions) durations.push_back(known_.at(action));
    return durations;
  }

 private:
  void learn(const std::vector<std::string>& actions) {
    const std::vector<std::optional<Time>> answers = ask_(actions);
    if (answers.size() != actions.size())
      throw InvalidOption("the function for durations must give one answer for each action");
    for (std::size_t i = 0; i < actions.size(); ++i) {
      if (answers[i].value_or(0) < 0)
        throw InvalidOption("the duration of " + actions[i] + " must be 0 or more");
      known_.emplace(actions[i], answers[i]);
    }
  }

  grounding::DurationFunction ask_;
  std::mutex mutex_;
  std::unordered_map<std::string, std::optional<Time>> known_;
};

}  // namespace

grounding::DurationFunction remembered(grounding::DurationFunction ask) {
  if (!ask) return nullptr;
  const auto memory = std::make_shared<DurationMemory>(std::move(ask));
  return
      [memory](const std::vector<std::string>& actions) { return memory->durations_of(actions); };
}

}  // namespace loosen::pipeline
