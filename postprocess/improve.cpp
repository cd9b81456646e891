#include "postprocess/improve.h"

#include "core/errors.h"
#include "postprocess/improve/local_search.h"
#include "postprocess/improve/retiming.h"
#include "postprocess/improve/scope_selector.h"
#include "postprocess/improve/tuning.h"

namespace loosen {
namespace {

using operators::Table;
using planning::Sequence;

/// Searches in one table after another, until one is the whole task's.
class Rounds {
 public:
  Rounds(ActionSpace& space, ActionPlan plan, const improving::Criteria& criteria,
         const SearchOptions& options, std::size_t most_operators, bounds::Prover* prover,
         Proposals& proposals)
      : space_(space),
        plan_(std::move(plan)),
        criteria_(criteria),
        options_(options),
        prover_(prover),
        proposals_(proposals),
        scopes_(most_operators, plan_.actions.size(), options) {}

  void run() {
    while (!options_.expired() && scopes_.has_more() && run_round()) continue;
  }

 private:
  [[nodiscard]] Table tabulate() const {
    const SearchOptions grounding = options_.share(tuning::improve::grounding_share);
    TableScope scope = scopes_.scope();
    scope.splitting = splitting_;
    scope.should_stop = [&] { return grounding.expired(); };
    scope.is_cancelled = [&] { return options_.expired(); };
    scope.has_metric = criteria_.reads_metric();
    return in_turn(search::Technique::grounding, options_,
                   [&] { return space_.tabulate(plan_, scope); });
  }

  /// False if it was the last.
  bool run_round() {
    Table table = tabulate();
    if (options_.expired()) return false;
    const planning::PlanningTask task(table);
    const std::optional<Sequence> start = improving::first_sequence(task, criteria_, options_);
    if (!start) return retry_without_start(table);

    const bool is_whole = scopes_.is_last(table);
    std::vector<Sequence> found = is_whole ? search_whole(task, *start) : search_part(task, *start);
    const bool is_beaten = prover_ != nullptr && prover_->has_plan();
    const bool is_last = is_whole || is_beaten || (prover_ != nullptr && prover_->met());
    if (is_last && !is_beaten && criteria_.breaks_ties) break_ties(task, found);
    const Quality before = value_of(task, criteria_, *start);
    const Quality after = value_of(task, criteria_, found.back());
    if (is_last && is_outrun(after, 0)) return false;
    if (!is_last && !found.back().empty()) scopes_.go_on(task, found.back(), before, after);
    retime(found, table);
    for (const Sequence& sequence : found) {
      if (sequence == table.plan && !table.lacks_forbidden_steps) continue;
      proposals_.plans.push_back(proposal_for(sequence, table, space_));
    }
    if (is_last || found.back().empty() || is_outrun(after, tuning::improve::least_early_gain))
      return false;
    if (found.back() != table.plan) plan_ = proposals_.plans.back()().plan;
    return true;
  }

  bool retry_without_start(const Table& table) {
    if (plan_.is_temporal && splitting_ != Splitting::all) {
      splitting_ = splitting_ == Splitting::none ? Splitting::envelopes : Splitting::all;
      return true;
    }
    if (scopes_.widen(table)) return true;
    if (proposals_.plans.empty() && !options_.expired() && !table.lacks_forbidden_steps) {
      proposals_.obstacle =
          "the plan rests on simultaneous starts and ends, or on exact numbers, in a way that the "
          "search cannot follow";
    }
    return false;
  }

  /// True if the search has had its chance, and has not beaten reordering by this share.
  [[nodiscard]] bool is_outrun(const Quality& best, double margin) const {
    if (!criteria_.to_beat || !early_.expired() || options_.expired()) return false;
    return best.objective >= *criteria_.to_beat - margin * std::abs(*criteria_.to_beat);
  }

  std::vector<Sequence> search_whole(const planning::PlanningTask& task, const Sequence& start) {
    const auto gives_up = [&](const Quality& best) { return is_outrun(best, 0); };
    const SearchOptions limits =
        options_.share(criteria_.breaks_ties ? 1 - tuning::improve::ties_share : 1);
    return improving::better_sequences(task, criteria_, start, limits, gives_up, prover_);
  }

  void break_ties(const planning::PlanningTask& task, std::vector<Sequence>& found) const {
    improving::Criteria among_ties = criteria_;
    among_ties.objective = Objective::makespan;
    const Quality best = value_of(task, criteria_, found.back());
    if (best.violation == 0) among_ties.most_metric = best.objective;
    const Sequence shortest =
        improving::better_sequences(task, among_ties, found.back(),
                                    options_.share(tuning::improve::ties_share, whole_))
            .back();
    if (shortest != found.back()) found.push_back(shortest);
  }

  std::vector<Sequence> search_part(const planning::PlanningTask& task, const Sequence& start) {
    namespace tuned = tuning::improve;
    // Elimination is all that is wanted of a table of the plan's own actions.
    if (scopes_.scope().most_operators == 0) return {start};
    const bool is_subtask = scopes_.is_subtask(task.index.table());
    const double patience = is_subtask ? tuned::subtask_patience : tuned::anchored_patience;
    SearchOptions waiting = options_.share(patience, whole_);
    Quality known{.violation = HUGE_VAL};
    const auto gives_up = [&](const Quality& best) {
      if (best.is_better_than(std::exchange(known, best)))
        waiting = options_.share(patience, whole_);
      return waiting.expired() || is_outrun(best, tuned::least_early_gain);
    };
    return improving::better_sequences(
        task, criteria_, start,
        is_subtask ? options_.share(tuned::subtask_share, whole_) : options_, gives_up, prover_);
  }

  void retime(std::vector<Sequence>& found, Table& table) const {
    const auto has_choice = [&](operators::OperatorId op) {
      return table[op].durations.has_value();
    };
    if (!is_on(search::Technique::retime, options_) ||
        std::ranges::none_of(found.back(), has_choice))
      return;
    const search::Turn turn(search::Technique::retime, options_);
    std::optional<Sequence> better = improving::retimed(found.back(), table, criteria_);
    if (!better) return;
    search::Turn::count_gain();
    found.push_back(std::move(*better));
  }

  ActionSpace& space_;
  ActionPlan plan_;
  const improving::Criteria& criteria_;
  const SearchOptions& options_;
  bounds::Prover* prover_;
  Proposals& proposals_;
  improving::ScopeSelector scopes_;
  Splitting splitting_ = Splitting::none;
  SearchOptions::Budget whole_ = options_.left();
  SearchOptions early_ = options_.share(tuning::improve::early_share);
};

}  // namespace

Proposals propose_improvements(ActionSpace& space, const ActionPlan& plan,
                               const improving::Criteria& criteria, const SearchOptions& options,
                               std::size_t most_operators, bounds::Prover* prover) {
  constexpr std::size_t most_steps = tuning::improve::most_steps_for_orderings;
  if (criteria.objective == Objective::orderings && plan.actions.size() > most_steps)
    return {.obstacle = "the plan has over " + std::to_string(most_steps) + " steps"};
  Proposals proposals;
  try {
    Rounds(space, plan, criteria, options, most_operators, prover, proposals).run();
  } catch (const LimitExceeded& error) {
    if (proposals.plans.empty()) proposals.obstacle = error.what();
  }
  return proposals;
}

}  // namespace loosen
