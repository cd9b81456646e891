#include "postprocess/repair.h"

#include "core/errors.h"
#include "postprocess/improve/local_search.h"
#include "postprocess/improve/retiming.h"
#include "postprocess/repair/first_plan.h"
#include "postprocess/repair/tuning.h"

namespace loosen {
namespace {

using operators::Table;
using planning::PlanningTask;
using planning::Sequence;

/// Tells a search when it has gone too long without a gain. A small distance leaves little to gain,
/// and few ways to.
class Patience {
 public:
  Patience(const SearchOptions& options, SearchOptions::Budget whole)
      : options_(options), whole_(whole) {}

  bool is_over(const Quality& best) {
    namespace tuned = tuning::repair;
    if (best.objective >= distance_) return for_distance_.expired() && for_last_gain_.expired();
    distance_ = best.objective;
    for_distance_ = options_.share(tuned::patience_a_step * distance_, whole_);
    const SearchOptions::Budget left = options_.left();
    for_last_gain_ = options_.share(tuned::patience_after_gain,
                                    {at_first_.time - left.time, at_first_.work - left.work});
    return false;
  }

 private:
  const SearchOptions& options_;
  SearchOptions::Budget whole_;
  SearchOptions::Budget at_first_ = options_.left();
  double distance_ = HUGE_VAL;
  SearchOptions for_distance_;
  SearchOptions for_last_gain_;
};

class RepairSearch {
 public:
  RepairSearch(ActionSpace& space, const ActionPlan& broken, const improving::Criteria& criteria,
               RepairScope scope, const SearchOptions& options, bounds::Prover& prover,
               const Judge& judge)
      : space_(space),
        broken_(broken),
        criteria_(criteria),
        scope_(scope),
        options_(options),
        prover_(prover),
        judge_(judge),
        has_passed_(prover.upper() != never) {}

  /// Splitting a durative action lets others run inside it, but makes a search much harder.
  void run() {
    const std::vector<Splitting> splittings =
        broken_.is_temporal ? std::vector{Splitting::envelopes, Splitting::all}
                            : std::vector{Splitting::none};
    for (const Splitting splitting : splittings) {
      if (!is_done()) align_own_actions(splitting);
    }
    for (const Splitting splitting : splittings) {
      const double share = splitting == splittings.back() ? 1 : tuning::repair::unsplit_share;
      if (is_done() || search_task(splitting, options_.share(share))) return;
    }
  }

  std::string obstacle;

 private:
  [[nodiscard]] bool is_done() const {
    return has_passed_ && (prover_.met() || scope_ == RepairScope::first_plan);
  }

  [[nodiscard]] Table tabulate(Splitting splitting, std::size_t most_operators,
                               std::vector<bool> objects = {}) const {
    const SearchOptions grounding = options_.share(tuning::repair::grounding_share);
    const TableScope scope{.objects = std::move(objects),
                           .most_operators = most_operators,
                           .splitting = splitting,
                           .should_stop = [&] { return grounding.expired(); },
                           .is_cancelled = [&] { return options_.expired(); },
                           .has_metric = criteria_.reads_metric()};
    return in_turn(search::Technique::grounding, options_,
                   [&] { return space_.tabulate(broken_, scope); });
  }

  bool passes(const std::function<Proposal()>& proposal) {
    const bool is_valid = judge_(proposal);
    has_passed_ = has_passed_ || is_valid;
    return is_valid;
  }

  /// Of plans from the worst to the best. What is wrong with the best is likely wrong with those
  /// just before it too.
  template <class Plan, class Propose>
  bool one_passes(const std::vector<Plan>& plans, const Propose& propose) {
    for (std::size_t back = 1; back <= plans.size(); back *= 2) {
      if (passes(propose(plans[plans.size() - back]))) return true;
    }
    return false;
  }

  bool one_passes(const std::vector<Sequence>& plans, const PlanningTask& task) {
    return one_passes(plans, [&](const Sequence& plan) {
      return proposal_for(plan, task.index.table(), space_);
    });
  }

  void align_own_actions(Splitting splitting) {
    const Table table = tabulate(splitting, 0);
    const PlanningTask task(table);
    if (const auto plan =
            improving::aligned_plan(task, criteria_, to_units(prover_.lower()), options_))
      one_passes({*plan}, task);
  }

  /// Each of these three gives false if no plan of its own has passed. `limits` are for finding
  /// one.
  bool search_task(Splitting splitting, const SearchOptions& limits) {
    if (options_.expired()) return false;
    const bool adds_actions = scope_ != RepairScope::own_actions;
    Table table = tabulate(splitting, adds_actions ? tuning::improve::most_operators : 0);
    if (table.is_complete || !adds_actions) return search_table(table, limits, options_);
    obstacle = "the task is too large to ground whole";
    const SearchOptions part = limits.share(tuning::repair::partial_share);
    const bool is_mended = search_table(table, part, part);
    return search_near_faults(splitting, limits) || is_mended ||
           search_table(table, limits, options_);
  }

