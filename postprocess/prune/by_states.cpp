// Depth-first over "keep this step or leave it out". A branch is cut for one of three reasons, none
// of which loses a cheaper subsequence: the same state was reached at the same position at no
// greater cost; the cost so far already matches the best, and no step lowers it; or the goal is out
// of reach even if nothing were destroyed any more.
#include <memory_resource>
#include <unordered_map>

#include "postprocess/prune/subsequences.h"
#include "postprocess/search/tuning.h"

namespace loosen::pruning {
namespace {

/// A place to come back to and leave the step out.
struct Choice {
  std::size_t position = 0;
  std::string state;
  double cost = 0;
  std::size_t steps = 0;
};

class StateSearch {
 public:
  explicit StateSearch(Subsequences& plan)
      : plan_(plan), simulation_(plan.simulation), kept_(plan.best.size()) {}

  bool run() {
    simulation_.reset();
    descend(0, 0);
    while (!open_.empty() && !gave_up_) {
      const Choice choice = std::move(open_.back());
      open_.pop_back();
      simulation_.restore(choice.state, choice.cost);
      kept_[step_of(plan_.trace[choice.position].point)] = false;
      if (simulation_.may_reach_goal(std::span(plan_.trace).subspan(choice.position + 1)) &&
          plan_.pass(choice.position, kept_)) {
        descend(choice.position + 1, choice.steps);
      }
      gave_up_ = gave_up_ || plan_.options.expired();
    }
    return !gave_up_ && !plan_.passed_over;
  }

 private:
  /// Keeps every step that can start, and notes each for later.
  void descend(std::size_t position, std::size_t steps) {
    for (; position < plan_.trace.size(); ++position) {
      if (plan_.costs_only_grow && !plan_.is_better(simulation_.cost(), steps)) return;
      const Point point = plan_.trace[position].point;
      if (!plan_.is_step(point) || !is_start(point)) {
        if (!plan_.pass(position, kept_)) return;
        continue;
      }
      Choice choice{position, simulation_.save(), simulation_.cost(), steps};
      if (!is_cheapest_yet(choice)) return;
      kept_[step_of(point)] = true;
      const bool runs = plan_.pass(position, kept_);
      if (kept_[step_of(point)]) {
        open_.push_back(std::move(choice));
        ++steps;
      }
      if (!runs) return;
    }
    plan_.finish_and_offer(position, kept_);
  }

  bool is_cheapest_yet(const Choice& choice) {
    constexpr std::size_t entry_overhead = 120;
    const std::pair rating(choice.cost, choice.steps);
    const auto [entry, is_new] = seen_.try_emplace(
        std::pmr::string(std::to_string(choice.position) + ':' + choice.state), rating);
    if (is_new) bytes_ += 2 * choice.state.size() + entry_overhead;
    if (bytes_ > tuning::pruning::most_state_bytes || plan_.options.expired()) gave_up_ = true;
    if (gave_up_ || (!is_new && entry->second <= rating)) return false;
    entry->second = rating;
    return true;
  }

  Subsequences& plan_;
  Simulation& simulation_;
  std::vector<bool> kept_;
  std::vector<Choice> open_;
  /// From one arena, because freeing millions of entries one by one would overrun the time limit.
  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::unordered_map<std::pmr::string, std::pair<double, std::size_t>> seen_{&arena_};
  std::size_t bytes_ = 0;
  bool gave_up_ = false;
};

}  // namespace

bool cheapest_by_states(Subsequences& plan) {
  return StateSearch(plan).run();
}

}  // namespace loosen::pruning
