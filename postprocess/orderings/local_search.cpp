#include "postprocess/orderings/local_search.h"

#include "postprocess/causal_links.h"
#include "postprocess/mld.h"
#include "postprocess/orderings/pair_counter.h"
#include "postprocess/search/annealing.h"
#include "postprocess/search/decoder.h"

namespace loosen::orderings {
namespace {

using search::Random;
using Sequence = std::vector<StepId>;

Sequence random_linearisation(const Order& order, Random& random) {
  std::vector<std::size_t> waiting;
  Sequence free;
  for (const StepId step : Ids<StepId>(order.size())) {
    waiting.push_back(order.predecessors(step).size());
    if (waiting.back() == 0) free.push_back(step);
  }
  // Mostly the step freed last, which keeps chains together.
  Sequence sequence;
  while (!free.empty()) {
    if (random.one_in(tuning::orderings_search::jump_one_in))
      std::swap(free.back(), free[random.below(free.size())]);
    sequence.push_back(free.back());
    free.pop_back();
    for (const StepId next : order.successors(sequence.back())) {
      if (--waiting[next] == 0) free.push_back(next);
    }
  }
  return sequence;
}

class LocalSearch {
 public:
  LocalSearch(const Task& task, Best& best, std::uint64_t seed)
      : task_(task),
        best_(best),
        random_(seed),
        decoder_(task),
        counter_(task),
        rounds_(tuning::orderings_search::rounds, task.size()) {}

  bool operator()() {
    namespace tuned = tuning::orderings_search;
    if (annealing_.finished()) restart();
    annealing_.run(std::min(1 + tuned::decoded_steps_a_slice / task_.size(),
                            tuned::most_moves_a_step_and_slice * task_.size()),
                   *this, random_);
    return true;
  }

  bool decode(Sequence& list) { return decoder_.decode(list); }

  double cost(const Sequence& sequence) {
    const std::int64_t pairs = counter_.count(sequence);
    if (pairs < fewest_of_round_) {
      fewest_of_round_ = pairs;
      best_of_round_ = sequence;
    }
    if (pairs < best_.upper()) offer_linked(sequence);
    return static_cast<double>(pairs);
  }

 private:
  void offer_linked(const Sequence& sequence) {
    offer(task_, link_sequence(task_, sequence, Supplier::earliest), best_);
  }

  void restart() {
    if (!best_of_round_.empty()) offer_linked(best_of_round_);
    fewest_of_round_ = never;
    Sequence start = random_linearisation(best_.best(), random_);
    const double start_cost = cost(start);
    const double temperature =
        static_cast<double>(task_.size()) * random_.factor(tuning::orderings_search::temperature);
    annealing_.restart(std::move(start), start_cost, temperature, rounds_.next());
  }

  const Task& task_;
  Best& best_;
  Random random_;
  search::Decoder decoder_;
  PairCounter counter_;
  search::Annealing<StepId> annealing_;
  search::Rounds rounds_;
  Sequence best_of_round_;
  std::int64_t fewest_of_round_ = never;
};

}  // namespace

void offer(const Task& task, const Order& order, Best& best) {
  const Order minimal =
      minimal_order(task, order, order.linearisation(), [&] { return best.should_stop(); });
  best.offer(static_cast<std::int64_t>(minimal.ordered_pairs()), 0, [&] { return minimal; });
}

search::Improver make_local_search(const Task& task, Best& best, std::uint64_t seed) {
  return named(search::Technique::annealing, best.options(), LocalSearch(task, best, seed));
}

}  // namespace loosen::orderings
