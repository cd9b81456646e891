// The makespan alone is flat: most moves leave it as it is. Adding the mean finish time rewards a move that frees
// room which a later move can use.
#include "loosen/postprocess/makespan/local_search.h"

#include "loosen/core/concurrency.h"
#include "loosen/core/execution.h"
#include "loosen/core/timeline.h"
#include "loosen/postprocess/analysis/subtask.h"
#include "loosen/postprocess/search/annealing.h"
#include "loosen/postprocess/search/decoder.h"

namespace loosen::sequencing {
namespace {

using search::Random;

constexpr std::size_t longest_whole = 400;
/// Steps decoded in one slice.
constexpr std::size_t slice_work = 100'000;

class Judge {
 public:
  /// `tails` is, by step, the least time from its start to the end of the plan.
  Judge(const Task& task, std::vector<Time> tails, Best& best)
      : task_(task), tails_(std::move(tails)), best_(best), decoder_(task), timeline_(task) {}

  bool decode(Sequence& list) { return decoder_.decode(list); }

  double cost(const Sequence& sequence) {
    timeline_.clear();
    Time end = 0;
    Time late = 0;
    double finishes = 0;
    for (const StepId id : sequence) {
      const Step& step = task_.steps[id];
      const Time start = std::max(step.release, timeline_.ready(step));
      timeline_.place(step, start, start + task_.span(id));
      end = std::max(end, start + tails_[id]);
      late = std::min(never, late + std::max<Time>(0, start + step.duration - step.deadline));
      finishes += static_cast<double>(start + step.duration);
    }
    best_.offer(end, late, [&] { return sequence; });
    const double total = static_cast<double>(end) + 4 * static_cast<double>(late) +
                         finish_weight * finishes / static_cast<double>(sequence.size());
    if (total < cheapest) {
      cheapest = total;
      cheapest_sequence = sequence;
    }
    return total;
  }

  double finish_weight = 2;
  double cheapest = HUGE_VAL;
  Sequence cheapest_sequence;

 private:
  const Task& task_;
  std::vector<Time> tails_;
  Best& best_;
  search::Decoder decoder_;
  Timeline timeline_;
};

double mean_span(const Task& task) {
  double total = 0;
  for (const StepId step : task.step_ids()) total += static_cast<double>(task.span(step));
  return total / static_cast<double>(task.size());
}

std::vector<Time> durations(const Task& task) {
  std::vector<Time> values;
  for (const Step& step : task.steps) values.push_back(step.duration);
  return values;
}

/// The same schedule as a sequence in which steps that depend on each other stand close together.
Sequence depth_first(const Task& task, const Sequence& sequence, Random& random) {
  const Lists<Toucher> touchers = touchers_by_atom(task, sequence);
  const Lists<StepId> parents(task.size(), [&](const auto& emit) {
    for (const Atom atom : Ids<Atom>(touchers.size())) {
      for_each_handover(touchers[atom], [&](const Sequence& run, const Sequence& next) {
        // Two long runs are chained, which keeps them in order without their product in arcs.
        const bool chained = run.size() * next.size() > 1024;
        for (std::size_t i = 1; chained && i < run.size(); ++i) emit(run[i], run[i - 1]);
        for (const StepId after : next) {
          for (const StepId before : chained ? std::span(run).last(1) : std::span(run)) emit(after, before);
        }
      });
    }
  });
  Sequence open = sequence;
  if (random.below(2) == 0) random.shuffle(open);
  Sequence result;
  std::vector<std::uint8_t> visits(task.size());
  while (!open.empty()) {
    const StepId step = open.back();
    if (visits[step] == 0) {
      open.insert(open.end(), parents[step].begin(), parents[step].end());
    } else {
      open.pop_back();
      if (visits[step] == 1) result.push_back(step);
    }
    visits[step] = visits[step] == 0 ? 1 : 2;
  }
  return result;
}

class WholeSearch {
 public:
  WholeSearch(const Task& task, Best& best, std::uint64_t seed)
      : task_(task), best_(best), random_(seed), judge_(task, durations(task), best), moves_(20 * task.size()) {}

  bool operator()() {
    if (annealing_.finished()) restart();
    annealing_.run(std::min<std::size_t>(slice_work / task_.size(), 30 * task_.size()), judge_, random_);
    return true;
  }

 private:
  void restart() {
    moves_ = std::min(moves_ + moves_ / 3, 1000 * task_.size());
    Sequence start = best_.best();
    if (random_.below(2) == 0) start = depth_first(task_, start, random_);
    judge_.finish_weight = std::exp2(3 * random_.unit() - 0.5);
    const double cost = judge_.cost(start);
    annealing_.restart(std::move(start), cost, mean_span(task_) * std::exp2(1 - 4 * random_.unit()), moves_);
  }

  const Task& task_;
  Best& best_;
  Random random_;
  Judge judge_;
  search::Annealing<StepId> annealing_;
  std::size_t moves_;
};

/// Sweeps over the sequence. A window is a task of its own: the steps before it give its initial state and release
/// times, and those after it give its goal and tails.
class WindowSearch {
 public:
  WindowSearch(const Task& task, Best& best, std::uint64_t seed)
      : task_(task), best_(best), random_(seed), timeline_(task) {}

