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
  LocalSearch(const Task& task, const std::optional<Order>& within, Best& best, std::uint64_t seed)
      : task_(task),
        within_(within),
        best_(best),
        random_(seed),
        decoder_(task),
        counter_(task),
        rounds_(tuning::orderings_search::rounds, task.size()) {}

  bool operator()() {
    using search::Technique;
    const SearchOptions& options = best_.options();
    const bool perturbs = is_on(Technique::perturbation, options);
    const bool anneals = !within_ && is_on(Technique::annealing, options);
    if (perturbs) in_turn(Technique::perturbation, options, [&] { perturb(); });
    if (anneals) in_turn(Technique::annealing, options, [&] { anneal(); });
    return perturbs || anneals;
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
  void anneal() {
    namespace tuned = tuning::orderings_search;
    if (annealing_.finished()) restart();
    annealing_.run(std::min(1 + tuned::decoded_steps_a_slice / task_.size(),
                            tuned::most_moves_a_step_and_slice * task_.size()),
                   *this, random_);
  }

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

  /// Adds orderings from one linearisation, which keeps the order valid, and makes it minimal
  /// again. A producer that is put before a consumer may replace the one that MLD kept.
  void perturb() {
    const bool is_behind = static_cast<std::int64_t>(current_.ordered_pairs()) > best_.upper();
    if (current_.size() == 0 || is_behind) current_ = best_.best();
    const Sequence sequence = random_linearisation(within_.value_or(current_), random_);
    OrderBuilder builder(task_.size());
    builder.add(current_);
    for (std::size_t tries = 1 + random_.below(task_.size()); tries > 0; --tries) {
      const std::size_t after = random_.below(task_.size());
      const StepId before = sequence[random_.below(after + 1)];
      if (!within_ || within_->before(before, sequence[after]))
        builder.add(before, sequence[after]);
    }
    const Order loose = builder.build();
    const Order order = minimal_order(task_, loose, random_linearisation(loose, random_),
                                      [&] { return best_.should_stop(); });
    if (order.ordered_pairs() <= current_.ordered_pairs()) current_ = order;
    best_.offer(static_cast<std::int64_t>(order.ordered_pairs()), 0, [&] { return order; });
  }

  const Task& task_;
  const std::optional<Order>& within_;
  Best& best_;
  Random random_;
  search::Decoder decoder_;
  PairCounter counter_;
  search::Annealing<StepId> annealing_;
  search::Rounds rounds_;
  Sequence best_of_round_;
  std::int64_t fewest_of_round_ = never;
  Order current_;
};

}  // namespace

void offer(const Task& task, const Order& order, Best& best) {
  const Order minimal =
      minimal_order(task, order, order.linearisation(), [&] { return best.should_stop(); });
  best.offer(static_cast<std::int64_t>(minimal.ordered_pairs()), 0, [&] { return minimal; });
}

search::Improver make_local_search(const Task& task, const std::optional<Order>& within, Best& best,
                                   std::uint64_t seed) {
  return LocalSearch(task, within, best, seed);
}

}  // namespace loosen::orderings
