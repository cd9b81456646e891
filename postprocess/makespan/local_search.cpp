#include "postprocess/makespan/local_search.h"

#include "postprocess/makespan/list_scheduling.h"
#include "postprocess/makespan/window_search.h"
#include "postprocess/search/annealing.h"

namespace loosen::sequencing {
namespace {

std::vector<Time> durations_of(const Task& task) {
  std::vector<Time> durations;
  for (const Step& step : task.steps) durations.push_back(step.duration);
  return durations;
}

class WholePlanSearch {
 public:
  WholePlanSearch(const Task& task, Best& best, std::uint64_t seed)
      : task_(task),
        best_(best),
        random_(seed),
        evaluator_(task, durations_of(task), best),
        rounds_(tuning::whole_plan_search::rounds, task.size()) {}

  bool operator()() {
    namespace tuned = tuning::whole_plan_search;
    if (annealing_.finished()) restart();
    const std::size_t moves = std::min(tuned::decoded_steps_a_slice / task_.size(),
                                       tuned::most_moves_a_step_and_slice * task_.size());
    annealing_.run(moves, evaluator_, random_);
    return true;
  }

 private:
  void restart() {
    namespace tuned = tuning::whole_plan_search;
    Sequence start = best_.best();
    if (random_.coin()) start = depth_first(task_, start, random_);
    evaluator_.set_finish_weight(random_.factor(tuned::finish_weight));
    const double cost = evaluator_.cost(start);
    const double temperature = mean_span(task_) * random_.factor(tuned::temperature);
    annealing_.restart(std::move(start), cost, temperature, rounds_.next());
  }

  const Task& task_;
  Best& best_;
  search::Random random_;
  ListEvaluator evaluator_;
  search::Annealing<StepId> annealing_;
  search::Rounds rounds_;
};

}  // namespace

search::Improver make_local_search(const Task& task, Best& best, std::uint64_t seed) {
  namespace tuned = tuning::whole_plan_search;
  using search::Technique;
  const SearchOptions& options = best.options();
  const auto whole_plan = [&] {
    return named(Technique::annealing, options, WholePlanSearch(task, best, seed));
  };
  if (task.size() <= tuned::most_steps_alone || !is_on(Technique::window_annealing, options))
    return whole_plan();
  search::Improver windows = make_window_search(task, best, seed);
  if (task.size() > tuned::most_steps) return windows;
  return [whole = whole_plan(), windows = std::move(windows)] {
    const bool has_more = windows();
    return whole() || has_more;
  };
}

}  // namespace loosen::sequencing
