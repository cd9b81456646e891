#include "postprocess/makespan/window_search.h"

#include "core/execution.h"
#include "core/uses.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/makespan/list_scheduling.h"
#include "postprocess/search/annealing.h"

namespace loosen::sequencing {
namespace {

class WindowSearch {
 public:
  WindowSearch(const Task& task, Best& best, std::uint64_t seed)
      : task_(task), best_(best), random_(seed), is_goal_(goal_flags(task)), timeline_(task) {}

  bool operator()() {
    search::Turn turn(search::Technique::window_annealing, best_.options());
    if (next_ >= sequence_.size()) start_sweep();
    const std::size_t wanted_size = width_ / 2 + random_.below(width_);
    const std::size_t size = std::min(sequence_.size() - next_, wanted_size);
    const std::span<StepId> window = std::span(sequence_).subspan(next_, size);
    turn.set_auxiliary(true);
    improve(window);
    turn.set_auxiliary(false);
    for (const StepId id : window) pass(id);
    next_ += size;

    const bool ends_sweep = next_ == sequence_.size();
    steps_since_offer_ += size;
    if (ends_sweep ||
        steps_since_offer_ > sequence_.size() / tuning::window_search::offers_a_sweep) {
      offer(task_, sequence_, best_);
      steps_since_offer_ = 0;
    }
    return true;
  }

 private:
  [[nodiscard]] Schedule list_schedule() const {
    return earliest_schedule(task_, Order(task_.size(), {}), sequence_);
  }

  void start_sweep() {
    namespace tuned = tuning::window_search;
    const bool is_behind = sequence_.empty() || best_.upper() == never ||
                           makespan(task_, list_schedule()) > best_.upper();
    if (is_behind) sequence_ = best_.best();
    if ((sweeps_ + 1) % tuned::by_start_one_in == 0) {
      sequence_ = by_start(list_schedule());
    } else if (sweeps_ > 0) {
      sequence_ = depth_first(task_, sequence_, random_);
    }
    width_ = tuned::least_width << (sweeps_ % tuned::widths);
    ++sweeps_;

    uses_ = uses_by_literal(task_, sequence_);
    accessors_ = accessors_by_atom(task_, sequence_);
    position_ = positions_in(sequence_);
    find_tails();
    next_ = 0;
    state_ = task_.initial;
    timeline_.clear();
  }

  /// The list schedule of the reversed sequence.
  void find_tails() {
    timeline_.clear();
    tails_.assign(task_.size(), 0);
    for (auto id = sequence_.rbegin(); id != sequence_.rend(); ++id) {
      const Time after = timeline_.ready(task_.steps[*id]);
      tails_[*id] = after + task_.span(*id);
      timeline_.place(task_.steps[*id], after, tails_[*id]);
    }
  }

  /// The uses or accessors from position `end` of the sequence on.
  template <class Entry>
  [[nodiscard]] std::span<const Entry> from_position(std::size_t end,
                                                     std::span<const Entry> entries) const {
    const auto is_earlier = [&](const Entry& entry) { return position_[entry.step] < end; };
    return {std::ranges::partition_point(entries, is_earlier), entries.end()};
  }

  /// The longest tail among the next steps past the window that conflict with this one.
  [[nodiscard]] Time tail_beyond(StepId id, std::size_t end) const {
    Time tail = 0;
    for (const Access access : task_.steps[id].accesses) {
      const std::span<const Accessor> later = from_position(end, accessors_[access.atom]);
      for (const Accessor next :
           later.first(std::min(later.size(), tuning::window_search::tail_lookahead))) {
        if (clash(next.mode, access.mode)) tail = std::max(tail, tails_[next.step]);
        if (next.mode == Mode::exclusive) break;
      }
    }
    return tail == 0 ? task_.steps[id].duration : tail + task_.span(id);
  }

  [[nodiscard]] Task window_task(std::span<const StepId> window) const {
    const std::size_t end = next_ + window.size();
    std::vector<Literal> goal;
    const auto require_if_needed = [&](Literal literal) {
      const std::span<const Use> later = from_position(end, uses_[literal]);
      if (later.empty() ? is_goal_[literal] : later.front().consumes) goal.push_back(literal);
    };
    for (const StepId id : window) {
      std::ranges::for_each(task_.steps[id].produces, require_if_needed);
      std::ranges::for_each(task_.steps[id].threatens, require_if_needed);
    }
    Task part = analysis::subtask(task_, window, state_, goal);
    for (std::size_t i = 0; i < window.size(); ++i) {
      const Time ready = timeline_.ready(task_.steps[window[i]]);
      part.steps[i].release = std::max(part.steps[i].release, ready);
    }
    return part;
  }

  void improve(std::span<StepId> window) {
    namespace tuned = tuning::window_search;
    const Task part = window_task(window);
    std::vector<Time> tails;
    for (const StepId id : window) tails.push_back(tail_beyond(id, next_ + window.size()));
    Best unused(Objective::makespan, best_.options());
    ListEvaluator evaluator(part, std::move(tails), unused);
    evaluator.set_finish_weight(tuned::finish_weight);

    const Sequence identity = first_ids<StepId>(window.size());
    const std::size_t moves_a_step =
        std::min(tuned::least_moves + tuned::more_moves_a_sweep * sweeps_, tuned::most_moves);
    const double temperature = mean_span(part) * random_.factor(tuned::temperature);
    search::Annealing<StepId> annealing;
    annealing.restart(identity, evaluator.cost(identity), temperature,
                      moves_a_step * window.size());
    while (!annealing.finished() && !best_.should_stop())
      annealing.run(tuned::moves_between_stop_checks, evaluator, random_);

    const Sequence old(window.begin(), window.end());
    for (std::size_t i = 0; i < window.size(); ++i) window[i] = old[evaluator.cheapest()[i]];
  }

  void pass(StepId id) {
    const Step& step = task_.steps[id];
    for (const Literal literal : step.threatens) state_[literal] = false;
    for (const Literal literal : step.produces) state_[literal] = true;
    const Time start = std::max(step.release, timeline_.ready(step));
    timeline_.place(step, start, start + task_.span(id));
  }

  const Task& task_;
  Best& best_;
  search::Random random_;
  std::vector<bool> is_goal_;
  Sequence sequence_;
  std::size_t sweeps_ = 0;
  std::size_t width_ = 0;
  /// Where the next window starts.
  std::size_t next_ = 0;
  std::size_t steps_since_offer_ = 0;
  /// After the steps before `next_`.
  std::vector<bool> state_;
  Timeline timeline_;
  /// As they were when the sweep began, which for the steps past the window is still true.
  Lists<Use> uses_;
  Lists<Accessor> accessors_;
  std::vector<std::uint32_t> position_;
  std::vector<Time> tails_;
};

}  // namespace

search::Improver make_window_search(const Task& task, Best& best, std::uint64_t seed) {
  return WindowSearch(task, best, seed);
}

}  // namespace loosen::sequencing
