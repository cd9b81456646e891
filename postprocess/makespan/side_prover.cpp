#include "postprocess/makespan/side_prover.h"

#include "postprocess/flow/agents.h"
#include "postprocess/makespan/agent_search.h"
#include "postprocess/makespan/slot_search.h"

namespace loosen::sequencing {
namespace {

using search::Technique;

class SideProver {
 public:
  SideProver(const Task& task, const Sequence& valid, Best& best)
      : bounds_(task, valid, best), best_(best) {
    // Bounds that were cut short are not used, since the search is then over.
    bounds_.tighten([&](std::size_t) { return !best.should_stop(); });
    if (is_on(Technique::beam_search, best.options()) && SlotSearch::suits(task) &&
        !best.should_stop())
      slots_.emplace(bounds_, best);
  }

  bool take_turn() {
    if (best_.should_stop()) return false;
    const SearchOptions& options = best_.options();
    if (slots_ && in_turn(Technique::beam_search, options, [&] { return slots_->take_turn(); }))
      return true;
    slots_.reset();
    if (!is_on(Technique::agent_routes, options)) return false;
    const search::Turn turn(Technique::agent_routes, options);
    if (!agents_) agents_.emplace(bounds_.structure, bounds_.valid(), best_);
    const bool has_more_agents = agents_->take_turn();
    const bool has_more_questions = probe_agents();
    return has_more_agents || has_more_questions;
  }

 private:
  /// Bisects between the bounds. False while the routes so far can tell no more.
  bool probe_agents() {
    const std::vector<flow::Routes>& routes = agents_->routes();
    const Time quantum = bounds_.quantum();
    if (routes.size() > known_routes_) {
      known_routes_ = routes.size();
      least_failed_ = never;
      probe_.reset();
    }
    const Time lower = best_.lower();
    const Time too_high = std::min({best_.upper(), least_failed_, bounds_.horizon()});
    if (routes.empty() || too_high <= lower) return false;
    if (!probe_ || limit_ < lower || limit_ >= too_high) {
      limit_ = (lower + (too_high - lower) / 2) / quantum * quantum;
      probe_ = agent_probe(bounds_, routes, limit_, best_);
    }
    const Probe::Verdict verdict = probe_->advance();
    if (verdict == Probe::Verdict::none_exists) best_.raise_lower(limit_ + quantum);
    if (verdict == Probe::Verdict::too_large) least_failed_ = limit_;
    return true;
  }

  LowerBounds bounds_;
  Best& best_;
  std::optional<SlotSearch> slots_;
  std::optional<flow::Agents> agents_;
  std::unique_ptr<Probe> probe_;
  Time limit_ = 0;
  /// With this many agents, the least limit that a probe could not decide.
  std::size_t known_routes_ = 0;
  Time least_failed_ = never;
};

}  // namespace

search::Improver make_side_prover(const Task& task, const Sequence& valid, Best& best) {
  if (task.size() > tuning::side_prover::most_steps) return nullptr;
  return [&task, &valid, &best, prover = std::shared_ptr<SideProver>()]() mutable {
    if (!prover) {
      const search::Turn turn(Technique::propagation, best.options());
      prover = std::make_shared<SideProver>(task, valid, best);
    }
    return prover->take_turn();
  };
}

}  // namespace loosen::sequencing