  bool operator()() {
    if (next_ >= sequence_.size()) start_sweep();
    const std::size_t size = std::min(sequence_.size() - next_, width_ / 2 + random_.below(width_));
    const std::span<StepId> window = std::span(sequence_).subspan(next_, size);
    improve(window);
    for (const StepId id : window) pass(id);
    next_ += size;
    // Offering costs a pass over the whole plan.
    if (next_ == sequence_.size() || (unoffered_ += size) > sequence_.size() / 20) {
      offer(task_, sequence_, best_);
      unoffered_ = 0;
    }
    return true;
  }

 private:
  void start_sweep() {
    const auto length = [&](const Sequence& sequence) {
      return makespan(task_, earliest_schedule(task_, Order(task_.size(), {}), sequence));
    };
    if (sequence_.empty() || best_.upper() == never || length(sequence_) > best_.upper()) sequence_ = best_.best();
    if (sweeps_ % 4 == 3) {
      sequence_ = by_start(earliest_schedule(task_, Order(task_.size(), {}), sequence_));
    } else if (sweeps_ > 0) {
      sequence_ = depth_first(task_, sequence_, random_);
    }
    width_ = std::size_t{24} << (sweeps_++ % 3);
    next_ = 0;
    state_ = task_.initial;
    uses_ = uses_by_literal(task_, sequence_);
    is_goal_ = goal_flags(task_);
    timeline_.clear();
    tails_.assign(task_.size(), 0);
    for (auto id = sequence_.rbegin(); id != sequence_.rend(); ++id) {
      const Time after = timeline_.ready(task_.steps[*id]);
      timeline_.place(task_.steps[*id], after, after + task_.span(*id));
      tails_[*id] = after + task_.span(*id);
    }
    touchers_ = touchers_by_atom(task_, sequence_);
    position_ = positions_in(sequence_);
    timeline_.clear();
  }

  /// The longest tail among the next steps past the window that clash with this one.
  [[nodiscard]] Time tail_beyond(StepId id, std::size_t end) const {
    constexpr std::size_t lookahead = 64;
    Time tail = 0;
    for (const Access access : task_.steps[id].accesses) {
      const std::span<const Toucher> all = touchers_[access.atom];
      auto next = std::partition_point(all.begin(), all.end(), [&](Toucher t) { return position_[t.step] < end; });
      for (std::size_t seen = 0; next != all.end() && seen < lookahead; ++next, ++seen) {
        if (clash(next->mode, access.mode)) tail = std::max(tail, tails_[next->step]);
        if (next->mode == Mode::exclusive) break;
      }
    }
    return tail == 0 ? task_.steps[id].duration : tail + task_.span(id);
  }

  void improve(std::span<StepId> window) {
    const std::size_t end = next_ + window.size();
    std::vector<Literal> goal;
    std::vector<Time> tails;
    for (const StepId id : window) {
      tails.push_back(tail_beyond(id, end));
      for (const auto* changed : {&task_.steps[id].produces, &task_.steps[id].threatens}) {
        for (const Literal literal : *changed) {
          const std::span<const Use> all = uses_[literal];
          const auto next =
              std::partition_point(all.begin(), all.end(), [&](Use u) { return position_[u.step] < end; });
          if (next == all.end() ? is_goal_[literal] : next->consumes) goal.push_back(literal);
        }
      }
    }
    Task part = analysis::subtask(task_, window, state_, goal);
    for (std::size_t i = 0; i < window.size(); ++i) {
      part.steps[i].release = std::max(part.steps[i].release, timeline_.ready(task_.steps[window[i]]));
    }
    Best unused(Objective::makespan, best_.options());
    Judge judge(part, std::move(tails), unused);
    search::Annealing<StepId> annealing;
    const Sequence identity = first_ids<StepId>(window.size());
    const std::size_t moves = std::min<std::size_t>(20 + 10 * sweeps_, 200) * window.size();
    annealing.restart(identity, judge.cost(identity), mean_span(part) * std::exp2(-3 * random_.unit()), moves);
    while (!annealing.finished() && !best_.should_stop()) annealing.run(100, judge, random_);
    const Sequence old(window.begin(), window.end());
    for (std::size_t i = 0; i < window.size(); ++i) window[i] = old[judge.cheapest_sequence[i]];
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
  Random random_;
  Sequence sequence_;
  std::size_t sweeps_ = 0;
  std::size_t width_ = 0;
  std::size_t next_ = 0;
  std::size_t unoffered_ = 0;
  /// After the steps before `next_`.
  std::vector<bool> state_;
  Timeline timeline_;
  /// As they were when the sweep began, which for the steps past the window is still true.
  Lists<Use> uses_;
  Lists<Toucher> touchers_;
  std::vector<std::uint32_t> position_;
  std::vector<Time> tails_;
  std::vector<bool> is_goal_;
};

}  // namespace

search::Improver make_local_search(const Task& task, Best& best, std::uint64_t seed) {
  if (task.size() <= longest_whole) return WholeSearch(task, best, seed);
  if (task.size() > 10 * longest_whole) return WindowSearch(task, best, seed);
  return [whole = WholeSearch(task, best, seed), windows = WindowSearch(task, best, seed)]() mutable {
    return windows() && whole();
  };
}

}  // namespace loosen::sequencing