  /// With ever more objects, for as long as their actions fit.
  bool search_near_faults(Splitting splitting, const SearchOptions& limits) {
    namespace tuned = tuning::repair;
    const std::vector<operators::ObjectId> nearest = space_.objects_near_faults(broken_);
    for (std::size_t count = tuned::fewest_near_objects;
         count < nearest.size() && !is_done() && !limits.expired();
         count *= tuned::near_objects_growth) {
      std::vector<bool> objects(nearest.size());
      for (const operators::ObjectId object : std::span(nearest).first(count))
        objects[object] = true;
      Table table = tabulate(splitting, tuning::improve::most_operators, std::move(objects));
      if (search_table(table, limits.share(tuned::partial_share), options_)) return true;
      if (!table.is_complete) break;
    }
    return false;
  }

  bool search_table(Table& table, const SearchOptions& limits, const SearchOptions& later_limits) {
    if (limits.expired()) return false;
    const PlanningTask task(table);
    const std::optional<Sequence> first = improving::first_plan(task, criteria_, limits);
    if (!first) return false;
    const bool is_valid = one_passes({*first}, task);
    if (is_done() && scope_ != RepairScope::least_distance) return true;
    std::vector<Sequence> found{*first};
    const bool has_passed = lower_distance(task, found, is_valid ? later_limits : limits);
    // It adds operators, so the task is of no use afterwards.
    if (const auto shorter = improving::retimed(found.back(), table, criteria_))
      passes(proposal_for(*shorter, table, space_));
    return has_passed || is_valid;
  }

  /// The search for the distance has little to guide it towards a deadline. So if that has had its
  /// share, the one for the makespan takes over until the plan is on time.
  Sequence on_time(const PlanningTask& task, Sequence plan, const SearchOptions& limits) {
    const improving::Criteria hurried{.objective = Objective::makespan};
    const auto is_on_time = [](const Quality& best) { return best.violation == 0; };
    for (const improving::Criteria* criteria : {&criteria_, &hurried}) {
      if (is_on_time(value_of(task, criteria_, plan))) break;
      const double share = criteria == &hurried ? 1 : tuning::repair::late_plan_share;
      plan = improving::better_sequences(task, *criteria, plan, limits.share(share), is_on_time)
                 .back();
    }
    return plan;
  }

  /// `found` has a plan, and gets the best last. True if one has passed.
  bool lower_distance(const PlanningTask& task, std::vector<Sequence>& found,
                      const SearchOptions& limits) {
    namespace tuned = tuning::repair;
    found = {on_time(task, found.back(), limits)};
    if (scope_ == RepairScope::first_plan) return one_passes(found, task);
    Patience patience(limits, whole_);
    const auto gives_up = [&](const Quality& best) { return patience.is_over(best); };
    found = improving::better_sequences(task, criteria_, found.back(), limits, gives_up, &prover_);
    const bool is_valid = one_passes(found, task);
    if (scope_ != RepairScope::least_distance) return is_valid;
    if (is_valid) prover_.finish(options_.share(tuned::proving_share, whole_));
    if (prover_.has_plan()) follow_prover(task, found);
    if (!prover_.met() || !has_passed_) return is_valid;
    found = improving::better_sequences(task, criteria_, found.back(),
                                        options_.share(tuned::ties_share, whole_));
    return one_passes(found, task) || is_valid;
  }

  /// Adds the prover's plan if it passes, and the table can run it.
  void follow_prover(const PlanningTask& task, std::vector<Sequence>& found) {
    const std::vector<operators::Call> calls = prover_.take_plan();
    const auto nearest = [&] {
      std::vector<ActionId> actions;
      for (const operators::Call& call : calls) actions.push_back(space_.action_of(call));
      return Proposal{in_sequence(std::move(actions))};
    };
    if (!passes(nearest)) return;
    planning::Simulator simulator(task.index.table());
    planning::State state = simulator.initial();
    Sequence plan;
    for (const operators::Call& call : calls) {
      const std::optional<operators::OperatorId> op = task.index.find_operator(call);
      if (!op || !simulator.apply(*op, state)) return;
      plan.push_back(*op);
    }
    if (simulator.satisfies(state, task.index.table().goal)) found.push_back(std::move(plan));
  }

  ActionSpace& space_;
  const ActionPlan& broken_;
  const improving::Criteria& criteria_;
  RepairScope scope_;
  const SearchOptions& options_;
  bounds::Prover& prover_;
  const Judge& judge_;
  SearchOptions::Budget whole_ = options_.left();
  bool has_passed_;
};

}  // namespace

std::string search_repairs(ActionSpace& space, const ActionPlan& broken,
                           const improving::Criteria& criteria, RepairScope scope,
                           const SearchOptions& options, bounds::Prover& prover,
                           const Judge& judge) {
  RepairSearch search(space, broken, criteria, scope, options, prover, judge);
  try {
    search.run();
  } catch (const LimitExceeded& error) {
    return error.what();
  }
  return search.obstacle;
}

}  // namespace loosen
